/* The verdict, on rows whose answers can be worked out by hand. */
#include <string.h>

#include "model/base/text.h"
#include "sim/study/answer.h"
#include "sim/study/caveats.h"
#include "sim/study/sweep/equal_memory.h"
#include "sim/study/tables.h"
#include "sim/study/verdict.h"
#include "tests/study/support/made_up.h"
#include "tests/support/testing.h"

enum { REFERENCES = 10000000, DISK = 10000, TRAP = 100, COLD = 10 };

/* Its cycles are a clock a reference, `overhead`, and a trap and a read for each fault. */
typedef struct {
    const char *policy, *support;
    double gates;
    unsigned faults, overhead;
    unsigned frames, cold; /* 0: 16, and COLD */
    double noise, energy, stretch;
} Timed;

static json_t *timed_row(Timed made, unsigned lru_faults) {
    json_int_t faults = made.faults;
    json_int_t disk = faults * DISK;
    json_t *row = made_up_row((MadeUpRow){made.policy, made.support, 24 * made.gates, made.faults,
                                          .cycles = 1000000, .frames = made.frames});
    json_object_update_new(
        row,
        json_pack("{si si si si si si si si sI sI sI sI sI si si si sf sf sf s{si si sI sI}}",
                  "references", REFERENCES, "disk_latency", DISK, "trap_latency", TRAP, "page_size",
                  4096, "cold_faults", made.cold ? made.cold : COLD, "lru_faults", lru_faults,
                  "ad_traps", 0, "daemon_runs", 0, "traps", faults, "evictions", faults,
                  "lru_victims", made.faults == lru_faults ? faults : 0, "disk_cycles", disk,
                  "cycles", REFERENCES + made.overhead + faults * TRAP + disk, "core_mhz", 1000,
                  "zero_faults", 0, "writebacks", 0, "gate_equivalents", made.gates, "area_noise",
                  made.noise, "total_energy_pj_per_ref", made.energy, "cycle_breakdown", "lookup",
                  REFERENCES, "stamp", made.overhead, "trap", faults * TRAP, "disk", disk));
    json_object_update_new(row, json_pack("{sf sf sf sf}", "bare_mmu_delay_ns", 1.0, "mmu_delay_ns",
                                          1 + made.stretch, "core_energy", 10.0,
                                          "software_energy_pj_per_ref", 0.0));
    return row;
}

/* Exact LRU has the faults of each case's last row. */
static const Verdict *judge(Ranked *ranked, const Timed *rows, Budget budget) {
    json_t *array = json_array();
    for (const Timed *row = rows; row->policy; row++) {
        const Timed *last = row;
        while (last[1].policy && last[1].frames == row->frames) {
            last++;
        }
        json_array_append_new(array, timed_row(*row, last->faults));
    }
    ranked_from_json(ranked, array, budget);
    return ranked->study.verdict;
}

/* Also releases the study. */
static void expect_headline(Ranked *ranked, const char *headline) {
    Words said = answer_sentences(&ranked->study, &ranked->standings);
    assert_string_equal(said.items[0], headline);
    words_release(&said);
    ranked_release(ranked);
}

#define CLOCK "clock", "reference bit", 2
#define STACK "lru-stack", "stack", 2000

static void a_case_that_thrashes_is_named_and_does_not_decide(void **state) {
    (void)state;
    const Timed rows[] = {{CLOCK, 90000, .frames = 4},
                          {STACK, 30000, .frames = 4},
                          {CLOCK, 500, .frames = 8},
                          {STACK, 500, .frames = 8},
                          {0}};
    Ranked ranked;
    judge(&ranked, rows, NO_BUDGET);
    const Case *cases = ranked.study.cases;
    assert_string_equal(cases[0].rows->case_status, "thrashes");
    assert_float_equal(cases[0].paging_share, (30000.0 - COLD) * (DISK + TRAP) / REFERENCES, 1e-4);
    assert_true(!cases[0].decides && cases[1].decides);
    Words caveats = caveats_of_study(&ranked.study, &ranked.standings, true);
    assert_string_equal(caveats.items[0], "This case thrashes, and does not decide: 4 frames.");
    words_release(&caveats);
    expect_headline(&ranked, "Build reference bits: clock.");

    judge(&ranked, (Timed[]){rows[0], rows[1], {0}}, NO_BUDGET);
    expect_headline(&ranked,
                    "No advice: every case thrashes. There, the choice is a stack: lru-stack.");
}

