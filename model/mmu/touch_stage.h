/* rtl/touch_stage.v: a reference's touch and tick, held for one clock on their way to the unit. */
#pragma once

#include "model/replace/state_layout.h"

/* Its inputs are its next state. */
typedef struct {
    bool touch, tick;
    uint32_t frame;
} TouchStage;

static inline bool touch_stage_is_full(TouchStage stage) {
    return stage.touch || stage.tick;
}

static inline unsigned touch_stage_state_bits(unsigned frame_bits) {
    return frame_bits + 2;
}

static inline void touch_stage_lay_out(const TouchStage *stage, unsigned frame_bits,
                                       StateLayout *layout) {
    layout->owner = "touch stage";
    STATE_REGISTER(layout, "touch", stage->touch, 1);
    STATE_REGISTER(layout, "tick", stage->tick, 1);
    STATE_REGISTER(layout, "frame", stage->frame, frame_bits);
}
