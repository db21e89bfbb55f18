/* The study command against the commands that it is made of. */
#include <string.h>

#include "model/base/text.h"
#include "sim/output/json.h"
#include "tests/study/support/folders.h"
#include "tests/study/support/small_study.h"
#include "tests/support/testing.h"

static void assert_same_key(const json_t *row, const char *key, const json_t *other,
                            const char *other_key) {
    if (!json_equal(json_object_get(row, key), json_object_get(other, other_key))) {
        fail_msg("%s of %s: %s in the study, %s alone", key, text_of(row, "policy"),
                 json_dumps(json_object_get(row, key), JSON_ENCODE_ANY),
                 json_dumps(json_object_get(other, other_key), JSON_ENCODE_ANY));
    }
}

/* Only a study judges victims. */
static void assert_row_holds(const json_t *row, json_t *alone) {
    const char *key = NULL;
    const json_t *value = NULL;
    json_object_foreach(alone, key, value) {
        if (strcmp(key, "lru_victims") != 0) {
            assert_same_key(row, key, alone, key);
        }
    }
}

static const char *frames_of(const json_t *row) {
    return count_of(row, "frames") == 2 ? "2" : "4";
}

static void each_row_equals_run(void **state) {
    (void)state;
    const char *const *settings =
        WORDS("--warmup", "20", "--ref-clear", "lazy", "--disk-latency", "900");
    json_t *rows = mmusim_results(
        join_words(WORDS("study", small_trace("a", 1), small_trace("b", 2), "--tlb", "2,4/2",
                         "--policy", "opt,random,clock,lru-matrix", "--frames", "4,2"),
                   settings));
    assert_int_equal(json_array_size(rows), 2 * 2 * 4 * 2);
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        const char *const *point = join_words(
            WORDS(text_of(row, "trace"), "--frames", frames_of(row), "--tlb", text_of(row, "tlb")),
            settings);
        assert_row_holds(row, mmusim_result(join_words(
                                  WORDS("run", "--policy", text_of(row, "policy")), point)));
        json_t *yardsticks = mmusim_results(join_words(WORDS("run", "--policy", "opt,lru"), point));
        assert_same_key(row, "opt_faults", json_array_get(yardsticks, 0), "faults");
        assert_same_key(row, "lru_faults", json_array_get(yardsticks, 1), "faults");
    }
}

static void a_timeline_equals_the_intervals_of_run(void **state) {
    (void)state;
    const char *const *point = WORDS(small_trace("a", 1), SMALL_MACHINE, "--policy", "clock",
                                     "--frames", "4", "--warmup", "21");
    const json_t *row = mmusim_result(join_words(WORDS("study"), point));
    const char *length = text_keep("%d", ((int)count_of(row, "references") + 39) / 40);
    json_t *intervals = json_object_get(
        mmusim_document(join_words(WORDS("run", "--interval", length), point)), "intervals");
    const char *expected = "";
    for (size_t i = 0; i < json_array_size(intervals); i++) {
        const json_t *next = json_array_get(intervals, i);
        expected = text_keep("%s %d:%d", expected, (int)count_of(next, "references"),
                             (int)count_of(next, "faults"));
    }
    assert_in_range(json_array_size(intervals), 20, 40);
    assert_string_equal(text_of(row, "timeline"), expected + 1);
}

static void each_row_equals_cost(void **state) {
    (void)state;
    const char *trace = small_trace("a", 1);
    json_t *rows = mmusim_results(WORDS("study", trace, SMALL_SWEEP));
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        json_t *cost =
            mmusim_result(WORDS("cost", trace, "--unit", "support", SMALL_MACHINE, "--policy",
                                text_of(row, "policy"), "--frames", frames_of(row)));
        for (const char *const *key = WORDS("flops", "area_um2", "gate_equivalents", "delay_ns",
                                            "energy_pj_per_ref", "area_source");
             *key; key++) {
            assert_same_key(row, *key, cost, *key);
        }
    }
}

