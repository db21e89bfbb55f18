/* The policies that rest on the frame tracker. */
#include "model/base/alloc.h"
#include "model/machine/shortcuts.h"
#include "model/policy/policy.h"
#include "tests/pager/support/scenario.h"

#define TEXTBOOK "7 0 1 2 0 3 0 4 2 3 0 3 2 1 2 0 1 7 0 1"

/* Runs the script with the real tracker, and requires each frame's state or page. */
static void assert_frames(const char *policy, const char *script, uint32_t frames,
                          const char *const *states, const uint64_t *pages) {
    Scenario scenario = scenario_of(script);
    MachineConfig design = scenario_design(ENGINE_FAULTS, policy, frames);
    Machine *machine =
        scenario_machine(&scenario, &design, (MachineInputs){.show_state = states != NULL});
    Error error;
    Batch all = {.references = scenario.recording.references, .count = scenario.recording.count};
    assert_done(machine_feed(machine, &all, &error), error);
    for (uint32_t frame = 0; frame < frames; frame++) {
        FrameView view;
        machine_view_frame(machine, frame, &view);
        if (states != NULL) {
            assert_string_equal(view.state, states[frame]);
        } else {
            assert_true(view.occupied && machine_is_resident(machine, view.page));
            assert_int_equal(scenario.directory.pages[view.page].number, pages[frame]);
        }
    }
    machine_destroy(machine);
    scenario_release(&scenario);
}

#define STATES(...) (const char *const[]){__VA_ARGS__}, NULL
#define PAGES(...)             \
    NULL, (const uint64_t[]) { \
        __VA_ARGS__            \
    }

static uint64_t faults_of(Engine engine, const char *policy, uint32_t frames, const char *script) {
    MachineConfig design = scenario_design(engine, policy, frames);
    return scenario_run_script(script, &design).faults;
}

static void every_exact_lru_gives_the_textbook_faults(void **state) {
    (void)state;
    for (const PolicyKind *const *kind = policy_kinds; *kind != NULL; kind++) {
        for (Engine engine = 0; (*kind)->exact_lru && engine <= ENGINE_CLOCKED; engine++) {
            assert_int_equal(faults_of(engine, (*kind)->name, 3, TEXTBOOK), 12);
            assert_int_equal(faults_of(engine, (*kind)->name, 1, "1 1 2 1 1"), 3);
        }
    }
}

static void the_matrix_is_shown_as_the_hardware_has_it(void **state) {
    (void)state;
    assert_frames("lru-matrix", "0", 4, STATES("0111", "0000", "0000", "0000"));
    assert_frames("lru-matrix", "0 1 2 3 2 1 0 3 2 3", 4, STATES("0100", "0000", "1100", "1110"));
    assert_frames("lru-matrix", "0 1 2 3 2 1 0 3 2 3 9", 4, PAGES(0, 9, 2, 3));
}

static void stamps_count_references_and_counts_start_at_one(void **state) {
    (void)state;
    assert_frames("lru", "5 6 5 7 8", 3, STATES("3", "5", "4"));
    assert_frames("lfu", "5 5 6 5 7 7 8", 3, STATES("3", "1", "2"));
    assert_frames("lfu:bits=2", "5*9 6", 2, STATES("3", "1"));
}

static void a_clock_that_wraps_evicts_the_newest_page(void **state) {
    (void)state;
    /* With two bits the fourth reference is stamped 0. */
    assert_frames("lru-counter:bits=2", "1 2 1 2 3", 2, PAGES(1, 3));
    assert_frames("lru-counter:bits=2:overflow=renorm", "1 2 1 2 3", 2, PAGES(3, 2));
    assert_frames("lru-counter:bits=3:overflow=renorm", "1 2 1*5", 2, STATES("2", "1"));
}

static void renormalising_stays_exact_and_pays_in_traps(void **state) {
    (void)state;
    MachineConfig design = scenario_design(ENGINE_RUN, "lru-counter:bits=3:overflow=renorm", 3);
    MachineStats stats = scenario_run_script(TEXTBOOK, &design);
    assert_int_equal(stats.faults, 12);
    /* The clock is full at 7, and restarts at 3: after references 7, 11, 15 and 19. */
    assert_int_equal(stats.renorm_traps, 4);
    assert_int_equal(stats.traps, 12 + 4);
}

static void equal_counts_go_to_the_page_loaded_first(void **state) {
    (void)state;
    /* Page 4 lands in frame 0, but is then the last loaded. */
    assert_frames("lfu", "1 2 3 4 5", 3, PAGES(4, 5, 3));
    assert_frames("mfu", "1 2 3 4 5", 3, PAGES(4, 5, 3));
    assert_frames("lfu", "1 1 2 3 3 3 4", 3, PAGES(1, 4, 3));
    assert_frames("mfu", "1 1 2 3 3 3 4", 3, PAGES(1, 2, 4));
}

