/* The wiring of rtl/mmu.v: what each module sees on a clock, and the edge that ends it. */
#include "model/mmu/wires.h"

#include "model/mmu/fault_cause.h"

#include <string.h>

/* mmu_step passes constants for these, so the compiler leaves out what a phase does not need. */
typedef struct {
    Control now;
    bool observed; /* every wire is worked out, and every module clocked */
} Clock;

static inline bool can_be_fenced(Clock clock) {
    return clock.observed || control_is_idle(clock.now);
}

unsigned mmu_overflow(const Mmu *mmu) {
    unsigned overflow = (unsigned)tracker_overflow(&mmu->tracker, &mmu->config) << UNIT_TRACKER;
    for (unsigned tlbs = mmu->present; tlbs != 0; tlbs &= tlbs - 1) {
        const Unit *unit = mmu->tlbs[lowest_one(tlbs)].unit;
        overflow |= (unsigned)(unit != NULL && unit->overflow) << lowest_one(tlbs);
    }
    return overflow;
}

bool mmu_has_leaving_stamp(const Mmu *mmu) {
    bool leaving = false;
    for (UnitId id = FIRST_TLB; id < UNIT_COUNT; id++) {
        leaving = leaving || (mmu->stamps[id].entry_count > 0 && mmu_leaving_stamp(mmu, id).valid);
    }
    return leaving;
}

/* One comparator in each entry serves fences, probes and requests, in that order. */
void mmu_decode(const Mmu *mmu, const MmuInputs *in, MmuWires *w) {
    w->probing = in->reg_valid && mmu->config.tlb_probe && !in->reg_write &&
                 in->reg_unit == UNIT_TRACKER && in->reg_name == REGISTER_PROBE &&
                 !mmu_is_busy(mmu);
    uint64_t vaddr = in->req_vaddr;
    uint64_t asid = in->satp_asid;
    if (in->fence_valid) {
        vaddr = in->fence_vaddr;
        asid = in->fence_asid;
    } else if (w->probing) {
        vaddr = in->reg_wdata;
        asid = in->reg_index;
    }
    w->key = key_make(&mmu->config, vaddr, asid);
    w->canonical = vaddr_is_canonical(mmu->config.mode, vaddr);
    w->killed = request_is_killed(&mmu->config, in);
    w->mode = mmu->config.core.runtime_mode
                  ? paging_mode(mmu->config.mode, in->satp_mode, in->req_vaddr)
                  : (ModeOutputs){false, (uint8_t)mode_levels(mmu->config.mode), w->canonical};
    w->fence = (TagFence){in->fence_valid && (w->canonical || !in->fence_by_vaddr),
                          in->fence_by_vaddr, in->fence_by_asid};
    w->intent = (Intent){in->req_kind == ACCESS_STORE, in->req_kind == ACCESS_FETCH, in->user,
                         in->sum, in->mxr};
    w->asked = mmu->asked[w->intent.fetch];
    memcpy(w->chosen, w->asked, sizeof w->chosen);
    w->hit = w->full = w->looked_up = 0;
}

/* What comes up to `level` from the levels behind it, or from the walker. */
static inline Leaf next_leaf(const Mmu *mmu, const MmuWires *w, unsigned level) {
    unsigned behind = w->hit & ~(unsigned)low_mask(level + 1);
    return behind != 0 ? w->lookups[lowest_one(behind)].leaf
                       : walker_leaf(&mmu->walker, w->intent.store);
}

/* That leaf's size. A level that is being filled still shows its old leaf. */
static unsigned next_size(const Mmu *mmu, const MmuWires *w, unsigned level) {
    unsigned filling = (unsigned)(mmu->control.phase == PHASE_FILL) << mmu->control.level;
    unsigned behind = w->hit & ~filling & ~(unsigned)low_mask(level + 1);
    return behind != 0 ? w->lookups[lowest_one(behind)].leaf.level : mmu->walker.level;
}

