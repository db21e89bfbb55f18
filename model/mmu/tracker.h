/* rtl/tracker.v: orders the frames by their use, for software to read through registers. */
#pragma once

#include "model/mmu/frame_log.h"
#include "model/mmu/list_tracker.h"
#include "model/mmu/registers.h"
#include "model/mmu/sram_stamps.h"
#include "model/mmu/stamp_writer.h"
#include "model/mmu/touch_stage.h"
#include "model/replace/fast/key_index.h"

typedef struct {
    Unit *unit;         /* store=chip */
    TouchStage stage;   /* before that unit, if the touch is registered */
    StampWriter writer; /* stamps in memory */
    Sram sram;          /* store=sram */
    bool sram_was_read; /* on the last clock */
    SramStamps stamps;
    KeyIndex sram_index; /* over those stamps, for searches in bulk; its keys are the words */
    ListTracker list;
    FrameLog log;
} Tracker;

typedef struct {
    bool translated; /* a reference has reached `paddr`; the RTL's port is its PPN */
    uint64_t paddr;
    bool spans_frames; /* by a TLB entry that cannot hold its stamp */
    bool filled;       /* the last TLB level takes a new entry, for `paddr` */
    bool tick;
    bool reg_valid;
    RegisterAccess reg;
    LeavingStamp leaving;
    bool walking;
    bool replied; /* memory, to the tracker */
    uint64_t mem_rdata;
} TrackerInputs;

typedef struct {
    bool touch;
    uint32_t frame; /* 0 without a touch */
    bool reg_ready;
    uint64_t reg_rdata;
    bool frozen;
    UnitInputs unit; /* the wires into the unit */
    SramInputs sram;
} TrackerOutputs;

static inline bool tracker_is_list(const MmuConfig *config) {
    return config->tracker.kind == &lru_list_unit;
}

static inline bool tracker_has_stage(const MmuConfig *config) {
    return config->touch == TOUCH_REGISTERED && config->tracker.kind != NULL &&
           config->tracker.store == STORE_CHIP;
}

static inline bool tracker_is_log(const MmuConfig *config) {
    return config->tracker.kind == &frame_log_unit;
}

static inline bool tracker_stamps_in_sram(const MmuConfig *config) {
    return config->tracker.store == STORE_SRAM && !tracker_is_list(config) &&
           !tracker_is_log(config);
}

static inline void tracker_clock_sram(Tracker *tracker, SramInputs access) {
    bool lowers = access.write && tracker->sram_index.top > 0 &&
                  access.wdata < tracker->sram.words[access.address];
    sram_clock(&tracker->sram, access);
    tracker->sram_was_read = access.enable && !access.write;
    if (lowers) {
        key_index_lowered(&tracker->sram_index, access.address);
    }
}

/* The shape of its SRAM: no words if it has none. */
static inline uint64_t tracker_sram_words(const MmuConfig *config) {
    if (tracker_is_log(config)) {
        return config->tracker.log;
    }
    uint64_t in_a_frame = tracker_is_list(config) ? LINKS_IN_A_FRAME : 1;
    return config->tracker.store == STORE_SRAM ? in_a_frame * config->tracker.entries : 0;
}

static inline unsigned tracker_sram_width(const MmuConfig *config) {
    bool holds_frames = tracker_is_list(config) || tracker_is_log(config);
    return holds_frames ? index_bits(config->tracker.entries) : config->tracker.bits;
}

/* busy_o: a touch is stalled, and no request or register access may start. */
static inline bool tracker_is_busy(const Tracker *tracker) {
    return tracker->writer.full || tracker->list.queue.waiting || tracker->stamps.clearing;
}

/* It needs its clock although nothing is asked of it. */
static inline bool tracker_is_working(const Tracker *tracker) {
    return !touch_queue_is_empty(&tracker->list.queue) || tracker->stamps.cursor != 0 ||
           tracker->log.fetched;
}

static inline bool tracker_writes_stamps(const MmuConfig *config) {
    return !tracker_is_list(config) &&
           (config->tracker.store == STORE_MEMORY || config->tracker.store == STORE_TLB);
}

static inline bool tracker_stamps_in_tlb(const MmuConfig *config) {
    return config->tracker.kind != NULL && config->tracker.store == STORE_TLB;
}

