/* Hardware that cannot be built is refused with its limit. */
#include "model/mmu/port.h"
#include "sim/verify/shapes.h"
#include "tests/support/testing.h"

static void assert_config_refused(MmuConfig config, const char *cause) {
    Error error;
    assert_false(mmu_config_check(&config, &error));
    assert_int_equal(error.status, STATUS_INPUT);
    assert_contains(error.message, cause);
}

static void assert_shape_refused(Shape shape, const char *cause) {
    assert_config_refused(shape_config(&shape), cause);
}

static void impossible_shapes_are_refused(void **state) {
    (void)state;
    assert_shape_refused((Shape){0}, "at least 1 entry");
    assert_shape_refused((Shape){.dtlb = {10, 4}}, "TLB: 10 entries do not divide");
    assert_shape_refused((Shape){.dtlb = {4}, .l2tlb = {12, 4}}, "L2 TLB: 12/4 makes 3 sets");
    assert_shape_refused((Shape){.dtlb = {1 << 17, 1, "fifo"}}, "the limit is 65536");
    assert_shape_refused((Shape){.dtlb = {4}, .asid_bits = 17}, "asid-bits must be from 0 to 16");
    assert_shape_refused((Shape){.dtlb = {4}, .walk_cache = 1025}, "from 0 to 1024");
    assert_shape_refused((Shape){.dtlb = {4}, .frame_level = 3}, "4K, 2M or 1G");
}

static void a_tlb_cannot_keep_its_stamps_in_memory(void **state) {
    (void)state;
    assert_shape_refused((Shape){.dtlb = {4, 0, "lru-counter:store=memory"}},
                         "picks its victim in hardware");
    Error error;
    MmuConfig config = shape_config(&(Shape){.dtlb = {4, 0, "lru-counter:store=tlb"}});
    assert_done(mmu_config_check_rtl(&config, &error), error);
}

static void opt_is_refused_where_it_is_not_defined(void **state) {
    (void)state;
    assert_shape_refused((Shape){.itlb = {4}, .dtlb = {4, 0, "opt"}}, "one unified first-level");
    assert_shape_refused((Shape){.dtlb = {4}, .l2tlb = {8, 0, "opt"}}, "second level");

    Error error;
    MmuConfig config = shape_config(&(Shape){.dtlb = {4, 0, "opt"}, .l2tlb = {8}});
    assert_done(mmu_config_check(&config, &error), error);
    assert_false(mmu_config_check_rtl(&config, &error));
    assert_contains(error.message, "no RTL");
    assert_null(port_create(&config, NULL, &(PortOptions){.clocked = true}, &error));
    assert_contains(error.message, "no hardware to clock");
}

static void the_rtl_has_a_lower_limit_than_the_model(void **state) {
    (void)state;
    Error error;
    MmuConfig config = shape_config(&(Shape){.dtlb = {8192, 4}});
    assert_done(mmu_config_check(&config, &error), error);
    assert_false(mmu_config_check_rtl(&config, &error));
    assert_contains(error.message, "limited to 4096 entries");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(impossible_shapes_are_refused),
        cmocka_unit_test(a_tlb_cannot_keep_its_stamps_in_memory),
        cmocka_unit_test(opt_is_refused_where_it_is_not_defined),
        cmocka_unit_test(the_rtl_has_a_lower_limit_than_the_model),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
