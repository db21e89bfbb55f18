/* Twin of replace_lru_counter.v. An entry's counter is its time stamp. */
#include "model/replace/counters.h"

const Parameter lru_counter_parameters[] = {
    {"bits", PARAMETER_COUNT, "64", 1, 64, NULL, "width of the clock and of each time stamp"},
    {"overflow", PARAMETER_CHOICE, "wrap", 0, 0, "wrap|renorm",
     "a full clock wraps and errs, or traps so that software re-ranks the stamps"},
    {"search", PARAMETER_CHOICE, "serial", 0, 0, "serial|tree|sample",
     "one comparator and a clock an entry, a tree of them and one clock, or software reads k "
     "frames at random"},
    {"store", PARAMETER_CHOICE, "chip", 0, 0, "chip|memory|tlb|sram",
     "where a frame's stamp is kept"},
    {"k", PARAMETER_COUNT, "8", 1, MAX_SAMPLE_SIZE, NULL, "frames that search=sample reads"},
    {0},
};

uint64_t lru_counter_clock(const Unit *unit) {
    return ((const Counters *)unit)->clock;
}

static inline void set_clock(Unit *unit, uint64_t value) {
    Counters *self = (Counters *)unit;
    uint64_t full = low_mask(unit->config.bits);
    unit->toggles += count_ones((self->clock ^ value) & full);
    self->clock = value & full;
    unit->overflow = self->clock == full && unit->config.overflow == OVERFLOW_RENORM;
}

static void touch(Unit *unit, uint32_t set, uint32_t index) {
    Counters *self = (Counters *)unit;
    set_clock(unit, self->clock + 1);
    counters_write(unit, slot_of(unit, set, index), self->clock);
}

static void software_write(Unit *unit, const UnitInputs *inputs) {
    if (unit->config.overflow != OVERFLOW_RENORM) {
        return;
    }
    if (inputs->clock_write) {
        set_clock(unit, inputs->value);
    } else {
        counters_write(unit, slot_of(unit, inputs->set, inputs->index),
                       inputs->value & low_mask(unit->config.bits));
    }
}

const UnitKind lru_counter_unit = {
    .name = "lru-counter",
    .summary = "LRU by time stamps: exact unless a narrow clock wraps",
    .module = "replace_lru_counter",
    .parameters = lru_counter_parameters,
    .exact_lru = true,
    .stamps_each_use = true,
    .evicts_lowest_key = true,
    .counters = {"stamp of entry", .go_round = false},
    .max_entries = COUNTERS_MAX_ENTRIES,
    .max_rtl_entries = MAX_RTL_ENTRIES,
    .touch = touch,
    .fill = touch,
    .value = counters_value,
    .write = software_write,
    .describe = counters_describe,
    COUNTERS_HOOKS,
};
