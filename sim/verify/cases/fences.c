/* The four forms of SFENCE.VMA. */
#include <string.h>

#include "sim/verify/cases.h"

/* Pages 0 and 1 in ASIDs 0, 1 and 2, and page 2 as a global one, all in the TLBs. */
static void start_with_three_spaces(Testbed *bed) {
    testbed_restart(bed, TESTBED_LATENCY);
    for (uint16_t asid = 0; asid <= 2; asid++) {
        testbed_switch(bed, asid);
        testbed_map_pages(bed, 2);
        testbed_map(bed, PAGE(2), 0, FRAME(2), PTE_USED | PTE_G);
        for (uint32_t page = 0; page <= 2; page++) {
            testbed_load(bed, PAGE(page));
        }
    }
    testbed_switch(bed, 1);
}

/* A group for each ASID, and in it a digit for each page. */
static void expect_cached_after(Testbed *bed, Fence fence, const char *expected) {
    start_with_three_spaces(bed);
    port_fence(bed->port, &fence);
    char cached[] = "--- --- ---";
    for (uint16_t asid = 0; asid <= 2; asid++) {
        for (int page = 0; page <= 2; page++) {
            cached[4 * asid + page] = port_probe(bed->port, PAGE(page), asid) ? '1' : '0';
        }
    }
    EXPECT(bed, strcmp(cached, expected) == 0);
    EXPECT_EQUAL(bed, testbed_load_walks(bed, PAGE(1)), cached[5] == '0');
}

static void a_fence_of_another_asid_takes_only_its_own_entries(Testbed *bed) {
    expect_cached_after(bed, (Fence){.by_asid = true, .asid = 2}, "111 111 001");
}

static void asid_zero_keeps_globals_and_x0_does_not(Testbed *bed) {
    expect_cached_after(bed, (Fence){.by_asid = true, .asid = 0}, "001 111 111");
    expect_cached_after(bed, (Fence){0}, "000 000 000");
}

static void a_fence_by_address_reaches_every_space(Testbed *bed) {
    expect_cached_after(bed, (Fence){.by_vaddr = true, .vaddr = PAGE(1) + 5}, "101 101 101");
    expect_cached_after(bed, (Fence){.by_vaddr = true, .vaddr = PAGE(2)}, "110 110 110");
}

static void a_fence_by_both_spares_globals_and_other_spaces(Testbed *bed) {
    expect_cached_after(bed, (Fence){true, true, PAGE(1), 1}, "111 101 111");
    expect_cached_after(bed, (Fence){true, true, PAGE(2), 0}, "111 111 111");
}

static void a_fence_of_an_invalid_address_does_nothing(Testbed *bed) {
    uint64_t invalid = PAGE(1) | UINT64_C(1) << 60;
    expect_cached_after(bed, (Fence){.by_vaddr = true, .vaddr = invalid}, "111 111 111");
    expect_cached_after(bed, (Fence){.vaddr = invalid}, "000 000 000");
}

static void asid_bits_beyond_the_width_are_ignored(Testbed *bed) {
    testbed_map_pages(bed, 1);
    testbed_load(bed, 0);
    port_fence(bed->port, &(Fence){.by_asid = true, .asid = 0x101});
    EXPECT(bed, testbed_load_walks(bed, 0));
}

static void a_fence_by_asid_spares_the_other_spaces(Testbed *bed) {
    testbed_map_pages(bed, 1);
    testbed_load(bed, 0);
    port_fence(bed->port, &(Fence){.by_asid = true, .asid = 2});
    EXPECT(bed, !testbed_load_walks(bed, 0));
}

static void a_global_pointer_makes_all_below_it_global(Testbed *bed) {
    testbed_map_pages(bed, 2);
    *memory_word(bed->memory, testbed_pte_address(bed, 0, 3)) |= PTE_G;
    testbed_load(bed, PAGE(0));
    testbed_load(bed, PAGE(1)); /* this one learns it from the walk cache */
    port_fence(bed->port, &(Fence){.by_asid = true, .asid = 1});
    EXPECT(bed, port_probe(bed->port, PAGE(0), 2));
    EXPECT(bed, port_probe(bed->port, PAGE(1), 2));
}

