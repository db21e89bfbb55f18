/* Random traffic through the model and the RTL in lockstep, over many configurations. Exits with 1
 * at the first mismatch. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/base/text.h"
#include "sim/cosim/rtl_mmu.h"
#include "sim/verify/shapes.h"
#include "sim/verify/traffic.h"

static const char usage[] =
    "usage: stress [--rtl DIR] [--seed N] [--cycles N] [--first N] [--shapes N] [--coverage DIR]\n"
    "Runs --cycles clocks on each of --shapes configurations, from number --first on.\n"
    "--coverage writes a file of Verilator's line coverage for each.";

enum { OPTIMISED_FROM_CYCLES = 1000000 };

typedef struct {
    const char *rtl, *coverage;
    uint64_t seed, cycles, first, shapes;
} Options;

static bool read_option(const char *name, const char *value, Options *options) {
    const struct {
        const char *name;
        const char **text;
        uint64_t *count;
    } table[] = {
        {"--rtl", &options->rtl, NULL},     {"--coverage", &options->coverage, NULL},
        {"--seed", NULL, &options->seed},   {"--cycles", NULL, &options->cycles},
        {"--first", NULL, &options->first}, {"--shapes", NULL, &options->shapes},
    };
    for (size_t i = 0; value != NULL && i < COUNT_OF(table); i++) {
        if (strcmp(name, table[i].name) == 0) {
            if (table[i].text == NULL) {
                return text_to_count(value, table[i].count);
            }
            *table[i].text = value;
            return true;
        }
    }
    return false;
}

static bool run_shape(const Options *options, unsigned number, TrafficCounts *counts,
                      Error *error) {
    Shape shape = shape_numbered(number);
    MmuConfig config = shape_config(&shape);
    char name[512];
    shape_describe(&shape, name, sizeof name);
    printf("%3u  %s\n", number, name);
    fflush(stdout);

    RtlMmuOptions build = {
        .rtl_directory = options->rtl,
        .seed = 1 + (int)(options->seed % INT32_MAX),
        .coverage = options->coverage != NULL ? COVERAGE_LINE : COVERAGE_NONE,
        .quick_build = options->cycles < OPTIMISED_FROM_CYCLES,
    };
    RtlMmu *rtl = rtl_mmu_create(&config, &build, error);
    if (rtl == NULL) {
        return false;
    }
    MmuObserver comparer = traffic_comparer(rtl);
    uint64_t before = counts->clocks;
    bool passed =
        traffic_run(&config, options->seed + number, options->cycles, &comparer, counts, error);
    if (!passed) {
        error_prefix(error, "clock %" PRIu64, counts->clocks - before);
    } else if (options->coverage != NULL) {
        char *path = text_format("%s/%u.dat", options->coverage, number);
        passed = rtl_model_write_coverage(rtl_mmu_model(rtl), path, error);
        free(path);
    }
    rtl_mmu_destroy(rtl);
    return passed;
}

static void report(const Options *options, const TrafficCounts *counts) {
    uint64_t fences_in_misses = 0;
    for (MmuState state = STATE_L2_LOOKUP; state <= STATE_FILL; state++) {
        fences_in_misses += counts->fences[state];
    }
    printf("%" PRIu64 " lockstep cycles over %" PRIu64 " configurations, 0 mismatches\n",
           counts->clocks, options->shapes);
    printf("checked against the specification: %" PRIu64 " translations, %" PRIu64
           " page faults, %" PRIu64 " access faults\n",
           counts->judged[FAULT_NONE], counts->judged[FAULT_PAGE], counts->judged[FAULT_ACCESS]);
    printf("%" PRIu64 " fences in mid-miss, %" PRIu64 " resets in mid-walk, %" PRIu64
           " A/D conflicts, %" PRIu64 " register accesses\n",
           fences_in_misses, counts->resets_in_walks, counts->conflicts, counts->register_accesses);
}

int main(int count, char **words) {
    Options options = {.seed = 1, .cycles = 100000, .shapes = CORE_SHAPES};
    for (int i = 1; i < count; i += 2) {
        if (!read_option(words[i], words[i + 1], &options)) {
            fprintf(stderr, "%s\n", usage);
            return STATUS_INPUT;
        }
    }
    TrafficCounts counts = {0};
    Error error;
    for (uint64_t i = 0; i < options.shapes; i++) {
        if (!run_shape(&options, (unsigned)(options.first + i), &counts, &error)) {
            fprintf(stderr, "stress: %s\n", error.message);
            return (int)error.status;
        }
    }
    report(&options, &counts);
    return STATUS_DONE;
}
