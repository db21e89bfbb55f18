/* A block in library cells, from Yosys. */
#pragma once

#include "sim/cost/netlist/netlist.h"
#include "sim/cost/tools/yosys.h"

/* Gives the facts flops, area_um2 and leakage_nw and, where one is NaN, a cell to blame. */
bool synthesize(const Flow *flow, const Block *block, Facts *mapped, Error *error);

/* How far, as a fraction, the area may move with a change to the RTL that changes no logic. */
double synthesis_noise(const Flow *flow, const Facts *mapped);
#define SMALL_BLOCK_NOISE 0.1

Netlist *synthesized_netlist(const Flow *flow, const Facts *mapped, Error *error);
