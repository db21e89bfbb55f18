/* What a core needs of the pins. */
#include "sim/verify/core.h"
#include "sim/verify/cases.h"

#define RAM(frame) (UINT64_C(0x80001000) + PAGE(frame))

enum { FRAMES = 6, FULL_CLOCK = 31 };

static void reset(Core *core) {
    core->in.rst_n = false;
    core_clock(core);
    core->in.rst_n = true;
    core->out = (MmuOutputs){0};
}

static uint64_t load(Core *core, uint64_t vaddr) {
    return core_translate(core, ACCESS_LOAD, vaddr).resp_paddr;
}

/* Kills a store to page 1 on its clock `when`. Returns false if it was answered before that. */
static bool kill_store(Core *core, unsigned when, bool by_pin, bool *wrote) {
    *wrote = false;
    core_ask(core, ACCESS_STORE, PAGE(1));
    for (unsigned clock = 0; clock <= when; clock++) {
        core->in.req_kill = clock == when && by_pin;
        core->in.req_valid = clock < when || by_pin;
        core_clock(core);
        *wrote |= core->out.mem_op == MEM_SWAP;
        if (core->out.resp_valid) {
            EXPECT(core->bed, clock < when);
            return false;
        }
    }
    core->in.req_kill = false;
    return true;
}

static void a_request_withdrawn_on_any_clock_leaves_nothing_to_the_next(Testbed *bed) {
    Core core = core_start(bed);
    for (unsigned page = 2; page < 12; page++) {
        testbed_map(bed, PAGE(page), 0, PAGE(page), PTE_USED);
    }
    unsigned states = 0;
    for (unsigned turn = 0; EXPECT(bed, turn < 2 * CORE_MOST_CLOCKS); turn++) {
        reset(&core);
        for (unsigned page = 3; page < 12; page += 2) { /* so that both levels must evict */
            load(&core, PAGE(page));
        }
        const uint64_t *pte = testbed_map(bed, PAGE(1), 0, PAGE(1), PTE_RWXU);
        bool wrote;
        if (!kill_store(&core, turn / 2, turn % 2, &wrote)) {
            break;
        }
        states |= 1U << core.out.state;
        EXPECT_EQUAL(bed, load(&core, PAGE(2)), PAGE(2));
        EXPECT_EQUAL(bed, *pte, pte_make(PAGE(1), wrote ? PTE_USED : PTE_RWXU));
        EXPECT_EQUAL(bed, load(&core, PAGE(2) + 8), PAGE(2) + 8);
        EXPECT(bed, core.out.tlb_hit);
        EXPECT_EQUAL(bed, load(&core, PAGE(1)), PAGE(1));
    }
    EXPECT_EQUAL(bed, states, low_mask(STATE_FILL + 1));
}

static void the_six_causes_and_the_size_are_on_the_response(Testbed *bed) {
    Core core = core_start(bed);
    guard_refuse(&bed->guard, testbed_pte_address(bed, PAGE(1), 0), PTE_BYTES, REFUSE_ALL);
    static const unsigned causes[][3] = {
        {ACCESS_LOAD, 5, 13}, {ACCESS_STORE, 7, 15}, {ACCESS_FETCH, 1, 12}};
    for (size_t i = 0; i < COUNT_OF(causes); i++) {
        EXPECT_EQUAL(bed, core_translate(&core, causes[i][0], PAGE(1)).resp_cause, causes[i][1]);
        EXPECT_EQUAL(bed, core_translate(&core, causes[i][0], PAGE(2)).resp_cause, causes[i][2]);
    }
    for (unsigned level = 0; level <= 4; level++) {
        uint64_t vaddr = UINT64_C(3) << level_shift(level);
        testbed_map(bed, vaddr, level, 0, PTE_USED);
        for (unsigned hits = 0; hits <= 1; hits++) {
            EXPECT_EQUAL(bed, core_translate(&core, ACCESS_LOAD, vaddr).resp_level, level);
            EXPECT_EQUAL(bed, core.out.resp_cause, 0);
            EXPECT_EQUAL(bed, core.out.tlb_hit, hits);
        }
    }
}

static void use_mode(Core *core, PagingMode mode) {
    core->bed->config.mode = mode;
    testbed_switch(core->bed, (uint16_t)(1 + mode));
    core->in.satp_mode = SATP_SV39 + mode;
    core->in.satp_ppn = core->bed->context.root >> PAGE_SHIFT;
    core->in.satp_asid = core->bed->context.asid;
}

static void spaces_of_each_mode_share_the_tlbs_with_no_fence(Testbed *bed) {
    Core core = core_start(bed);
    const uint64_t high = ~low_mask(PAGE_SHIFT);
    for (unsigned round = 0; round < 2; round++) {
        for (PagingMode mode = MODE_SV39; mode <= MODE_SV57; mode++) {
            use_mode(&core, mode);
            testbed_map(bed, high, 0, PAGE(7 + mode), PTE_USED);
            EXPECT_EQUAL(bed, load(&core, high), PAGE(7 + mode));
            uint64_t too_wide = high & low_mask(mode_address_bits(mode));
            EXPECT_EQUAL(bed, core_translate(&core, ACCESS_LOAD, too_wide).resp_cause, 13);
        }
    }
    core.in.satp_mode = SATP_SV39 + 3;
    EXPECT_EQUAL(bed, core_translate(&core, ACCESS_LOAD, high).resp_cause, 13);
}

