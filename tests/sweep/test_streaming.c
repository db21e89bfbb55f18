/* A trace that is never held in memory gives on each pass what it gave on the first. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/base/rng.h"
#include "sim/trace/workload.h"
#include "tests/support/foresight.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

static TraceSettings settings;

static Workload workload_of(const char *const *path, TraceNeeds needs) {
    settings = trace_default_settings();
    Workload workload = {.request = {&settings, path, .path_count = 1}};
    workload_expect(&workload, needs, PASSES_ONE);
    Error error;
    assert_done(workload_prepare(&workload, &error), error);
    return workload;
}

/* Process 2 maps more and more of process 1's pages. Some batches are whole, and some are empty. */
static const char *trace_with_events(void) {
    const char *path = scratch_path("events");
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    Rng rng = {3};
    unsigned shared = 0;
    for (unsigned i = 0; i < 60000; i++) {
        unsigned page = (unsigned)rng_below(&rng, UINT64_C(1) << rng_below(&rng, 14));
        if (i % 20000 < 10000 && rng_below(&rng, 40) == 0) {
            fprintf(file, "2 share %u 1 %u\n1 lock %u\n1 unlock %u\n", shared++, page, page, page);
        } else if (shared > 0 && rng_below(&rng, 3) == 0) {
            fprintf(file, "2 load %u\n", page % shared);
        } else {
            fprintf(file, "1 load %u\n", page);
        }
    }
    fclose(file);
    return path;
}

typedef struct {
    Recording whole;
    Foresight foresight;
    PageId *originals;
    size_t position, events;
} Future;

static bool record(void *context, const Batch *batch, Error *error) {
    Future *future = context;
    if (batch->event.kind == EVENT_SHARE) {
        future->originals[batch->event.page] = future->originals[batch->event.target];
    }
    return recording_append(&future->whole, batch, error);
}

static uint32_t search(const Future *future, size_t from, PageId page, bool any_mapping) {
    for (size_t at = from; at < future->whole.count; at++) {
        PageId found = reference_page(future->whole.references[at]);
        if (any_mapping ? future->originals[found] == future->originals[page] : found == page) {
            return (uint32_t)at;
        }
    }
    return NEVER_AGAIN;
}

static bool check_next_uses(void *context, const Batch *batch, Error *error) {
    (void)error;
    Future *future = context;
    for (size_t i = 0; i < batch->count; i++) {
        PageId page = reference_page(batch->references[i]);
        size_t next = ++future->position;
        assert_int_equal(batch->next_uses.shared[i], future->whole.next_use[next - 1]);
        assert_int_equal(batch->next_uses.own[i], future->foresight.own[next - 1]);
        if (next % 16 == 0) {
            assert_int_equal(batch->next_uses.shared[i], search(future, next, page, true));
            assert_int_equal(batch->next_uses.own[i], search(future, next, page, false));
        }
    }
    if (batch->event.kind != EVENT_NONE) {
        assert_int_equal(batch->next_uses.event, future->foresight.events[future->events++]);
        assert_int_equal(batch->next_uses.event,
                         search(future, future->position, batch->event.page, true));
    }
    return true;
}

static void the_forecast_finds_what_a_search_of_the_whole_trace_finds(void **state) {
    (void)state;
    const char *paths[] = {trace_with_events(), scratch_path("events.mmt")};
    assert_int_equal(MMUSIM("convert", paths[0], "--out", paths[1]).status, 0);
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        Workload workload = workload_of(&paths[i], NEEDS_NEXT_USES);
        assert_int_equal(workload.is_spooled, i == 0);
        assert_non_null(workload.forecast.visits.file);
        Future future = {.originals = NEW_ARRAY(PageId, workload.directory.page_count)};
        for (PageId page = 0; page < workload.directory.page_count; page++) {
            future.originals[page] = page;
        }
        Error error;
        assert_done(workload_replay(&workload, &(Pass){record, .context = &future}, &error), error);
        future.foresight = foresight_make(&future.whole, &workload.directory);
        Pass pass = {check_next_uses, &future, .looks_ahead = true};
        assert_done(workload_replay(&workload, &pass, &error), error);
        assert_int_equal(future.position, workload.references);
        assert_int_equal(future.events, workload.events);
        recording_release(&future.whole);
        foresight_release(&future.foresight);
        free(future.originals);
        workload_release(&workload);
    }
}

