/* The default tests' run of `verify`, in the order that catches a mutant soonest: the start of each
 * configuration's traffic, and then more of it, with the directed cases, on those in which the
 * changed code ran. So whatever this catches, `make test` does. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/base/text.h"
#include "sim/verify/shapes.h"
#include "sim/verify/verify.h"
#include "tests/mutate/support/mutants.h"
#include "tests/verify/support/default_run.h"

static const VerifySettings passes[] = {
    {.only = "random_traffic", .cycles = DEFAULT_RUN_CYCLES / 100},
    {.cycles = DEFAULT_RUN_CYCLES / 20},
    {.only = "random_traffic", .cycles = DEFAULT_RUN_CYCLES / 4},
};

static bool run_shape(VerifySettings settings, const char *directory, unsigned shape,
                      Error *error) {
    settings.rtl = directory;
    settings.configurations = text_keep("%u", shape);
    settings.seed = DEFAULT_RUN_SEED;
    settings.unit_sizes = (const char *[]){NULL};
    return verify_quietly(&settings, error);
}

int main(int count, char **words) {
    if (count != 3 || strcmp(words[1], "--rtl") != 0) {
        fputs("usage: mmu_lockstep --rtl DIR\n", stderr);
        return STATUS_INPUT;
    }
    bool reached[CHOSEN_SHAPES] = {false};
    bool any_reached = false;
    for (unsigned pass = 0; pass < COUNT_OF(passes); pass++) {
        bool all = !any_reached;
        for (unsigned shape = 0; shape < CHOSEN_SHAPES; shape++) {
            Error error;
            unsetenv(REACHED_VARIABLE);
            if ((all || reached[shape]) && !run_shape(passes[pass], words[2], shape, &error)) {
                fprintf(stderr, "pass %u, configuration %u: %s\n", pass, shape, error.message);
                return (int)error.status;
            }
            reached[shape] |= getenv(REACHED_VARIABLE) != NULL;
            any_reached |= reached[shape];
        }
    }
    return STATUS_DONE;
}