static void first_touches_and_a_handful_of_faults_do_not_decide(void **state) {
    (void)state;
    const Timed rows[] = {{CLOCK, 900, .frames = 4, .cold = 400},
                          {STACK, 700, .frames = 4, .cold = 400},
                          {CLOCK, 200, .frames = 8},
                          {STACK, COLD + 99, .frames = 8},
                          {0}};
    Ranked ranked;
    judge(&ranked, rows, NO_BUDGET);
    expect_headline(&ranked, "No advice: every case is mostly first touches or has too few faults "
                             "to judge by. There, the choice is a stack: lru-stack.");
}

/* The stack must be 2% faster: 1e7 + 500 x = 1.02 (1e7 + 4e5 + 470 x) at x = 29,515, of which the
 * trap is 100. */
static void a_verdict_that_flips_with_the_backing_store_is_not_robust(void **state) {
    (void)state;
    Ranked ranked;
    const Verdict *verdict =
        judge(&ranked, (Timed[]){{CLOCK, .faults = 500}, {STACK, 470, .overhead = 400000}, {0}},
              NO_BUDGET);
    assert_false(verdict->robust);
    assert_float_equal(verdict->break_evens[0].cycles, 29415, 15);
    for (size_t i = 0; i < verdict->scenario_count; i++) {
        const char *name = verdict->scenarios[i].name;
        assert_int_equal(verdict->scenarios[i].holds,
                         !strstr(name, "hdd") && !strstr(name, "nvme"));
    }
    assert_int_equal(verdict->map_count, MAP_COLUMNS);
    for (size_t i = 0; i < MAP_COLUMNS; i++) {
        assert_string_equal(verdict->map[i].pick.design, i < 3 ? "clock" : "lru-stack");
    }
    expect_headline(&ranked, "Build reference bits: clock. But if the backing store takes over "
                             "29,000 cycles, the choice is a stack, in a memory that thrashes.");

    verdict =
        judge(&ranked, (Timed[]){{CLOCK, .faults = 500}, {STACK, .faults = 495}, {0}}, NO_BUDGET);
    assert_true(verdict->robust && verdict->break_even_count == 0);
    ranked_release(&ranked);
}

static void a_design_over_the_budget_is_never_the_choice(void **state) {
    (void)state;
    Timed rows[] = {
        {CLOCK, .faults = 900}, {"lru-stack", "stack", DEFAULT_MOST_GATES + 1, .faults = 300}, {0}};
    Ranked ranked;
    const Verdict *verdict = judge(&ranked, rows, NO_BUDGET);
    for (size_t i = 0; i < verdict->map_count; i++) {
        assert_string_equal(verdict->map[i].pick.design, "clock");
    }
    assert_true(verdict->robust && !verdict->kinds[0].standing.fits);
    expect_headline(&ranked, "Build reference bits: clock.");
    judge(&ranked, rows, budget_of(NAN, 100, NAN));
    expect_headline(&ranked, "Build reference bits: clock.");
    judge(&ranked, rows + 1, NO_BUDGET);
    expect_headline(&ranked, "No design fits the default budget of 100,000 gate equivalents.");
    judge(&ranked, rows, budget_of(1e7, NAN, NAN));
    expect_headline(&ranked, "Build a stack: lru-stack.");
    rows[1].gates--;
    judge(&ranked, rows, NO_BUDGET);
    expect_headline(&ranked, "Build a stack: lru-stack.");
}

static void areas_within_the_noise_are_a_tie(void **state) {
    (void)state;
    for (int noise = 2; noise <= 4; noise += 2) {
        Ranked ranked;
        const Timed rows[] = {{STACK, 500, .overhead = 9},
                              {"lru-triangle", "matrix", 2060, 500, .noise = noise / 100.0},
                              {0}};
        assert_string_equal(judge(&ranked, rows, NO_BUDGET)->choice.design,
                            noise > 3 ? "lru-triangle" : "lru-stack");
        ranked_release(&ranked);
    }
}