static void jobs_change_nothing(void **state) {
    (void)state;
    const char *trace = small_trace("a", 1);
    assert_string_equal(output_of(MMUSIM("study", trace, SMALL_SWEEP, "--csv", "--jobs", "1",
                                         "--out", scratch_path("one"))),
                        output_of(MMUSIM("study", trace, SMALL_SWEEP, "--csv", "--jobs", "7",
                                         "--out", scratch_path("seven"))));
    assert_string_equal(text_in(scratch_path("one"), "results.csv"),
                        output_of(MMUSIM("study", trace, SMALL_SWEEP, "--csv")));
}

static void accuracy_is_judged_against_true_lru(void **state) {
    (void)state;
    json_t *rows = mmusim_results(WORDS("study", "--refs", "1,2,3,4,1,2,5,1,2,3,4,5", SMALL_MACHINE,
                                        "--policy", "fifo,lru-matrix", "--frames", "4"));
    const json_t *fifo = json_array_get(rows, 0);
    assert_int_equal(count_of(fifo, "opt_faults"), 6);
    assert_int_equal(count_of(fifo, "lru_faults"), 8);
    assert_float_equal(real_of(fifo, "faults_over_lru"), 10.0 / 8, 1e-6);
    /* FIFO evicts 1 2 3 4 5 1, and the least recently used pages then are 3 3 3 4 5 1. */
    assert_int_equal(count_of(fifo, "lru_victims"), 4);
    assert_float_equal(real_of(json_array_get(rows, 1), "lru_victim_share"), 1, 0);
}

static void opt_is_unknown_under_load_control(void **state) {
    (void)state;
    json_t *row = mmusim_result(WORDS("study", small_trace("a", 1), SMALL_MACHINE, "--policy",
                                      "fifo", "--frames", "4", "--load-control", "50", "--out",
                                      scratch_path("controlled")));
    assert_true(json_is_null(json_object_get(row, "opt_faults")));
    assert_true(json_is_null(json_object_get(row, "faults_over_opt")));
    assert_true(row_flag(row, "best") && count_of(row, "lru_faults") > 0);
    assert_true(exists_in(scratch_path("controlled"), "figures/front-1.svg"));
}

static void a_users_unit_is_ranked_with_the_rest(void **state) {
    (void)state;
    const char *const *point = WORDS(small_trace("a", 1), SMALL_MACHINE, "--frames", "2", "--touch",
                                     "direct", "--clock-gating", "off", "--array-reset", "on",
                                     "--unit-rtl", "sim/cost/example/two_bit_clock.v");
    json_t *rows = mmusim_results(join_words(WORDS("study"), point));
    const json_t *row = json_array_get(rows, json_array_size(rows) - 1);
    assert_true(row_flag(row, "ranked") && real_of(row, "area_um2") > 0);
    assert_row_holds(row, mmusim_result(join_words(WORDS("run", "--policy", "user"), point)));
}

static void the_default_tries_every_support(void **state) {
    (void)state;
    Outcome outcome = MMUSIM("study", "--refs", "1,2,3,4,1,2,3,1,4,2", SMALL_MACHINE, "--csv");
    for (const char *const *support = WORDS(",none,", ",reference bit,", ",counter,", ",list,",
                                            ",matrix,", ",stack,", ",trap,");
         *support; support++) {
        assert_contains(output_of(outcome), *support);
    }
    assert_lacks(outcome.err, "leaving out");
}

/* The last of so many shares is empty, so this plans the study and runs none of it. */
static const char *notes_of_planning(const char *const *words) {
    Outcome outcome = run_mmusim(join_words(WORDS("study", "--refs", "1,2", SMALL_MACHINE, "--out",
                                                  new_folder("planned"), "--task", "999/1000"),
                                            words),
                                 NULL);
    output_of(outcome);
    return outcome.err;
}

static void the_default_leaves_out_what_is_slow_with_many_frames(void **state) {
    (void)state;
    const char *notes = notes_of_planning(WORDS("--frames", "1025"));
    assert_contains(notes, "leaving out lru-triangle: above 1024 frames");
    assert_contains(notes, "leaving out lru-stack: above 1024 frames");
    assert_lacks(notes, "leaving out lru-counter");
    assert_lacks(notes_of_planning(WORDS("--frames", "1024")), "leaving out");
    assert_lacks(notes_of_planning(WORDS("--frames", "1025", "--policy", "lru-matrix")),
                 "leaving out");
}

