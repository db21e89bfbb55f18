/* Misses, evictions and cycles. */
#include <string.h>

#include "model/base/alloc.h"
#include "sim/verify/cases.h"

static void load_letters(Testbed *bed, const char *letters) {
    for (; *letters != '\0'; letters++) {
        testbed_load(bed, PAGE(*letters - 'a'));
    }
}

static void one_cold_access_is_one_miss_and_a_hit_is_one_cycle(Testbed *bed) {
    testbed_map_pages(bed, 1);
    testbed_load(bed, 0);
    Counters counters = port_counters(bed->port);
    EXPECT_EQUAL(bed, counters.translations, 1);
    EXPECT_EQUAL(bed, counters.misses[UNIT_DTLB], 1);
    EXPECT_EQUAL(bed, counters.pte_reads, 4);
    EXPECT_EQUAL(bed, port_cycles(bed->port), 1 + 4 * (TESTBED_LATENCY + 1) + 1);

    port_reset_counters(bed->port);
    counters = port_counters(bed->port);
    EXPECT(bed, memcmp(&counters, &(Counters){0}, sizeof counters) == 0);
    EXPECT(bed, !testbed_load_walks(bed, 0));
    EXPECT_EQUAL(bed, port_cycles(bed->port), 1);
}

static void a_retried_reference_is_one_miss_at_each_level(Testbed *bed) {
    Access access = {.kind = ACCESS_FETCH, .page = UNNAMED_PAGE};
    EXPECT_EQUAL(bed, port_translate(bed->port, &access).fault, FAULT_PAGE);
    testbed_map_pages(bed, 1);
    access.retry = true;
    EXPECT_EQUAL(bed, port_translate(bed->port, &access).fault, FAULT_NONE);
    testbed_load(bed, 0); /* finds it in the second level */
    Counters counters = port_counters(bed->port);
    EXPECT_EQUAL(bed, counters.misses[UNIT_ITLB], 1);
    EXPECT_EQUAL(bed, counters.misses[UNIT_DTLB], 1);
    EXPECT_EQUAL(bed, counters.misses[UNIT_L2TLB], 1);
    EXPECT_EQUAL(bed, counters.walks, 2);
}

/* Not with a list in memory, whose accesses overlap the MMU's other work. */
static void raising_the_latency_adds_a_cycle_for_each_access(Testbed *bed) {
    uint64_t expected = 0;
    for (uint64_t latency = 0; latency < 3; latency++) {
        testbed_restart(bed, latency);
        testbed_map_pages(bed, 9);
        testbed_map(bed, PAGE(9), 0, FRAME(0), PTE_RWXU);
        load_letters(bed, "abcadefghiab");
        testbed_access(bed, ACCESS_STORE, PAGE(9));
        port_fence(bed->port, &(Fence){0});
        EXPECT(bed, latency == 0 || port_cycles(bed->port) == expected);
        Counters counters = port_counters(bed->port);
        expected = port_cycles(bed->port) + counters.pte_reads + counters.pte_writes +
                   counters.stamp_writes;
    }
}

static void the_neighbour_of_a_cold_page_takes_one_read(Testbed *bed) {
    testbed_map_pages(bed, 2);
    testbed_map(bed, PAGE(512), 0, FRAME(2), PTE_USED);
    testbed_load(bed, PAGE(0));
    EXPECT_EQUAL(bed, port_counters(bed->port).pte_reads, 5);
    testbed_load(bed, PAGE(1));
    EXPECT_EQUAL(bed, port_counters(bed->port).pte_reads, 5 + 1);
    testbed_load(bed, PAGE(512));
    EXPECT_EQUAL(bed, port_counters(bed->port).pte_reads, 5 + 1 + 2);
    EXPECT_EQUAL(bed, port_counters(bed->port).walk_cache_hits, 2);
}

static void lru_evicts_b_even_after_an_invalidation(Testbed *bed) {
    testbed_map_pages(bed, 8);
    for (int round = 0; round < 2; round++) {
        load_letters(bed, "abacde");
        port_reset_counters(bed->port);
        load_letters(bed, "acde");
        EXPECT_EQUAL(bed, port_counters(bed->port).misses[UNIT_DTLB], 0);
        EXPECT(bed, testbed_load_walks(bed, PAGE('b' - 'a')));
        port_fence(bed->port, &(Fence){0});
    }
}

static void two_fills_in_a_row_take_different_ways(Testbed *bed) {
    testbed_map_pages(bed, 6);
    load_letters(bed, "abcdefef");
    EXPECT_EQUAL(bed, port_counters(bed->port).misses[UNIT_DTLB], 6);
    EXPECT_EQUAL(bed, port_counters(bed->port).tlb_evictions, 2);
}

static void the_low_bits_of_the_page_number_choose_the_set(Testbed *bed) {
    /* four sets of one way; 2M pages */
    static const struct {
        uint64_t page;
        bool walks;
    } loads[] = {{0, true}, {1, true}, {3, true}, {0, false}, {4, true}, {1, false}, {0, true}};
    for (size_t i = 0; i < COUNT_OF(loads); i++) {
        uint64_t vaddr = loads[i].page << level_shift(1);
        testbed_map(bed, vaddr, 1, vaddr, PTE_USED);
        EXPECT_EQUAL(bed, testbed_load_walks(bed, vaddr + PAGE(i)), loads[i].walks);
    }
}

const Case counting_cases[] = {
    CASE(one_cold_access_is_one_miss_and_a_hit_is_one_cycle, ON(PLAIN)),
    CASE(a_retried_reference_is_one_miss_at_each_level, ON(FULL)),
    CASE(raising_the_latency_adds_a_cycle_for_each_access,
         ON_EVERY_CORE_SHAPE & ~ON(LIST_IN_MEMORY)),
    CASE(the_neighbour_of_a_cold_page_takes_one_read, ON(FULL)),
    CASE(lru_evicts_b_even_after_an_invalidation, ON(PLAIN)),
    CASE(two_fills_in_a_row_take_different_ways, ON(PLAIN)),
    CASE(the_low_bits_of_the_page_number_choose_the_set, ON(TRAPPING)),
    {0},
};
