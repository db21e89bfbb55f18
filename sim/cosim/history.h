/* The recent past of an RTL run: enough to play it again into a waveform after a mismatch, at
 * little cost until then. */
#pragma once

#include "sim/cosim/rtl_mmu.h"

enum { HISTORY_CYCLES = 256 };

typedef struct History History;

/* `rtl` must not have been clocked since it was created. */
History *history_create(RtlMmu *rtl);
void history_destroy(History *history);

/* Call before each clock. Cycles count from 1. Records may run ahead of the RTL, if it has caught
 * up at each multiple of HISTORY_CYCLES; history_end_at then says how far it came. */
void history_record(History *history, uint64_t cycle, uint64_t reference, const MmuInputs *inputs);
void history_end_at(History *history, uint64_t cycle);

typedef struct {
    uint64_t reference;
    MmuInputs inputs;
} PastClock;

/* Those after it follow, up to a multiple of HISTORY_CYCLES. */
const PastClock *history_at(const History *history, uint64_t cycle);

/* Turns the RTL back, starts a waveform, and clocks it through the last HISTORY_CYCLES cycles, or
 * all if there were fewer. The last is marked as the mismatch. The caller ends the waveform. */
bool history_replay(History *history, uint64_t *first_cycle, Error *error);
