/* Turns what a machine counted into its statistics, by the rules of docs/model.md. */
#pragma once

#include "model/machine/driver.h"

MachineStats accounting_close(Machine *machine);
