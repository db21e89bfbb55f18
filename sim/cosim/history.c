#include "sim/cosim/history.h"

#include <stdlib.h>
#include <string.h>

#include "model/base/alloc.h"

/* A snapshot is taken every HISTORY_CYCLES, into each slot in turn. The older of the two is thus
 * far enough back, and the ring holds every input since. */
enum { RING_CYCLES = 2 * HISTORY_CYCLES };

struct History {
    RtlMmu *rtl;
    void *state, *snapshots[2];
    size_t state_size;
    uint64_t cycles;
    PastClock ring[RING_CYCLES];
};

History *history_create(RtlMmu *rtl) {
    History *history = NEW(History);
    history->rtl = rtl;
    history->state = rtl_model_state(rtl_mmu_model(rtl), &history->state_size);
    history->snapshots[0] = alloc_zeroed(history->state_size, 1);
    history->snapshots[1] = alloc_zeroed(history->state_size, 1);
    return history;
}

void history_destroy(History *history) {
    if (history != NULL) {
        free(history->snapshots[0]);
        free(history->snapshots[1]);
        free(history);
    }
}

void history_record(History *history, uint64_t cycle, uint64_t reference, const MmuInputs *inputs) {
    size_t slot = (cycle - 1) % RING_CYCLES;
    if (slot % HISTORY_CYCLES == 0) {
        memcpy(history->snapshots[slot / HISTORY_CYCLES], history->state, history->state_size);
    }
    history->ring[slot].reference = reference;
    history->ring[slot].inputs = *inputs;
    history->cycles = cycle;
}

const PastClock *history_at(const History *history, uint64_t cycle) {
    return &history->ring[(cycle - 1) % RING_CYCLES];
}

void history_end_at(History *history, uint64_t cycle) {
    history->cycles = cycle;
}

bool history_replay(History *history, uint64_t *first_cycle, Error *error) {
    RtlModel *model = rtl_mmu_model(history->rtl);
    uint64_t last = history->cycles;
    *first_cycle = last > HISTORY_CYCLES ? last - HISTORY_CYCLES + 1 : 1;
    /* One cycle more than is shown: SystemC's signals are no part of a snapshot, and need it. */
    uint64_t block = *first_cycle > 1 ? (*first_cycle - 2) / HISTORY_CYCLES : 0;
    memcpy(history->state, history->snapshots[block % 2], history->state_size);

    for (uint64_t cycle = block * HISTORY_CYCLES + 1; cycle <= last; cycle++) {
        size_t slot = (cycle - 1) % RING_CYCLES;
        if (cycle == *first_cycle && !rtl_model_start_wave(model, cycle, error)) {
            return false;
        }
        rtl_mmu_label(history->rtl, cycle, history->ring[slot].reference, cycle == last);
        /* If the RTL stopped itself, it does so again on the last cycle. */
        if (!rtl_mmu_clock(history->rtl, &history->ring[slot].inputs, NULL, error) &&
            cycle < last) {
            return false;
        }
    }
    return true;
}
