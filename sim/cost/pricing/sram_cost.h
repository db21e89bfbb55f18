/* The SRAMs of a block: their macros, and the logic that joins their banks. An idle macro takes
 * no energy. Wires between macros, and set-up times, are left out. */
#pragma once

#include "sim/cost/tools/synthesis.h"

/* Of all the memories of one kind. The time and energy are those of one access to one of them. */
typedef struct {
    double bits;
    Macro macros;
    double glue_area, glue_leakage;
} SramCost;

/* Zeros if there are none. */
bool sram_cost(const Flow *flow, const BlockMemory *memory, SramCost *cost, Error *error);

/* Adds them to the figures of the logic around them, but for the delay. */
void sram_add(const Flow *flow, const SramCost *cost, double accesses_per_clock, Figures *figures);
