/* A block placed and routed by qflow, to show what the other figures leave out. */
#pragma once

#include "sim/cost/tools/block.h"
#include "sim/cost/tools/flow.h"

/* The area is that of the rows of cells, and the delay is as synthesized_delay's with each
 * wire's capacitance. Refuses a block that is too large. The cells must be OSU's. Resistance and
 * the clock's wires are still left out. */
bool route_measure(const Flow *flow, const Block *block, double *area_um2, double *delay_ns,
                   Error *error);