/* Its batches have from a few pages to more than a dozen, which come up all through them. */
static const char *trace_with_phases(bool locks) {
    const char *path = scratch_path("phases");
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    Rng rng = {4};
    fputs(locks ? "1 lock 99\n" : "", file);
    for (unsigned phase = 0; phase < 14; phase++) {
        uint64_t first = rng_below(&rng, 10);
        for (unsigned i = 0; i < 9000; i++) {
            uint64_t page = first + rng_below(&rng, rng_below(&rng, 50) == 0 ? 2 + phase : 2);
            fprintf(file, "%u %s %u\n", 1 + phase % 2, rng_below(&rng, 500) == 0 ? "store" : "load",
                    (unsigned)page);
        }
    }
    fclose(file);
    return path;
}

typedef struct {
    Machine *machine;
    size_t rough_batches;
} Feeder;

static bool feed(void *context, const Batch *batch, Error *error) {
    Feeder *feeder = context;
    feeder->rough_batches += batch->next_uses.own == NULL;
    return machine_feed(feeder->machine, batch, error);
}

/* Returns the batches that had only their far next uses. */
static size_t compare_far_with_exact(const Workload *workload, const MachineConfig *design) {
    Feeder feeders[2] = {0};
    for (size_t exact = 0; exact <= 1; exact++) {
        MachineInputs inputs = workload_inputs(workload);
        inputs.plain = exact;
        Error error;
        feeders[exact].machine = machine_create(design, &inputs, &error);
        Pass pass = {feed, &feeders[exact], .looks_ahead = true,
                     .candidates = exact ? 0 : machine_fewest_candidates(design)};
        assert_done(feeders[exact].machine != NULL && workload_replay(workload, &pass, &error),
                    error);
    }
    const Counters *far = machine_counters(feeders[0].machine);
    const Counters *exact = machine_counters(feeders[1].machine);
    assert_int_equal(far->faults, exact->faults);
    assert_int_equal(far->writebacks, exact->writebacks);
    assert_int_equal(feeders[1].rough_batches, 0);
    machine_destroy(feeders[0].machine);
    machine_destroy(feeders[1].machine);
    return feeders[0].rough_batches;
}

static void opt_chooses_the_same_pages_from_the_far_next_uses_alone(void **state) {
    (void)state;
    const char *path = trace_with_phases(false);
    Workload workload = workload_of(&path, NEEDS_NEXT_USES);
    MachineConfig design = machine_config_default(ENGINE_FAULTS);
    design.policy = "opt";
    for (design.frames = 5; design.frames <= 14; design.frames++) {
        assert_true(compare_far_with_exact(&workload, &design) > 0);
    }
    MachineConfig others[] = {design, design, machine_config_default(ENGINE_RUN)};
    others[0].free_pool = 9;
    others[1].scope = SCOPE_LOCAL;
    others[2].tlbs[UNIT_DTLB].policy = "opt";
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        assert_int_equal(compare_far_with_exact(&workload, &others[i]), 0);
    }
    others[2] = machine_config_default(ENGINE_RUN);
    others[2].policy = "opt";
    others[2].frames = 10;
    assert_true(compare_far_with_exact(&workload, &others[2]) > 0);
    workload_release(&workload);

    path = trace_with_phases(true);
    workload = workload_of(&path, NEEDS_NEXT_USES);
    assert_int_equal(compare_far_with_exact(&workload, &design), 0);
    workload_release(&workload);
}

/* Of every length, and some too random to compress. */
static Batch numbered_batch(uint32_t number) {
    static uint32_t words[2][TRACE_BATCH];
    Rng rng = {number + 1};
    for (size_t i = 0; i < TRACE_BATCH; i++) {
        words[0][i] =
            number % 50 == 0 ? (uint32_t)rng_below(&rng, UINT32_MAX) : number + (uint32_t)i % 7;
        words[1][i] = words[0][i / 2] * 5;
    }
    return (Batch){words[0], number % 4 != 0 ? words[1] : NULL, number * 37 % (TRACE_BATCH + 1),
                   .event = {EVENT_LOCK, number, 0}};
}

