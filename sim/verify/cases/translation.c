/* What the privileged specification asks of a translation, and what other MMUs have got wrong. */
#include "model/base/alloc.h"
#include "sim/verify/cases.h"

#define HIGH_HALF UINT64_C(0xffffffffc0201000)

static Fault fault_of(Testbed *bed, AccessKind kind, uint64_t vaddr) {
    return testbed_access(bed, kind, vaddr).fault;
}

static void a_store_after_a_load_sets_dirty_in_memory(Testbed *bed) {
    uint64_t *pte = testbed_map(bed, PAGE(1), 0, FRAME(2), PTE_RWXU);
    testbed_load(bed, PAGE(1));
    EXPECT_EQUAL(bed, *pte, pte_make(FRAME(2), PTE_RWXU | PTE_A));
    for (int stores = 0; stores < 2; stores++) {
        EXPECT_EQUAL(bed, testbed_access(bed, ACCESS_STORE, PAGE(1)).paddr, FRAME(2));
        EXPECT_EQUAL(bed, *pte, pte_make(FRAME(2), PTE_USED));
    }
    Counters counters = port_counters(bed->port);
    EXPECT_EQUAL(bed, counters.misses[UNIT_DTLB], 1);
    EXPECT_EQUAL(bed, counters.misses[UNIT_L2TLB], bed->config.tlbs[UNIT_L2TLB].entries > 0);
    EXPECT_EQUAL(bed, counters.walks, 2);
    EXPECT_EQUAL(bed, counters.pte_writes, 2);
    EXPECT_EQUAL(bed, counters.accessed_writes, 1);
}

static void svade_traps_until_software_sets_the_bit(Testbed *bed) {
    uint64_t *pte = testbed_map(bed, PAGE(1), 0, FRAME(2), PTE_RWXU);
    EXPECT_EQUAL(bed, fault_of(bed, ACCESS_LOAD, PAGE(1)), FAULT_PAGE);
    *pte |= PTE_A;
    testbed_load(bed, PAGE(1));
    EXPECT_EQUAL(bed, fault_of(bed, ACCESS_STORE, PAGE(1)), FAULT_PAGE);
    EXPECT_EQUAL(bed, *pte, pte_make(FRAME(2), PTE_RWXU | PTE_A));
    *pte |= PTE_D;
    EXPECT_EQUAL(bed, fault_of(bed, ACCESS_STORE, PAGE(1)), FAULT_NONE);
    EXPECT_EQUAL(bed, port_counters(bed->port).pte_writes, 0);
}

static void a_store_that_must_trap_for_dirty_does_not_set_accessed(Testbed *bed) {
    uint64_t *pte = testbed_map(bed, PAGE(1), 0, FRAME(2), PTE_RWXU);
    EXPECT_EQUAL(bed, fault_of(bed, ACCESS_STORE, PAGE(1)), FAULT_PAGE);
    EXPECT(bed, !(*pte & PTE_A));
    testbed_load(bed, PAGE(1));
    EXPECT(bed, *pte & PTE_A);
}

static void a_refused_update_faults_each_time_and_caches_nothing(Testbed *bed) {
    uint64_t *pte = testbed_map(bed, PAGE(1), 0, FRAME(2), PTE_RWXU);
    guard_refuse(&bed->guard, testbed_pte_address(bed, PAGE(1), 0), PTE_BYTES, REFUSE_WRITES);
    EXPECT_EQUAL(bed, fault_of(bed, ACCESS_STORE, PAGE(1)), FAULT_ACCESS);
    EXPECT_EQUAL(bed, fault_of(bed, ACCESS_STORE, PAGE(1)), FAULT_ACCESS);
    EXPECT_EQUAL(bed, *pte, pte_make(FRAME(2), PTE_RWXU));
    EXPECT(bed, !port_probe(bed->port, PAGE(1), 1));
    guard_allow_all(&bed->guard);
    EXPECT(bed, testbed_load_walks(bed, PAGE(1)));
}

static void a_refused_read_is_an_access_fault_at_any_level(Testbed *bed) {
    testbed_map_pages(bed, 1);
    for (unsigned level = 0; level < 4; level++) {
        guard_allow_all(&bed->guard);
        guard_refuse(&bed->guard, testbed_pte_address(bed, 0, level), PTE_BYTES, REFUSE_ALL);
        EXPECT_EQUAL(bed, fault_of(bed, ACCESS_FETCH, 0), FAULT_ACCESS);
    }
}

