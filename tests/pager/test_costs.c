/* Cycles, the price of each kind of support, and the result keys that carry them. */
#include <math.h>
#include <stdio.h>

#include "model/base/alloc.h"
#include "model/policy/policy.h"
#include "sim/output/json.h"
#include "tests/pager/support/scenario.h"
#include "tests/support/program.h"

static json_t *keys_of(const MachineConfig *design, const MachineStats *stats, unsigned part) {
    Result result = result_blank();
    result.parts = design->engine != ENGINE_FAULTS ? PART_MMU : 0;
    result_set_stats(&result, stats, part);
    return result_to_json(&result);
}

static json_t *report_of(Scenario *scenario, const MachineConfig *design) {
    MachineStats stats = scenario_run(scenario, design);
    return keys_of(design, &stats, PART_TOTAL);
}

static json_t *report_script(const char *policy, uint32_t frames, const char *script) {
    Scenario scenario = scenario_of(script);
    MachineConfig design = scenario_design(ENGINE_RUN, policy, frames);
    json_t *result = report_of(&scenario, &design);
    scenario_release(&scenario);
    return result;
}

/* A queue drains while the MMU waits for memory, so the waits for it follow no count. */
static uint64_t cycles_but_the_queues(const json_t *result) {
    const json_t *causes = json_object_get(result, "cycle_breakdown");
    bool queues = count_of(result, "sram_reads") > 0;
    return count_of(result, "cycles") -
           (queues ? count_of(causes, "touch_stall") + count_of(causes, "frame_victim") : 0);
}

static void assert_latencies_are_linear(Scenario *scenario, const MachineConfig *design) {
    static const char *const counts[] = {"memory_accesses", "traps", "scans", "disk_waits"};
    json_t *before = report_of(scenario, design);
    uint64_t sum = 0;
    const char *cause;
    json_t *cycles;
    json_object_foreach(json_object_get(before, "cycle_breakdown"), cause, cycles) {
        sum += (uint64_t)json_integer_value(cycles);
    }
    assert_int_equal(sum, count_of(before, "cycles"));

    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        MachineConfig slower = *design;
        uint64_t *latencies[] = {&slower.memory_latency, &slower.trap_latency, &slower.scan_latency,
                                 &slower.disk_latency};
        ++*latencies[i];
        json_t *after = report_of(scenario, &slower);
        assert_int_equal(cycles_but_the_queues(after) - cycles_but_the_queues(before),
                         count_of(before, counts[i]));
        json_decref(after);
    }
    json_decref(before);
}

static void raising_a_latency_by_one_adds_its_count(void **state) {
    (void)state;
    Rng rng = {3};
    Scenario scenario = scenario_random(&rng, (ScenarioShape){1500, 2, 12, true});
    for (const PolicyKind *const *kind = policy_kinds; *kind != NULL; kind++) {
        MachineConfig design = scenario_design(ENGINE_RUN, (*kind)->name, 12);
        design.tlbs[UNIT_DTLB].shape.entries = design.tlbs[UNIT_DTLB].shape.ways = 4;
        assert_latencies_are_linear(&scenario, &design);
    }
    const char *const stores[] = {"lru-counter:store=memory:bits=6:overflow=renorm",
                                  "lru-counter:store=tlb:bits=6:overflow=renorm", "clock"};
    for (size_t i = 0; i < COUNT_OF(stores); i++) {
        MachineConfig design = scenario_design(ENGINE_RUN, stores[i], 12);
        design.ad = AD_TRAP;
        design.tlbs[UNIT_L2TLB] = (TlbChoice){{8, 2}, "fifo"};
        design.free_pool = 2;
        assert_latencies_are_linear(&scenario, &design);
    }
    scenario_release(&scenario);
}

static void assert_state_bits(const char *policy, uint64_t on_chip, uint64_t in_memory) {
    json_t *result = report_script(policy, 8, "1");
    assert_int_equal(count_of(result, "state_bits_on_chip"), on_chip);
    assert_int_equal(count_of(result, "state_bits_in_memory"), in_memory);
    assert_int_equal(count_of(result, "state_bits"), on_chip + in_memory);
    json_decref(result);
}

static void state_bits_are_flops_and_bits_in_memory(void **state) {
    (void)state;
    assert_state_bits("fifo", 0, 0);
    assert_state_bits("clock", 0, 8);
    assert_state_bits("aging:bits=4", 0, 8 + 32);
    assert_state_bits("lru-triangle", 28, 0);
    assert_state_bits("lru-counter:bits=10:search=tree", 80 + 10, 0);
    json_t *result = report_script("lru-counter:bits=10:store=memory", 8, "1");
    assert_int_equal(count_of(result, "state_bits_in_memory"), 80);
    json_decref(result);
}

typedef struct {
    long toggles, memory_writes;
    uint64_t search_cycles;
} SupportStats;

static SupportStats support_of(const char *policy, AdScheme ad, const char *script) {
    MachineConfig design = scenario_design(ENGINE_RUN, policy, 2);
    design.ad = ad;
    MachineStats stats = scenario_run_script(script, &design);
    double references = (double)stats.references;
    return (SupportStats){lround(stats.toggles_per_ref * references),
                          lround(stats.memory_writes_per_ref * references), stats.victim_cycles};
}

