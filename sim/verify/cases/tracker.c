/* The frame tracker, its registers, and renormalisation. */
#include "sim/verify/cases.h"

static uint64_t stamp_in_memory(const Testbed *bed, uint32_t frame) {
    return memory_read(bed->memory, STAMP_BASE + 8 * (uint64_t)frame);
}

static void each_translation_into_a_frame_touches_it_once(Testbed *bed) {
    testbed_map_pages(bed, 7); /* the last lies past the six frames */
    testbed_map(bed, PAGE(1), 0, FRAME(1), PTE_RWXU);
    testbed_map(bed, PAGE(2), 0, FRAME(2), PTE_USED & ~PTE_W);
    testbed_load(bed, PAGE(0));
    testbed_load(bed, PAGE(1));
    testbed_access(bed, ACCESS_STORE, PAGE(1));
    testbed_load(bed, PAGE(2));
    EXPECT_EQUAL(bed, testbed_access(bed, ACCESS_STORE, PAGE(2)).fault, FAULT_PAGE);
    testbed_load(bed, PAGE(6));
    testbed_load(bed, PAGE(0));
    static const uint64_t stamps[] = {5, 3, 4, 0, 0, 0};
    for (uint32_t frame = 0; frame < 6; frame++) {
        EXPECT_EQUAL(bed, port_read(bed->port, REGISTER_VALUE, frame), stamps[frame]);
    }
}

static void software_fills_touches_and_invalidates_frames(Testbed *bed) {
    for (uint32_t frame = 0; frame < 6; frame++) {
        port_write(bed->port, REGISTER_FILL, frame, 0);
    }
    port_write(bed->port, REGISTER_TOUCH, 0, 0);
    EXPECT_EQUAL(bed, port_read(bed->port, REGISTER_VICTIM, 0), 1);
    port_write(bed->port, REGISTER_INVALIDATE, 4, 0);
    port_write(bed->port, REGISTER_TOUCH, 8 + 4, 0); /* out of range, and no alias of 4 */
    EXPECT_EQUAL(bed, port_read(bed->port, REGISTER_VICTIM, 0), 4);

    Counters counters = port_counters(bed->port);
    EXPECT_EQUAL(bed, counters.cycles[CYCLES_FRAME_VICTIM], 2 * 6); /* a serial search */
    EXPECT_EQUAL(bed, counters.cycles[CYCLES_REGISTER], 9);
}

static void store_memory_writes_a_stamp_for_each_reference(Testbed *bed) {
    /* 2M frames, 6-bit stamps */
    testbed_map(bed, 0, 1, FRAME_BASE + (UINT64_C(3) << 21), PTE_USED);
    for (uint64_t reference = 1; reference <= 70; reference++) {
        testbed_load(bed, PAGE(reference));
        EXPECT_EQUAL(bed, stamp_in_memory(bed, 3), reference % 64);
    }
    port_write(bed->port, REGISTER_TOUCH, 5, 0);
    EXPECT_EQUAL(bed, stamp_in_memory(bed, 5), 71 % 64);
    EXPECT_EQUAL(bed, port_read(bed->port, REGISTER_CLOCK, 0), 71 % 64);
    EXPECT_EQUAL(bed, port_counters(bed->port).stamp_writes, 71);
    EXPECT_EQUAL(bed, port_counters(bed->port).cycles[CYCLES_STAMP], 71 * (TESTBED_LATENCY + 1));
}