/* A search keeps its array, though a fence changes the key and may remove the leaf. */
static void look_up_both(const Mmu *mmu, const MmuInputs *in, MmuWires *w, unsigned level,
                         bool search) {
    UnitId asked = w->asked[level];
    UnitId beside = (UnitId)(asked + HUGE_UNIT_OFFSET);
    unsigned size = next_size(mmu, w, level);
    TlbLookup *lookup = &w->lookups[level];
    w->chosen[level] = asked;
    tlb_lookup(&mmu->tlbs[asked], in->req_vaddr, w->key, size, search, lookup);
    if (search ? mmu->searched_huge : !lookup->hit) {
        TlbLookup huge;
        tlb_lookup(&mmu->tlbs[beside], in->req_vaddr, w->key, size, search, &huge);
        if (search || huge.hit || size != 0) {
            w->chosen[level] = beside;
            *lookup = huge;
        }
    }
}

/* From the last level up, since where a level would put a leaf can depend on its size. */
static inline void look_up(const Mmu *mmu, const MmuInputs *in, MmuWires *w, Clock clock) {
    bool on_the_way_down = !clock.observed && clock.now.phase == PHASE_LOOKUP;
    unsigned wanted = (1U << (on_the_way_down ? clock.now.level + 1U : mmu->level_count)) - 1;
    for (unsigned stale = wanted & ~w->looked_up; stale != 0;) {
        unsigned level = 31 - (unsigned)__builtin_clz(stale);
        unsigned bit = 1U << level;
        const Tlb *tlb = &mmu->tlbs[w->asked[level]];
        TlbLookup *lookup = &w->lookups[level];
        bool search = clock.now.phase == PHASE_EVICT && clock.now.level == level;
        if (tlb->has_huge_array) {
            look_up_both(mmu, in, w, level, search);
        } else {
            unsigned size = tlb->by_size ? next_size(mmu, w, level) : 0;
            tlb_lookup(tlb, in->req_vaddr, w->key, size, search, lookup);
        }
        w->hit = (w->hit & ~bit) | (unsigned)lookup->hit << level;
        w->full = (w->full & ~bit) | (unsigned)lookup->full << level;
        w->looked_up |= tlb->by_size || tlb->has_huge_array ? 0 : bit;
        stale &= ~bit;
    }
}

static inline void search(const Mmu *mmu, MmuWires *w, Clock clock) {
    const Tlb *tlb = &mmu->tlbs[w->chosen[clock.now.level]];
    uint32_t set = w->lookups[clock.now.level].set;
    if (clock.observed) {
        UnitOutputs answer =
            unit_outputs(tlb->unit, &(UnitInputs){.victim_request = true, .set = set});
        w->victim_valid = answer.victim_valid;
        w->victim = answer.victim;
    } else {
        w->victim_valid = true;
        w->victim = tlb_search(tlb, set, &w->clocks);
    }
}

static inline StageReply reply_on(const MmuInputs *in) {
    return (StageReply){.word = in->mem_rdata,
                        .fault = in->mem_error ? FAULT_ACCESS : FAULT_NONE,
                        .conflict = in->mem_conflict};
}

/* rtl/leaf_check.v */
static inline void check_leaf(const Mmu *mmu, const MmuInputs *in, MmuWires *w, Clock clock,
                              ControlInputs *control) {
    Leaf held = w->lookups[0].leaf;
    w->leaf = control_is_idle(clock.now) ? held : next_leaf(mmu, w, 0);
    w->spans_frames = tracker_leaf_spans_frames(&mmu->config, w->leaf);
    if (clock.observed && w->mode.bare) {
        w->leaf = (Leaf){.ppn = in->req_vaddr >> PAGE_SHIFT & low_mask(PPN_BITS)};
        w->spans_frames = tracker_stamps_in_tlb(&mmu->config);
    }
    control->allowed = permission_allows(w->leaf.flags, w->intent);
    control->needs_dirty = w->intent.store && !(w->leaf.flags & PTE_D);
    control->stamp_first = w->spans_frames && w->stamp_pending;
    control->stamp_moves = tracker_stamps_in_tlb(&mmu->config) && (w->hit & 1) &&
                           (held.ppn != w->leaf.ppn || held.level != w->leaf.level);
}

