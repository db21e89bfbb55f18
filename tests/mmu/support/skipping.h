/* A testbed with no RTL, as cmocka's state. */
#pragma once

#include "sim/verify/shapes.h"
#include "sim/verify/testbed.h"
#include "tests/support/testing.h"

int skipping_set_up(void **state);
int skipping_tear_down(void **state); /* fails if an expectation did */

#define SKIPPING(test) cmocka_unit_test_setup_teardown(test, skipping_set_up, skipping_tear_down)

/* A test may start more than one in turn. */
Testbed *testbed_start(void **state, const Shape *shape, uint64_t memory_latency);

static inline Testbed *testbed_core(void **state, unsigned core_shape) {
    return testbed_start(state, &core_shapes[core_shape], TESTBED_LATENCY);
}
