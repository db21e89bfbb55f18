/* The energy that a support causes outside its own hardware: in the core, and in memory. */
#pragma once

#include "sim/cost/tools/flow.h"

/* Adds the total and its parts to a result that has its prices: from the result's own counts or, if
 * it has none, from a run of the workload. */
bool total_energy_report(const Flow *flow, const MachineConfig *design, const Workload *workload,
                         Result *result, Error *error);
