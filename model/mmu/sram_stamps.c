#include "model/mmu/sram_stamps.h"

static uint64_t next(const SramStamps *self, const UnitConfig *config) {
    return (self->clock + 1) & low_mask(config->bits);
}

static bool stalls(const SramStamps *self, const SramStampsInputs *in) {
    return in->touch && in->frame > self->written;
}

static bool cleared(const SramStamps *self) {
    return self->written == self->frame;
}

/* A frame that was never touched is the oldest, and needs no search. */
static bool searches(const SramStamps *self, const UnitConfig *config, const SramStampsInputs *in) {
    return in->victim_request && self->written == config->entries;
}

static bool better(const SramStamps *self, const UnitConfig *config, const SramStampsInputs *in) {
    return searches(self, config, in) && self->cursor != 0 &&
           (self->cursor == 1 || in->rdata < self->lowest);
}

SramStampsOutputs sram_stamps_outputs(const SramStamps *self, const UnitConfig *config,
                                      const SramStampsInputs *in) {
    bool is_written = in->frame < self->written;
    bool rewrites =
        is_written && (in->invalidate || (config->overflow == OVERFLOW_RENORM && in->value_write));
    bool searching = searches(self, config, in);
    bool fetches = in->value_read && is_written;
    bool reads = searching ? self->cursor != config->entries : fetches && self->cursor == 0;
    SramStampsOutputs out = {
        .ready = !reads,
        .victim = !searching                 ? self->written
                  : better(self, config, in) ? self->cursor - 1
                                             : self->frame,
        .value = fetches ? in->rdata : 0,
    };
    if (self->clearing) {
        out.sram = (SramInputs){true, true, self->written, cleared(self) ? self->clock : 0};
    } else if (in->touch && !stalls(self, in)) {
        out.sram = (SramInputs){true, true, in->frame, next(self, config)};
    } else if (rewrites) {
        out.sram = (SramInputs){true, true, in->frame, in->value_write ? in->value : 0};
    } else if (reads) {
        out.sram = (SramInputs){true, false, searching ? self->cursor : in->frame, 0};
    }
    return out;
}

void sram_stamps_keep(SramStamps *self, uint32_t frame, uint64_t stamp) {
    self->toggles += count_ones(self->lowest ^ stamp);
    self->lowest = stamp;
    write_flops(&self->toggles, &self->frame, frame);
}

void sram_stamps_clock(SramStamps *self, const UnitConfig *config, const SramStampsInputs *in,
                       SramInputs access) {
    const SramStamps now = *self;
    if (config->overflow == OVERFLOW_RENORM && in->clock_write) {
        self->clock = in->value;
    } else if (in->touch) {
        self->clock = next(&now, config);
    }
    self->toggles += count_ones(self->clock ^ now.clock);
    if (access.write && access.address == now.written) {
        write_flops(&self->toggles, &self->written, now.written + 1);
    }
    write_flops(&self->toggles, &self->cursor, access.enable && !access.write ? now.cursor + 1 : 0);
    if (better(&now, config, in)) {
        sram_stamps_keep(self, now.cursor - 1, in->rdata);
    } else if (stalls(&now, in)) {
        write_flops(&self->toggles, &self->frame, in->frame);
    }
    write_flop(&self->toggles, &self->clearing,
               stalls(&now, in) || (now.clearing && !cleared(&now)));
}

uint64_t sram_stamps_state_bits(const UnitConfig *config) {
    return 2 * config->bits + 3 * index_bits(config->entries) + 3;
}

void sram_stamps_lay_out(const SramStamps *self, const UnitConfig *config, StateLayout *layout) {
    unsigned frame_bits = index_bits(config->entries);
    layout->owner = "SRAM stamps";
    STATE_REGISTER(layout, "clock", self->clock, config->bits);
    STATE_REGISTER(layout, "lowest", self->lowest, config->bits);
    STATE_REGISTER(layout, "written", self->written, frame_bits + 1);
    STATE_REGISTER(layout, "cursor", self->cursor, frame_bits + 1);
    STATE_REGISTER(layout, "frame", self->frame, frame_bits);
    STATE_REGISTER(layout, "clearing", self->clearing, 1);
}
