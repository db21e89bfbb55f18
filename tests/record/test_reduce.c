/* Reduced traces against the full ones that they came from. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "model/base/rng.h"
#include "model/machine/windows.h"
#include "sim/system/files.h"
#include "sim/trace/long_trace.h"
#include "sim/trace/native/layout.h"
#include "sim/trace/workload.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

#define GZIP "tests/data/traces/gzip.lackey.xz"

static const char *full, *reduced, *steady, *steady_reduced;

static const char *convert(const char *from, const char *name, const char *const *options) {
    const char *out = scratch_path(name);
    Outcome outcome = run_mmusim(join_words(WORDS("convert", from, "--out", out), options), NULL);
    assert_int_equal(outcome.status, 0);
    return out;
}

/* A loop that drifts slowly over 200 pages, so that any window is like any other. */
static const char *make_steady_trace(void) {
    const char *path = scratch_path("steady.din");
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    Rng rng = {1};
    for (unsigned i = 0; i < 1200000; i++) {
        uint64_t page = (i / 4000 + rng_below(&rng, rng_below(&rng, 10) == 0 ? 30 : 4)) % 200;
        fprintf(file, "%u %x\n", i % 3, (unsigned)(page << 12 | rng_below(&rng, 256)));
    }
    fclose(file);
    return convert(path, "steady.mmt", WORDS("--format", "din"));
}

static int make_traces(void **state) {
    (void)state;
    full = convert(GZIP, "full.mmt", WORDS("--limit", "600000"));
    reduced = convert(full, "reduced.mmt", WORDS("--reduce", "8"));
    steady = make_steady_trace();
    steady_reduced = convert(steady, "steady-reduced.mmt", WORDS("--reduce", "48"));
    return 0;
}

static void assert_alike(const char *whole, const char *part, const char *const *command,
                         const char *const *keys) {
    json_t *expected = mmusim_results(join_words(command, WORDS(whole)));
    json_t *actual = mmusim_results(join_words(command, WORDS(part)));
    assert_true(json_array_size(expected) > 0);
    assert_int_equal(json_array_size(actual), json_array_size(expected));
    for (size_t row = 0; row < json_array_size(expected); row++) {
        for (const char *const *key = keys; *key != NULL; key++) {
            json_t *value = json_object_get(json_array_get(expected, row), *key);
            if (!json_equal(value, json_object_get(json_array_get(actual, row), *key))) {
                fail_msg(
                    "row %zu: %s is %s, and should be %s", row, *key,
                    json_dumps(json_object_get(json_array_get(actual, row), *key), JSON_ENCODE_ANY),
                    json_dumps(value, JSON_ENCODE_ANY));
            }
        }
    }
}

static void it_drops_most_and_keeps_the_counts(void **state) {
    (void)state;
    assert_true(count_of(mmusim_result(WORDS("info", reduced)), "dropped") > 450000);
    assert_alike(full, reduced, WORDS("info"),
                 WORDS("references", "instructions", "pages", "written_pages", "code_pages",
                       "events", "reuse_max"));
}

static void lru_and_opt_are_exact_from_the_stated_size(void **state) {
    (void)state;
    assert_alike(full, reduced, WORDS("faults", "--policy=lru", "--frames=8,9,13,32,64"),
                 WORDS("references", "faults", "writebacks", "fault_rate"));
    assert_alike(full, reduced, WORDS("faults", "--policy=opt", "--frames=8,9,13,32,64"),
                 WORDS("references", "faults"));
    assert_alike(full, reduced,
                 WORDS("run", "--policy=opt", "--frames=256", "--tlb=8,12", "--tlb-policy=opt"),
                 WORDS("tlb_misses"));
}

static void dropped_hits_pay_for_lookups_traps_and_stamps(void **state) {
    (void)state;
    const char *const *keys = WORDS("faults", "tlb_misses", "l2tlb_misses", "traps", "stamp_writes",
                                    "cycle_breakdown", "cycles", "memory_writes_per_ref");
    assert_alike(full, reduced,
                 WORDS("run", "--frames=24", "--tlb=8,32/8",
                       "--policy=lru-stack,lru-trap,lru-counter,lru-counter:store=memory"),
                 keys);
    assert_alike(full, reduced, WORDS("run", "--frames=64", "--itlb=8", "--dtlb=8", "--l2tlb=32/2"),
                 keys);
}

static void stamps_in_sram_are_exact_and_a_log_says_that_it_is_not(void **state) {
    (void)state;
    assert_alike(full, reduced,
                 WORDS("run", "--frames=24", "--tlb=8", "--policy=lru-counter:store=sram"),
                 WORDS("faults", "sram_reads", "sram_writes", "cycles"));
    assert_contains(MMUSIM("run", reduced, "--policy=lru-trap:feed=log").err, "a page in use");
    assert_refused(MMUSIM("faults", reduced, "--policy=lru-trap:feed=log:every=4"), 2, "every=N");
}