static void stamps_and_counts_survive_a_switch(void **state) {
    (void)state;
    const char *script = "0:1 0:2 0:1 1:1 1:2 0:3 0:1";
    const char *const policies[] = {"lru-counter:store=tlb", "lru-counter:store=memory", "lfu"};
    for (size_t i = 0; i < COUNT_OF(policies); i++) {
        MachineConfig design = scenario_design(ENGINE_RUN, policies[i], 4);
        design.on_switch = SWITCH_FLUSH;
        assert_int_equal(scenario_run_script(script, &design).faults, 5);
    }
}

static void a_stamp_still_in_the_tlb_saves_its_page(void **state) {
    (void)state;
    assert_int_equal(faults_of(ENGINE_RUN, "lru-counter:store=tlb", 3, TEXTBOOK), 12);
}

static void faults_says_what_it_did_without_a_tlb(void **state) {
    (void)state;
    const char *const policies[] = {"lru-counter:store=tlb", "vms"};
    for (size_t i = 0; i < COUNT_OF(policies); i++) {
        MachineConfig design = scenario_design(ENGINE_FAULTS, policies[i], 4);
        MachineStats stats = scenario_run_script(TEXTBOOK, &design);
        assert_int_equal(stats.notes.count, 1);
        assert_contains(stats.notes.items[0], "no TLB");
        design.engine = ENGINE_RUN;
        assert_int_equal(scenario_run_script(TEXTBOOK, &design).notes.count, 0);
    }
}

static void faults_takes_more_frames_than_any_matrix(void **state) {
    (void)state;
    assert_int_equal(faults_of(ENGINE_FAULTS, "lru-matrix", 1000000, TEXTBOOK), 6);
    MachineConfig design = scenario_design(ENGINE_RUN, "lru-matrix", 1000000);
    scenario_refused("1", &design, "lru-matrix orders 1 to");
}

static void a_users_unit_chooses_the_frames(void **state) {
    (void)state;
    Error error;
    UnitConfig fifo;
    assert_done(unit_config_parse("fifo", 1, 1, 1, NULL, &fifo, &error), error);
    UnitKind own = *fifo.kind;
    MachineConfig design = scenario_design(ENGINE_RUN, "user", 3);
    scenario_refused("1", &design, "--unit-rtl");

    design.user_unit = &own;
    MachineStats stats = scenario_run_script(TEXTBOOK, &design);
    assert_int_equal(stats.faults, 15);
    assert_true(stats.victim_cycles != UNKNOWN_COUNT && stats.state_bits == UNKNOWN_COUNT);
    scenario_refused("lock=1 2 3 4", &design, "only locked ones");
    design.free_pool = 1;
    scenario_refused("1", &design, "one victim among all frames");
    design.engine = ENGINE_FAULTS;
    scenario_refused("1", &design, "faults has no MMU");
}

static void a_shortcut_needs_the_word_of_the_unit(void **state) {
    (void)state;
    extern const PolicyKind lru_stack_policy, lfu_policy;
    for (const UnitKind *const *unit = unit_kinds; *unit != NULL; unit++) {
        FramePolicy listed = {.kind = &lru_stack_policy, .tracker.kind = *unit};
        const PolicyKind *shortcut = shortcut_for(&listed);
        assert_int_equal(shortcut != NULL, (*unit)->exact_lru);
        assert_true(shortcut == NULL || shortcut->hits == HITS_RECENCY);
        listed.kind = &lfu_policy;
        assert_int_equal(shortcut_for(&listed) != NULL, (*unit)->counts_uses);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_shortcut_needs_the_word_of_the_unit),
        cmocka_unit_test(every_exact_lru_gives_the_textbook_faults),
        cmocka_unit_test(the_matrix_is_shown_as_the_hardware_has_it),
        cmocka_unit_test(stamps_count_references_and_counts_start_at_one),
        cmocka_unit_test(a_clock_that_wraps_evicts_the_newest_page),
        cmocka_unit_test(renormalising_stays_exact_and_pays_in_traps),
        cmocka_unit_test(equal_counts_go_to_the_page_loaded_first),
        cmocka_unit_test(stamps_and_counts_survive_a_switch),
        cmocka_unit_test(a_stamp_still_in_the_tlb_saves_its_page),
        cmocka_unit_test(faults_says_what_it_did_without_a_tlb),
        cmocka_unit_test(faults_takes_more_frames_than_any_matrix),
        cmocka_unit_test(a_users_unit_chooses_the_frames),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
