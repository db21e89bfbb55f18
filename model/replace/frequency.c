/* Twin of replace_frequency.v: lfu and mfu. An entry's counter is its number of uses. */
#include "model/replace/counters.h"

const Parameter frequency_parameters[] = {
    {"bits", PARAMETER_COUNT, "32", 1, 64, NULL, "width of a count, which stops when it is full"},
    SEARCH_PARAMETER,
    {0},
};

static void touch(Unit *unit, uint32_t set, uint32_t index) {
    size_t slot = slot_of(unit, set, index);
    uint64_t count = counters_read(unit, slot);
    if (count != low_mask(unit->config.bits)) {
        counters_write(unit, slot, count + 1);
    }
}

static void fill(Unit *unit, uint32_t set, uint32_t index) {
    counters_fill(unit, set, index, 1);
}

#define FREQUENCY_UNIT                                                                         \
    .module = "replace_frequency", .parameters = frequency_parameters, .counts_uses = true,    \
    .evicts_lowest_key = true, .max_entries = COUNTERS_MAX_ENTRIES,                            \
    .max_rtl_entries = MAX_RTL_ENTRIES, .touch = touch, .fill = fill, .value = counters_value, \
    .describe = counters_describe, COUNTERS_HOOKS

const UnitKind lfu_unit = {
    .name = "lfu",
    .summary = "the entry with the fewest uses since it was filled",
    .counters = {"count of entry", .go_round = true},
    FREQUENCY_UNIT,
};

const UnitKind mfu_unit = {
    .name = "mfu",
    .summary = "the entry with the most uses since it was filled",
    .counters = {"count of entry", .highest = true, .go_round = true},
    FREQUENCY_UNIT,
};
