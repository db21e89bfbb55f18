/* Twin of replace_aging.v. An entry's counter is its age, {R, history}. */
#include <inttypes.h>

#include "model/replace/counters.h"

static const Parameter parameters[] = {
    {"bits", PARAMETER_COUNT, "8", 1, 32, NULL, "ticks of history that an entry keeps"},
    {"tick", PARAMETER_COUNT, NULL, 1, 1e15, NULL,
     "references between ticks (default: ten times the entries)"},
    SEARCH_PARAMETER,
    {0},
};

static uint64_t r_bit(const Unit *unit) {
    return UINT64_C(1) << unit->config.bits;
}

static void touch(Unit *unit, uint32_t set, uint32_t index) {
    size_t slot = slot_of(unit, set, index);
    uint64_t age = counters_read(unit, slot);
    if ((age & r_bit(unit)) == 0) {
        counters_write(unit, slot, age | r_bit(unit));
    }
}

static void fill(Unit *unit, uint32_t set, uint32_t index) {
    counters_fill(unit, set, index, r_bit(unit));
}

static void tick(Unit *unit) {
    for (size_t slot = 0; slot < all_entries(&unit->config); slot++) {
        counters_write(unit, slot, counters_read(unit, slot) >> 1);
    }
}

static void describe(const Unit *unit, uint32_t set, uint32_t index, char *text, size_t size) {
    uint64_t age = counters_read(unit, slot_of(unit, set, index));
    snprintf(text, size, "R=%d %0*" PRIX64, (age & r_bit(unit)) != 0,
             (int)(unit->config.bits + 3) / 4, age & ~r_bit(unit));
}

const UnitKind aging_unit = {
    .name = "aging",
    .summary = "each tick shifts the reference bit into a history; the lowest goes",
    .module = "replace_aging",
    .touches_once = true,
    .parameters = parameters,
    .evicts_lowest_key = true,
    .counters = {"age of entry", .extra_bits = 1, .go_round = true},
    .max_entries = MAX_WAYS,
    .max_rtl_entries = MAX_RTL_ENTRIES,
    .touch = touch,
    .fill = fill,
    .tick = tick,
    .describe = describe,
    COUNTERS_HOOKS,
};