static void one_high_address_in_two_spaces_does_not_cross(Testbed *bed) {
    for (int round = 0; round < 2; round++) {
        for (uint16_t asid = 1; asid <= 2; asid++) {
            testbed_switch(bed, asid);
            testbed_map(bed, HIGH_HALF, 0, FRAME(asid), PTE_USED);
            EXPECT_EQUAL(bed, testbed_load(bed, HIGH_HALF), FRAME(asid));
        }
    }
    EXPECT_EQUAL(bed, port_counters(bed->port).walks, 2);
}

static void malformed_ptes_fault_and_are_not_cached(Testbed *bed) {
    static const struct {
        unsigned level;
        uint64_t set, clear;
    } spoilers[] = {
        {1, PTE_A, 0},
        {2, PTE_D, 0},
        {3, PTE_U, 0},
        {1, PTE_W, 0},
        {4, UINT64_C(1) << 54, 0},
        {2, 0, PTE_V},
        {0, 0, PTE_V},
        {0, 0, PTE_R},                                         /* W and X */
        {0, 0, PTE_R | PTE_X},                                 /* W alone */
        {0, 0, PTE_R | PTE_W | PTE_X | PTE_U | PTE_A | PTE_D}, /* a pointer at the last level */
        {0, UINT64_C(1) << 60, 0},
        {0, UINT64_C(1) << 61, 0}, /* Svpbmt */
        {0, UINT64_C(1) << 63, 0}, /* Svnapot */
    };
    testbed_map_pages(bed, 1);
    for (size_t i = 0; i < COUNT_OF(spoilers); i++) {
        uint64_t *pte = memory_word(bed->memory, testbed_pte_address(bed, 0, spoilers[i].level));
        uint64_t good = *pte;
        *pte = (good | spoilers[i].set) & ~spoilers[i].clear;
        port_fence(bed->port, &(Fence){0});
        EXPECT_EQUAL(bed, fault_of(bed, ACCESS_FETCH, 0), FAULT_PAGE);
        EXPECT_EQUAL(bed, fault_of(bed, ACCESS_STORE, 0), FAULT_PAGE);
        EXPECT(bed, !port_probe(bed->port, 0, 1));
        *pte = good;
        EXPECT_EQUAL(bed, testbed_load(bed, 0), FRAME(0));
    }
}

static void a_misaligned_superpage_faults(Testbed *bed) {
    for (unsigned level = 1; level <= 4; level++) {
        uint64_t vaddr = UINT64_C(1) << level_shift(level);
        for (unsigned bit = PAGE_SHIFT; bit < level_shift(level); bit++) {
            testbed_map(bed, vaddr, level, UINT64_C(1) << bit, PTE_USED);
            EXPECT_EQUAL(bed, fault_of(bed, ACCESS_LOAD, vaddr), FAULT_PAGE);
        }
        testbed_map(bed, vaddr, level, 3 * vaddr, PTE_USED);
        EXPECT_EQUAL(bed, testbed_load(bed, 2 * vaddr - 1), 4 * vaddr - 1);
    }
}

static void promotion_without_a_fence_never_blends(Testbed *bed) {
    const uint64_t old_page = FRAME_BASE + 0x155000;
    const uint64_t new_page = FRAME_BASE + 0x2a00000;
    testbed_map(bed, PAGE(3), 0, old_page, PTE_USED);
    testbed_load(bed, PAGE(3));
    testbed_map(bed, 0, 1, new_page, PTE_USED);
    EXPECT_EQUAL(bed, testbed_load(bed, PAGE(4)), new_page + PAGE(4));
    EXPECT_EQUAL(bed, testbed_load(bed, PAGE(3) + 8), old_page + 8); /* both match; the lower way */
}

