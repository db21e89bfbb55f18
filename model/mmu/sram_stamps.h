/* rtl/sram_stamps.v: time stamps in a one-port SRAM. The words from `written` on stand for 0. */
#pragma once

#include "model/mmu/sram.h"
#include "model/replace/unit.h"

typedef struct {
    uint64_t clock, lowest;
    uint32_t written, cursor, frame;
    bool clearing;
    uint64_t toggles;
} SramStamps;

typedef struct {
    bool touch, invalidate, value_write, clock_write, value_read, victim_request;
    uint32_t frame;
    uint64_t value; /* must fit the width */
    uint64_t rdata;
} SramStampsInputs;

typedef struct {
    bool ready;
    uint32_t victim;
    uint64_t value;
    SramInputs sram;
} SramStampsOutputs;

static inline bool sram_stamps_overflow(const SramStamps *self, const UnitConfig *config) {
    return config->overflow == OVERFLOW_RENORM && self->clock == low_mask(config->bits);
}

SramStampsOutputs sram_stamps_outputs(const SramStamps *self, const UnitConfig *config,
                                      const SramStampsInputs *in);
/* `access` is the output `sram` of this clock. */
void sram_stamps_clock(SramStamps *self, const UnitConfig *config, const SramStampsInputs *in,
                       SramInputs access);

/* For searches that are taken in bulk, and for the registers that they leave behind. */
void sram_stamps_keep(SramStamps *self, uint32_t frame, uint64_t stamp);

uint64_t sram_stamps_state_bits(const UnitConfig *config);
void sram_stamps_lay_out(const SramStamps *self, const UnitConfig *config, StateLayout *layout);