static inline void decide(const Mmu *mmu, const MmuInputs *in, MmuWires *w, Clock clock) {
    Phase phase = clock.now.phase;
    w->walk_reply = phase == PHASE_WALK && in->mem_ready && !mmu->tracker.list.begun;
    if (w->walk_reply) {
        w->step = walker_step(&mmu->walker, &mmu->config, w->intent, reply_on(in));
    }
    bool start = w->at_rest && in->req_valid && !in->reg_valid;
    bool done = w->walk_reply && w->step.done;
    bool needs_tlbs = phase == PHASE_WALK ? done : start || !control_is_idle(clock.now);
    if (clock.observed || needs_tlbs) {
        look_up(mmu, in, w, clock);
    }
    if (phase == PHASE_EVICT) {
        search(mmu, w, clock);
    }
    ControlInputs control = {
        .level_count = mmu->level_count,
        .start = start &&
                 (!clock.observed || mmu->config.core.overflow_freezes || mmu_overflow(mmu) == 0),
        .cancel = (can_be_fenced(clock) && in->fence_valid) || (clock.observed && w->killed),
        .bare = clock.observed && w->mode.bare,
        .fits = w->mode.fits,
        .ready = !clock.observed || tlb_sram_is_ready(&mmu->tlbs[UNIT_L2TLB].sram),
        .hit = w->hit,
        .full = w->full,
        .victim_valid = phase == PHASE_EVICT && w->victim_valid,
        .walk_reply = w->walk_reply,
        .walk_done = done,
        .walk_fault = w->walk_reply ? w->step.fault : FAULT_NONE,
    };
    if (clock.observed || phase == PHASE_FILL || (phase == PHASE_LOOKUP && w->hit != 0)) {
        check_leaf(mmu, in, w, clock, &control);
    }
    control_outputs(clock.now, &control, &w->control);
    w->translated = w->control.respond && w->control.fault == FAULT_NONE;
    w->filled = w->control.write && clock.now.level + 1U == mmu->level_count &&
                !(w->hit >> clock.now.level & 1);
    w->walk_cache_hit =
        w->control.walk_start && walk_caches_lookup(&mmu->walk_caches, w->key, &w->cached);
}

static RegisterAccess register_on(const MmuInputs *in) {
    return (RegisterAccess){in->reg_write, (UnitId)in->reg_unit, (RegisterName)in->reg_name,
                            (uint32_t)in->reg_index, in->reg_wdata};
}

/* A TLB that its level has not chosen looks up the key all the same. */
static TlbLookup lookup_in(const Mmu *mmu, const MmuInputs *in, const MmuWires *w, UnitId id) {
    unsigned level = tlb_places[id].level;
    TlbLookup lookup = w->lookups[level];
    if (w->chosen[level] != id) {
        tlb_lookup(&mmu->tlbs[id], in->req_vaddr, w->key, next_size(mmu, w, level), false, &lookup);
    }
    return lookup;
}

UnitInputs mmu_unit_inputs(const Mmu *mmu, const MmuInputs *in, const MmuWires *w, UnitId id) {
    TlbLookup lookup = lookup_in(mmu, in, w, id);
    bool active = w->chosen[mmu->control.level] == id;
    const Unit *own = mmu->tlbs[id].unit;
    bool frozen = mmu->config.core.overflow_freezes && own != NULL && own->overflow;
    UnitInputs unit = {
        .touch = active && !frozen && w->control.touch,
        .fill = active && !frozen && w->control.write && !lookup.hit,
        .tick = w->translated && !w->mode.bare && in->req_tick >> unit_on_pins(id) & 1,
        .victim_request = active && mmu->control.phase == PHASE_EVICT,
        .set = lookup.set,
        .index = lookup.way,
    };
    if (w->at_rest && in->reg_valid && in->reg_unit == id) {
        RegisterAccess access = register_on(in);
        tlb_register(&mmu->tlbs[id], &access, &unit);
    }
    return unit;
}

static void connect_stamps(const Mmu *mmu, const MmuInputs *in, MmuWires *w) {
    for (UnitId id = FIRST_TLB; id < UNIT_COUNT; id++) {
        if (mmu->stamps[id].entry_count == 0) {
            continue;
        }
        w->leaving[id] = mmu_leaving_stamp(mmu, id);
        bool first = w->leaving[id].valid && !w->tracker.leaving.valid;
        if (first) {
            w->tracker.leaving = w->leaving[id];
        }
        TlbLookup lookup = lookup_in(mmu, in, w, id);
        w->stamps[id] = (TlbStampsInputs){
            .use = w->translated && !w->mode.bare && id == w->chosen[0] &&
                   !tracker_is_frozen(&mmu->tracker, &mmu->config),
            .tracked = w->tracked.touch && !w->spans_frames,
            .entry = tlb_entry_at(&mmu->tlbs[id], lookup.set, lookup.way),
            .stamp = stamp_writer_next(&mmu->tracker.writer, &mmu->config.tracker),
            .take = first && !mmu->tracker.writer.full,
        };
    }
}

