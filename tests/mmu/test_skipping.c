/* The port that skips ahead against the clocked one, on random transactions. */
#include <string.h>

#include "model/base/alloc.h"
#include "model/mmu/wires.h"
#include "sim/verify/world.h"
#include "tests/mmu/support/skipping.h"

enum {
    SHAPES = 100,
    WORLDS = 3,
    STEPS = 500,
    USUAL_RUN = 24,
    LONGEST_RUN = 2500,
    STATE_WORDS = 1024
};

/* Two of these, made from one seed, draw the same random numbers while they agree. */
typedef struct {
    World world;
    Port *port;
    unsigned space;
    bool user;
    uint64_t in_bursts;
} Side;

static void switch_space(Side *side) {
    side->space = (unsigned)rng_below(&side->world.rng, WORLD_SPACES);
    Context context = world_random_context(&side->world, side->space);
    side->user = context.user;
    port_set_context(side->port, &context);
}

/* Forgotten fences leave overlapping entries, which the two ports must also treat alike. */
static void perhaps_fence(Side *side, bool needed, const Fence *fence) {
    if (needed && !world_chance(&side->world, 3)) {
        port_fence(side->port, fence);
    }
}

static uint64_t translate(Side *side, Access access) {
    Translation translation = port_translate(side->port, &access);
    if (translation.fault == FAULT_PAGE && !world_chance(&side->world, 4)) {
        Fence fence;
        bool needed = world_repair(&side->world, side->space, access.vaddr, side->user, &fence);
        perhaps_fence(side, needed, &fence);
        access.retry = true;
        translation = port_translate(side->port, &access);
    }
    return translation.paddr << 2 | translation.fault;
}

/* Page ids are spread out, so that they collide in the table of hints. */
static void run_references(Side *side) {
    enum { SPREAD = 1024 };
    Reference references[LONGEST_RUN];
    uint64_t vaddrs[LONGEST_RUN];
    bool long_run = world_chance(&side->world, 200); /* on one page, so that it can all hit */
    size_t count = 1 + rng_below(&side->world.rng, long_run ? LONGEST_RUN : USUAL_RUN);
    for (size_t i = 0; i < count; i++) {
        PageId page = long_run ? 0 : world_random_page(&side->world);
        vaddrs[i] = side->world.pages[page];
        references[i] = reference_make(page % 8 * SPREAD + page / 8,
                                       (AccessKind)rng_below(&side->world.rng, 3));
    }
    for (size_t i = 0; i < count; i++) {
        size_t done =
            port_is_observed(side->port)
                ? port_observed_burst(side->port, &references[i], &vaddrs[i], count - i, i + 1)
                : port_burst(side->port, &references[i], NULL, count - i);
        side->in_bursts += done;
        if ((i += done) < count) {
            PageId page = reference_page(references[i]);
            translate(
                side,
                (Access){.vaddr = vaddrs[i], .kind = reference_kind(references[i]), .page = page});
        }
    }
}

/* Returns what the caller of the port saw. */
static uint64_t take_step(Side *side) {
    World *world = &side->world;
    Fence fence = world_random_fence(world);
    RegisterAccess access = world_random_register(world);
    uint64_t choice = rng_below(&world->rng, 40);
    if (choice < 16) {
        run_references(side);
    } else if (choice < 26) {
        Access single = {.vaddr = fence.vaddr, .kind = choice % 3, .page = UNNAMED_PAGE};
        return translate(side, single);
    } else if (choice < 33) {
        return port_register(side->port, &access);
    } else if (choice < 36) {
        perhaps_fence(side, world_scramble(world, &fence), &fence);
    } else if (choice < 38) {
        port_fence(side->port, &fence);
    } else if (choice < 39) {
        switch_space(side);
    } else {
        world_change_refusals(world);
    }
    return 0;
}

static void assert_same_state(const Mmu *left, const Mmu *right) {
    for (UnitId id = 0; id < UNIT_COUNT; id++) {
        uint32_t words[2][STATE_WORDS] = {{0}};
        assert_true(mmu_state_bits(&left->config, id) <= 32 * (uint64_t)STATE_WORDS);
        mmu_pack_state(left, id, words[0]);
        mmu_pack_state(right, id, words[1]);
        assert_true(memcmp(words[0], words[1], sizeof words[0]) == 0);
        assert_int_equal(mmu_toggles(left, id), mmu_toggles(right, id));
    }
}

static void assert_alike(const Side *clocked, const Side *skipping) {
    Counters counters[] = {port_counters(clocked->port), port_counters(skipping->port)};
    assert_memory_equal(&counters[0], &counters[1], sizeof(Counters));

    const MmuConfig *config = &clocked->world.config;
    assert_same_state(port_mmu(clocked->port), port_mmu(skipping->port));
    for (uint64_t word = 0; word < LINKS_IN_A_FRAME * (uint64_t)config->tracker.entries; word++) {
        uint64_t address = core_stamp_base(&config->core) + 8 * word;
        assert_int_equal(memory_read(clocked->world.memory, address),
                         memory_read(skipping->world.memory, address));
    }
}

static void side_init(Side *side, const MmuConfig *config, uint64_t seed, bool clocked) {
    Error error;
    *side = (Side){0};
    world_init(&side->world, config, seed);
    PortOptions options = {.clocked = clocked};
    side->port = port_create(config, &side->world.guard.stage, &options, &error);
    assert_done(side->port != NULL, error);
    switch_space(side);
}

static void side_release(Side *side) {
    port_destroy(side->port);
    world_release(&side->world);
}

static bool count_clock(void *clocks, const Mmu *mmu, const MmuInputs *inputs,
                        const MmuOutputs *outputs, uint64_t reference, Error *error) {
    (void)mmu, (void)inputs, (void)outputs, (void)reference, (void)error;
    ++*(uint64_t *)clocks;
    return true;
}

