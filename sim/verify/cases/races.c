/* Things that happen in the middle of a miss. */
#include "sim/verify/cases.h"
#include "sim/verify/core.h"

enum { WARM_PAGES = 24 };

#define TARGET (UINT64_C(1) << 50)

/* A fence lasts one clock, and a request until it is answered. */
static void step(Core *core) {
    core_clock(core);
    core->in.fence_valid = false;
    core->in.req_valid = core->in.req_valid && !core->out.resp_valid;
}

static Translation finish(Core *core) {
    for (int clock = 0; core->in.req_valid && EXPECT(core->bed, clock < CORE_MOST_CLOCKS);
         clock++) {
        step(core);
    }
    return (Translation){(Fault)core->out.resp_fault, core->out.resp_paddr};
}

static void run_to_swap(Core *core) {
    do {
        step(core);
    } while (EXPECT(core->bed, core->in.req_valid) && core->out.mem_op != MEM_SWAP);
}

/* With both levels full, so that a miss passes through every state. */
static Core start(Testbed *bed) {
    testbed_restart(bed, TESTBED_LATENCY);
    Core core = core_start(bed);
    testbed_map_pages(bed, WARM_PAGES);
    for (uint32_t page = 0; page < WARM_PAGES; page++) {
        core_translate(&core, ACCESS_LOAD, PAGE(page));
    }
    return core;
}

/* Returns the state that the fence met, or -1 if the miss was over by then. */
static int fence_after(Testbed *bed, int clocks, bool by_vaddr, bool by_asid) {
    Core core = start(bed);
    testbed_map(bed, TARGET, 0, FRAME(1), PTE_RWXU);
    core_ask(&core, ACCESS_STORE, TARGET);
    for (int clock = 0; clock < clocks && core.in.req_valid; clock++) {
        step(&core);
    }
    int met = -1;
    if (core.in.req_valid) {
        if (!by_vaddr) { /* a whole new tree, so that a stale pointer would show too */
            memory_write(bed->memory, testbed_pte_address(bed, TARGET, 4), 0);
        }
        uint64_t *pte = testbed_map(bed, TARGET, 0, FRAME(2), PTE_RWXU);
        core.in.fence_valid = true;
        core.in.fence_by_vaddr = by_vaddr;
        core.in.fence_by_asid = by_asid;
        core.in.fence_vaddr = TARGET;
        core.in.fence_asid = 1;
        step(&core);
        met = (int)core.out.state;
        EXPECT_EQUAL(bed, finish(&core).paddr, FRAME(2));
        EXPECT_EQUAL(bed, *pte, pte_make(FRAME(2), PTE_USED));
        for (AccessKind kind = ACCESS_LOAD; kind <= ACCESS_FETCH; kind++) {
            core_ask(&core, kind, TARGET);
            EXPECT_EQUAL(bed, finish(&core).paddr, FRAME(2));
        }
    }
    return met;
}

static void a_fence_on_each_clock_of_a_miss_leaves_nothing_stale(Testbed *bed) {
    for (unsigned form = 0; form < 4; form++) {
        unsigned states_met = 0;
        int met = 0;
        for (int clocks = 0; (met = fence_after(bed, clocks, form & 1, form & 2)) >= 0; clocks++) {
            states_met |= 1U << met;
        }
        EXPECT_EQUAL(bed, states_met, low_mask(STATE_FILL + 1));
    }
}

static void a_pte_that_changes_before_its_update_is_checked_again(Testbed *bed) {
    Core core = start(bed);
    uint64_t *pte = testbed_map(bed, TARGET, 0, FRAME(1), PTE_RWXU);
    core_ask(&core, ACCESS_STORE, TARGET);
    run_to_swap(&core);
    *pte &= ~PTE_W;
    EXPECT_EQUAL(bed, finish(&core).fault, FAULT_PAGE);
    EXPECT_EQUAL(bed, *pte, pte_make(FRAME(1), PTE_RWXU & ~PTE_W));

    *pte |= PTE_W;
    core_ask(&core, ACCESS_STORE, TARGET);
    run_to_swap(&core);
    *pte = pte_make(FRAME(3), PTE_RWXU);
    EXPECT_EQUAL(bed, finish(&core).paddr, FRAME(3));
    EXPECT_EQUAL(bed, *pte, pte_make(FRAME(3), PTE_USED));
}

