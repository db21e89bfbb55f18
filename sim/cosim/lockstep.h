/* The RTL, clocked beside the cycle model and compared with it on every clock. */
#pragma once

#include "model/machine/design_check.h"
#include "model/mmu/observer.h"
#include "sim/cosim/wave_request.h"
#include "sim/output/result.h"

typedef struct {
    Simulator sim;
    const char *rtl;
    WaveSettings waves;
} LockstepSettings;

extern const FieldTable lockstep_options;

typedef struct Lockstep Lockstep;

/* Builds the RTL of a design, or finds it in the cache. Where a command has several designs,
 * `position` of `design_count` keeps their waveforms apart. */
Lockstep *lockstep_create(const LockstepSettings *settings, const MachineConfig *design,
                          size_t position, size_t design_count, Error *error);

const MmuObserver *lockstep_observer(Lockstep *lockstep);

/* Compares the last clocks, closes the waveform, and adds cycles_compared and mismatches. */
bool lockstep_finish(Lockstep *lockstep, Result *result, Error *error);
void lockstep_destroy(Lockstep *lockstep);
