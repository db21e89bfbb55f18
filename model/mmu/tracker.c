#include "model/mmu/tracker.h"

void tracker_init(Tracker *tracker, const MmuConfig *config) {
    *tracker = (Tracker){0};
    if (config->tracker.kind != NULL && config->tracker.store == STORE_CHIP) {
        tracker->unit = unit_create(&config->tracker);
    }
    if (tracker_stamps_in_sram(config)) {
        key_index_init(&tracker->sram_index, tracker_sram_words(config), true);
        tracker->sram.words = tracker->sram_index.levels[0];
    } else if (tracker_sram_words(config) > 0) {
        tracker->sram = sram_make(tracker_sram_words(config));
    }
    if (tracker_is_list(config)) {
        list_tracker_reset(&tracker->list, &config->tracker);
    }
}

void tracker_release(Tracker *tracker) {
    if (tracker->unit != NULL) {
        unit_destroy(tracker->unit);
    }
    if (tracker->sram_index.levels[0] != NULL) {
        key_index_release(&tracker->sram_index);
    } else {
        sram_release(&tracker->sram);
    }
}

void tracker_reset(Tracker *tracker, const MmuConfig *config) {
    if (tracker->unit != NULL) {
        unit_reset(tracker->unit);
    }
    tracker->writer = (StampWriter){.toggles = tracker->writer.toggles};
    tracker->stamps = (SramStamps){.toggles = tracker->stamps.toggles};
    tracker->stage = (TouchStage){0};
    tracker->log = (FrameLog){.toggles = tracker->log.toggles};
    tracker->sram_was_read = false;
    if (tracker_is_list(config)) {
        list_tracker_reset(&tracker->list, &config->tracker);
    }
}

static bool reads(const TrackerInputs *inputs, RegisterName name) {
    return inputs->reg_valid && !inputs->reg.write && inputs->reg.name == name;
}

static bool writes(const TrackerInputs *inputs, RegisterName name) {
    return inputs->reg_valid && inputs->reg.write && inputs->reg.name == name;
}

static void use_unit(const Unit *unit, const TrackerInputs *inputs, TrackerOutputs *outputs) {
    bool in_range = inputs->reg_valid && inputs->reg.index < unit->config.entries;
    outputs->unit = (UnitInputs){
        .touch = outputs->touch || (in_range && !outputs->frozen && writes(inputs, REGISTER_TOUCH)),
        .fill = in_range && !outputs->frozen && writes(inputs, REGISTER_FILL),
        .invalidate = in_range && writes(inputs, REGISTER_INVALIDATE),
        .tick = inputs->tick,
        .victim_request = reads(inputs, REGISTER_VICTIM),
        .index = in_range ? inputs->reg.index : outputs->frame,
        .value_write = in_range && writes(inputs, REGISTER_VALUE),
        .clock_write = writes(inputs, REGISTER_CLOCK),
        .value = inputs->reg.wdata & low_mask(unit->config.bits),
    };
    if (outputs->unit.victim_request) {
        UnitOutputs answer = unit_outputs(unit, &outputs->unit);
        outputs->reg_ready = answer.victim_valid;
        outputs->reg_rdata = answer.victim;
    } else if (in_range && reads(inputs, REGISTER_VALUE)) {
        outputs->reg_rdata = unit_outputs(unit, &outputs->unit).value;
    }
}

/* A register access waits while the stage hands on what it holds. */
static void use_stage(const Tracker *tracker, const TrackerInputs *inputs,
                      TrackerOutputs *outputs) {
    TouchStage held = tracker->stage;
    if (touch_stage_is_full(held)) {
        outputs->unit = (UnitInputs){.touch = held.touch, .tick = held.tick, .index = held.frame};
        outputs->reg_ready = false;
    } else if (inputs->reg_valid) {
        use_unit(tracker->unit, inputs, outputs);
    }
}

/* Both wait until the queue has drained. */
static bool waits_for_list(const MmuConfig *config, const TrackerInputs *inputs) {
    return reads(inputs, REGISTER_VICTIM) ||
           (writes(inputs, REGISTER_INVALIDATE) && inputs->reg.index < config->tracker.entries);
}

static void use_list(const ListTracker *list, const MmuConfig *config, const TrackerInputs *inputs,
                     TrackerOutputs *outputs) {
    bool empty = touch_queue_is_empty(&list->queue);
    outputs->reg_ready = inputs->reg_valid && (empty || !waits_for_list(config, inputs));
    outputs->reg_rdata = empty && reads(inputs, REGISTER_VICTIM) ? list->list.oldest : 0;
    outputs->sram = list->in_memory ? (SramInputs){0} : list_tracker_wanted(list);
}