static void a_reduction_in_sets_holds_for_tlbs_with_those_ways(void **state) {
    (void)state;
    const char *in_sets = convert(full, "sets.mmt", WORDS("--reduce", "16/2"));
    assert_alike(full, in_sets, WORDS("run", "--frames=32", "--tlb=16/2,64/2,16/4,16"),
                 WORDS("tlb_misses", "faults", "cycles"));
    assert_contains(MMUSIM("run", in_sets, "--tlb=64/1").err,
                    "walks and their cycles are estimated");
}

static void ticks_warmup_and_limit_go_by_the_original_count(void **state) {
    (void)state;
    const char *const *command = WORDS("faults", "--frames=16", "--policy=aging:tick=7001",
                                       "--warmup=123457", "--limit=500001");
    assert_alike(full, reduced, command, WORDS("references", "ticks"));
    const char *head = convert(reduced, "head.mmt", WORDS("--limit", "300001"));
    assert_int_equal(count_of(mmusim_result(WORDS("info", head)), "references"), 300001);
    assert_alike(reduced, head, WORDS("faults", "--frames=8", "--limit=300001"),
                 WORDS("faults", "mean_resident"));
}

static void processes_and_events_keep_their_places(void **state) {
    (void)state;
    const char *path = scratch_path("mixed.events");
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    static const char *const kinds[] = {"load", "load", "fetch", "store", "modify"};
    Rng rng = {1};
    fputs("1 load 0x0\n2 share 0x0 1 0x0\n", file);
    for (unsigned i = 0; i < 90000; i++) {
        uint64_t pages = rng_below(&rng, 20) == 0 ? 30 : 3;
        fprintf(file, "%u %s 0x%x 64\n", 1 + i / 700 % 2, kinds[rng_below(&rng, 5)],
                (unsigned)rng_below(&rng, pages << 12));
        fputs(i % 5000 == 100   ? "1 lock 0x9000\n"
              : i % 5000 == 900 ? "1 unlock 0x9000\n"
                                : "",
              file);
    }
    fclose(file);
    const char *mixed = convert(path, "mixed.mmt", WORDS("--reduce", "6"));
    assert_true(count_of(mmusim_result(WORDS("info", mixed)), "dropped") > 20000);
    assert_alike(path, mixed, WORDS("run", "--frames=7,20", "--tlb=6", "--per-process"),
                 WORDS("references", "faults", "writebacks", "tlb_misses", "switches"));
}

static void assert_close(const char *const *command, const char *const *keys, double share) {
    json_t *expected = mmusim_results(join_words(command, WORDS(steady)));
    json_t *actual = mmusim_results(join_words(command, WORDS(steady_reduced)));
    for (size_t row = 0; row < json_array_size(expected); row++) {
        for (const char *const *key = keys; *key != NULL; key++) {
            double full_value = real_of(json_array_get(expected, row), *key);
            double value = real_of(json_array_get(actual, row), *key);
            if (!(full_value > 0 && fabs(value / full_value - 1) <= share)) {
                fail_msg("row %zu: %s is %g, and should be near %g", row, *key, value, full_value);
            }
        }
    }
}

static void windows_estimate_what_dropped_hits_cost(void **state) {
    (void)state;
    const char *const *machine = WORDS("run", "--frames=96", "--tlb=8/2", "--tlb-policy=plru",
                                       "--cache=2K/32@2", "--memory-latency=50");
    assert_close(
        join_words(machine, WORDS("--policy=clock,lru-counter:store=memory,lru-counter:store=tlb")),
        WORDS("tlb_misses", "pte_reads", "cycles_per_ref_no_disk", "tlb_toggles_per_ref"), 0.03);
    assert_close(WORDS("run", "--frames=96", "--tlb=64", "--warmup=300000", "--policy=lru-list"),
                 WORDS("sram_writes", "cycles_per_ref_no_disk", "toggles_per_ref"), 0.03);
    assert_close(join_words(machine, WORDS("--policy=lru-trap:feed=log")),
                 WORDS("log_entries", "cycles_per_ref_no_disk"), 0.03);
    assert_alike(steady, steady_reduced,
                 join_words(machine, WORDS("--touch=registered",
                                           "--policy=lru-stack,lru-list,lru-counter:store=memory,"
                                           "lru-counter:store=sram,lru-trap")),
                 WORDS("faults", "writebacks", "traps"));

    json_t *result = mmusim_result(join_words(machine, WORDS(steady_reduced)));
    assert_true(real_of(result, "estimate_error") > 0 && real_of(result, "estimate_error") < 0.03);
    assert_contains(text_of(result, "notes"), "are estimated");
    assert_true(json_is_null(json_object_get(result, "cache1_misses")));
    result = mmusim_result(WORDS("run", steady_reduced, "--tlb=64"));
    assert_true(json_is_null(json_object_get(result, "estimate_error")));
}

