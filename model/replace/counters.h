/* Twin of replace_counters.v and replace_victim.v: a counter for each entry, and the search for
 * the lowest or highest. The units that have them differ only in what they write. */
#pragma once

#include "model/replace/fast/key_index.h"
#include "model/replace/twin.h"

enum { COUNTERS_MAX_ENTRIES = 1 << 26 };

#define SEARCH_PARAMETER                                                           \
    {                                                                              \
        "search", PARAMETER_CHOICE, "serial", 0, 0, "serial|tree",                 \
            "one comparator and a clock an entry, or a tree of them and one clock" \
    }

typedef struct {
    Unit unit;
    unsigned bits;
    uint64_t invert;  /* all ones to find the highest */
    KeyIndex keys;    /* by slot: the counter ^ invert, so the victim's is always the lowest */
    uint32_t *newest; /* by set, the entry last filled; NULL if ties go to the lowest index */
    uint64_t clock;   /* lru-counter and lru-instruction */
    uint32_t cursor, best_index;
    uint64_t best_key;
} Counters;

static inline uint64_t counters_read(const Unit *unit, size_t slot) {
    const Counters *self = (const Counters *)unit;
    return self->keys.levels[0][slot] ^ self->invert;
}

static inline void counters_write(Unit *unit, size_t slot, uint64_t value) {
    Counters *self = (Counters *)unit;
    uint64_t key = value ^ self->invert;
    uint64_t old_key = self->keys.levels[0][slot];
    self->keys.levels[0][slot] = key;
    unit->toggles += count_ones(key ^ old_key);
    if (key < old_key) {
        key_index_lowered(&self->keys, slot);
    }
}

static inline uint64_t counters_key(const Counters *self, uint32_t set, uint32_t index) {
    return self->keys.levels[0][slot_of(&self->unit, set, index)];
}

static inline uint32_t counters_newest(const Counters *self, uint32_t set) {
    return self->newest != NULL ? self->newest[set] : self->unit.config.entries - 1;
}

static inline void counters_keep_as_best(Counters *self, uint32_t set, uint32_t index) {
    uint64_t key = counters_key(self, set, index);
    self->unit.toggles += count_ones(self->best_key ^ key);
    self->best_key = key;
    store(&self->unit, &self->best_index, index);
}

/* Writes the counter, and makes the entry the last to go among equals. */
void counters_fill(Unit *unit, uint32_t set, uint32_t index, uint64_t value);

/* Hooks for a UnitKind. */
Unit *counters_create(const UnitConfig *config);
void counters_destroy(Unit *unit);
void counters_reset(Unit *unit);
void counters_invalidate(Unit *unit, uint32_t set, uint32_t index);
uint32_t counters_victim(const Unit *unit, uint32_t set);
void counters_search_step(Unit *unit, uint32_t set);
void counters_search_idle(Unit *unit);
uint64_t counters_value(const Unit *unit, const UnitInputs *inputs);
uint64_t counters_state_bits(const UnitConfig *config);
void counters_lay_out(const Unit *unit, StateLayout *layout);
void counters_describe(const Unit *unit, uint32_t set, uint32_t index, char *text, size_t size);

#define COUNTERS_HOOKS                                                                       \
    .destroy = counters_destroy, .reset = counters_reset, .invalidate = counters_invalidate, \
    .victim = counters_victim, .search_step = counters_search_step,                          \
    .search_idle = counters_search_idle, .create = counters_create,                          \
    .state_bits = counters_state_bits, .lay_out = counters_lay_out