/* The stack saves 0.101 cycles a reference, which is 1.01 pJ, and the tolerance is 0.32 pJ more. */
static void a_support_must_pay_for_its_energy(void **state) {
    (void)state;
    for (int tenths = 13; tenths <= 14; tenths++) {
        Ranked ranked;
        const Timed rows[] = {{CLOCK, .faults = 600}, {STACK, 500, .energy = tenths / 10.0}, {0}};
        assert_string_equal(judge(&ranked, rows, NO_BUDGET)->choice.design,
                            tenths == 13 ? "lru-stack" : "clock");
        ranked_release(&ranked);
    }
}

/* The 490 faults after the first touches have a standard error of 1.5% of the time. */
static void a_lead_within_luck_is_no_advice(void **state) {
    (void)state;
    Ranked ranked;
    judge(&ranked, (Timed[]){{CLOCK, .faults = 540}, {STACK, .faults = 500}, {0}}, NO_BUDGET);
    expect_headline(&ranked, "Too close to call: the choice, a stack (lru-stack), leads reference "
                             "bits by 2.7%, on too few faults to tell.");
    assert_null(
        judge(&ranked, (Timed[]){{CLOCK, .faults = 546}, {STACK, .faults = 500}, {0}}, NO_BUDGET)
            ->close_rival.design);
    ranked_release(&ranked);
}

static void a_longer_path_is_charged_to_all_but_the_disk(void **state) {
    (void)state;
    for (int percent = 9; percent <= 11; percent += 2) {
        Ranked ranked;
        const Timed rows[] = {
            {CLOCK, .faults = 600}, {STACK, 500, .stretch = percent / 100.0}, {0}};
        assert_string_equal(judge(&ranked, rows, NO_BUDGET)->choice.design,
                            percent < 10 ? "lru-stack" : "clock");
        assert_float_equal(what_if_time(&ranked.study.rows[1], AS_RUN),
                           (5000000 + 10050000 * (percent < 10 ? 1 : 1.11)), 2);
        ranked_release(&ranked);
    }
}

static const char *answer_text(const Ranked *ranked) {
    Words said = answer_sentences(&ranked->study, &ranked->standings);
    const char *text = "";
    for (size_t i = 0; i < said.count; i++) {
        text = text_keep("%s %s", text, said.items[i]);
    }
    words_release(&said);
    return text;
}

/* 15,050,000 cycles against 16,060,000. */
static void a_design_that_loses_only_by_its_clock_is_named(void **state) {
    (void)state;
    Ranked ranked;
    judge(&ranked, (Timed[]){{CLOCK, .faults = 600}, {STACK, 500, .stretch = 0.3}, {0}}, NO_BUDGET);
    assert_contains(answer_text(&ranked),
                    "On an equal clock lru-stack would have 6.3% fewer cycles "
                    "than the choice, but it stretches the clock by up to 30%.");
    Table table = table_of_designs(ranked.study.rows, 2);
    assert_true(table.lines[0].stretch == 0 && lround(table.lines[1].stretch) == 30);
    free(table.lines);
    ranked_release(&ranked);

    judge(&ranked, (Timed[]){{CLOCK, .faults = 500}, {STACK, 600, .stretch = 0.3}, {0}}, NO_BUDGET);
    assert_lacks(answer_text(&ranked), "equal clock");
    ranked_release(&ranked);
}