static void dropped_hits_run_down_the_clock_of_stamps(void **state) {
    (void)state;
    const char *policies = "lru-counter:overflow=renorm:bits=10,"
                           "lru-counter:overflow=renorm:bits=10:store=sram";
    assert_close(WORDS("run", "--frames=96", "--tlb=64", "--policy", policies),
                 WORDS("renorm_traps", "cycles_per_ref_no_disk"), 0.03);
}

static void a_late_first_window_stands_for_what_came_before(void **state) {
    (void)state;
    const Estimated which = {.translation = true};
    Windows windows = {0};
    windows_mark(&windows, which, false, &(Counters){0}, 0);
    windows_mark(&windows, which, true, &(Counters){.walks = 7}, 90000);
    windows_mark(&windows, which, false, &(Counters){.walks = 107}, 100000);
    windows_mark(&windows, which, true, &(Counters){.walks = 110}, 150000);
    windows_mark(&windows, which, false, &(Counters){.walks = 110}, 150000);
    Counters reading = {.walks = 120, .faults = 5};
    windows_estimate(&windows, which, &reading, 200000);
    assert_int_equal(reading.walks, 2000);
    assert_int_equal(reading.faults, 5);
}

static bool count_references(void *context, const Batch *batch, Error *error) {
    (void)error;
    assert_int_equal(batch->event.kind, EVENT_NONE);
    *(uint64_t *)context += batch->count;
    return true;
}

static void energy_gets_some_of_the_windows(void **state) {
    (void)state;
    const TraceSettings settings = trace_default_settings();
    Workload workload = {.request = {&settings, &steady_reduced, .path_count = 1}};
    uint64_t count = 0;
    Error error;
    assert_true(workload_pass(&workload, &(Pass){0}, &error));
    const Workload *sample = workload_unreduced(&workload);
    assert_true(workload_replay(sample, &(Pass){count_references, .context = &count}, &error));
    assert_int_equal(sample->directory.reduction.entries, 0);
    assert_int_equal(sample->references, count);
    assert_in_range(count, 2 * 32768, 4 * 32768);
    workload_release(&workload);
}

static void a_long_trace_is_reduced_on_the_way_in(void **state) {
    (void)state;
    const TraceSettings settings = trace_default_settings();
    Workload workload = {.request = {&settings, &full, .path_count = 1}};
    const TraceRequest of_reduced = {&settings, &reduced, .path_count = 1};
    assert_int_equal(long_trace_reduction(&workload.request, 600000).entries, 0);
    assert_int_equal(long_trace_reduction(&of_reduced, 1000).entries, 0);
    workload.reduce = long_trace_reduction(&workload.request, 599999);
    assert_int_equal(workload.reduce.entries, 8);
    Error error;
    assert_true(workload_pass(&workload, &(Pass){0}, &error));
    assert_true(workload_pass(&workload, &(Pass){0}, &error));
    assert_int_equal(workload.references + workload.dropped, 600000);
    assert_int_equal(workload.dropped, count_of(mmusim_result(WORDS("info", reduced)), "dropped"));
    assert_string_equal(workload.reading.trace, full);
    workload_release(&workload);
}

static void what_cannot_be_recovered_is_null_with_a_note(void **state) {
    (void)state;
    const char *const *narrow = WORDS("run", reduced, "--policy=lru-counter:bits=16");
    json_t *result = mmusim_result(narrow);
    assert_true(json_is_null(json_object_get(result, "cycles")));
    assert_true(json_is_null(json_object_get(json_object_get(result, "cycle_breakdown"), "trap")));
    assert_contains(run_mmusim(narrow, NULL).err, "overflowed");
    assert_contains(MMUSIM("faults", reduced, "--policy=lfu").err, "counts or times hits");
    assert_contains(MMUSIM("faults", reduced, "--policy=aging:tick=100").err, "tick is shorter");
    assert_contains(MMUSIM("run", reduced, "--tlb=4", "--policy=lru-list:feed=miss").err,
                    "what the TLB holds");
    assert_lacks(MMUSIM("faults", reduced, "--policy=lru,opt,clock").err, "counts or times hits");
}

static bool needs_dropped_hits(const char *trace, const char *option) {
    const json_t *result = mmusim_result(WORDS("faults", trace, "--frames=1024", option));
    const json_t *flag = json_object_get(result, "needs_dropped_hits");
    assert_true(flag == NULL || json_is_true(flag));
    return flag != NULL;
}