static void store_tlb_writes_a_stamp_when_its_entry_leaves(Testbed *bed) {
    /* the ITLB has two entries */
    testbed_map_pages(bed, 4);
    static const uint32_t fetches[] = {0, 0, 1, 1};
    for (size_t i = 0; i < 4; i++) {
        testbed_access(bed, ACCESS_FETCH, PAGE(fetches[i]));
    }
    testbed_load(bed, PAGE(3));
    EXPECT_EQUAL(bed, port_counters(bed->port).stamp_writes, 0);

    testbed_access(bed, ACCESS_FETCH, PAGE(2));
    EXPECT_EQUAL(bed, port_counters(bed->port).stamp_writes, 1);
    EXPECT_EQUAL(bed, stamp_in_memory(bed, 0), 2);

    port_fence(bed->port, &(Fence){0});
    EXPECT_EQUAL(bed, port_counters(bed->port).stamp_writes, 4);
    EXPECT_EQUAL(bed, stamp_in_memory(bed, 1), 4);
    EXPECT_EQUAL(bed, stamp_in_memory(bed, 2), 6);
    EXPECT_EQUAL(bed, stamp_in_memory(bed, 3), 5);
    EXPECT_EQUAL(bed, port_counters(bed->port).stamp_toggles, 1 + 1 + 2 + 2);
}

static void store_tlb_stamps_each_frame_of_a_superpage(Testbed *bed) {
    for (unsigned level = 1; level <= 2; level++) {
        testbed_restart(bed, TESTBED_LATENCY); /* eight frames of 4K */
        testbed_map(bed, 0, level, FRAME(0), PTE_USED);
        testbed_load(bed, PAGE(3));
        testbed_load(bed, PAGE(5));
        testbed_load(bed, PAGE(8 + 1)); /* past the frames, and no alias of 1 */
        port_fence(bed->port, &(Fence){0});
        static const uint64_t stamps[] = {0, 0, 0, 1, 0, 2, 0, 0};
        for (uint32_t frame = 0; frame < 8; frame++) {
            EXPECT_EQUAL(bed, stamp_in_memory(bed, frame), stamps[frame]);
        }
        EXPECT_EQUAL(bed, port_counters(bed->port).stamp_writes, 2);
    }
}

static void a_superpage_and_its_victim_both_get_their_stamps(Testbed *bed) {
    for (unsigned level = 2; level <= 4; level++) {
        testbed_restart(bed, TESTBED_LATENCY); /* 2M frames; two sets of three */
        uint64_t frame_bytes = UINT64_C(1) << level_shift(1);
        for (uint64_t frame = 1; frame <= 3; frame++) {
            testbed_map(bed, 2 * frame * frame_bytes, 1, FRAME_BASE + frame * frame_bytes,
                        PTE_USED);
            testbed_load(bed, 2 * frame * frame_bytes);
        }
        uint64_t vaddr = UINT64_C(2) << level_shift(level);
        testbed_map(bed, vaddr, level, FRAME_BASE, PTE_USED);
        testbed_load(bed, vaddr + 5 * frame_bytes);
        EXPECT_EQUAL(bed, stamp_in_memory(bed, 1), 1);
        EXPECT_EQUAL(bed, stamp_in_memory(bed, 5), 4);
        EXPECT_EQUAL(bed, port_counters(bed->port).stamp_writes, 2);
        EXPECT_EQUAL(bed, port_counters(bed->port).cycles[CYCLES_STAMP], 2 * TESTBED_LATENCY + 3);
    }
}

/* A store to a clean entry walks again, and finds a PTE that has changed ahead of its fence. */
static void an_entry_that_is_rewritten_to_another_frame_loses_no_stamp(Testbed *bed) {
    for (unsigned level = 0; level <= 1; level++) {
        testbed_restart(bed, TESTBED_LATENCY);
        testbed_map(bed, PAGE(2), 0, FRAME(0), PTE_RWXU);
        testbed_load(bed, PAGE(2));
        testbed_map(bed, level == 0 ? PAGE(2) : 0, level, FRAME(level == 0 ? 2 : 0), PTE_RWXU);
        testbed_access(bed, ACCESS_STORE, PAGE(2));
        port_fence(bed->port, &(Fence){0});
        EXPECT_EQUAL(bed, stamp_in_memory(bed, 0), 1);
        EXPECT_EQUAL(bed, stamp_in_memory(bed, 2), 2);
    }
}

static uint32_t oldest(const uint64_t *times, uint32_t count) {
    uint32_t frame = 0;
    for (uint32_t other = 1; other < count; other++) {
        frame = times[other] < times[frame] ? other : frame;
    }
    return frame;
}

enum { REFERENCES = 600, PAGES = 14 };

