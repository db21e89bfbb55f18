/* The options for arrays and for a core's pins, as a user gives them. */
#include "model/base/alloc.h"
#include "model/base/error.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

static const json_t *run_with(const char *const *words) {
    static const char *const common[] = {
        "run",      "--refs", "1,2,3,4w,5,1,6,2w,7,3,8,1,4,2,6,5w,1",
        "--policy", "clock",  "--frames",
        "6",        "--tlb",  "2",
        NULL};
    return mmusim_result(join_words(common, words));
}

static void latency_changes_the_cycles_and_no_count(void **state) {
    (void)state;
    const json_t *flops = run_with(WORDS("--l2tlb", "8/2"));
    const json_t *sram = run_with(WORDS("--l2tlb", "8/2", "--l2tlb-latency", "9"));
    for (const char *const *key = WORDS("tlb_misses", "l2tlb_misses", "walks", "faults");
         *key != NULL; key++) {
        assert_int_equal(count_of(sram, *key), count_of(flops, *key));
    }
    const json_t *quick = json_object_get(flops, "cycle_breakdown");
    const json_t *slow = json_object_get(sram, "cycle_breakdown");
    assert_int_equal(count_of(slow, "l2_lookup"), 9 * count_of(quick, "l2_lookup"));
    assert_int_equal(count_of(slow, "fence"), 2 * count_of(quick, "fence"));
    assert_true(count_of(quick, "fence") > 0);
}

static void what_cannot_be_built_is_named(void **state) {
    (void)state;
    static const struct {
        const char *said, *words[5];
        int status;
    } cases[] = {
        {"needs --itlb", {"--itlb-huge", "4"}, 2},
        {"needs --l2tlb", {"--l2tlb-latency", "4"}, 2},
        {"overflow=renorm", {"--dtlb-huge", "4", "--tlb-policy", "lru-counter:overflow=renorm"}, 2},
        {"one unified", {"--dtlb-huge", "4", "--tlb-policy", "opt"}, 2},
        {"takes 3 numbers", {"--walk-cache-levels", "2:4"}, 2},
        {"takes 2 numbers", {"--walk-cache-levels", "2:4:32", "--mode", "sv39"}, 2},
        {"from 0 to 1024", {"--walk-cache-levels", "2:4:2K"}, 2},
        {"one of them", {"--walk-cache-levels", "2:4:32", "--walk-cache", "8"}, 2},
        {"answer in one clock", {"--l2tlb", "1536/12"}, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Outcome outcome =
            run_mmusim(join_words(WORDS("run", "--refs", "1,2"), cases[i].words), NULL);
        assert_int_equal(outcome.status, cases[i].status);
        assert_contains(outcome.err, cases[i].said);
    }
}

/* Its ports are those of release 0.1, and nothing but Icarus's -Wall may mind that. */
static void an_instance_without_the_new_pins_builds_in_every_tool(void **state) {
    (void)state;
    static const char *const scripts[] = {
        "verilator --lint-only -Irtl -Irtl/replace $0",
        "verilator --lint-only -Irtl --top-module instance_of_mmu rtl/*.v rtl/replace/*.v $0",
        "iverilog -g2005 -Irtl -t null -s instance_of_mmu $0 rtl/*.v rtl/replace/*.v",
        "yosys -q -p \"read_verilog -defer -Irtl $0 rtl/*.v rtl/replace/*.v; "
        "hierarchy -check -top instance_of_mmu\"",
    };
    for (size_t i = 0; i < COUNT_OF(scripts); i++) {
        Outcome outcome =
            run_program(WORDS("sh", "-c", scripts[i], "tests/released/instance_of_mmu.v"), NULL);
        assert_string_equal(outcome.err, "");
        assert_int_equal(outcome.status, 0);
    }
}

static void a_bad_core_option_is_refused_with_its_reason(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"kil", "no 'kil'"},
        {"kill+", "no ''"},
        {"kill+kill", "twice"},
        {"kill=0", "takes no value"},
        {"frames", "needs an address"},
        {"frames=0x", "needs an address"},
        {"stamps=0x-8", "needs an address"},
        {"frames=0x10000000000000000", "needs an address"},
        {"frames=0x80000800", "multiple of 4096"},
        {"stamps=0x80000004", "multiple of 8"},
        {"stamps=0x1000", "page tables"},
        {"frames=0xfffffffffff000", "56 bits"},
        {"stamps=0xfffffffffffff8", "56 bits"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Outcome outcome =
            run_program(WORDS(mmusim_path(), "run", "--refs", "1,2", "--core", cases[i][0]), NULL);
        assert_int_equal(outcome.status, STATUS_INPUT);
        assert_contains(outcome.err, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(latency_changes_the_cycles_and_no_count),
        cmocka_unit_test(what_cannot_be_built_is_named),
        cmocka_unit_test(an_instance_without_the_new_pins_builds_in_every_tool),
        cmocka_unit_test(a_bad_core_option_is_refused_with_its_reason),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