static void a_result_that_needs_dropped_hits_has_a_flag(void **state) {
    (void)state;
    const char *const doubted[] = {"--policy=lfu", "--policy=aging:tick=100", "--huge=always"};
    for (size_t i = 0; i < COUNT_OF(doubted); i++) {
        assert_true(needs_dropped_hits(reduced, doubted[i]));
        assert_false(needs_dropped_hits(full, doubted[i]));
    }
    assert_false(needs_dropped_hits(reduced, "--policy=clock"));
}

static void what_would_be_wrong_is_refused(void **state) {
    (void)state;
    assert_refused(MMUSIM("faults", reduced, "--frames=16,17", "--check-inclusion"), 2, "reduced");
    const char *out = scratch_path("refused.mmt");
    assert_refused(MMUSIM("faults", reduced, "--frames=4..20"), 2, "8 frames or more");
    assert_refused(MMUSIM("run", reduced, "--tlb=64/4", "--top-pages=1"), 2, "needs each miss");
    const char *huge = convert(full, "huge.mmt", WORDS("--reduce=4", "--page-size=2M"));
    assert_refused(MMUSIM("run", huge, "--page-size=2M", "--dtlb-huge=2", "--top-pages=1"), 2,
                   "needs each miss");
    assert_refused(MMUSIM("faults", reduced, "--page-size=8K"), 2, "no other --page-size");
    assert_refused(MMUSIM("faults", reduced, "--only=data"), 2, "--only cannot tell");
    assert_refused(MMUSIM("faults", reduced, full), 2, "cannot take turns");
    assert_refused(MMUSIM("faults", reduced, "--load-control=100"), 2, "is reduced");
    assert_refused(MMUSIM("faults", reduced, "--steps", "--limit=20"), 2, "is reduced");
    assert_refused(MMUSIM("working-set", reduced), 2, "is reduced");
    assert_refused(MMUSIM("convert", reduced, "--out", out, "--to=din"), 2, "must be mmt");
    assert_refused(MMUSIM("convert", reduced, "--out", out, "--reduce=16"), 2, "reduced already");
    assert_refused(MMUSIM("convert", full, "--out", out, "--reduce=12/4"), 2, "power of two");
}

static int version_of(const char *path) {
    char *bytes = file_read(path, NULL, &(Error){0});
    assert_non_null(bytes);
    int version = (unsigned char)bytes[VERSION_AT];
    free(bytes);
    return version;
}

static void version_2_is_written_only_when_needed(void **state) {
    (void)state;
    const char *data = convert(full, "data.mmt", WORDS("--only", "data"));
    const char *text = convert(data, "data.din", WORDS("--to", "din"));
    assert_int_equal(version_of(full), 1);
    assert_int_equal(version_of(reduced), 2);
    assert_int_equal(version_of(data), 2);
    assert_int_equal(version_of(convert(text, "again.mmt", WORDS("--only", "data"))), 1);
    assert_alike(full, data, WORDS("info"), WORDS("instructions", "loads", "stores"));
    assert_alike(full, data, WORDS("faults", "--only=data", "--frames=4"), WORDS("faults"));
    assert_alike(text, data, WORDS("faults", "--frames=4"), WORDS("faults", "references"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_drops_most_and_keeps_the_counts),
        cmocka_unit_test(lru_and_opt_are_exact_from_the_stated_size),
        cmocka_unit_test(dropped_hits_pay_for_lookups_traps_and_stamps),
        cmocka_unit_test(stamps_in_sram_are_exact_and_a_log_says_that_it_is_not),
        cmocka_unit_test(a_reduction_in_sets_holds_for_tlbs_with_those_ways),
        cmocka_unit_test(ticks_warmup_and_limit_go_by_the_original_count),
        cmocka_unit_test(processes_and_events_keep_their_places),
        cmocka_unit_test(windows_estimate_what_dropped_hits_cost),
        cmocka_unit_test(dropped_hits_run_down_the_clock_of_stamps),
        cmocka_unit_test(a_late_first_window_stands_for_what_came_before),
        cmocka_unit_test(energy_gets_some_of_the_windows),
        cmocka_unit_test(a_long_trace_is_reduced_on_the_way_in),
        cmocka_unit_test(what_cannot_be_recovered_is_null_with_a_note),
        cmocka_unit_test(a_result_that_needs_dropped_hits_has_a_flag),
        cmocka_unit_test(what_would_be_wrong_is_refused),
        cmocka_unit_test(version_2_is_written_only_when_needed),
    };
    return cmocka_run_group_tests(tests, make_traces, NULL);
}
