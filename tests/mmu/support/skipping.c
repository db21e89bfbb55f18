#include "tests/mmu/support/skipping.h"

#include "model/base/alloc.h"

int skipping_set_up(void **state) {
    *state = NEW(Testbed);
    return 0;
}

int skipping_tear_down(void **state) {
    Error error;
    bool passed = testbed_stop(*state, &error);
    if (!passed) {
        print_error("%s\n", error.message);
    }
    free(*state);
    return passed ? 0 : -1;
}

Testbed *testbed_start(void **state, const Shape *shape, uint64_t memory_latency) {
    Testbed *bed = *state;
    bed->config = shape_config(shape);
    testbed_restart(bed, memory_latency);
    return bed;
}
