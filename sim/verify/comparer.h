/* Holds the RTL of one configuration to the model, and says what the MMU was doing when they part.
 */
#pragma once

#include "sim/cosim/exercised.h"
#include "sim/cosim/history.h"

/* Set the first two members, and call comparer_restart. */
typedef struct {
    const MmuConfig *config;
    RtlMmuOptions build;
    RtlMmu *rtl;
    History *history; /* if the build has waves */
    Exercised exercised;
    uint64_t all_cycles;
    uint64_t cycle, responses;       /* since the restart */
    uint64_t fence_cycle, pte_cycle; /* of the last of each; 0 before the first */
    MmuInputs at_fence;
    uint64_t pte, pte_level;
} Comparer;

/* With RTL that has just been powered on and reset, and so is in step with a new Mmu. */
bool comparer_restart(Comparer *comparer, Error *error);
void comparer_release(Comparer *comparer);

/* The hook of an MmuObserver whose context is a Comparer. */
bool comparer_clock(void *context, const Mmu *mmu, const MmuInputs *inputs,
                    const MmuOutputs *outputs, uint64_t reference, Error *error);

/* For a build with waves: writes the cycles that led to a failure, and their layout. */
bool comparer_write_wave(Comparer *comparer, const char *path, WaveFormat format, Error *error);