static void only_the_supports_own_writes_and_toggles_count(void **state) {
    (void)state;
    SupportStats fifo = support_of("fifo", AD_HARDWARE, "1 2w 1w 3 1");
    assert_int_equal(fifo.memory_writes + fifo.toggles, 0);
    assert_int_equal(fifo.search_cycles, 0);

    /* A is set three times, cleared twice by the hand, and set again on page 2. The write that sets
     * both A and D on page 3 would have been needed for D. */
    SupportStats clock = support_of("clock", AD_HARDWARE, "1 2 3w 2");
    assert_int_equal(clock.toggles, 3 + 2 + 1);
    assert_int_equal(clock.memory_writes, 2 + 2 + 1);
    /* With traps, the write that maps a page sets A too. */
    clock = support_of("clock", AD_TRAP, "1 2 3w 2");
    assert_int_equal(clock.toggles, 3 + 2 + 1);
    assert_int_equal(clock.memory_writes, 2 + 1);

    assert_int_equal(support_of("lru-counter:store=memory", AD_HARDWARE, "1 2*9").memory_writes,
                     10);
    assert_int_equal(support_of("lru-counter", AD_HARDWARE, "1 2*9").memory_writes, 0);
    /* The clock goes 1, 2, 3, and so does the one stamp: 1 + 2 + 1 flips each. */
    assert_int_equal(support_of("lru-counter:search=tree", AD_HARDWARE, "1*3").toggles, 8);
}

static void a_serial_search_takes_a_clock_for_each_frame(void **state) {
    (void)state;
    json_t *serial = report_script("lru-counter", 5, "1 2 3 4 5 6 7");
    json_t *tree = report_script("lru-counter:search=tree", 5, "1 2 3 4 5 6 7");
    assert_int_equal(real_of(serial, "cycles_per_victim"), 5);
    assert_int_equal(count_of(serial, "victim_cycles"), 10);
    assert_int_equal(real_of(tree, "cycles_per_victim"), 1);
    json_decref(serial);
    json_decref(tree);
}

static void pff_pays_for_the_scans_that_choose_what_it_releases(void **state) {
    (void)state;
    /* The faults look at 0, 1, 2 and 2 frames and each clears one R after the first. The last two
     * release a page each, with frames to spare. */
    json_t *result = report_script("pff:interval=0", 8, "1 2 3 4");
    const MachineConfig usual = machine_config_default(ENGINE_RUN);
    uint64_t choosing = 5 * usual.scan_latency + 3 * (usual.memory_latency + 1);
    assert_int_equal(count_of(result, "evictions"), 2);
    assert_int_equal(count_of(result, "victim_cycles"), choosing);
    assert_int_equal(2 * real_of(result, "cycles_per_victim"), choosing);
    json_decref(result);
}

static void software_lru_traps_once_on_every_reference(void **state) {
    (void)state;
    json_t *result = report_script("lru-trap", 2, "1*10 2*10 3*10");
    assert_int_equal(count_of(result, "traps"), 30);
    assert_int_equal(count_of(result, "reference_traps"), 27);
    json_decref(result);
}

static void what_is_not_known_is_null(void **state) {
    (void)state;
    json_t *opt = report_script("opt", 1, "1 2");
    const char *const keys[] = {"state_bits",    "toggles_per_ref",      "memory_writes_per_ref",
                                "victim_cycles", "itlb_misses",          "l2tlb_misses",
                                "lru_victims",   "tlb_cycles_per_victim"};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        assert_true(json_is_null(json_object_get(opt, keys[i])));
    }
    assert_true(count_of(opt, "tlb_state_bits") > 0);
    json_decref(opt);
}

static void effective_access_time_is_the_textbook_one(void **state) {
    (void)state;
    json_t *result = report_script("lru", 1, "1w*500 2*500");
    assert_int_equal(llround(1000 * real_of(result, "effective_access_cycles")),
                     1000 * 10 + 2 * 200 + 3 * 100000);
    json_decref(result);
}

static void assert_documented(const char *manual, json_t *object) {
    const char *key;
    json_t *value;
    json_object_foreach(object, key, value) {
        char quoted[64];
        snprintf(quoted, sizeof quoted, "`%s`", key);
        assert_contains(manual, quoted);
    }
}

static void the_manual_defines_every_key(void **state) {
    (void)state;
    const char *manual = run_program(WORDS("cat", "docs/reference.md"), NULL).out;
    MachineConfig design = scenario_design(ENGINE_RUN, "lru", 2);
    MachineStats stats = scenario_run_script("0:1 1:1 0:2", &design);
    json_t *result = keys_of(&design, &stats, PART_TOTAL);
    assert_int_equal(stats.process_count, 2);
    json_t *process = keys_of(&design, &stats.processes[0], PART_PROCESS);
    assert_documented(manual, result);
    assert_documented(manual, json_object_get(result, "cycle_breakdown"));
    assert_documented(manual, process);
    json_decref(result);
    json_decref(process);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(raising_a_latency_by_one_adds_its_count),
        cmocka_unit_test(state_bits_are_flops_and_bits_in_memory),
        cmocka_unit_test(only_the_supports_own_writes_and_toggles_count),
        cmocka_unit_test(a_serial_search_takes_a_clock_for_each_frame),
        cmocka_unit_test(pff_pays_for_the_scans_that_choose_what_it_releases),
        cmocka_unit_test(software_lru_traps_once_on_every_reference),
        cmocka_unit_test(what_is_not_known_is_null),
        cmocka_unit_test(effective_access_time_is_the_textbook_one),
        cmocka_unit_test(the_manual_defines_every_key),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
