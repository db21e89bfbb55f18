/* Inside the cycle model: its modules, and the wires between them on one clock. For the port and
 * for energy measurement; everything else needs only mmu.h. */
#pragma once

#include "model/mmu/control.h"
#include "model/mmu/mmu.h"
#include "model/mmu/paging_mode.h"
#include "model/mmu/request_hold.h"
#include "model/mmu/tracker.h"
#include "model/mmu/walker.h"
#include "model/workload/reference.h"

/* Arrays by UnitId leave UNIT_TRACKER empty. */
struct Mmu {
    MmuConfig config;
    uint64_t serial; /* tells it from an earlier one at the same address */
    Control control;
    RequestHold hold;
    unsigned level_count;
    UnitId asked[2][MAX_TLB_LEVELS]; /* the TLB that each level asks: for data, and for a fetch */
    bool searched_huge;
    unsigned present; /* a bit for each TLB */
    Tlb tlbs[UNIT_COUNT];
    TlbStamps stamps[UNIT_COUNT];
    Walker walker;
    WalkCaches walk_caches;
    Tracker tracker;
};

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): in the order of the RTL */
typedef struct {
    bool killed;
    ModeOutputs mode;

    /* rtl/key_select.v */
    bool probing;
    Key key;
    bool canonical; /* the key's address */
    TagFence fence;
    Intent intent;

    /* rtl/tlb_level.v */
    const UnitId *asked;
    UnitId chosen[MAX_TLB_LEVELS]; /* that TLB, or the array for huge pages beside it */
    TlbLookup lookups[MAX_TLB_LEVELS];
    unsigned hit, full; /* a bit for each level */
    unsigned looked_up; /* the levels whose lookup still holds */
    bool victim_valid;
    uint32_t victim;
    uint32_t clocks; /* that mmu_step took */
    LeavingStamp leaving[UNIT_COUNT];
    TlbStampsInputs stamps[UNIT_COUNT];

    bool stamp_pending; /* one is on its way to memory, or a touch is stalled */
    bool at_rest;       /* none is, and no miss or fence is in progress */
    Leaf leaf;          /* the entry that is being checked, or installed in the first level */
    bool spans_frames;

    /* rtl/walk_stage.v */
    bool walk_cache_hit;
    Pointer cached;
    bool walk_reply;
    WalkStep step;

    ControlOutputs control;
    bool translated;
    bool filled;          /* the last level takes a new entry */
    bool tracker_is_used; /* or else its wires are stale */
    TrackerInputs tracker;
    TrackerOutputs tracked;
    MmuOutputs outputs;
} MmuWires;

static inline LeavingStamp mmu_leaving_stamp(const Mmu *mmu, UnitId id) {
    return tlb_stamps_leaving(&mmu->stamps[id], &mmu->tlbs[id], &mmu->config);
}

/* The overflow_o pin. */
unsigned mmu_overflow(const Mmu *mmu);

bool mmu_has_leaving_stamp(const Mmu *mmu);

static inline bool mmu_stamp_pending(const Mmu *mmu) {
    return tracker_is_busy(&mmu->tracker) ||
           (tracker_stamps_in_tlb(&mmu->config) && mmu_has_leaving_stamp(mmu));
}

/* The second level is still reading its sets for a fence. */
static inline bool mmu_is_fencing(const Mmu *mmu) {
    return mmu->tlbs[UNIT_L2TLB].sram.fencing;
}

/* The busy_o pin. It depends on no input. */
static inline bool mmu_is_busy(const Mmu *mmu) {
    return !control_is_idle(mmu->control) || mmu_is_fencing(mmu) || mmu_stamp_pending(mmu);
}

/* rtl/memory_port.v: stamps use it between requests, and while a fill waits for them. */
static inline bool mmu_is_stamping(const Mmu *mmu) {
    return mmu->tracker.writer.full && mmu->control.level == 0 &&
           (mmu->control.phase == PHASE_LOOKUP || mmu->control.phase == PHASE_FILL);
}

/* The list uses it whenever the walker does not, and holds up nothing else. */
static inline bool mmu_is_linking(const Mmu *mmu) {
    const ListTracker *list = &mmu->tracker.list;
    return list_tracker_may_use_memory(list, mmu->control.phase == PHASE_WALK) &&
           list_tracker_wanted(list).enable;
}

static inline bool mmu_walker_has_port(const Mmu *mmu) {
    return mmu->control.phase == PHASE_WALK && !mmu->tracker.list.begun;
}

/* The mem_valid_o pin. It depends on no input. */
static inline bool mmu_wants_memory(const Mmu *mmu) {
    return mmu_walker_has_port(mmu) || mmu_is_stamping(mmu) || mmu_is_linking(mmu);
}

/* What the memory port shows, so that a driver can reply on the same clock. */
static inline StageRequest mmu_memory_request(const Mmu *mmu, const MmuInputs *in) {
    if (mmu_walker_has_port(mmu)) {
        MmuInputs copy;
        in = request_hold_pins(&mmu->hold, in, &copy);
        return walker_request(&mmu->walker, in->req_vaddr, (uint16_t)in->satp_asid,
                              in->req_kind == ACCESS_STORE);
    }
    if (mmu_is_linking(mmu)) {
        return link_request(&mmu->config, list_tracker_wanted(&mmu->tracker.list));
    }
    return mmu_is_stamping(mmu) ? stamp_writer_request(&mmu->tracker.writer, &mmu->config)
                                : (StageRequest){0};
}

/* rtl/walk_stage.v, on the edge of a reply. Nothing else changes on one that descends. */
static inline void mmu_advance_walk(Mmu *mmu, Key key, const WalkStep *step, StageReply reply,
                                    bool abandon) {
    walker_advance(&mmu->walker, step, reply);
    if (step->descend && !abandon && mmu->walk_caches.present != 0) {
        walk_caches_write(&mmu->walk_caches, key, step->pointer);
    }
}

/* The pins that come from the tracker. */
static inline void mmu_report_tracker(const Mmu *mmu, const TrackerOutputs *tracked,
                                      MmuOutputs *out) {
    out->frame_touch = tracked->touch;
    out->frame = tracked->frame;
    out->sram_enable = tracked->sram.enable;
    out->sram_write = tracked->sram.write;
    out->sram_address = tracked->sram.address;
    out->sram_wdata = tracked->sram.wdata;
    out->sram_rdata = mmu->tracker.sram_was_read ? mmu->tracker.sram.rdata : 0;
}

/* mmu_clock in its two halves. */
void mmu_evaluate(const Mmu *mmu, const MmuInputs *inputs, MmuWires *wires);
void mmu_commit(Mmu *mmu, const MmuInputs *inputs, const MmuWires *wires);

/* The wires into a TLB's unit, after mmu_evaluate. */
UnitInputs mmu_unit_inputs(const Mmu *mmu, const MmuInputs *inputs, const MmuWires *wires,
                           UnitId id);

/* The same clock when nobody observes it: idle modules are left out, a TLB's search or lookup takes
 * all its clocks at once, and of the outputs only those of the register port are set. No unit may
 * have overflowed when a request starts, and no fence or kill may come during one, nor Bare be its
 * mode. Keep `wires` from step to step, and call mmu_decode whenever an input has changed, other
 * than those of the memory port. */
void mmu_decode(const Mmu *mmu, const MmuInputs *inputs, MmuWires *wires);
void mmu_step(Mmu *mmu, const MmuInputs *inputs, MmuWires *wires);