/* The set-associative TLBs hold a copy in each set that it was used through. */
static void a_fence_anywhere_in_a_superpage_takes_all_of_it(Testbed *bed) {
    for (unsigned level = 1; level <= 2; level++) {
        testbed_restart(bed, TESTBED_LATENCY);
        uint64_t size = UINT64_C(1) << level_shift(level);
        testbed_map(bed, size, level, 2 * size, PTE_USED);
        for (uint32_t page = 0; page < 4; page++) {
            testbed_load(bed, size + PAGE(page));
        }
        port_fence(bed->port, &(Fence){.by_vaddr = true, .vaddr = 2 * size});
        EXPECT(bed, port_probe(bed->port, size, 1));
        testbed_map(bed, size, level, 5 * size, PTE_USED);
        port_fence(bed->port, &(Fence){.by_vaddr = true, .vaddr = 2 * size - 1});
        for (uint32_t page = 0; page < 4; page++) {
            EXPECT_EQUAL(bed, testbed_load(bed, size + PAGE(page)), 5 * size + PAGE(page));
        }
    }
}

/* Five sizes, of which the even levels fill one set of the first level. */
static void pages_indexed_by_their_size_take_one_entry_each(Testbed *bed) {
    for (uint64_t part = 0; part < 8; part++) {
        for (unsigned level = 0; level < 5; level++) {
            uint64_t size = UINT64_C(1) << level_shift(level);
            uint64_t vaddr = (2 + level) * size;
            uint64_t offset = part * (size / 8 + 1);
            testbed_map(bed, vaddr, level, size, PTE_USED);
            if (part == 7) {
                port_fence(bed->port, &(Fence){.by_vaddr = true, .vaddr = vaddr + size - 1});
            }
            EXPECT_EQUAL(bed, testbed_load_walks(bed, vaddr + offset), part == 0 || part == 7);
            EXPECT_EQUAL(bed, testbed_load(bed, vaddr + PAGE(part) % size),
                         size + PAGE(part) % size);
        }
    }
    EXPECT_EQUAL(bed, port_counters(bed->port).misses[UNIT_DTLB], 2 * 5);
    EXPECT_EQUAL(bed, port_counters(bed->port).tlb_evictions, 0);
}

static void fenced_ways_are_refilled_before_any_eviction(Testbed *bed) {
    testbed_map_pages(bed, 6);
    for (uint32_t page = 0; page < 4; page++) {
        testbed_load(bed, PAGE(page));
    }
    port_fence(bed->port, &(Fence){.by_vaddr = true, .vaddr = PAGE(2)});
    port_fence(bed->port, &(Fence){.by_vaddr = true, .vaddr = PAGE(3)});
    EXPECT(bed, testbed_load_walks(bed, PAGE(4)));
    EXPECT(bed, testbed_load_walks(bed, PAGE(5)));
    for (uint32_t page = 0; page < 2; page++) {
        EXPECT(bed, !testbed_load_walks(bed, PAGE(page)));
        EXPECT(bed, !testbed_load_walks(bed, PAGE(4 + page)));
    }
    EXPECT_EQUAL(bed, port_counters(bed->port).tlb_evictions, 0);
}

static uint64_t reads_after(Testbed *bed, Fence fence) {
    port_fence(bed->port, &fence);
    port_reset_counters(bed->port);
    testbed_load(bed, 0);
    return port_counters(bed->port).pte_reads;
}

static void only_a_fence_without_an_address_clears_the_walk_cache(Testbed *bed) {
    testbed_map_pages(bed, 1);
    EXPECT_EQUAL(bed, reads_after(bed, (Fence){0}), 5);
    EXPECT_EQUAL(bed, reads_after(bed, (Fence){.by_vaddr = true}), 1);
    EXPECT_EQUAL(bed, reads_after(bed, (Fence){.by_asid = true, .asid = 1}), 5);
    EXPECT_EQUAL(bed, reads_after(bed, (Fence){0}), 5);
}

const Case fences_cases[] = {
    CASE(a_fence_of_another_asid_takes_only_its_own_entries, ON(FULL)),
    CASE(asid_zero_keeps_globals_and_x0_does_not, ON(FULL)),
    CASE(a_fence_by_address_reaches_every_space, ON(FULL)),
    CASE(a_fence_by_both_spares_globals_and_other_spaces, ON(FULL)),
    CASE(a_fence_of_an_invalid_address_does_nothing, ON(FULL)),
    CASE(asid_bits_beyond_the_width_are_ignored, ON(PLAIN)),
    CASE(a_fence_by_asid_spares_the_other_spaces, ON(PLAIN)),
    CASE(a_global_pointer_makes_all_below_it_global, ON(FULL)),
    CASE(a_fence_anywhere_in_a_superpage_takes_all_of_it, ON(FULL)),
    CASE(pages_indexed_by_their_size_take_one_entry_each, ON(BY_SIZE)),
    CASE(fenced_ways_are_refilled_before_any_eviction, ON(PLAIN)),
    CASE(only_a_fence_without_an_address_clears_the_walk_cache, ON(FULL)),
    {0},
};