static void a_non_canonical_address_faults_and_the_next_goes_on(Testbed *bed) {
    testbed_map_pages(bed, 1);
    for (unsigned bit = mode_address_bits(bed->config.mode) - 1; bit < 64; bit++) {
        EXPECT_EQUAL(bed, fault_of(bed, ACCESS_LOAD, UINT64_C(1) << bit), FAULT_PAGE);
        EXPECT_EQUAL(bed, testbed_load(bed, 0), FRAME(0));
    }
    EXPECT_EQUAL(bed, port_counters(bed->port).walks, 1);
}

static void alternating_page_sizes_give_exact_addresses(Testbed *bed) {
    static const struct {
        unsigned level;
        uint64_t vaddr, page, paddr;
    } cases[] = {
        {0, 0x001ff123, 0x0abcde000, 0x0abcde123},
        {1, 0x005ab456, 0x123400000, 0x1235ab456},
        {2, 0x7fedc789, 0x280000000, 0x2bfedc789},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        size_t c = i % COUNT_OF(cases);
        testbed_map(bed, cases[c].vaddr, cases[c].level, cases[c].page, PTE_USED);
        EXPECT_EQUAL(bed, testbed_load(bed, cases[c].vaddr), cases[c].paddr);
    }
    EXPECT_EQUAL(bed, port_counters(bed->port).walks, COUNT_OF(cases));
}

static void privilege_sum_and_mxr_hold_on_hits_and_misses(Testbed *bed) {
    static const struct {
        uint64_t flags;
        bool user, sum, mxr;
        bool allowed[3]; /* load, store, fetch */
    } cases[] = {
        {PTE_R | PTE_W | PTE_X | PTE_U, true, false, false, {true, true, true}},
        {PTE_R | PTE_W | PTE_X, true, true, true, {false, false, false}},
        {PTE_R | PTE_W | PTE_X, false, false, false, {true, true, true}},
        {PTE_R | PTE_W | PTE_X | PTE_U, false, false, true, {false, false, false}},
        {PTE_R | PTE_W | PTE_X | PTE_U, false, true, false, {true, true, false}},
        {PTE_R | PTE_U, true, false, true, {true, false, false}},
        {PTE_X | PTE_U, true, false, false, {false, false, true}},
        {PTE_X | PTE_U, true, false, true, {true, false, true}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        testbed_map(bed, 0, 0, FRAME(0), cases[i].flags | PTE_V | PTE_A | PTE_D);
        for (unsigned attempt = 0; attempt < 6; attempt++) {
            AccessKind kind = (AccessKind)(attempt % 3);
            Context context = bed->context;
            port_fence(bed->port, &(Fence){0});
            if (attempt >= 3) { /* a context that may read it leaves it in the TLB */
                context.user = cases[i].flags & PTE_U;
                context.mxr = true;
                port_set_context(bed->port, &context);
                testbed_load(bed, 0);
            }
            context = (Context){context.root, 1, cases[i].user, cases[i].sum, cases[i].mxr};
            port_set_context(bed->port, &context);
            EXPECT_EQUAL(bed, fault_of(bed, kind, 0),
                         cases[i].allowed[kind] ? FAULT_NONE : FAULT_PAGE);
        }
    }
}

const Case translation_cases[] = {
    CASE(a_store_after_a_load_sets_dirty_in_memory, ON(PLAIN) | ON(FULL)),
    CASE(svade_traps_until_software_sets_the_bit, ON(TRAPPING)),
    CASE(a_store_that_must_trap_for_dirty_does_not_set_accessed, ON(RENORM)),
    CASE(a_refused_update_faults_each_time_and_caches_nothing, ON(FULL)),
    CASE(a_refused_read_is_an_access_fault_at_any_level, ON(PLAIN)),
    CASE(one_high_address_in_two_spaces_does_not_cross, ON(FULL)),
    CASE(malformed_ptes_fault_and_are_not_cached, ON(FULL)),
    CASE(a_misaligned_superpage_faults, ON(FULL)),
    CASE(promotion_without_a_fence_never_blends, ON(PLAIN)),
    CASE(a_non_canonical_address_faults_and_the_next_goes_on, ON(PLAIN) | ON(FULL) | ON(TRAPPING)),
    CASE(alternating_page_sizes_give_exact_addresses, ON(PLAIN) | ON(FULL) | ON(TRAPPING)),
    CASE(privilege_sum_and_mxr_hold_on_hits_and_misses, ON(PLAIN)),
    {0},
};
