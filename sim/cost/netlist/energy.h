/* From counts of changes to energy, by the library's tables. A change of a net costs C V^2 / 2,
 * where C is the pins on it, and the mean of its driver's rise and fall tables at that load and
 * slew. */
#pragma once

#include "sim/cost/netlist/netlist.h"

/* In pJ. */
typedef struct {
    double clock_load;     /* charging the clock pins of flops and clock gates */
    double clock_internal; /* inside them, on each edge */
    double inputs;         /* charging the pins on the block's other inputs */
    double switching;      /* charging the pins on each cell's output */
    double internal;       /* inside the cells, clock pins aside */
} Energy;

/* `toggles` has a count for each net; the clock's is taken to be twice `clocks`. */
Energy energy_of(const Netlist *netlist, const Liberty *liberty, const uint64_t *toggles,
                 uint64_t clocks);

static inline double energy_of_clock(Energy energy) {
    return energy.clock_load + energy.clock_internal;
}

static inline double energy_total(Energy energy) {
    return energy_of_clock(energy) + energy.inputs + energy.switching + energy.internal;
}