static inline void connect_tracker(const Mmu *mmu, const MmuInputs *in, MmuWires *w) {
    w->tracker = (TrackerInputs){
        .translated = w->translated,
        .paddr = w->translated || w->filled ? leaf_paddr(w->leaf, in->req_vaddr) : 0,
        .spans_frames = w->spans_frames,
        .filled = w->filled,
        .tick = w->translated && in->req_tick >> UNIT_TRACKER & 1,
        .reg_valid = w->at_rest && in->reg_valid && in->reg_unit == UNIT_TRACKER,
        .reg = register_on(in),
        .walking = mmu->control.phase == PHASE_WALK,
        .replied = in->mem_ready && (mmu_is_stamping(mmu) || mmu_is_linking(mmu)),
        .mem_rdata = in->mem_rdata,
    };
    w->tracked = tracker_outputs(&mmu->tracker, &mmu->config, &w->tracker);
    if (tracker_stamps_in_tlb(&mmu->config)) {
        connect_stamps(mmu, in, w);
    }
}

/* A probe waits while a fence has the comparators, and for the SRAM. */
static void answer_register(const Mmu *mmu, const MmuInputs *in, MmuWires *w) {
    MmuOutputs *out = &w->outputs;
    if (w->probing) {
        bool holds = false;
        for (unsigned tlbs = mmu->present; tlbs != 0; tlbs &= tlbs - 1) {
            holds = holds || tlb_holds(&mmu->tlbs[lowest_one(tlbs)], w->key);
        }
        out->reg_ready = !in->fence_valid && tlb_sram_is_ready(&mmu->tlbs[UNIT_L2TLB].sram);
        out->reg_rdata = out->reg_ready && w->canonical && holds;
    } else if (in->reg_unit == UNIT_TRACKER) {
        out->reg_ready = w->tracked.reg_ready;
        out->reg_rdata = w->tracked.reg_rdata;
    } else {
        out->reg_ready = true;
        out->reg_rdata = tlb_register(&mmu->tlbs[in->reg_unit], &w->tracker.reg, &(UnitInputs){0});
    }
}

static inline uint32_t way_in_use(const MmuWires *w, Control now) {
    return now.phase == PHASE_EVICT ? w->victim : w->lookups[now.level].way;
}

static void report(const Mmu *mmu, const MmuInputs *in, const MmuWires *w, MmuOutputs *out) {
    const ControlOutputs *control = &w->control;
    StageRequest request = mmu_memory_request(mmu, in);
    bool first = mmu->control.level == 0;
    *out = (MmuOutputs){
        .resp_valid = control->respond,
        .resp_fault = control->fault,
        .resp_paddr = w->translated ? w->tracker.paddr : 0,
        .busy = !w->at_rest,
        .mem_valid = mmu_wants_memory(mmu),
        .mem_op = request.kind,
        .mem_addr = request.address,
        .mem_wdata = request.wdata,
        .mem_expected = request.expected,
        .overflow = mmu_overflow(mmu),
        .state = control_state(mmu->control),
        .tlb_hit = first && control->touch,
        .tlb_miss = first && control->miss,
        .l2tlb_hit = !first && control->touch,
        .l2tlb_miss = !first && control->miss,
        .evict = control->evict,
        .way = control->touch || control->evict || control->write ? way_in_use(w, mmu->control) : 0,
        .walk_start = control->walk_start,
        .walk_cache_hit = w->walk_cache_hit,
        .walk_level = mmu->control.phase == PHASE_WALK ? mmu->walker.level : 0,
    };
    mmu_report_tracker(mmu, &w->tracked, out);
    if (mmu->config.core.reports_cause) {
        out->resp_cause = fault_cause(control->fault, w->intent);
        out->resp_level = w->translated ? w->leaf.level : 0;
    }
}