/* The plain twin, which is given the pins of a port. */
typedef struct {
    Mmu *mmu;
    uint64_t clocks;
} Follower;

static bool follow_clock(void *context, const Mmu *mmu, const MmuInputs *inputs,
                         const MmuOutputs *outputs, uint64_t reference, Error *error) {
    Follower *plain = context;
    MmuWires wires;
    mmu_evaluate(plain->mmu, inputs, &wires);
    assert_true(memcmp(&wires.outputs, outputs, sizeof *outputs) == 0);
    mmu_commit(plain->mmu, inputs, &wires);
    return count_clock(&plain->clocks, mmu, inputs, outputs, reference, error);
}

static uint64_t compare_in_one_world(const MmuConfig *config, uint64_t seed) {
    Side clocked;
    Side skipping;
    side_init(&clocked, config, seed, true);
    side_init(&skipping, config, seed, false);
    Follower plain = {.mmu = mmu_create(config)};
    uint64_t watched_clocks = 0;
    port_observe(clocked.port, &(MmuObserver){follow_clock, &plain});
    const MmuObserver watcher = {count_clock, &watched_clocks};
    for (unsigned step = 0; step < STEPS; step++) {
        if (step == STEPS / 2 || step == STEPS / 2 + 20) {
            port_observe(skipping.port, step == STEPS / 2 ? &watcher : NULL);
        }
        assert_int_equal(take_step(&clocked), take_step(&skipping));
        assert_alike(&clocked, &skipping);
        assert_same_state(port_mmu(clocked.port), plain.mmu);
    }
    assert_int_equal(port_cycles(skipping.port), plain.clocks);
    assert_true(watched_clocks > 0);
    Store store = config->tracker.store;
    assert_true(clocked.in_bursts > 0 || skipping.in_bursts == 0 || store == STORE_MEMORY ||
                store == STORE_TLB);
    mmu_destroy(plain.mmu);
    side_release(&clocked);
    side_release(&skipping);
    return skipping.in_bursts;
}

static void skipping_ahead_changes_no_counter_and_no_state(void **state) {
    (void)state;
    for (unsigned number = 0; number < SHAPES; number++) {
        Shape shape = shape_numbered(number);
        MmuConfig config = shape_config(&shape);
        uint64_t in_bursts = 0;
        for (uint64_t world = 0; world < WORLDS; world++) {
            in_bursts += compare_in_one_world(&config, (uint64_t)number * WORLDS + world);
        }
        bool always_ticks = config.tlbs[UNIT_ITLB].unit.tick == 1 ||
                            config.tlbs[UNIT_DTLB].unit.tick == 1 ||
                            config.tlbs[UNIT_L2TLB].unit.tick == 1;
        assert_true(in_bursts > 0 || always_ticks);
    }
}

static void a_burst_stops_at_what_is_not_a_plain_hit(void **state) {
    Testbed *bed = testbed_core(state, SHAPE_PLAIN);
    testbed_map(bed, 0, 0, FRAME(0), PTE_RWXU);
    const Reference run[] = {reference_make(0, ACCESS_LOAD), reference_make(0, ACCESS_LOAD),
                             reference_make(0, ACCESS_STORE)};
    assert_int_equal(port_burst(bed->port, run, NULL, 3), 0);
    port_translate(bed->port, &(Access){0});
    assert_int_equal(port_burst(bed->port, run, NULL, 3), 2); /* the store must set D */
    testbed_switch(bed, 2);
    assert_int_equal(port_burst(bed->port, run, NULL, 3), 0);
}

/* A 4K entry is rewritten in place as a superpage, and so hides the superpage in a higher way. */
static void a_burst_does_not_hit_in_an_entry_that_has_become_hidden(void **state) {
    Testbed *bed = testbed_core(state, SHAPE_PLAIN);
    testbed_map(bed, PAGE(0), 0, FRAME(0), PTE_RWXU);
    testbed_load(bed, PAGE(0));
    testbed_map(bed, 0, 1, FRAME(0), PTE_USED);
    port_translate(bed->port, &(Access){.vaddr = PAGE(1), .page = 1});
    const Reference again = reference_make(1, ACCESS_LOAD);
    assert_int_equal(port_burst(bed->port, &again, NULL, 1), 1);
    testbed_access(bed, ACCESS_STORE, PAGE(0));
    assert_int_equal(port_burst(bed->port, &again, NULL, 1), 0);
}

static bool refuse_clock(void *clocks, const Mmu *mmu, const MmuInputs *inputs,
                         const MmuOutputs *outputs, uint64_t reference, Error *error) {
    count_clock(clocks, mmu, inputs, outputs, reference, error);
    return FAIL(error, STATUS_MISMATCH, "stopped at reference %u", (unsigned)reference);
}

static void an_observer_that_stops_is_not_called_again(void **state) {
    (void)state;
    Side side;
    MmuConfig config = shape_config(&core_shapes[SHAPE_PLAIN]);
    side_init(&side, &config, 1, true);
    uint64_t clocks = 0;
    port_observe(side.port, &(MmuObserver){refuse_clock, &clocks});
    port_set_reference(side.port, 7);
    assert_null(port_failure(side.port));
    run_references(&side);
    assert_int_equal(clocks, 1);
    assert_contains(port_failure(side.port)->message, "reference 7");
    side_release(&side);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(skipping_ahead_changes_no_counter_and_no_state),
        SKIPPING(a_burst_stops_at_what_is_not_a_plain_hit),
        SKIPPING(a_burst_does_not_hit_in_an_entry_that_has_become_hidden),
        cmocka_unit_test(an_observer_that_stops_is_not_called_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
