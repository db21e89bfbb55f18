/* rtl/frame_log.v: a log of frames in an SRAM, for software to read. */
#pragma once

#include "model/mmu/sram.h"
#include "model/replace/unit.h"

typedef struct {
    uint32_t count, since;
    bool fetched;
    uint64_t toggles;
} FrameLog;

typedef struct {
    bool filled, translated, touch;
    uint32_t frame;
    bool clear, read;
    uint32_t index;
    uint64_t rdata;
} FrameLogInputs;

typedef struct {
    bool ready;
    uint64_t entry;
    SramInputs sram;
} FrameLogOutputs;

static inline bool frame_log_is_full(const FrameLog *log, const UnitConfig *config) {
    return log->count == config->log;
}

FrameLogOutputs frame_log_outputs(const FrameLog *log, const UnitConfig *config,
                                  const FrameLogInputs *in);
/* `access` is that of the outputs. */
void frame_log_clock(FrameLog *log, const UnitConfig *config, const FrameLogInputs *in,
                     SramInputs access);

uint64_t frame_log_state_bits(const UnitConfig *config);
void frame_log_lay_out(const FrameLog *log, const UnitConfig *config, StateLayout *layout);