static void bare_mode_answers_at_once_with_the_address(Testbed *bed) {
    Core core = core_start(bed);
    testbed_map(bed, PAGE(1), 0, PAGE(9), PTE_USED);
    EXPECT_EQUAL(bed, load(&core, PAGE(1)), PAGE(9));
    core.in.satp_mode = SATP_BARE;
    uint64_t before = core.clocks;
    EXPECT_EQUAL(bed, load(&core, PAGE(1) + 5), PAGE(1) + 5);
    EXPECT_EQUAL(bed, load(&core, low_mask(56)), low_mask(56));
    EXPECT_EQUAL(bed, core_translate(&core, ACCESS_STORE, UINT64_C(1) << 56).resp_cause, 7);
    EXPECT_EQUAL(bed, core.clocks - before, 3);
    core.in.satp_mode = SATP_SV39 + MODE_SV57;
    EXPECT_EQUAL(bed, load(&core, PAGE(1)), PAGE(9));
    EXPECT(bed, core.out.tlb_hit);
}

/* Brings the stamps from the TLBs to the table. */
static void fence(Core *core) {
    core->in.fence_valid = true;
    core_clock(core);
    core->in.fence_valid = false;
    do {
        core_clock(core);
    } while (core->out.busy);
}

static uint64_t *stamp_of(Core *core, uint32_t frame) {
    return memory_word(core->bed->memory, 0x9ffffff8 + 8 * (uint64_t)frame);
}

static void map_ram(Core *core) {
    for (uint32_t frame = 0; frame <= FRAMES; frame++) {
        testbed_map(core->bed, PAGE(frame), 0, RAM(frame), PTE_USED);
    }
}

static void frames_and_stamps_lie_at_their_bases(Testbed *bed) {
    Core core = core_start(bed);
    map_ram(&core);
    testbed_map(bed, PAGE(9), 0, RAM(0) - PAGE(1), PTE_USED);
    EXPECT(bed, !core_translate(&core, ACCESS_LOAD, PAGE(9)).frame_touch);
    for (uint32_t frame = 0; frame <= FRAMES; frame++) {
        EXPECT_EQUAL(bed, core_translate(&core, ACCESS_LOAD, PAGE(frame)).frame_touch,
                     frame < FRAMES);
    }
    fence(&core);
    for (uint32_t frame = 0; frame <= FRAMES; frame++) {
        EXPECT_EQUAL(bed, *stamp_of(&core, frame), frame < FRAMES ? frame + 1 : 0);
    }
}

static void the_handler_of_an_overflow_can_fetch_and_finds_the_order_as_it_was(Testbed *bed) {
    Core core = core_start(bed);
    map_ram(&core);
    for (uint32_t use = 1; use <= FULL_CLOCK; use++) {
        load(&core, PAGE(use % FRAMES));
    }
    for (uint32_t frame = 0; frame < FRAMES; frame++) { /* the handler's code, and its data */
        EXPECT_EQUAL(bed, core_translate(&core, ACCESS_FETCH, PAGE(frame)).resp_paddr, RAM(frame));
        EXPECT_EQUAL(bed, load(&core, PAGE(frame)), RAM(frame));
        EXPECT(bed, core.out.overflow >> UNIT_TRACKER & 1);
        EXPECT(bed, core.out.overflow >> UNIT_DTLB & 1);
    }
    core_register(&core, &(RegisterAccess){true, UNIT_TRACKER, REGISTER_FILL, 2, 0});
    fence(&core);
    for (uint32_t use = FULL_CLOCK; use > FULL_CLOCK - FRAMES; use--) {
        EXPECT_EQUAL(bed, *stamp_of(&core, use % FRAMES), use);
    }
    core_register(&core, &(RegisterAccess){true, UNIT_TRACKER, REGISTER_CLOCK, 0, FRAMES});
    load(&core, PAGE(3));
    fence(&core);
    EXPECT_EQUAL(bed, *stamp_of(&core, 3), FRAMES + 1);
}

static void a_frozen_tracker_ignores_a_use_that_software_reports(Testbed *bed) {
    Core core = core_start(bed);
    core_register(&core, &(RegisterAccess){true, UNIT_TRACKER, REGISTER_CLOCK, 0, FULL_CLOCK});
    core_register(&core, &(RegisterAccess){true, UNIT_TRACKER, REGISTER_TOUCH, 2, 0});
    core_register(&core, &(RegisterAccess){true, UNIT_TRACKER, REGISTER_FILL, 2, 0});
    RegisterAccess read = {false, UNIT_TRACKER, REGISTER_VALUE, 2, 0};
    EXPECT_EQUAL(bed, core_register(&core, &read), 0);
    EXPECT_EQUAL(bed, core.out.overflow, 1U << UNIT_TRACKER);
}

const Case core_cases[] = {
    CASE(a_request_withdrawn_on_any_clock_leaves_nothing_to_the_next, ON(FOR_A_CORE)),
    CASE(the_six_causes_and_the_size_are_on_the_response, ON(FOR_A_CORE)),
    CASE(spaces_of_each_mode_share_the_tlbs_with_no_fence, ON(FOR_A_CORE)),
    CASE(bare_mode_answers_at_once_with_the_address, ON(FOR_A_CORE)),
    CASE(frames_and_stamps_lie_at_their_bases, ON(FOR_A_CORE)),
    CASE(the_handler_of_an_overflow_can_fetch_and_finds_the_order_as_it_was, ON(FOR_A_CORE)),
    CASE(a_frozen_tracker_ignores_a_use_that_software_reports, ON(REGISTERED)),
    {0},
};
