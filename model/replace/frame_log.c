/* The tracker of feed=log. It is no replace_unit: its twin is model/mmu/frame_log.h. */
#include "model/design/config.h"
#include "model/replace/unit.h"

const UnitKind frame_log_unit = {
    .name = "log",
    .max_entries = MAX_FRAMES,
    .max_rtl_entries = MAX_FRAMES,
};

UnitConfig frame_log_config(uint32_t frames, uint32_t log, uint32_t every) {
    return (UnitConfig){.kind = &frame_log_unit,
                        .entries = frames,
                        .sets = 1,
                        .store = STORE_SRAM,
                        .feed = every == 0 ? FEED_MISS : FEED_ALL,
                        .log = log,
                        .every = every};
}