static void a_budget_is_answered(void **state) {
    (void)state;
    const char *trace = small_trace("a", 1);
    const char *table =
        output_of(MMUSIM("study", trace, SMALL_MACHINE, "--policy", "lru-trap,lru-matrix",
                         "--frames", "4", "--max-area", "1e6"));
    assert_contains(table, "the choice is a matrix: lru-matrix.");
    table = output_of(MMUSIM("study", trace, SMALL_MACHINE, "--policy", "lru-trap,lru-matrix",
                             "--frames", "4", "--max-delay", "0.001"));
    assert_contains(table, "a trap on every reference: lru-trap.");
    assert_contains(table, "over budget");
    table = output_of(MMUSIM("study", trace, SMALL_MACHINE, "--policy", "lru-matrix", "--frames",
                             "4", "--max-energy", "0.001"));
    assert_contains(table, "No design fits the budget (energy 0.001 pJ per reference).");
}

static void an_energy_budget_counts_software(void **state) {
    (void)state;
    json_t *rows =
        mmusim_results(WORDS("study", small_trace("a", 1), SMALL_MACHINE, "--policy",
                             "lru-matrix,lru-trap", "--frames", "4", "--max-energy", "10000"));
    for (size_t i = 0; i < 2; i++) {
        const json_t *row = json_array_get(rows, i);
        assert_int_equal(row_flag(row, "within_budget"), i == 0);
        assert_same_key(row, "compared_energy_pj_per_ref", row, "total_energy_pj_per_ref");
    }
}

static void verify_co_simulates_the_front_and_no_more(void **state) {
    (void)state;
    const char *const *study = WORDS("study", small_trace("a", 1), SMALL_MACHINE, "--policy",
                                     "lru-trap,mru", "--frames", "4", "--verify");
    json_t *rows = mmusim_results(study);
    assert_false(row_flag(json_array_get(rows, 1), "pareto"));
    assert_null(json_object_get(json_array_get(rows, 1), "mismatches"));
    assert_int_equal(count_of(json_array_get(rows, 0), "mismatches"), 0);
    assert_true(count_of(json_array_get(rows, 0), "cycles_compared") >= 600);

    /* The saved check was of other RTL, so it must not stand for this one. */
    const char *rtl = scratch_path("broken rtl");
    output_of(run_program(WORDS("cp", "-r", "rtl", rtl), NULL));
    output_of(run_program(WORDS("sed", "-i", "s/hit_o = |set_match/hit_o = \\&set_match/",
                                path_in(rtl, "tlb_flops.v")),
                          NULL));
    assert_refused(run_mmusim(join_words(study, WORDS("--rtl", rtl)), NULL), 1, "cycle");
}

static void a_pipe_is_read_once(void **state) {
    (void)state;
    const char *trace = small_trace("a", 1);
    Outcome piped = run_program(
        WORDS("sh", "-c", "cat | \"$0\" study - --tlb 2 --policy fifo --frames 2,4", mmusim_path()),
        trace);
    assert_string_equal(output_of(piped), output_of(MMUSIM("study", trace, SMALL_MACHINE,
                                                           "--policy", "fifo", "--frames", "2,4")));
}

static void a_repeated_design_is_one_row(void **state) {
    (void)state;
    mmusim_result(WORDS("study", small_trace("a", 1), SMALL_MACHINE, "--policy", "fifo,fifo",
                        "--frames", "2,2"));
}

