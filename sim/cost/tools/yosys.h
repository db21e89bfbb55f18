/* Runs Yosys on a block, or finds the result in the cache. */
#pragma once

#include "sim/cost/tools/block.h"
#include "sim/cost/tools/facts.h"
#include "sim/cost/tools/flow.h"

typedef struct {
    const char *shelf;
    const char *script;      /* sees one flat module, named `block` */
    const Flow *flow;        /* for a script that reads cells.lib; else NULL */
    FactFinder read_results; /* its context is `flow` */
} YosysJob;

bool yosys_fetch(const Block *block, const YosysJob *job, Facts *facts, Error *error);
