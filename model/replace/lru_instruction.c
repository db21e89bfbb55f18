/* Twin of replace_lru_instruction.v. An entry's counter is the instruction that last used it. */
#include "model/replace/counters.h"

const Parameter lru_instruction_parameters[] = {
    {"bits", PARAMETER_COUNT, "64", 1, 64, NULL,
     "width of the clock, which wraps, and of each time stamp"},
    SEARCH_PARAMETER,
    {0},
};

static void tick(Unit *unit) {
    Counters *self = (Counters *)unit;
    uint64_t next = (self->clock + 1) & low_mask(unit->config.bits);
    unit->toggles += count_ones(self->clock ^ next);
    self->clock = next;
}

static void touch(Unit *unit, uint32_t set, uint32_t index) {
    counters_write(unit, slot_of(unit, set, index), ((Counters *)unit)->clock);
}

static void fill(Unit *unit, uint32_t set, uint32_t index) {
    counters_fill(unit, set, index, ((Counters *)unit)->clock);
}

const UnitKind lru_instruction_unit = {
    .name = "lru-instruction",
    .summary = "LRU by time stamps from a clock that advances once an instruction",
    .module = "replace_lru_instruction",
    .parameters = lru_instruction_parameters,
    .ticks_on_fetch = true,
    .evicts_lowest_key = true,
    .counters = {"stamp of entry", .go_round = true},
    .max_entries = COUNTERS_MAX_ENTRIES,
    .max_rtl_entries = MAX_RTL_ENTRIES,
    .touch = touch,
    .fill = fill,
    .tick = tick,
    .value = counters_value,
    .describe = counters_describe,
    COUNTERS_HOOKS,
};
