#include "model/mmu/mmu.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "model/base/alloc.h"
#include "model/mmu/wires.h"

static uint32_t stamped_entries(const MmuConfig *config, UnitId id) {
    bool stamped = tracker_stamps_in_tlb(config) && tlb_places[id].level == 0;
    return stamped ? config->tlbs[id].entries : 0;
}

static void place_tlb(Mmu *mmu, UnitId id) {
    const TlbPlace *place = &tlb_places[id];
    mmu->present |= 1U << id;
    if (id >= PIN_UNIT_COUNT) {
        return;
    }
    mmu->level_count = place->level + 1;
    for (unsigned fetch = place->fetches_only; fetch <= 1; fetch++) {
        UnitId *asked = &mmu->asked[fetch][place->level];
        *asked = *asked < FIRST_TLB ? id : *asked;
    }
}

Mmu *mmu_create(const MmuConfig *config) {
    static atomic_uint_fast64_t created;
    Mmu *mmu = NEW(Mmu);
    mmu->serial = ++created;
    mmu->config = *config;
    for (UnitId id = FIRST_TLB; id < UNIT_COUNT; id++) {
        tlb_init(&mmu->tlbs[id], config, id);
        tlb_stamps_init(&mmu->stamps[id], stamped_entries(config, id), config->tracker.bits);
        if (config->tlbs[id].entries > 0) {
            place_tlb(mmu, id);
        }
    }
    walk_caches_init(&mmu->walk_caches, config);
    tracker_init(&mmu->tracker, config);
    return mmu;
}

void mmu_destroy(Mmu *mmu) {
    if (mmu == NULL) {
        return;
    }
    for (UnitId id = FIRST_TLB; id < UNIT_COUNT; id++) {
        tlb_release(&mmu->tlbs[id]);
        tlb_stamps_release(&mmu->stamps[id]);
    }
    walk_caches_release(&mmu->walk_caches);
    tracker_release(&mmu->tracker);
    free(mmu);
}

void mmu_reset(Mmu *mmu) {
    mmu->control = (Control){0};
    mmu->hold = (RequestHold){0};
    for (UnitId id = FIRST_TLB; id < UNIT_COUNT; id++) {
        tlb_reset(&mmu->tlbs[id]);
        tlb_stamps_reset(&mmu->stamps[id]);
    }
    walk_caches_reset(&mmu->walk_caches);
    tracker_reset(&mmu->tracker, &mmu->config);
}

void mmu_outputs(const Mmu *mmu, const MmuInputs *inputs, MmuOutputs *outputs) {
    MmuWires wires;
    mmu_evaluate(mmu, inputs, &wires);
    *outputs = wires.outputs;
}

void mmu_clock(Mmu *mmu, const MmuInputs *inputs) {
    MmuWires wires;
    mmu_evaluate(mmu, inputs, &wires);
    mmu_commit(mmu, inputs, &wires);
}

uint64_t mmu_state_bits(const MmuConfig *config, UnitId id) {
    if (id == UNIT_TRACKER) {
        uint32_t entries = 0;
        for (UnitId tlb = FIRST_TLB; tlb < UNIT_COUNT; tlb++) {
            entries += stamped_entries(config, tlb);
        }
        return tracker_state_bits(config) + tlb_stamps_state_bits(entries, config->tracker.bits);
    }
    const TlbConfig *tlb = &config->tlbs[id];
    return tlb->entries == 0 || tlb->optimal ? 0 : unit_state_bits(&tlb->unit);
}

void mmu_lay_out(const Mmu *mmu, UnitId id, StateLayout *layout) {
    if (id != UNIT_TRACKER) {
        if (mmu->tlbs[id].unit != NULL) {
            unit_lay_out(mmu->tlbs[id].unit, layout);
        }
        return;
    }
    tracker_lay_out(&mmu->tracker, &mmu->config, layout);
    for (UnitId tlb = FIRST_TLB; tlb < UNIT_COUNT; tlb++) {
        if (mmu->stamps[tlb].entry_count > 0) {
            layout->owner = tlb_places[tlb].name;
            tlb_stamps_lay_out(&mmu->stamps[tlb], layout);
        }
    }
}

void mmu_pack_state(const Mmu *mmu, UnitId id, uint32_t *words) {
    StateLayout layout;
    layout.count = 0;
    mmu_lay_out(mmu, id, &layout);
    state_pack(&layout, words);
}

uint64_t mmu_toggles(const Mmu *mmu, UnitId id) {
    const Unit *unit = mmu_unit(mmu, id);
    if (unit != NULL) {
        return unit->toggles;
    }
    if (id != UNIT_TRACKER) {
        return 0;
    }
    const Tracker *tracker = &mmu->tracker;
    uint64_t toggles = tracker->writer.toggles + tracker->stamps.toggles + tracker->log.toggles +
                       tracker->sram.toggles + tracker->list.list.toggles +
                       tracker->list.queue.toggles;
    for (UnitId tlb = FIRST_TLB; tlb < UNIT_COUNT; tlb++) {
        toggles += mmu->stamps[tlb].toggles;
    }
    return toggles;
}

const Unit *mmu_unit(const Mmu *mmu, UnitId id) {
    return id == UNIT_TRACKER ? mmu->tracker.unit : mmu->tlbs[id].unit;
}