static void a_long_spool_is_compressed_and_gives_every_batch_back(void **state) {
    (void)state;
    enum { BATCHES = 1000 };
    Spool spool = {.plain_bytes = 1 << 20};
    Error error;
    uint64_t plain = 0;
    for (uint32_t i = 0; i < BATCHES; i++) {
        Batch batch = numbered_batch(i);
        assert_done(spool_add_batch(&spool, &batch, &error), error);
        plain += batch.count * (batch.offsets != NULL ? 8 : 4);
    }
    assert_done(spool_seal(&spool, &error), error);
    assert_true(spool.size < plain * 3 / 4);
    SpoolCursor cursor = {.spool = &spool};
    for (uint32_t i = 0; i < BATCHES; i++) {
        Batch batch;
        Batch expected = numbered_batch(i);
        assert_done(spool_next_batch(&cursor, &batch, &error), error);
        assert_int_equal(batch.count, expected.count);
        assert_int_equal(batch.event.page, i);
        assert_true(memcmp(batch.references, expected.references, 4 * batch.count) == 0);
        assert_true(expected.offsets == NULL
                        ? batch.offsets == NULL
                        : memcmp(batch.offsets, expected.offsets, 4 * batch.count) == 0);
    }
    spool_cursor_release(&cursor);
    spool_release(&spool);
}

static void a_file_that_changes_between_passes_is_refused(void **state) {
    (void)state;
    const char *changes[] = {"1\n2\n3\n", "1\n2\n", "2\n1\n1\n\n"};
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        const char *path = scratch_file("changing", "1\n2\n1\n");
        Workload workload = workload_of(&path, NEEDS_DIRECTORY);
        Error error;
        assert_done(workload_replay(&workload, &(Pass){0}, &error), error);
        scratch_file("changing", changes[i]);
        assert_false(workload_replay(&workload, &(Pass){0}, &error));
        assert_contains(error.message, "changed while it was being read");
        workload_release(&workload);
    }
}

static Outcome run_script(const char *script, const char *word) {
    return run_program(WORDS("sh", "-c", script, mmusim_path(), word), NULL);
}

static void a_full_temporary_directory_is_named(void **state) {
    (void)state;
    assert_refused(
        run_script("trap '' XFSZ; ulimit -f 64; \"$0\" gen loop --length $1 2>/dev/null | "
                   "\"$0\" faults - --policy opt",
                   "200000"),
        2, "TMPDIR");
}

/* The limits are in kB. The sanitizers would pass them by themselves. */
static void looking_ahead_does_not_hold_the_trace(void **state) {
    (void)state;
#ifdef __SANITIZE_ADDRESS__
    skip();
#endif
    const char *script = "\"$0\" gen loop --pages 9 --length 5M | (ulimit -d 16000; \"$0\" $1)";
    assert_contains(run_script(script, "run - --policy opt --tlb-policy opt --jobs 1 --json").out,
                    "\"faults\": 9,");
}

static void large_machines_take_turns(void **state) {
    (void)state;
#ifdef __SANITIZE_ADDRESS__
    skip();
#endif
    const char *script = "seq 9 | (ulimit -d 3500000; \"$0\" faults - --jobs 1 --json $1)";
    assert_contains(run_script(script, "--policy fifo --frames 4000000..4000031").out,
                    "\"frames\": 4000031,");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_forecast_finds_what_a_search_of_the_whole_trace_finds),
        cmocka_unit_test(opt_chooses_the_same_pages_from_the_far_next_uses_alone),
        cmocka_unit_test(a_long_spool_is_compressed_and_gives_every_batch_back),
        cmocka_unit_test(a_file_that_changes_between_passes_is_refused),
        cmocka_unit_test(a_full_temporary_directory_is_named),
        cmocka_unit_test(looking_ahead_does_not_hold_the_trace),
        cmocka_unit_test(large_machines_take_turns),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
