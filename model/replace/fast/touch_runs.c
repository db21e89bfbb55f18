#include "model/replace/counters.h"
#include "model/replace/fast/fast.h"
#include "model/replace/pair_order.h"

enum { WORD = 64 };

/* `stride` is the entries of a set, or 0 if there is one set. */
static inline __attribute__((always_inline)) uint64_t
stamp_by_stride(Counters *self, const UnitPlace *places, size_t count, size_t stride) {
    uint64_t *stamps = self->keys.levels[0];
    uint64_t clock = self->clock;
    uint64_t toggles = counting_toggles(clock, count);
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        size_t slot = places[i].set * stride + places[i].index;
        uint64_t old_stamp = stamps[slot];
        stamps[slot] = ++clock;
        toggles += ONES(clock ^ old_stamp);
        if (__builtin_expect(clock < old_stamp, 0)) {
            key_index_lowered(&self->keys, slot);
        }
    }
    self->clock = clock;
    return toggles;
}

WITH_POPCOUNT static uint64_t stamp_each(Counters *self, const UnitPlace *places, size_t count) {
    const UnitConfig *config = &self->unit.config;
    return config->sets == 1 ? stamp_by_stride(self, places, count, 0)
                             : stamp_by_stride(self, places, count, config->entries);
}

bool stamps_touch_run(Unit *unit, const UnitPlace *places, size_t count) {
    Counters *self = (Counters *)unit;
    if (count >= low_mask(unit->config.bits) - self->clock) {
        return false;
    }
    unit->toggles += stamp_each(self, places, count);
    return true;
}

/* The order of up to 64 entries, as their times of last use. The times before a batch of up to 64
 * touches are packed into the first word of a bit set, and the batch takes the second. The pairs
 * that a touch reverses are then the later times in the set: no loop is needed.
 */
typedef struct {
    uint32_t entries;
    uint8_t time[WORD];
} Timeline;

WITH_POPCOUNT static bool timeline_from_rows(Timeline *line, const uint64_t *rows) {
    uint64_t times = 0;
    for (uint32_t index = 0; index < line->entries; index++) {
        line->time[index] = (uint8_t)ONES(rows[index]);
        times |= UINT64_C(1) << line->time[index];
    }
    return times == low_mask(line->entries);
}

WITH_POPCOUNT static uint64_t timeline_touch(Timeline *line, const UnitPlace *places,
                                             size_t count) {
    uint64_t before = low_mask(line->entries), during = 0, reversed = 0;
    for (size_t now = 0; now < count; now++) {
        unsigned time = line->time[places[now].index];
        line->time[places[now].index] = (uint8_t)(WORD + now);
        uint64_t bit = UINT64_C(1) << (time % WORD);
        if (time >= WORD) {
            during ^= bit;
            reversed += ONES(during & -bit);
        } else {
            before ^= bit;
            reversed += ONES(before & -bit) + ONES(during);
        }
        during |= UINT64_C(1) << now;
    }
    const uint64_t used[2] = {before, during};
    const unsigned earlier[2] = {0, ONES(before)};
    for (uint32_t index = 0; index < line->entries; index++) {
        unsigned word = line->time[index] / WORD, bit = line->time[index] % WORD;
        line->time[index] = (uint8_t)(earlier[word] + ONES(used[word] & low_mask(bit)));
    }
    return reversed;
}

static void timeline_to_rows(const Timeline *line, uint64_t *rows) {
    uint8_t in_order[WORD] = {0};
    for (uint32_t index = 0; index < line->entries; index++) {
        in_order[line->time[index]] = (uint8_t)index;
    }
    uint64_t older = 0;
    for (uint32_t time = 0; time < line->entries; time++) {
        rows[in_order[time]] = older;
        older |= UINT64_C(1) << in_order[time];
    }
}

/* Declines runs too short to repay the conversion, and an order that still has ties. */
bool pair_order_touch_run(Unit *unit, const UnitPlace *places, size_t count) {
    PairOrder *self = (PairOrder *)unit;
    Timeline line = {.entries = unit->config.entries};
    if (unit->config.sets > 1 || line.entries > WORD || count < line.entries ||
        !timeline_from_rows(&line, self->newer)) {
        return false;
    }
    for (size_t done = 0; done < count; done += WORD) {
        size_t batch = count - done < WORD ? count - done : WORD;
        unit->toggles +=
            unit->config.kind->flops_per_pair * timeline_touch(&line, places + done, batch);
    }
    timeline_to_rows(&line, self->newer);
    self->occupied[0] = UINT64_MAX;
    return true;
}

/* Only a touch that differs from the last in its set need be made. Which do cannot be predicted. */
void fresh_touch_run(Unit *unit, const UnitPlace *places, size_t count) {
    enum { GROUP = 256, SETS = 32 };
    uint64_t latest[SETS];
    memset(latest, UINT8_MAX, sizeof latest);
    UnitPlace fresh[GROUP];
    memset(fresh, 0, smaller(GROUP, count) * sizeof *fresh);
    for (const UnitPlace *end = places + count; places < end;) {
        size_t fresh_count = 0;
#pragma GCC unroll 4
        for (size_t left = smaller(GROUP, (size_t)(end - places)); left > 0; left--, places++) {
            uint64_t both;
            memcpy(&both, places, sizeof both);
            fresh[fresh_count] = *places;
            fresh_count += both != latest[places->set % SETS];
            latest[places->set % SETS] = both;
        }
        for (size_t i = 0; i < fresh_count; i++) {
            unit->config.kind->touch(unit, fresh[i].set, fresh[i].index);
        }
    }
}
