/* However a sweep shares out its work, each row is what that design gives alone. */
#include <stdio.h>

#include "model/base/alloc.h"
#include "model/base/rng.h"
#include "model/base/text.h"
#include "sim/system/parallel.h"
#include "sim/trace/workload.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

/* Mostly a few hot pages, with excursions deep enough to reach every part of the LRU stack. */
static const char *random_trace(const char *name, unsigned references, unsigned processes) {
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    Rng rng = {references};
    unsigned process = 0;
    for (unsigned i = 0; i < references; i++) {
        process = rng_below(&rng, 50) == 0 ? (unsigned)rng_below(&rng, processes) : process;
        uint64_t reach = UINT64_C(1) << rng_below(&rng, 9);
        fprintf(file, "%c 0x%x000 %u\n", rng_below(&rng, 5) == 0 ? 's' : 'l',
                (unsigned)rng_below(&rng, reach) + 16, process);
    }
    fclose(file);
    return path;
}

static void assert_row_is_the_single_run(const char *const *words, const json_t *row) {
    char *frames = text_format("--frames=%u", (unsigned)count_of(row, "frames"));
    json_t *single =
        mmusim_result(join_words(words, WORDS("--policy", text_of(row, "policy"), frames)));
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(single, key, value) {
        if (!json_equal(value, json_object_get(row, key))) {
            fail_msg("%s %s: %s is %g, but %g alone", text_of(row, "policy"), frames, key,
                     json_number_value(json_object_get(row, key)), json_number_value(value));
        }
    }
    free(frames);
}

static void assert_rows_are_single_runs(const char *const *words, const char *const *lists,
                                        size_t stride) {
    const json_t *rows = mmusim_results(join_words(words, lists));
    assert_true(json_array_size(rows) > 1);
    for (size_t i = 0; i < json_array_size(rows); i += stride) {
        assert_row_is_the_single_run(words, json_array_get(rows, i));
    }
}

static void one_pass_gives_lru_at_every_size(void **state) {
    (void)state;
    const char *trace = random_trace("two.trace", 20000, 2);
    const char *warmups[] = {"--warmup=0", "--warmup=30", "--warmup=17000"};
    for (size_t i = 0; i < COUNT_OF(warmups); i++) {
        assert_rows_are_single_runs(
            WORDS("faults", trace, "--format=ls-pid", warmups[i]),
            WORDS("--policy=lru", "--frames=1..3,7..9,15..18,31..33,100,300,511..513,4000"), 1);
    }
    assert_rows_are_single_runs(WORDS("faults", "--refs=1w,2,1,3"), WORDS("--frames=1..5"), 1);
    assert_refused(MMUSIM("faults", "--refs=1,2", "--frames=1..9", "--warmup=2"), 2, "warm-up");
}

static void designs_that_one_pass_cannot_answer_are_simulated(void **state) {
    (void)state;
    const char *trace = random_trace("two.trace", 5000, 2);
    const char *options[] = {"--free-pool=2", "--idle-clean", "--scope=local", "--load-control=50"};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        assert_rows_are_single_runs(WORDS("faults", trace, "--format=ls-pid", options[i]),
                                    WORDS("--frames=8..32+4"), 2);
    }
    assert_rows_are_single_runs(WORDS("faults", trace),
                                WORDS("--policy=lru-counter:bits=4", "--frames=8..32+4"), 2);
}

static void waves_chunks_and_threads_change_nothing(void **state) {
    (void)state;
    const char *trace = random_trace("long.trace", 600000, 1);
    assert_rows_are_single_runs(WORDS("faults", trace),
                                WORDS("--policy=fifo,clock", "--frames=200..240", "--jobs=3"), 27);
    trace = random_trace("short.trace", 5000, 1);
    assert_rows_are_single_runs(
        WORDS("run", trace), WORDS("--policy=opt,aging,lru-matrix", "--frames=8,9", "--jobs=3"), 1);
}