static void bad_usage_is_refused(void **state) {
    (void)state;
    const char *trace = small_trace("a", 1);
    assert_refused(MMUSIM("study"), 2, "trace");
    assert_refused(MMUSIM("study", trace, trace, SMALL_SWEEP), 2, "named twice");
    assert_refused(MMUSIM("study", trace, scratch_path("absent"), SMALL_SWEEP), 2, "absent");
    assert_refused(MMUSIM("study", trace, "--policy", "clok"), 2, "'clock'");
    assert_refused(MMUSIM("study", trace, "--max-area", "-1"), 2, "--max-area");
    assert_refused(MMUSIM("study", trace, "--no-energy", "--max-energy", "1"), 2, "exclude");
    assert_refused(MMUSIM("study", trace, "--rtl", "rtl"), 2, "--rtl needs --verify");
    assert_refused(MMUSIM("study", trace, "--frames", "1..12000", "--tlb", "2"), 2,
                   "limited to 100000");
}

static void a_setting_belongs_to_the_design_or_to_the_case(void **state) {
    (void)state;
    json_t *document = mmusim_document(WORDS("study", small_trace("trace", 1), SMALL_MACHINE,
                                             "--policy", "clock", "--frames", "2,4", "--no-energy",
                                             "--ref-clear", "flush,lazy", "--walk-cache", "0,1",
                                             "--memory-latency", "10,20", "--page-size", "4K,2M"));
    const json_t *rows = json_object_get(document, "results");
    assert_int_equal(json_array_size(rows), 32);
    size_t winners = 0;
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        char label[80];
        snprintf(label, sizeof label, "clock + ref-clear %s", text_of(row, "ref_clear"));
        assert_string_equal(text_of(row, "design"), label);
        const json_t *first = json_array_get(rows, i - i % 2);
        for (const char *const *key = WORDS("memory_latency", "page_size", "frames", "walk_cache");
             *key; key++) {
            assert_same_key(row, *key, first, *key);
        }
        winners += row_flag(row, "best");
        assert_true(i % 2 == 0 || winners == i / 2 + 1);
    }
}

static void equal_memory_is_against_clock_that_sees_every_reference(void **state) {
    (void)state;
    const char *const *study = WORDS("study", small_trace("trace", 1), SMALL_MACHINE, "--policy",
                                     "fifo", "--frames", "4", "--no-energy", "--ref-clear");
    const json_t *flush = mmusim_result(join_words(study, WORDS("flush")));
    const json_t *lazy = mmusim_result(join_words(study, WORDS("lazy")));
    assert_true(real_of(lazy, "equal_memory_ratio") == real_of(flush, "equal_memory_ratio"));
}

static void a_machine_brings_its_caches(void **state) {
    (void)state;
    const char *const *options =
        WORDS(small_trace("trace", 1), "--policy=fifo", "--frames=4", "--machine",
              scratch_file("cached.ini", "tlb = 2\ncache = 1K/2@1\n"));
    json_t *row = mmusim_result(join_words(WORDS("study", "--no-energy"), options));
    assert_same_key(row, "cache1_misses", mmusim_result(join_words(WORDS("run"), options)),
                    "cache1_misses");
    assert_true(count_of(row, "cache1_misses") > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_row_equals_run),
        cmocka_unit_test(equal_memory_is_against_clock_that_sees_every_reference),
        cmocka_unit_test(a_machine_brings_its_caches),
        cmocka_unit_test(a_timeline_equals_the_intervals_of_run),
        cmocka_unit_test(each_row_equals_cost),
        cmocka_unit_test(jobs_change_nothing),
        cmocka_unit_test(accuracy_is_judged_against_true_lru),
        cmocka_unit_test(opt_is_unknown_under_load_control),
        cmocka_unit_test(a_users_unit_is_ranked_with_the_rest),
        cmocka_unit_test(the_default_tries_every_support),
        cmocka_unit_test(the_default_leaves_out_what_is_slow_with_many_frames),
        cmocka_unit_test(a_budget_is_answered),
        cmocka_unit_test(an_energy_budget_counts_software),
        cmocka_unit_test(verify_co_simulates_the_front_and_no_more),
        cmocka_unit_test(a_setting_belongs_to_the_design_or_to_the_case),
        cmocka_unit_test(a_pipe_is_read_once),
        cmocka_unit_test(a_repeated_design_is_one_row),
        cmocka_unit_test(bad_usage_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