/* An entry that spans frames cannot hold a stamp for each, so its stamps go straight to memory. */
static inline bool tracker_leaf_spans_frames(const MmuConfig *config, Leaf leaf) {
    return tracker_stamps_in_tlb(config) && level_shift(leaf.level) > config->frame_shift;
}

/* What a first-level hit does to the tracker. Hits run in bursts only past one that says. */
typedef enum {
    HIT_UNDECLARED,
    HIT_TOUCHES, /* one touch of its unit, if it has one; it never stalls, or uses memory */
    HIT_STAMPS,  /* one touch of the SRAM's stamps, or of the stamp writer and the entry's */
    HIT_QUEUES,  /* a clock of the list, and one touch of its queue, which may stall */
    HIT_LOGS,    /* one touch of the log, which may fill it */
} HitEffect;

static inline HitEffect tracker_hit_effect(const MmuConfig *config) {
    if (config->tracker.kind == NULL || config->tracker.store == STORE_CHIP) {
        return HIT_TOUCHES;
    }
    if (tracker_is_list(config)) {
        return HIT_QUEUES;
    }
    if (tracker_is_log(config)) {
        return HIT_LOGS;
    }
    return tracker_writes_stamps(config) || tracker_stamps_in_sram(config) ? HIT_STAMPS
                                                                           : HIT_UNDECLARED;
}

#define NOT_A_FRAME UINT32_MAX

static inline uint32_t tracker_frame_of(const MmuConfig *config, uint64_t paddr) {
    uint64_t frame = (paddr - core_frame_base(&config->core)) >> config->frame_shift;
    bool tracked = config->tracker.kind != NULL && frame < config->tracker.entries;
    return tracked ? (uint32_t)frame : NOT_A_FRAME;
}

/* The touch that will fill the clock must stop the next lookup, as if it had. */
static inline bool tracker_foresees_overflow(const Tracker *tracker, const UnitConfig *config) {
    return tracker->stage.touch && config->overflow == OVERFLOW_RENORM &&
           lru_counter_clock(tracker->unit) == low_mask(config->bits) - 1;
}

static inline bool tracker_overflow(const Tracker *tracker, const MmuConfig *config) {
    if (tracker->unit != NULL) {
        return tracker->unit->overflow || tracker_foresees_overflow(tracker, &config->tracker);
    }
    if (tracker_is_log(config)) {
        return frame_log_is_full(&tracker->log, &config->tracker);
    }
    if (tracker_stamps_in_sram(config)) {
        return sram_stamps_overflow(&tracker->stamps, &config->tracker);
    }
    return tracker_writes_stamps(config) &&
           stamp_writer_overflow(&tracker->writer, &config->tracker);
}

static inline bool tracker_is_frozen(const Tracker *tracker, const MmuConfig *config) {
    return config->core.overflow_freezes && tracker_overflow(tracker, config);
}

void tracker_init(Tracker *tracker, const MmuConfig *config);
void tracker_release(Tracker *tracker);
void tracker_reset(Tracker *tracker, const MmuConfig *config);

/* For fast paths: a clock on which the unit's tracker is touched, and nothing else. */
static inline void tracker_touch_unit(Tracker *tracker, const MmuConfig *config, uint32_t frame) {
    Unit *unit = tracker->unit;
    TouchStage held = {.touch = true, .frame = frame};
    if (config->touch == TOUCH_REGISTERED) {
        held = tracker->stage;
        tracker->stage = (TouchStage){.touch = true, .frame = frame};
    }
    if (held.tick) {
        unit_clock(unit, &(UnitInputs){.touch = held.touch, .tick = true, .index = held.frame});
    } else if (held.touch) {
        unit->config.kind->touch(unit, 0, held.frame);
    }
}

TrackerOutputs tracker_outputs(const Tracker *tracker, const MmuConfig *config,
                               const TrackerInputs *inputs);
void tracker_clock(Tracker *tracker, const MmuConfig *config, const TrackerInputs *inputs,
                   const TrackerOutputs *outputs);

/* The module's state_o: that of the part that it has. */
uint64_t tracker_state_bits(const MmuConfig *config);
void tracker_lay_out(const Tracker *tracker, const MmuConfig *config, StateLayout *layout);
