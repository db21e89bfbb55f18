#include "model/mmu/stamp_writer.h"

void stamp_writer_clock(StampWriter *writer, const UnitConfig *config,
                        const StampWriterInputs *inputs) {
    StampWriter next = *writer;
    if (inputs->clock_write && config->overflow == OVERFLOW_RENORM) {
        next.clock = inputs->value & low_mask(config->bits);
    } else if (inputs->touch) {
        next.clock = stamp_writer_next(writer, config);
    }

    if (writer->full) {
        next.full = !inputs->written;
    } else if (inputs->touch && (config->store == STORE_MEMORY || inputs->no_entry)) {
        next.full = true;
        next.stamp = config->store == STORE_TLB ? next.clock : 0;
        next.frame = inputs->frame;
    } else if (inputs->leaving.valid) {
        next.full = true;
        next.frame = inputs->leaving.frame;
        next.stamp = inputs->leaving.stamp;
    }

    next.toggles += count_ones(next.clock ^ writer->clock) + (next.full != writer->full) +
                    count_ones(next.frame ^ writer->frame) + count_ones(next.stamp ^ writer->stamp);
    *writer = next;
}

uint64_t stamp_writer_state_bits(const UnitConfig *config) {
    return config->bits + 1 + index_bits(config->entries) +
           (config->store == STORE_TLB ? config->bits : 0);
}

void stamp_writer_lay_out(const StampWriter *writer, const UnitConfig *config,
                          StateLayout *layout) {
    layout->owner = "stamp writer";
    STATE_REGISTER(layout, "clock", writer->clock, config->bits);
    STATE_REGISTER(layout, "full", writer->full, 1);
    STATE_REGISTER(layout, "frame", writer->frame, index_bits(config->entries));
    if (config->store == STORE_TLB) {
        STATE_REGISTER(layout, "stamp", writer->stamp, config->bits);
    }
}
