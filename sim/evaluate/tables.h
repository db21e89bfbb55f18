/* How the results of `faults`, `run` and `cosim` are laid out. */
#pragma once

#include "sim/evaluate/steps.h"
#include "sim/sweep/job.h"

/* All but the results may be empty. */
typedef struct {
    Results results, processes, intervals;
    struct {
        TopPage *items;
        size_t count, capacity;
    } top_pages;
    Rows curves; /* of FaultCurve */
    Steps steps;
} Findings;

void tables_print(const OutputSettings *output, const Findings *findings);