static bool touched_by_software(const MmuConfig *config, const TrackerInputs *inputs) {
    return inputs->reg.index < config->tracker.entries &&
           (writes(inputs, REGISTER_TOUCH) || writes(inputs, REGISTER_FILL));
}

static void clock_list(Tracker *tracker, const MmuConfig *config, const TrackerInputs *inputs,
                       const TrackerOutputs *outputs) {
    bool fed = config->tracker.feed == FEED_MISS ? inputs->filled : inputs->translated;
    uint32_t frame = fed ? tracker_frame_of(config, inputs->paddr) : NOT_A_FRAME;
    bool by_software = touched_by_software(config, inputs);
    ListTrackerInputs list = {
        .touch = frame != NOT_A_FRAME || by_software,
        .must_keep = by_software,
        .invalidate = outputs->reg_ready && inputs->reg.write && waits_for_list(config, inputs),
        .frame = inputs->reg_valid ? inputs->reg.index : frame,
        .rdata = tracker->list.in_memory ? inputs->mem_rdata : tracker->sram.rdata,
        .ready = inputs->replied,
        .walking = inputs->walking,
    };
    list_tracker_clock(&tracker->list, &list);
}

static SramStampsInputs stamps_inputs(const Tracker *tracker, const MmuConfig *config,
                                      const TrackerInputs *inputs, const TrackerOutputs *outputs) {
    bool in_range = inputs->reg_valid && inputs->reg.index < config->tracker.entries;
    return (SramStampsInputs){
        .touch = outputs->touch || (!outputs->frozen && touched_by_software(config, inputs)),
        .invalidate = in_range && writes(inputs, REGISTER_INVALIDATE),
        .value_write = in_range && writes(inputs, REGISTER_VALUE),
        .clock_write = writes(inputs, REGISTER_CLOCK),
        .value_read = in_range && reads(inputs, REGISTER_VALUE),
        .victim_request = reads(inputs, REGISTER_VICTIM),
        .frame = in_range ? inputs->reg.index : outputs->frame,
        .value = inputs->reg.wdata & low_mask(config->tracker.bits),
        .rdata = tracker->sram.rdata,
    };
}

static void use_stamps(const Tracker *tracker, const MmuConfig *config, const TrackerInputs *inputs,
                       TrackerOutputs *outputs) {
    SramStampsInputs in = stamps_inputs(tracker, config, inputs, outputs);
    SramStampsOutputs out = sram_stamps_outputs(&tracker->stamps, &config->tracker, &in);
    outputs->reg_ready = inputs->reg_valid && out.ready;
    outputs->sram = out.sram;
    if (reads(inputs, REGISTER_CLOCK)) {
        outputs->reg_rdata = tracker->stamps.clock;
    } else if (out.ready) {
        outputs->reg_rdata = in.victim_request ? out.victim : out.value;
    }
}

static FrameLogInputs log_inputs(const Tracker *tracker, const TrackerInputs *inputs,
                                 const TrackerOutputs *outputs) {
    return (FrameLogInputs){
        .filled = inputs->filled,
        .translated = inputs->translated,
        .touch = outputs->touch,
        .frame = outputs->frame,
        .clear = writes(inputs, REGISTER_CLOCK),
        .read = reads(inputs, REGISTER_VALUE),
        .index = inputs->reg.index,
        .rdata = tracker->sram.rdata,
    };
}

static void use_log(const Tracker *tracker, const MmuConfig *config, const TrackerInputs *inputs,
                    TrackerOutputs *outputs) {
    FrameLogInputs in = log_inputs(tracker, inputs, outputs);
    FrameLogOutputs out = frame_log_outputs(&tracker->log, &config->tracker, &in);
    outputs->reg_ready = inputs->reg_valid && out.ready;
    outputs->reg_rdata = reads(inputs, REGISTER_CLOCK) ? tracker->log.count : out.entry;
    outputs->sram = out.sram;
}