static inline void evaluate(const Mmu *mmu, const MmuInputs *in, MmuWires *w, Clock clock) {
    w->clocks = 1;
    w->stamp_pending = mmu_stamp_pending(mmu);
    w->at_rest = control_is_idle(clock.now) && !mmu_is_fencing(mmu) && !w->stamp_pending;
    decide(mmu, in, w, clock);
    w->tracker_is_used = clock.observed || (w->at_rest && in->reg_valid) || w->stamp_pending ||
                         (w->translated && mmu->config.tracker.kind != NULL) ||
                         (w->filled && mmu->config.tracker.feed == FEED_MISS) ||
                         tracker_is_working(&mmu->tracker) ||
                         touch_stage_is_full(mmu->tracker.stage);
    if (w->tracker_is_used) {
        connect_tracker(mmu, in, w);
    }
    if (clock.observed) {
        report(mmu, in, w, &w->outputs);
    }
    if (w->at_rest && in->reg_valid) {
        answer_register(mmu, in, w);
    }
}

static inline unsigned ticked_units(const MmuInputs *in) {
    unsigned first_level = (unsigned)in->req_tick & (1U << UNIT_ITLB | 1U << UNIT_DTLB);
    return (unsigned)in->req_tick | first_level << HUGE_UNIT_OFFSET;
}

static inline void clock_tlbs(Mmu *mmu, const MmuInputs *in, const MmuWires *w, Clock clock) {
    UnitId id = w->chosen[clock.now.level];
    Tlb *tlb = &mmu->tlbs[id];
    const TlbLookup *lookup = &w->lookups[clock.now.level];
    unsigned clocked = mmu->present;
    if (!clock.observed) {
        clocked &= w->translated                 ? ticked_units(in)
                   : w->at_rest && in->reg_valid ? 1U << in->reg_unit
                                                 : 0;
        if (!(clocked >> id & 1) && (w->control.touch || (w->control.write && !lookup->hit))) {
            tlb_use(tlb, lookup->set, lookup->way, w->control.write);
        }
    }
    for (; clocked != 0; clocked &= clocked - 1) {
        UnitInputs unit = mmu_unit_inputs(mmu, in, w, (UnitId)lowest_one(clocked));
        if (mmu->tlbs[lowest_one(clocked)].unit != NULL) {
            unit_clock(mmu->tlbs[lowest_one(clocked)].unit, &unit);
        }
    }
    for (unsigned fenced = can_be_fenced(clock) && w->fence.valid ? mmu->present : 0; fenced != 0;
         fenced &= fenced - 1) {
        if (mmu->tlbs[lowest_one(fenced)].sram.latency == 0) {
            cam_fence(&mmu->tlbs[lowest_one(fenced)].cam, w->key, w->fence);
        }
    }
    if (w->control.evict) {
        cam_remove(&tlb->cam, tlb_entry_at(tlb, lookup->set, way_in_use(w, clock.now)));
    }
    if (w->control.write) {
        tlb_write(tlb, lookup, w->key, next_leaf(mmu, w, clock.now.level));
    }
    if (w->control.next.phase == PHASE_EVICT) {
        unsigned level = w->control.next.level;
        mmu->tlbs[w->chosen[level]].searched_set = w->lookups[level].set;
        mmu->searched_huge = w->chosen[level] != w->asked[level];
    }
}

static inline void clock_sram(Tlb *tlb, const MmuInputs *in, const MmuWires *w, Clock clock) {
    const ControlOutputs *control = &w->control;
    TlbSramInputs sram = {
        .key = w->key,
        .fence = w->fence,
        .start = control_is_idle(clock.now) && (control->miss || control->walk_start),
        .known = w->hit & 1,
        .known_level = w->lookups[0].leaf.level,
        .lookup = clock.now.phase == PHASE_LOOKUP && clock.now.level > 0 && !control->abandon,
        .probe = w->probing && !in->fence_valid,
    };
    tlb_sram_clock(&tlb->sram, &tlb->cam, &sram);
}