/* 2,000 first touches take 20,200,000 cycles, and refaults must outweigh them. */
static void a_trace_too_short_for_any_memory_is_not_told_to_change_it(void **state) {
    (void)state;
    for (unsigned cold = 900; cold <= 2000; cold += 1100) {
        Ranked ranked;
        judge(&ranked, (Timed[]){{CLOCK, 9000, .cold = cold}, {STACK, 8000, .cold = cold}, {0}},
              NO_BUDGET);
        Words caveats = caveats_of_study(&ranked.study, &ranked.standings, true);
        (cold == 900 ? assert_contains : assert_lacks)(caveats.items[0], "Give more --memory");
        assert_int_equal(caveats.count, cold == 900 ? 1 : 2);
        assert_contains(caveats.items[caveats.count - 1],
                        cold == 900 ? "thrashes"
                                    : "take 2.0 times as long as its references. Record a longer "
                                      "run, or make faults cheaper with --backing zswap.");
        words_release(&caveats);
        ranked_release(&ranked);
    }
}

static void a_choice_that_needs_dropped_hits_is_doubted(void **state) {
    (void)state;
    Ranked ranked;
    judge(&ranked, (Timed[]){{CLOCK, .faults = 500}, {STACK, .faults = 500}, {0}}, NO_BUDGET);
    for (size_t row = 2; row-- > 0;) {
        ranked.study.rows[row].needs_dropped_hits = true;
        Words caveats = caveats_of_study(&ranked.study, &ranked.standings, true);
        assert_int_equal(caveats.count, row == 0);
        words_release(&caveats);
    }
    ranked_release(&ranked);
}

/* Clock takes 1e7 + 600 x 10,100 cycles. To be 2% faster with 500 faults leaves 695,098 over. */
static void exact_lru_is_told_how_cheap_it_must_be(void **state) {
    (void)state;
    Ranked ranked;
    const FreeLru *lru =
        &judge(&ranked, (Timed[]){{CLOCK, .faults = 600}, {STACK, 500, .overhead = 3000000}, {0}},
               NO_BUDGET)
             ->free_lru;
    assert_float_equal(lru->time_over_choice, 15050000.0 / 16060000, 1e-6);
    assert_float_equal(lru->cycles_per_ref, 0.0695098, 1e-6);
    ranked_release(&ranked);
}

/* Clock's faults fall as the square of its memory. */
static void equal_memory_is_read_off_clocks_curve(void **state) {
    (void)state;
    Result results[LADDER_RUNGS];
    const Result *rungs[LADDER_RUNGS];
    MachineConfig design = machine_config_default(ENGINE_FAULTS);
    design.frames = 1000;
    for (size_t i = 0; i < LADDER_RUNGS; i++) {
        uint64_t frames = ladder_frames(&design, &(Workload){.directory.page_count = 9000}, i);
        results[i] = (Result){.design.frames = (uint32_t)frames,
                              .stats.faults = UINT64_C(1000000000000) / frames / frames};
        rungs[i] = &results[i];
    }
    const double expected[][2] = {{1e6, 1}, {640000, 0.8}, {9e6, 3}, {2e7, NAN}, {100, NAN}};
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        double ratio = equal_memory_ratio(
            &(Result){.design.frames = 1000, .stats.faults = (uint64_t)expected[i][0]}, rungs);
        assert_true(isnan(expected[i][1]) ? isnan(ratio) : fabs(ratio - expected[i][1]) < 1e-4);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_case_that_thrashes_is_named_and_does_not_decide),
        cmocka_unit_test(first_touches_and_a_handful_of_faults_do_not_decide),
        cmocka_unit_test(a_verdict_that_flips_with_the_backing_store_is_not_robust),
        cmocka_unit_test(a_design_over_the_budget_is_never_the_choice),
        cmocka_unit_test(areas_within_the_noise_are_a_tie),
        cmocka_unit_test(a_support_must_pay_for_its_energy),
        cmocka_unit_test(a_lead_within_luck_is_no_advice),
        cmocka_unit_test(a_longer_path_is_charged_to_all_but_the_disk),
        cmocka_unit_test(a_design_that_loses_only_by_its_clock_is_named),
        cmocka_unit_test(a_trace_too_short_for_any_memory_is_not_told_to_change_it),
        cmocka_unit_test(a_choice_that_needs_dropped_hits_is_doubted),
        cmocka_unit_test(exact_lru_is_told_how_cheap_it_must_be),
        cmocka_unit_test(equal_memory_is_read_off_clocks_curve),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