TrackerOutputs tracker_outputs(const Tracker *tracker, const MmuConfig *config,
                               const TrackerInputs *inputs) {
    bool frozen = tracker_is_frozen(tracker, config);
    uint32_t frame =
        inputs->translated && !frozen ? tracker_frame_of(config, inputs->paddr) : NOT_A_FRAME;
    TrackerOutputs outputs = {
        .touch = frame != NOT_A_FRAME,
        .frame = frame != NOT_A_FRAME ? frame : 0,
        .reg_ready = inputs->reg_valid,
        .frozen = frozen,
    };
    if (tracker_has_stage(config)) {
        use_stage(tracker, inputs, &outputs);
    } else if (tracker->unit != NULL) {
        use_unit(tracker->unit, inputs, &outputs);
    } else if (tracker_is_list(config)) {
        use_list(&tracker->list, config, inputs, &outputs);
    } else if (tracker_is_log(config)) {
        use_log(tracker, config, inputs, &outputs);
    } else if (tracker_stamps_in_sram(config)) {
        use_stamps(tracker, config, inputs, &outputs);
    } else if (reads(inputs, REGISTER_CLOCK)) {
        outputs.reg_rdata = tracker->writer.clock;
    }
    return outputs;
}

void tracker_clock(Tracker *tracker, const MmuConfig *config, const TrackerInputs *inputs,
                   const TrackerOutputs *outputs) {
    if (tracker_stamps_in_sram(config)) { /* before the SRAM, whose last word it takes */
        SramStampsInputs stamps = stamps_inputs(tracker, config, inputs, outputs);
        sram_stamps_clock(&tracker->stamps, &config->tracker, &stamps, outputs->sram);
    }
    tracker_clock_sram(tracker, outputs->sram);
    if (tracker->unit != NULL) {
        unit_clock(tracker->unit, &outputs->unit);
        if (tracker_has_stage(config)) {
            tracker->stage = (TouchStage){outputs->touch, inputs->tick, outputs->frame};
        }
    } else if (tracker_is_list(config)) {
        clock_list(tracker, config, inputs, outputs);
    } else if (tracker_is_log(config)) {
        FrameLogInputs log = log_inputs(tracker, inputs, outputs);
        frame_log_clock(&tracker->log, &config->tracker, &log, outputs->sram);
    } else if (tracker_writes_stamps(config)) {
        bool by_software = !outputs->frozen && touched_by_software(config, inputs);
        StampWriterInputs writer = {
            .touch = outputs->touch || by_software,
            .no_entry = by_software || inputs->spans_frames,
            .frame = by_software ? inputs->reg.index : outputs->frame,
            .clock_write = writes(inputs, REGISTER_CLOCK),
            .value = inputs->reg.wdata,
            .leaving = inputs->leaving,
            .written = inputs->replied,
        };
        uint32_t first_frame = (uint32_t)(core_frame_base(&config->core) >> config->frame_shift);
        writer.leaving.frame = (uint32_t)((writer.leaving.frame - first_frame) &
                                          low_mask(index_bits(config->tracker.entries)));
        stamp_writer_clock(&tracker->writer, &config->tracker, &writer);
    }
}

uint64_t tracker_state_bits(const MmuConfig *config) {
    if (tracker_is_list(config)) {
        return list_tracker_state_bits(&config->tracker);
    }
    if (tracker_is_log(config)) {
        return frame_log_state_bits(&config->tracker);
    }
    if (tracker_stamps_in_sram(config)) {
        return sram_stamps_state_bits(&config->tracker);
    }
    if (tracker_writes_stamps(config)) {
        return stamp_writer_state_bits(&config->tracker);
    }
    unsigned stage =
        tracker_has_stage(config) ? touch_stage_state_bits(index_bits(config->tracker.entries)) : 0;
    return config->tracker.kind != NULL ? unit_state_bits(&config->tracker) + stage : 0;
}

void tracker_lay_out(const Tracker *tracker, const MmuConfig *config, StateLayout *layout) {
    if (tracker->unit != NULL) {
        unit_lay_out(tracker->unit, layout);
        if (tracker_has_stage(config)) {
            touch_stage_lay_out(&tracker->stage, index_bits(config->tracker.entries), layout);
        }
    } else if (tracker_is_list(config)) {
        list_tracker_lay_out(&tracker->list, &config->tracker, layout);
    } else if (tracker_is_log(config)) {
        frame_log_lay_out(&tracker->log, &config->tracker, layout);
    } else if (tracker_stamps_in_sram(config)) {
        sram_stamps_lay_out(&tracker->stamps, &config->tracker, layout);
    } else if (tracker_writes_stamps(config)) {
        stamp_writer_lay_out(&tracker->writer, &config->tracker, layout);
    }
}