static inline void clock_walker(Mmu *mmu, const MmuInputs *in, const MmuWires *w, Clock clock) {
    if (w->control.walk_start) {
        walker_start(&mmu->walker, in->satp_ppn, w->mode.levels,
                     w->walk_cache_hit ? &w->cached : NULL);
    } else if (w->walk_reply) {
        mmu_advance_walk(mmu, w->key, &w->step, reply_on(in), w->control.abandon);
    }
    if (can_be_fenced(clock) && w->fence.valid) {
        walk_caches_fence(&mmu->walk_caches, w->key, w->fence);
    }
}

static inline void clock_tracker(Mmu *mmu, const MmuWires *w, Clock clock) {
    Unit *unit = mmu->tracker.unit;
    if (clock.observed || unit == NULL || !w->tracked.touch || w->tracker.tick) {
        tracker_clock(&mmu->tracker, &mmu->config, &w->tracker, &w->tracked);
    } else {
        tracker_touch_unit(&mmu->tracker, &mmu->config, w->tracked.frame);
    }
    for (UnitId id = FIRST_TLB; unit == NULL && id < UNIT_COUNT; id++) {
        if (mmu->stamps[id].entry_count > 0) {
            tlb_stamps_clock(&mmu->stamps[id], &w->stamps[id], w->leaving[id]);
        }
    }
}

static inline void commit(Mmu *mmu, const MmuInputs *in, const MmuWires *w, Clock clock) {
    if (mmu->tlbs[UNIT_L2TLB].sram.latency > 0) {
        clock_sram(&mmu->tlbs[UNIT_L2TLB], in, w, clock);
    }
    clock_tlbs(mmu, in, w, clock);
    clock_walker(mmu, in, w, clock);
    if (w->tracker_is_used) {
        clock_tracker(mmu, w, clock);
    }
    mmu->control = w->control.next;
}

void mmu_evaluate(const Mmu *mmu, const MmuInputs *inputs, MmuWires *wires) {
    MmuInputs copy;
    inputs = request_hold_pins(&mmu->hold, inputs, &copy);
    mmu_decode(mmu, inputs, wires);
    evaluate(mmu, inputs, wires, (Clock){mmu->control, true});
}

void mmu_commit(Mmu *mmu, const MmuInputs *inputs, const MmuWires *wires) {
    if (inputs->rst_n) {
        MmuInputs copy;
        inputs = request_hold_pins(&mmu->hold, inputs, &copy);
        commit(mmu, inputs, wires, (Clock){mmu->control, true});
        if (mmu->config.core.killable) {
            request_hold_clock(&mmu->hold, inputs, control_is_idle(mmu->control));
        }
    } else {
        mmu_reset(mmu);
    }
}

static inline void step(Mmu *mmu, const MmuInputs *in, MmuWires *w, Phase phase, uint8_t level) {
    Clock clock = {{phase, level, false}, false};
    Tlb *behind = &mmu->tlbs[UNIT_L2TLB];
    bool awaits = phase == PHASE_LOOKUP && level > 0 && behind->sram.latency > 0;
    uint32_t awaited = 0;
    if (awaits) {
        awaited = tlb_sram_await(&behind->sram, &behind->cam, w->key);
        w->looked_up &= ~(1U << level);
    }
    evaluate(mmu, in, w, clock);
    w->clocks += awaited;
    commit(mmu, in, w, clock);
    if (w->control.evict || w->control.write) {
        w->looked_up &= ~(1U << level);
    }
}

/* A function for each kind of clock, with all that it calls in this file inlined. */
#define STEP(name, phase, level)                                                 \
    __attribute__((flatten, noinline)) static void name(                         \
        Mmu *restrict mmu, const MmuInputs *restrict in, MmuWires *restrict w) { \
        step(mmu, in, w, phase, level);                                          \
    }

STEP(step_lookup, PHASE_LOOKUP, 0)
STEP(step_walk, PHASE_WALK, 0)
STEP(step_evict, PHASE_EVICT, 0)
STEP(step_fill, PHASE_FILL, 0)
STEP(step_behind, mmu->control.phase, mmu->control.level)

void mmu_step(Mmu *mmu, const MmuInputs *inputs, MmuWires *wires) {
    static void (*const steps[PHASE_COUNT])(Mmu *, const MmuInputs *, MmuWires *) = {
        step_lookup, step_walk, step_evict, step_fill};
    (mmu->control.level == 0 ? steps[mmu->control.phase] : step_behind)(mmu, inputs, wires);
}
