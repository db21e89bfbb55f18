/* The directed cases on the port that skips ahead, and those that only it can run. The tests of
 * `verify` run them clocked, beside the RTL. */
#include "model/base/alloc.h"
#include "sim/verify/cases.h"
#include "tests/mmu/support/skipping.h"

static void every_directed_case_holds_when_skipping_ahead(void **state) {
    (void)state;
    for (const Case *const *group = case_groups; *group != NULL; group++) {
        for (const Case *directed = *group; directed->name != NULL; directed++) {
            unsigned runs = 0;
            for (unsigned shape = 0; shape < CORE_SHAPES; shape++) {
                MmuConfig config = shape_config(&core_shapes[shape]);
                Error error;
                if (case_suits(directed, shape) && !case_run(directed, &config, NULL, &error)) {
                    fail_msg("%s, in shape %u: %s", directed->name, shape, error.message);
                }
                runs += case_suits(directed, shape);
            }
            assert_true(runs > 0);
        }
    }
}

static void expect_too_much(Testbed *bed) {
    testbed_map_pages(bed, 2);
    EXPECT_EQUAL(bed, testbed_load(bed, PAGE(1)), FRAME(0));
    testbed_restart(bed, 0);
    EXPECT(bed, bed->port == NULL);
}

static void a_case_fails_at_its_first_unmet_expectation(void **state) {
    (void)state;
    MmuConfig config = shape_config(&core_shapes[SHAPE_PLAIN]);
    Error error;
    assert_false(case_run(&(Case)CASE(expect_too_much, 0), &config, NULL, &error));
    assert_int_equal(error.status, STATUS_MISMATCH);
    assert_contains(error.message, "testbed_load(bed, PAGE(1)) is 0x");
}

static void assert_misses_empty_every_way(void **state, uint32_t ways, const char *policy) {
    enum { MISSES = 400 };
    Testbed *bed = testbed_start(state, &(Shape){.dtlb = {ways, 0, policy}, .probe = true}, 0);
    testbed_map_pages(bed, MISSES);
    for (uint32_t page = 0; page < MISSES; page++) {
        testbed_load(bed, PAGE(page));
    }
    for (uint32_t page = 0; page < ways; page++) {
        if (port_probe(bed->port, PAGE(page), 1)) {
            fail_msg("%s never evicts way %u of %u", policy, page, ways);
        }
    }
}

/* The RTL of each unit is compared with its twin in tests/units. */
static void a_stream_of_misses_evicts_every_way(void **state) {
    static const uint32_t way_counts[] = {1, 3, 5, 6, 12};
    for (size_t i = 0; i < COUNT_OF(way_counts); i++) {
        for (const UnitKind *const *kind = unit_kinds; *kind != NULL; kind++) {
            assert_misses_empty_every_way(state, way_counts[i], (*kind)->name);
        }
    }
}

/* The textbook's string, on which OPT misses 9 times with 3 entries. */
static void an_optimal_tlb_evicts_the_farthest_use(void **state) {
    static const Reference pages[] = {7, 0, 1, 2, 0, 3, 0, 4, 2, 3, 0, 3, 2, 1, 2, 0, 1, 7, 0, 1};
    Testbed *bed = testbed_start(state, &(Shape){.dtlb = {3, 0, "opt"}}, 0);
    testbed_map_pages(bed, 8);
    size_t in_bursts = 0;
    for (uint32_t i = 0; i < COUNT_OF(pages); i++) {
        uint32_t next = i + 1;
        while (next < COUNT_OF(pages) && pages[next] != pages[i]) {
            next++;
        }
        if (port_burst(bed->port, &(Reference){reference_make(pages[i], ACCESS_LOAD)}, &next, 1)) {
            in_bursts++;
        } else {
            port_translate(bed->port,
                           &(Access){.vaddr = PAGE(pages[i]), .page = pages[i], .next_use = next});
        }
    }
    assert_int_equal(port_counters(bed->port).misses[UNIT_DTLB], 9);
    assert_true(in_bursts > 0);
}

static void a_burst_ranges_over_both_arrays_until_an_entry_leaves(void **state) {
    Testbed *bed =
        testbed_start(state, &(Shape){.mode = MODE_SV48, .dtlb = {1}, .dtlb_huge = {1}}, 0);
    testbed_map_pages(bed, 1);
    testbed_map(bed, HUGE_PAGE(1), 1, GIANT_PAGE(9), PTE_USED);
    testbed_map(bed, HUGE_PAGE(2), 1, GIANT_PAGE(10), PTE_USED);
    Reference run[100];
    for (PageId page = 0; page < COUNT_OF(run); page++) {
        run[page] = reference_make(page, ACCESS_LOAD);
        port_translate(bed->port,
                       &(Access){page > 0 ? HUGE_PAGE(1) + PAGE(page) : 0, .page = page});
    }
    assert_int_equal(port_burst(bed->port, run, NULL, COUNT_OF(run)), COUNT_OF(run));
    testbed_load(bed, HUGE_PAGE(2));
    for (PageId page = 0; page < COUNT_OF(run); page++) {
        assert_int_equal(port_burst(bed->port, &run[page], NULL, 1), page == 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_directed_case_holds_when_skipping_ahead),
        cmocka_unit_test(a_case_fails_at_its_first_unmet_expectation),
        SKIPPING(a_stream_of_misses_evicts_every_way),
        SKIPPING(an_optimal_tlb_evicts_the_farthest_use),
        SKIPPING(a_burst_ranges_over_both_arrays_until_an_entry_leaves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
