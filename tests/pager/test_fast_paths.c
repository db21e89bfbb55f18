/* A fast path is taken only on a declared property, and gives what the plain path gives. */
#include "model/machine/driver.h"
#include "tests/pager/support/scenario.h"

enum { PAGES = 24, FRAMES = 9 };

#define EACH_KIND(kind) \
    for (const PolicyKind *const *(kind) = policy_kinds; *(kind) != NULL; (kind)++)

/* One process and no events, which every fast path can take. */
static int make_workload(void **state) {
    static Scenario scenario;
    Rng rng = {5};
    scenario = scenario_random(&rng, (ScenarioShape){16000, 1, PAGES, false});
    *state = &scenario;
    return 0;
}

static int release_workload(void **state) {
    scenario_release(*state);
    return 0;
}

static void assert_plain_agrees(Scenario *scenario, const MachineConfig *design,
                                MachineStats fast) {
    size_t notes = fast.notes.count;
    MachineStats plain =
        scenario_run_in_batches(scenario, design, (MachineInputs){.plain = true}, 7);
    const char *key = scenario_paging_difference(&fast, &plain, PART_TOTAL);
    if (key != NULL) {
        fail_msg("%s, %u frames: %s differs", design->policy, design->frames, key);
    }
    assert_int_equal(notes, plain.notes.count);
}

/* Destroys the machine. */
static MachineStats run_whole(Machine *machine, const Scenario *scenario) {
    Error error;
    MachineStats stats;
    Batch batch;
    assert_true(foresight_replay(&scenario->foresight, &scenario->recording, &(RecordingCursor){0},
                                 SIZE_MAX, &batch));
    assert_done(machine_feed(machine, &batch, &error) && machine_finish(machine, &stats, &error),
                error);
    machine_destroy(machine);
    return stats;
}

static void the_loops_and_shortcuts_agree_for_every_policy(void **state) {
    EACH_KIND(kind) {
        MachineConfig design = scenario_design(ENGINE_FAULTS, (*kind)->name, FRAMES);
        for (; design.first_touch <= FIRST_TOUCH_ZERO; design.first_touch++) {
            assert_plain_agrees(*state, &design, scenario_run(*state, &design));
        }
    }
}

/* Each reference of a random workload is followed by many to the latest few pages, as in a real
 * program. Stores are few, so that a page is often clean when it is used again. Locks turn the fast
 * path off and on again. */
static Scenario lingering_scenario(Rng *rng, unsigned processes, bool locks) {
    Scenario outline =
        scenario_random(rng, (ScenarioShape){600, processes, PAGES / processes, false});
    Scenario scenario = {0};
    for (size_t i = 2; i < outline.recording.count; i++) {
        PageId page = 0;
        for (uint64_t left = 1 + rng_below(rng, 140); left > 0; left--) {
            PageId of_outline = reference_page(outline.recording.references[i - rng_below(rng, 3)]);
            PageName name = outline.directory.pages[of_outline];
            AccessKind reading = rng_below(rng, 2) == 0 ? ACCESS_LOAD : ACCESS_FETCH;
            page = scenario_page(&scenario, name.process, name.number);
            scenario_access(&scenario, page, rng_below(rng, 300) == 0 ? ACCESS_STORE : reading);
        }
        if (locks && i % 3 == 0) {
            scenario_event(&scenario, EVENT_LOCK, page, 0);
            scenario_event(&scenario, EVENT_UNLOCK, page, 0);
        }
    }
    scenario_release(&outline);
    return scenario;
}

