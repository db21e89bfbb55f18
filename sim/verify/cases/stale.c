/* A page that is mapped afresh with no fence, so that the levels hold different leaves for it. Any
 * of them is a legal answer; these pin down which one is given, and which entries are kept. */
#include "sim/verify/cases.h"

/* The pages lie outside the frames, so that no time stamp is written. */
#define OLD_PLACE GIANT_PAGE(8)
#define NEW_PLACE GIANT_PAGE(9)
#define PTE_CLEAN (PTE_RWXU | PTE_A)

enum { L2_SETS = 4, L2_WAYS = 3 }; /* SHAPE_ARRAYS's */

static uint64_t fetch(Testbed *bed, uint64_t vaddr) {
    return testbed_access(bed, ACCESS_FETCH, vaddr).paddr;
}

/* Leaves the first 4K of the second 2M in the DTLB, clean, and in no other TLB or walk cache. */
static void hold_in_the_dtlb_alone(Testbed *bed) {
    testbed_map(bed, HUGE_PAGE(1), 0, OLD_PLACE, PTE_CLEAN);
    testbed_load(bed, HUGE_PAGE(1));
    for (uint64_t other = 2; other < 2 + L2_WAYS; other++) {
        testbed_map(bed, HUGE_PAGE(other), 0, OLD_PLACE + PAGE(other), PTE_USED);
        fetch(bed, HUGE_PAGE(other));
    }
}

static Counters count_store(Testbed *bed) {
    port_reset_counters(bed->port);
    EXPECT_EQUAL(bed, testbed_access(bed, ACCESS_STORE, HUGE_PAGE(1)).paddr, NEW_PLACE);
    return port_counters(bed->port);
}

static void a_store_to_a_moved_page_evicts_only_the_entry_with_the_stamp(Testbed *bed) {
    hold_in_the_dtlb_alone(bed);
    testbed_map(bed, HUGE_PAGE(1), 0, NEW_PLACE, PTE_CLEAN);
    EXPECT_EQUAL(bed, fetch(bed, HUGE_PAGE(1)), NEW_PLACE);
    EXPECT_EQUAL(bed, count_store(bed).walks,
                 1); /* it starts again, and hits in the second level */
}

/* So the first walk leaves the huge page clean there, and a second must follow. */
static void a_store_that_hits_a_small_page_reads_only_the_small_set_behind_it(Testbed *bed) {
    hold_in_the_dtlb_alone(bed);
    testbed_map(bed, HUGE_PAGE(1), 1, NEW_PLACE, PTE_CLEAN);
    EXPECT_EQUAL(bed, fetch(bed, HUGE_PAGE(1)), NEW_PLACE);
    EXPECT_EQUAL(bed, count_store(bed).walks, 2);
}

static void a_page_that_shrinks_under_a_store_makes_room_among_the_small_pages(Testbed *bed) {
    for (uint64_t page = 0; page < 4; page += 2) { /* these fill its set of the DTLB */
        testbed_map(bed, PAGE(page), 0, OLD_PLACE + PAGE(page), PTE_USED);
        testbed_load(bed, PAGE(page));
    }
    uint64_t *huge = testbed_map(bed, HUGE_PAGE(1), 1, OLD_PLACE, PTE_CLEAN);
    EXPECT_EQUAL(bed, fetch(bed, HUGE_PAGE(1)), OLD_PLACE);
    *huge = 0;
    testbed_map(bed, HUGE_PAGE(1), 0, NEW_PLACE, PTE_CLEAN);
    EXPECT_EQUAL(bed, count_store(bed).tlb_evictions, 1);
}

/* The walk is over in a clock, and by then the second level must still show its hit. */
static void a_page_that_was_made_dirty_elsewhere_keeps_its_way_in_a_full_set(Testbed *bed) {
    testbed_restart(bed, 0);
    for (uint64_t way = 0; way < L2_WAYS; way++) {
        testbed_map(bed, HUGE_PAGE(1 + way * L2_SETS), 1, NEW_PLACE, PTE_CLEAN);
        fetch(bed, HUGE_PAGE(1 + way * L2_SETS));
    }
    testbed_map(bed, HUGE_PAGE(1), 1, NEW_PLACE, PTE_USED);
    Counters counters = count_store(bed);
    EXPECT_EQUAL(bed, counters.pte_reads, 1);
    EXPECT_EQUAL(bed, counters.tlb_evictions, 0);
}

const Case stale_cases[] = {
    CASE(a_store_to_a_moved_page_evicts_only_the_entry_with_the_stamp, ON(ARRAYS)),
    CASE(a_store_that_hits_a_small_page_reads_only_the_small_set_behind_it, ON(ARRAYS)),
    CASE(a_page_that_shrinks_under_a_store_makes_room_among_the_small_pages, ON(ARRAYS)),
    CASE(a_page_that_was_made_dirty_elsewhere_keeps_its_way_in_a_full_set, ON(ARRAYS)),
    {0},
};
