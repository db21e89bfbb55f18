/* What a design comes to, once its policies are looked up. */
#pragma once

#include "model/design/config.h"
#include "model/mmu/config.h"

/* Refuses a design that cannot be built, and names the limit. */
bool machine_config_check(const MachineConfig *config, Error *error);

/* The fewest pages among which the design seeks the farthest next use, on a trace with no events:
 * UINT32_MAX if it never does, and 0 if that is not known. */
uint32_t machine_fewest_candidates(const MachineConfig *config);

/* The hardware that the design implies. */
bool machine_config_hardware(const MachineConfig *config, MmuConfig *hardware, Error *error);