static void skipping_quiet_references_changes_nothing(void **state) {
    (void)state;
    static const char *const others[] = {
        "lru",         "clock:insert=0",     "aging:tick=90",
        "nru:tick=70", "wsclock:window=200", "s3-fifo:threshold=3:small=0.4"};
    size_t kinds = 0;
    EACH_KIND(kind) {
        kinds++;
    }
    for (unsigned round = 0; round < 6; round++) {
        size_t skipping = 0; /* a poor policy faults too often for it */
        Rng rng = {round};
        Scenario scenario = lingering_scenario(&rng, 1 + round % 2, round % 3 == 2);
        for (size_t i = 0; i < kinds + COUNT_OF(others); i++) {
            MachineConfig design = scenario_design(
                ENGINE_FAULTS, i < kinds ? policy_kinds[i]->name : others[i - kinds], FRAMES);
            design.first_touch = round == 3 ? FIRST_TOUCH_ZERO : FIRST_TOUCH_DISK;
            design.warmup = round == 1 ? 5001 : 0;
            design.idle_clean = round == 4;
            design.disk_latency = 20;
            MachineStats fast = scenario_run_in_batches(&scenario, &design, (MachineInputs){0},
                                                        round == 0 ? SIZE_MAX : 999);
            assert_true(fast.evictions > 0);
            skipping += fast.faults * 40 < fast.references;
            assert_plain_agrees(&scenario, &design, fast);
        }
        assert_true(skipping >= kinds);
        scenario_release(&scenario);
    }
}

/* There the loop goes in strides, to prefetch. */
static void the_loops_agree_in_a_large_memory(void **state) {
    (void)state;
    static const char *const policies[] = {"lru", "opt", "mglru"};
    Rng rng = {6};
    Scenario scenario = scenario_random(&rng, (ScenarioShape){600000, 1, 700000, false});
    for (size_t i = 0; i < COUNT_OF(policies); i++) {
        MachineConfig design = scenario_design(ENGINE_FAULTS, policies[i], 300000);
        MachineStats fast = scenario_run_in_batches(&scenario, &design, (MachineInputs){0}, 1000);
        assert_true(fast.evictions > 10000);
        assert_plain_agrees(&scenario, &design, fast);
    }
    scenario_release(&scenario);
}

static uint64_t hits_shown;

static void count_hit(void *policy, Frame frame) {
    extern const PolicyKind opt_policy;
    hits_shown++;
    opt_policy.hit(policy, frame);
}

static void a_policy_that_declares_nothing_is_shown_every_hit(void **state) {
    (void)state;
    Scenario scenario = lingering_scenario(&(Rng){7}, 1, false);
    MachineConfig design = scenario_design(ENGINE_FAULTS, "opt", FRAMES);
    for (int declares = 0; declares <= 1; declares++) {
        Machine *machine = scenario_machine(&scenario, &design, (MachineInputs){0});
        PolicyKind counting = *machine->pager.kind;
        counting.hit = count_hit;
        counting.hits = declares ? HITS_LAST : HITS_UNDECLARED;
        machine->pager.kind = &counting;
        hits_shown = 0;
        MachineStats stats = run_whole(machine, &scenario);
        assert_int_equal(hits_shown < stats.references - stats.faults, declares);
        machine_stats_release(&stats);
    }
    scenario_release(&scenario);
}

static void one_pass_agrees_at_every_size_for_every_policy_that_takes_it(void **state) {
    Scenario *scenario = *state;
    const Recording *recording = &scenario->recording;
    for (size_t warmup = 0; warmup <= 30; warmup += 30) {
        StackDistances *stack = stack_distances_create(DISTANCES_CURVE);
        stack_distances_add(stack, recording->references, warmup);
        stack_distances_restart(stack);
        stack_distances_add(stack, recording->references + warmup, recording->count - warmup);
        LruCurve curve = stack_distances_curve(stack);
        EACH_KIND(kind) {
            MachineConfig design = scenario_design(ENGINE_FAULTS, (*kind)->name, 1);
            design.warmup = warmup;
            assert_int_equal(machine_takes_curve(&design), (*kind)->exact_lru);
            for (; (*kind)->exact_lru && design.frames <= PAGES + 2; design.frames++) {
                MachineStats stats = machine_stats_from_curve(&design, &curve);
                assert_plain_agrees(scenario, &design, stats);
                machine_stats_release(&stats);
            }
        }
        free(curve.points);
        stack_distances_destroy(stack);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_loops_and_shortcuts_agree_for_every_policy),
        cmocka_unit_test(skipping_quiet_references_changes_nothing),
        cmocka_unit_test(the_loops_agree_in_a_large_memory),
        cmocka_unit_test(a_policy_that_declares_nothing_is_shown_every_hit),
        cmocka_unit_test(one_pass_agrees_at_every_size_for_every_policy_that_takes_it),
    };
    return cmocka_run_group_tests(tests, make_workload, release_workload);
}