/* A design alone looks for no repeats. The trace is longer than a chunk. */
static void sharing_the_repeats_changes_nothing(void **state) {
    (void)state;
    const char *const *words = WORDS("run", "tests/data/traces/perl.mmt", "--limit=560000",
                                     "--warmup=5000", "--interval=99999");
    assert_rows_are_single_runs(words, WORDS("--policy=lru,aging", "--frames=24,40", "--jobs=1"),
                                1);
    assert_rows_are_single_runs(
        words, WORDS("--policy=fifo,clock,lru-matrix,lru-stack", "--frames=24,40", "--jobs=2"), 1);
    assert_rows_are_single_runs(WORDS("faults", "tests/data/traces/perl.mmt", "--limit=560000"),
                                WORDS("--policy=lru,nru,arc,opt", "--frames=64,90", "--jobs=1"), 1);
}

static void a_pipe_serves_designs_that_read_twice(void **state) {
    (void)state;
    const char *trace = random_trace("short.trace", 3000, 3);
    const char *options[] = {"--frames=1..70", "--scope=local"};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        const char *const *words = WORDS("faults", "--format=ls-pid", "--policy=fifo", options[i]);
        Outcome piped = run_mmusim(join_words(words, WORDS("-")), trace);
        assert_int_equal(piped.status, 0);
        assert_string_equal(piped.out, run_mmusim(join_words(words, WORDS(trace)), NULL).out);
    }
}

static const char *native_copy(const char *trace, const char *format) {
    const char *path = scratch_path("copy.mmt");
    assert_int_equal(MMUSIM("convert", trace, format, "--out", path).status, 0);
    return path;
}

/* For OPT, a text trace is spooled and a native one is read again. */
static void assert_same_from_native(const char *text, const char *format,
                                    const char *const *words) {
    json_t *spooled = mmusim_results(join_words(words, WORDS(text, format)));
    json_t *reread = mmusim_results(join_words(words, WORDS(native_copy(text, format))));
    const char *readings[] = {"trace", "format", "radix", "numbers"};
    for (size_t i = 0; i < json_array_size(spooled) * COUNT_OF(readings); i++) {
        const char *key = readings[i % COUNT_OF(readings)];
        json_object_del(json_array_get(spooled, i / COUNT_OF(readings)), key);
        json_object_del(json_array_get(reread, i / COUNT_OF(readings)), key);
    }
    assert_true(json_equal(spooled, reread));
}

static void opt_sees_one_future_in_text_and_native_traces(void **state) {
    (void)state;
    const char *trace = random_trace("two.trace", 6 * TRACE_BATCH + 77, 2);
    char *whole_blocks = text_format("--limit=%d", 4 * TRACE_BATCH);
    const char *options[] = {whole_blocks, "--limit=5", "--warmup=9000", "--scope=local",
                             "--free-pool=3"};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        const char *const *lists = WORDS("--policy=opt,fifo", "--frames=8,100,400", options[i]);
        assert_same_from_native(trace, "--format=ls-pid", join_words(WORDS("faults"), lists));
        assert_same_from_native(trace, "--format=ls-pid", join_words(WORDS("run"), lists));
    }
    free(whole_blocks);

    const char *events = scratch_file("events", "1 load 1\n1 load 2\n2 share 9 1 1\n1 load 3\n"
                                                "2 load 9\n1 lock 4\n1 unlock 4\n1 load 2\n");
    assert_same_from_native(events, "--format=events",
                            WORDS("faults", "--policy=opt", "--frames=2"));
}

static bool fail_from_five(void *context, size_t index, Error *error) {
    ((unsigned *)context)[index]++;
    return index < 5 || FAIL(error, STATUS_TOOL, "task %zu", index);
}

static void the_first_failure_is_reported_whatever_the_threads(void **state) {
    (void)state;
    for (unsigned jobs = 1; jobs <= 8; jobs++) {
        unsigned runs[100] = {0};
        Error error;
        assert_false(parallel_run(jobs, COUNT_OF(runs), fail_from_five, runs, &error));
        assert_string_equal(error.message, "task 5");
        for (size_t i = 0; i <= 5; i++) {
            assert_int_equal(runs[i], 1);
        }
        assert_int_equal(runs[99], 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_pass_gives_lru_at_every_size),
        cmocka_unit_test(designs_that_one_pass_cannot_answer_are_simulated),
        cmocka_unit_test(waves_chunks_and_threads_change_nothing),
        cmocka_unit_test(sharing_the_repeats_changes_nothing),
        cmocka_unit_test(a_pipe_serves_designs_that_read_twice),
        cmocka_unit_test(opt_sees_one_future_in_text_and_native_traces),
        cmocka_unit_test(the_first_failure_is_reported_whatever_the_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