/* Loads random pages, noting when each was last used. */
static void load_at_random(Testbed *bed, Rng *rng, uint64_t *times, uint64_t now) {
    uint64_t page = rng_below(rng, PAGES);
    testbed_load(bed, PAGE(page));
    times[page] = now;
}

static Counters count_with_exact_victims(Testbed *bed) {
    testbed_restart(bed, 0);
    testbed_map_pages(bed, PAGES);
    uint64_t times[PAGES] = {0};
    Rng rng = {1};
    for (uint64_t now = 1; now <= REFERENCES; now++) {
        load_at_random(bed, &rng, times, now);
        EXPECT_EQUAL(bed, port_read(bed->port, REGISTER_VICTIM, 0), oldest(times, 5));
    }
    return port_counters(bed->port);
}

/* The misses of the same TLBs under a matrix come from the model alone. */
static void narrow_counters_that_renormalise_stay_exact(Testbed *bed) {
    Shape shape = core_shapes[SHAPE_RENORM];
    shape.dtlb.policy = shape.l2tlb.policy = "lru-matrix";
    Testbed with_matrix = {.config = shape_config(&shape)};
    Counters exact = count_with_exact_victims(&with_matrix);
    EXPECT(bed, testbed_stop(&with_matrix, &(Error){0}));

    Counters narrow = count_with_exact_victims(bed);
    EXPECT_EQUAL(bed, narrow.misses[UNIT_DTLB], exact.misses[UNIT_DTLB]);
    EXPECT_EQUAL(bed, narrow.misses[UNIT_L2TLB], exact.misses[UNIT_L2TLB]);
    /* A 5-bit clock is full after 31 references, and then restarts at the 3 ways. */
    EXPECT_EQUAL(bed, narrow.renorm_traps[UNIT_DTLB], 1 + (REFERENCES - 31) / (31 - 3));
    EXPECT(bed, narrow.renorm_traps[UNIT_L2TLB] > 0);
    EXPECT(bed, narrow.renorm_traps[UNIT_TRACKER] > 0);
}

static void stamps_in_memory_keep_their_order_through_renormalisation(Testbed *bed) {
    testbed_map_pages(bed, PAGES);
    uint64_t times[PAGES] = {0};
    Rng rng = {2};
    for (uint64_t now = 1; now <= REFERENCES; now++) {
        load_at_random(bed, &rng, times, now);
        if (now % 7 == 0) {
            port_fence(bed->port, &(Fence){0});
            for (uint32_t pair = 0; pair < 8 * 8; pair++) {
                EXPECT_EQUAL(bed, stamp_in_memory(bed, pair / 8) < stamp_in_memory(bed, pair % 8),
                             times[pair / 8] < times[pair % 8]);
            }
        }
    }
    Counters counters = port_counters(bed->port);
    EXPECT(bed, counters.renorm_traps[UNIT_TRACKER] > 0);
    EXPECT_EQUAL(bed, counters.renorm_table_reads, 8 * counters.renorm_traps[UNIT_TRACKER]);
}

const Case tracker_cases[] = {
    CASE(each_translation_into_a_frame_touches_it_once, ON(PLAIN)),
    CASE(software_fills_touches_and_invalidates_frames, ON(PLAIN)),
    CASE(store_memory_writes_a_stamp_for_each_reference, ON(TRAPPING)),
    CASE(store_tlb_writes_a_stamp_when_its_entry_leaves, ON(STAMPS_IN_TLB)),
    CASE(store_tlb_stamps_each_frame_of_a_superpage, ON(STAMPS_IN_TLB)),
    CASE(a_superpage_and_its_victim_both_get_their_stamps, ON(BY_SIZE)),
    CASE(an_entry_that_is_rewritten_to_another_frame_loses_no_stamp, ON(STAMPS_IN_TLB)),
    CASE(narrow_counters_that_renormalise_stay_exact, ON(RENORM)),
    CASE(stamps_in_memory_keep_their_order_through_renormalisation, ON(STAMPS_IN_TLB)),
    {0},
};