static void a_reset_in_mid_walk_forgets_everything(Testbed *bed) {
    Core core = start(bed);
    testbed_map(bed, TARGET, 0, FRAME(1), PTE_RWXU);
    core_ask(&core, ACCESS_LOAD, TARGET);
    run_to_swap(&core);
    core.in.rst_n = false;
    step(&core);
    core.in.rst_n = true;
    core_ask(&core, ACCESS_LOAD, PAGE(WARM_PAGES - 1));
    step(&core);
    EXPECT(bed, core.out.tlb_miss && !core.out.mem_valid && !core.out.busy);
    step(&core);
    EXPECT(bed, core.out.l2tlb_miss && !core.out.walk_cache_hit);
    EXPECT_EQUAL(bed, finish(&core).paddr, FRAME(WARM_PAGES - 1));
}

/* The fence keeps the second level's SRAM at work, and so the MMU busy, just as the entry comes. */
static void a_read_of_the_log_that_a_fence_interrupts_shows_nothing_early(Testbed *bed) {
    Core core = core_start(bed);
    testbed_map_pages(bed, 4);
    core_translate(&core, ACCESS_LOAD, PAGE(3));
    core.in.reg_valid = core.in.fence_valid = core.in.fence_by_asid = true;
    core.in.reg_unit = UNIT_TRACKER;
    core.in.reg_name = REGISTER_VALUE;
    step(&core);
    EXPECT(bed, core.out.sram_enable);
    step(&core);
    EXPECT(bed, !core.out.reg_ready && core.out.reg_rdata == 0);
    RegisterAccess read = {.unit = UNIT_TRACKER, .name = REGISTER_VALUE};
    EXPECT_EQUAL(bed, core_register(&core, &read), 3);
}

static void a_probe_reads_the_sram_afresh_after_a_kill_a_reset_or_a_fence(Testbed *bed) {
    enum { PROBE_CLOCKS = 3 };
    const RegisterAccess probe = {.unit = UNIT_TRACKER, .name = REGISTER_PROBE};
    Core core = core_start(bed);
    for (int by_reset = 0; by_reset < 2; by_reset++) {
        core_ask(&core, ACCESS_LOAD, PAGE(1));
        step(&core);
        core.in.rst_n = !by_reset;
        core.in.req_kill = !by_reset;
        step(&core);
        core.in.rst_n = true;
        core.in.req_kill = core.in.req_valid = false;
        uint64_t before = core.clocks;
        core_register(&core, &probe);
        EXPECT_EQUAL(bed, core.clocks - before, PROBE_CLOCKS);
    }
    core.in.reg_valid = core.in.fence_valid = true; /* the probe's other pins are still set */
    step(&core);
    uint64_t before = core.clocks;
    core_register(&core, &probe);
    EXPECT_EQUAL(bed, core.clocks - before, PROBE_CLOCKS);
}

const Case races_cases[] = {
    CASE(a_fence_on_each_clock_of_a_miss_leaves_nothing_stale, ON(FULL)),
    CASE(a_pte_that_changes_before_its_update_is_checked_again, ON(FULL)),
    CASE(a_reset_in_mid_walk_forgets_everything, ON(FULL)),
    CASE(a_read_of_the_log_that_a_fence_interrupts_shows_nothing_early, ON(LOG)),
    CASE(a_probe_reads_the_sram_afresh_after_a_kill_a_reset_or_a_fence, ON(LOG)),
    {0},
};
