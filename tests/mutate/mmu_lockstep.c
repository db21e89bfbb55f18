/* The MMU's random traffic, in the order that catches a mutant soonest: a short run on every shape,
 * and then longer ones on those shapes in which the changed code ran. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/alloc.h"
#include "sim/cosim/rtl_mmu.h"
#include "sim/verify/shapes.h"
#include "sim/verify/traffic.h"
#include "tests/mutate/support/mutants.h"

static const uint64_t clocks_of_pass[] = {2000, 15000, 50000};

static bool run_shape(const char *directory, unsigned number, unsigned pass, Error *error) {
    Shape shape = shape_numbered(number);
    MmuConfig config = shape_config(&shape);
    RtlMmuOptions build = {.rtl_directory = directory, .seed = 1 + (int)pass};
    RtlMmu *rtl = rtl_mmu_create(&config, &build, error);
    if (rtl == NULL) {
        return false;
    }
    MmuObserver comparer = traffic_comparer(rtl);
    bool passed = traffic_run(&config, pass * CHOSEN_SHAPES + number, clocks_of_pass[pass],
                              &comparer, &(TrafficCounts){0}, error);
    rtl_mmu_destroy(rtl);
    return passed;
}

int main(int count, char **words) {
    if (count != 3 || strcmp(words[1], "--rtl") != 0) {
        fputs("usage: mmu_lockstep --rtl DIR\n", stderr);
        return STATUS_INPUT;
    }
    bool reached[CHOSEN_SHAPES] = {false};
    bool any_reached = false;
    for (unsigned pass = 0; pass < COUNT_OF(clocks_of_pass); pass++) {
        bool all = !any_reached;
        for (unsigned number = 0; number < CHOSEN_SHAPES; number++) {
            Error error;
            unsetenv(REACHED_VARIABLE);
            if ((all || reached[number]) && !run_shape(words[2], number, pass, &error)) {
                fprintf(stderr, "shape %u: %s\n", number, error.message);
                return (int)error.status;
            }
            reached[number] |= getenv(REACHED_VARIABLE) != NULL;
            any_reached |= reached[number];
        }
    }
    return STATUS_DONE;
}
