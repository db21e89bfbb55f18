/* Runs the default tests' random traffic on RTL that counts its lines and toggles. For
 * configuration N it writes the counts after the first reset to DIR/N.reset, and those at the end
 * to DIR/N.end. */
#include <stdio.h>
#include <stdlib.h>

#include "model/base/text.h"
#include "sim/system/parallel.h"
#include "sim/verify/comparer.h"
#include "sim/verify/shapes.h"
#include "sim/verify/traffic.h"
#include "tests/verify/support/default_run.h"

static bool write_counts(const Comparer *comparer, const char *directory, size_t number,
                         const char *when, Error *error) {
    return rtl_model_write_coverage(rtl_mmu_model(comparer->rtl),
                                    text_keep("%s/%zu.%s", directory, number, when), error);
}

/* The flops start at zero, so that what they held at power-on counts for nothing. */
static bool run_shape(void *directory, size_t number, Error *error) {
    Shape shape = shape_numbered((unsigned)number);
    MmuConfig config = shape_config(&shape);
    Comparer comparer = {&config, .build = {.coverage = COVERAGE_ALL, .quick_build = true}};
    bool passed =
        comparer_restart(&comparer, error) &&
        write_counts(&comparer, directory, number, "reset", error) &&
        traffic_run(&config, DEFAULT_RUN_SEED + number, DEFAULT_RUN_CYCLES,
                    &(MmuObserver){comparer_clock, &comparer}, &(TrafficCounts){0}, error) &&
        write_counts(&comparer, directory, number, "end", error);
    comparer_release(&comparer);
    if (!passed) {
        error_prefix(error, "configuration %zu", number);
    }
    return passed;
}

int main(int count, char **words) {
    uint64_t jobs = 0;
    if (count != 3 || !text_to_count(words[1], &jobs) || jobs == 0) {
        fputs("usage: coverage JOBS DIR\n", stderr);
        return STATUS_INPUT;
    }
    Error error;
    if (!parallel_run((unsigned)jobs, CHOSEN_SHAPES, run_shape, words[2], &error)) {
        fprintf(stderr, "coverage: %s\n", error.message);
        return (int)error.status;
    }
    return STATUS_DONE;
}
