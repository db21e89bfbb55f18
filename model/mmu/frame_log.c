#include "model/mmu/frame_log.h"

static bool due(const FrameLog *log, const UnitConfig *config, const FrameLogInputs *in) {
    return config->every == 0 ? in->filled || log->since != 0 : log->since == config->every - 1;
}

FrameLogOutputs frame_log_outputs(const FrameLog *log, const UnitConfig *config,
                                  const FrameLogInputs *in) {
    bool appends = in->touch && due(log, config, in) && !frame_log_is_full(log, config);
    bool fetches = in->read && in->index < log->count;
    bool reads = fetches && !log->fetched;
    FrameLogOutputs out = {.ready = !reads, .entry = fetches && log->fetched ? in->rdata : 0};
    if (appends) {
        out.sram = (SramInputs){true, true, log->count, in->frame};
    } else if (reads) {
        out.sram = (SramInputs){true, false, in->index, 0};
    }
    return out;
}

void frame_log_clock(FrameLog *log, const UnitConfig *config, const FrameLogInputs *in,
                     SramInputs access) {
    bool is_due = due(log, config, in);
    write_flops(&log->toggles, &log->count, in->clear ? 0 : log->count + access.write);
    if (config->every == 0) {
        write_flops(&log->toggles, &log->since, is_due && !in->translated);
    } else if (in->touch) {
        write_flops(&log->toggles, &log->since, is_due ? 0 : log->since + 1);
    }
    write_flop(&log->toggles, &log->fetched, access.enable && !access.write);
}

uint64_t frame_log_state_bits(const UnitConfig *config) {
    return index_bits(config->log) + index_bits(config->every) + 2;
}

void frame_log_lay_out(const FrameLog *log, const UnitConfig *config, StateLayout *layout) {
    layout->owner = "log";
    STATE_REGISTER(layout, "count", log->count, index_bits(config->log) + 1);
    STATE_REGISTER(layout, "since", log->since, index_bits(config->every));
    STATE_REGISTER(layout, "fetched", log->fetched, 1);
}
