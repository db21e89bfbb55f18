/* The fast paths of an observed port: the commonest clocks, without the wires that they leave idle.
 * The observer still sees each one. tests/mmu/test_skipping.c holds their pins and state to those
 * of the plain twin, clock by clock. */
#include "model/mmu/port/internal.h"

static bool sram_is_idle(const Mmu *mmu) {
    const TlbSram *behind = &mmu->tlbs[UNIT_L2TLB].sram;
    return !behind->fencing && !behind->second && behind->wait == 0;
}

/* Nothing is left for the next clock to finish or to handle. */
static bool is_quiet(const Port *port) {
    bool can_overflow = port->renormalises || port->logged != NULL;
    return sram_is_idle(port->mmu) && !mmu_is_busy(port->mmu) &&
           !(can_overflow && mmu_overflow(port->mmu) != 0);
}

__attribute__((noinline)) static void clock_with_sram(Port *port, MmuOutputs *out) {
    Mmu *mmu = port->mmu;
    TrackerInputs inputs = {.translated = true, .paddr = out->resp_paddr};
    TrackerOutputs tracked = tracker_outputs(&mmu->tracker, &mmu->config, &inputs);
    mmu_report_tracker(mmu, &tracked, out);
    drive_observer(port, out);
    tracker_clock(&mmu->tracker, &mmu->config, &inputs, &tracked);
}

/* `out` keeps the pins that every hit has in common. */
static inline void clock_hit(Port *port, const Hint *hint, MmuOutputs *out) {
    Mmu *mmu = port->mmu;
    const Tlb *tlb = &mmu->tlbs[hint->tlb];
    Leaf leaf = tlb->leaves[tlb_entry_at(tlb, hint->place.set, hint->place.index)];
    out->resp_paddr = leaf_paddr(leaf, port->pins.req_vaddr);
    out->resp_level = mmu->config.core.reports_cause ? leaf.level : 0;
    out->way = hint->place.index;
    if (mmu->tracker.unit != NULL) {
        out->frame = hint->frame.index;
        drive_observer(port, out);
        tracker_touch_unit(&mmu->tracker, &mmu->config, hint->frame.index);
    } else if (mmu->config.tracker.kind != NULL) {
        clock_with_sram(port, out);
    } else {
        drive_observer(port, out);
    }
    tlb->unit->config.kind->touch(tlb->unit, hint->place.set, hint->place.index);
}

size_t observed_hits(Port *port, const Reference *references, const uint64_t *vaddrs, size_t count,
                     uint64_t first) {
    const MmuConfig *config = &port->mmu->config;
    Store store = config->tracker.store;
    if ((store != STORE_CHIP && store != STORE_SRAM) || !is_quiet(port)) {
        return 0; /* the other stores use the memory port */
    }
    bool stays_quiet = store == STORE_CHIP && !port->renormalises;
    MmuOutputs out = {
        .resp_valid = true, .tlb_hit = true, .frame_touch = config->tracker.kind != NULL};
    size_t done = 0;
    port->pins.req_valid = true;
    for (; done < count && (stays_quiet || is_quiet(port)); done++) {
        const Hint *hint = hints_find(&port->hints, references[done]);
        if (hint == NULL) {
            break;
        }
        port->reference = first + done;
        port->pins.req_vaddr = vaddrs[done];
        port->pins.req_kind = reference_kind(references[done]);
        clock_hit(port, hint, &out);
    }
    port->pins.req_valid = false;
    port->counters.cycles[CYCLES_LOOKUP] += done;
    drive_to_rest(port);
    return done;
}

bool observed_is_still(const Port *port) {
    const Mmu *mmu = port->mmu;
    const Tracker *tracker = &mmu->tracker;
    bool writer_takes = !tracker->writer.full && mmu_stamp_pending(mmu);
    return sram_is_idle(mmu) && !writer_takes && !tracker_is_working(tracker) &&
           !touch_stage_is_full(tracker->stage) && !tracker->sram_was_read;
}
