/* The random traffic and its referee, on the model alone. `verify` adds the RTL. */
#include "sim/verify/referee.h"
#include "sim/verify/shapes.h"
#include "sim/verify/traffic.h"
#include "tests/support/testing.h"

static void the_traffic_meets_every_state_with_every_event(void **state) {
    (void)state;
    TrafficCounts counts = {0};
    Error error;
    for (unsigned number = 0; number < CORE_SHAPES; number++) {
        MmuConfig config = shape_config(&core_shapes[number]);
        assert_done(traffic_run(&config, number, 50000, NULL, &counts, &error), error);
    }
    for (Fault fault = FAULT_NONE; fault <= FAULT_ACCESS; fault++) {
        assert_true(counts.judged[fault] >= 20);
    }
    for (MmuState met = STATE_LOOKUP; met <= STATE_FILL; met++) {
        assert_true(counts.fences[met] >= 10);
        assert_true(counts.kills[met] >= 10);
    }
    assert_true(counts.by_mode[SATP_BARE] >= 100);
    for (PagingMode mode = MODE_SV39; mode <= MODE_SV57; mode++) {
        assert_true(counts.by_mode[SATP_SV39 + mode] >= 100);
    }
    assert_true(counts.during_overflow >= 100);
    assert_true(counts.resets_in_walks >= 10);
    assert_true(counts.conflicts >= 10);
    assert_true(counts.register_accesses >= 1000);
}

static void the_model_keeps_to_the_specification_in_many_shapes(void **state) {
    (void)state;
    Error error;
    for (unsigned number = 0; number < 100; number++) {
        Shape shape = shape_numbered(number);
        MmuConfig config = shape_config(&shape);
        TrafficCounts counts = {0};
        assert_done(traffic_run(&config, number, 30000, NULL, &counts, &error), error);
        assert_true(counts.judged[FAULT_NONE] > 0);
    }
}

/* Shows the pins to a referee whose page tables are empty. */
static bool misjudge(void *config, const Mmu *mmu, const MmuInputs *inputs,
                     const MmuOutputs *outputs, uint64_t reference, Error *error) {
    (void)mmu, (void)reference;
    Guard empty = guard_make(memory_create(0));
    bool passed = referee_clock(&(Referee){0}, config, &empty, inputs, outputs, error);
    memory_destroy(empty.memory);
    return passed;
}

static void the_referee_objects_to_answers_from_other_page_tables(void **state) {
    (void)state;
    Error error;
    MmuConfig config = shape_config(&core_shapes[SHAPE_PLAIN]);
    assert_false(traffic_run(&config, 1, 1000, &(MmuObserver){misjudge, &config},
                             &(TrafficCounts){0}, &error));
    assert_contains(error.message, "the specification");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_traffic_meets_every_state_with_every_event),
        cmocka_unit_test(the_model_keeps_to_the_specification_in_many_shapes),
        cmocka_unit_test(the_referee_objects_to_answers_from_other_page_tables),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
