/* Arrays for huge pages, a second level in SRAM, and a walk cache for each level. */
#include "model/base/alloc.h"
#include "sim/verify/cases.h"

enum { SMALL_PAGES = 8, L2_SETS = 4, L2_LATENCY = 3 }; /* the last two are SHAPE_ARRAYS's */

/* Pages lie outside the frames, so that no time stamp adds to the cycles. */
static void map_three_sizes(Testbed *bed) {
    for (uint64_t page = 0; page < SMALL_PAGES; page++) {
        testbed_map(bed, PAGE(page), 0, GIANT_PAGE(8) + PAGE(page), PTE_USED);
        testbed_map(bed, HUGE_PAGE(page + 1), 1, GIANT_PAGE(9) + HUGE_PAGE(page), PTE_USED);
    }
    testbed_map(bed, GIANT_PAGE(1), 2, GIANT_PAGE(10), PTE_USED);
}

static Counters count_load(Testbed *bed, uint64_t vaddr) {
    port_reset_counters(bed->port);
    testbed_load(bed, vaddr);
    return port_counters(bed->port);
}

static uint64_t clocks_of_fence(Testbed *bed, Fence fence) {
    port_reset_counters(bed->port);
    port_fence(bed->port, &fence);
    EXPECT_EQUAL(bed, port_counters(bed->port).cycles[CYCLES_FENCE], port_cycles(bed->port));
    return port_cycles(bed->port);
}

static void small_and_huge_pages_do_not_evict_each_other(Testbed *bed) {
    map_three_sizes(bed);
    for (uint64_t round = 0; round < 3; round++) {
        for (uint64_t page = 0; page < 4; page++) {
            testbed_load(bed, PAGE(page));
            testbed_load(bed, HUGE_PAGE(page + 1) + PAGE(round));
        }
    }
    EXPECT_EQUAL(bed, port_counters(bed->port).misses[UNIT_DTLB], 8);
    testbed_load(bed, HUGE_PAGE(5));
    EXPECT_EQUAL(bed, port_counters(bed->port).tlb_evictions, 1);
    for (uint64_t page = 0; page < 4; page++) {
        EXPECT_EQUAL(bed, count_load(bed, PAGE(page)).misses[UNIT_DTLB], 0);
    }
}

static void a_second_level_hit_takes_its_latency_at_either_size(Testbed *bed) {
    map_three_sizes(bed);
    const uint64_t addresses[] = {PAGE(1), HUGE_PAGE(2)};
    for (size_t i = 0; i < COUNT_OF(addresses); i++) {
        testbed_access(bed, ACCESS_FETCH, addresses[i]);
        Counters counters = count_load(bed, addresses[i] + i * PAGE(3));
        EXPECT_EQUAL(bed, counters.walks, 0);
        EXPECT_EQUAL(bed, counters.cycles[CYCLES_L2_LOOKUP], L2_LATENCY);
        EXPECT_EQUAL(bed, port_cycles(bed->port), 1 + L2_LATENCY + 1);
    }
}

static void a_store_to_a_clean_huge_page_leaves_it_dirty_in_the_sram(Testbed *bed) {
    map_three_sizes(bed);
    testbed_map(bed, HUGE_PAGE(2), 1, GIANT_PAGE(9), PTE_RWXU);
    testbed_load(bed, HUGE_PAGE(2));
    testbed_access(bed, ACCESS_STORE, HUGE_PAGE(2));
    for (uint64_t turn = 0; turn < 40; turn++) { /* for aging to let it go from the first level */
        testbed_load(bed, HUGE_PAGE(4 + turn % 2 * 4));
    }
    port_reset_counters(bed->port);
    testbed_access(bed, ACCESS_STORE, HUGE_PAGE(2));
    EXPECT_EQUAL(bed, port_counters(bed->port).misses[UNIT_DTLB], 1);
    EXPECT_EQUAL(bed, port_counters(bed->port).walks, 0);
}

static void a_fence_takes_a_clock_for_each_set_that_it_reads(Testbed *bed) {
    map_three_sizes(bed);
    testbed_load(bed, PAGE(1));
    testbed_load(bed, HUGE_PAGE(2));
    Fence by_address = {.by_vaddr = true, .vaddr = HUGE_PAGE(2) + PAGE(1)};
    EXPECT_EQUAL(bed, clocks_of_fence(bed, by_address), 1 + 2);
    EXPECT(bed, testbed_load_walks(bed, HUGE_PAGE(2)));
    EXPECT_EQUAL(bed, clocks_of_fence(bed, (Fence){.by_asid = true, .asid = 2}), 1 + L2_SETS);
    EXPECT(bed, port_probe(bed->port, PAGE(1), 1));
    EXPECT_EQUAL(bed, clocks_of_fence(bed, (Fence){.by_asid = true, .asid = 1}), 1 + L2_SETS);
    EXPECT(bed, !port_probe(bed->port, PAGE(1), 1));

    testbed_load(bed, GIANT_PAGE(1) + HUGE_PAGE(3)); /* not in a set that the fence names */
    by_address.vaddr = GIANT_PAGE(1);
    EXPECT_EQUAL(bed, clocks_of_fence(bed, by_address), 1 + L2_SETS);
    EXPECT(bed, testbed_load_walks(bed, GIANT_PAGE(1) + HUGE_PAGE(3)));
    EXPECT_EQUAL(bed, clocks_of_fence(bed, (Fence){0}), 1);
    EXPECT_EQUAL(bed, clocks_of_fence(bed, by_address), 1 + 2);
}

/* Four tables of leaves take turns in the three entries of level 1. */
static void pointers_of_one_level_do_not_evict_those_of_another(Testbed *bed) {
    for (uint64_t turn = 0; turn < 12; turn++) {
        uint64_t vaddr = HUGE_PAGE(turn % 4) + PAGE(turn);
        testbed_map(bed, vaddr, 0, GIANT_PAGE(8), PTE_USED);
        EXPECT_EQUAL(bed, count_load(bed, vaddr).pte_reads, turn == 0 ? 4 : 2);
    }
    const uint64_t addresses[] = {HUGE_PAGE(3), GIANT_PAGE(1), GIANT_PAGE(512)};
    const uint64_t reads[] = {1, 3, 4};
    for (size_t i = 0; i < COUNT_OF(addresses); i++) {
        testbed_map(bed, addresses[i], 0, GIANT_PAGE(8), PTE_USED);
        EXPECT_EQUAL(bed, count_load(bed, addresses[i]).pte_reads, reads[i]);
    }
}

const Case arrays_cases[] = {
    CASE(small_and_huge_pages_do_not_evict_each_other, ON(ARRAYS)),
    CASE(a_second_level_hit_takes_its_latency_at_either_size, ON(ARRAYS)),
    CASE(a_store_to_a_clean_huge_page_leaves_it_dirty_in_the_sram, ON(ARRAYS)),
    CASE(a_fence_takes_a_clock_for_each_set_that_it_reads, ON(ARRAYS)),
    CASE(pointers_of_one_level_do_not_evict_those_of_another, ON(ARRAYS)),
    {0},
};
