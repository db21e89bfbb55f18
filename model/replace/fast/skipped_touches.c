/* A unit in a span (model/workload/repeats.h) is touched only by each entry's first use. Until the
 * span ends, the entries that it has used are newer than all others, but not in their true order.
 */
#include "model/replace/counters.h"
#include "model/replace/pair_order.h"

bool unit_can_skip(const UnitConfig *config) {
    return config->sets == 1 && (config->kind->stamps_each_use || config->kind->flops_per_pair > 0);
}

bool unit_can_skip_now(const Unit *unit, uint64_t time, size_t count) {
    return !unit->config.kind->stamps_each_use ||
           (((const Counters *)unit)->clock == time && time + count < low_mask(unit->config.bits));
}

/* Of entries that are newer than all others. */
static inline void order_in_one_word(PairOrder *self, const TimedUse *uses, size_t count) {
    uint64_t newer = 0;
    while (count > 0) {
        uint32_t index = uses[--count].index;
        newer |= UINT64_C(1) << index;
        self->newer[index] = self->last_word_mask & ~newer;
    }
}

WITH_POPCOUNT static void stamp_firsts(Counters *self, const TimedUse *uses, size_t count,
                                       uint64_t time) {
    uint64_t *stamps = self->keys.levels[0];
    uint64_t toggles = counting_toggles(self->clock, time - self->clock);
    for (const TimedUse *use = uses; use < uses + count; use++) {
        toggles += ONES(stamps[use->index] ^ use->time);
        stamps[use->index] = use->time;
    }
    self->clock = time;
    self->unit.toggles += toggles;
}

/* An entry that has been filled ties with none, so a touch reverses its pair with each newer one.
 * The columns are cleared together, at the end. */
WITH_POPCOUNT static void promote_firsts(PairOrder *self, const TimedUse *uses, size_t count) {
    const uint32_t entries = self->unit.config.entries;
    uint64_t touched = 0;
    uint64_t reversed = 0;
    for (const TimedUse *use = uses; use < uses + count; use++) {
        reversed += entries - 1 - ONES(self->newer[use->index] & ~touched);
        touched |= UINT64_C(1) << use->index;
    }
#pragma GCC unroll 8
    for (uint32_t index = 0; index < entries; index++) {
        self->newer[index] &= ~touched;
    }
    self->occupied[0] |= touched;
    self->unit.toggles += self->unit.config.kind->flops_per_pair * reversed;
    order_in_one_word(self, uses, count);
}

void unit_first_uses(Unit *unit, const TimedUse *uses, size_t count, uint64_t time) {
    if (unit->config.kind->stamps_each_use) {
        stamp_firsts((Counters *)unit, uses, count, time);
    } else if (count > 0 && ((PairOrder *)unit)->row_words == 1) {
        promote_firsts((PairOrder *)unit, uses, count);
    } else {
        for (const TimedUse *use = uses; use < uses + count; use++) {
            unit->config.kind->touch(unit, 0, use->index);
        }
    }
}

void unit_last_uses(Unit *unit, const TimedUse *uses, size_t count, RepeatCosts skipped) {
    const UnitKind *kind = unit->config.kind;
    if (kind->stamps_each_use) {
        unit->toggles += skipped.stamp_bits;
        for (const TimedUse *use = uses; use < uses + count; use++) {
            ((Counters *)unit)->keys.levels[0][use->index] = use->time;
        }
        return;
    }
    unit->toggles += (uint64_t)kind->flops_per_pair * skipped.depths;
    if (((PairOrder *)unit)->row_words == 1) {
        order_in_one_word((PairOrder *)unit, uses, count);
        return;
    }
    for (const TimedUse *use = uses; use < uses + count; use++) {
        pair_order_promote(unit, 0, use->index);
    }
}
