#include "model/replace/counters.h"

#include <inttypes.h>
#include <stdlib.h>

Unit *counters_create(const UnitConfig *config) {
    const UnitKind *kind = config->kind;
    Counters *self = NEW(Counters);
    self->bits = config->bits + kind->counters.extra_bits;
    self->invert = kind->counters.highest ? low_mask(self->bits) : 0;
    key_index_init(&self->keys, all_entries(config), kind->evicts_lowest_key);
    self->newest = kind->counters.go_round ? NEW_ARRAY(uint32_t, config->sets) : NULL;
    return &self->unit;
}

void counters_destroy(Unit *unit) {
    Counters *self = (Counters *)unit;
    key_index_release(&self->keys);
    free(self->newest);
    free(self);
}

void counters_reset(Unit *unit) {
    Counters *self = (Counters *)unit;
    for (size_t slot = 0; slot < all_entries(&unit->config); slot++) {
        self->keys.levels[0][slot] = self->invert;
    }
    key_index_lowered_all(&self->keys);
    if (self->newest != NULL) {
        memset(self->newest, 0, unit->config.sets * sizeof(uint32_t));
    }
    self->clock = 0;
    self->cursor = self->best_index = 0;
    self->best_key = self->invert;
}

void counters_fill(Unit *unit, uint32_t set, uint32_t index, uint64_t value) {
    counters_write(unit, slot_of(unit, set, index), value);
    store(unit, &((Counters *)unit)->newest[set], index);
}

void counters_invalidate(Unit *unit, uint32_t set, uint32_t index) {
    counters_write(unit, slot_of(unit, set, index), 0);
}

uint64_t counters_value(const Unit *unit, const UnitInputs *inputs) {
    bool borrowed = inputs->victim_request && unit->config.search == SEARCH_SERIAL;
    uint32_t index = borrowed ? ((const Counters *)unit)->cursor : inputs->index;
    return counters_read(unit, slot_of(unit, inputs->set, index));
}

uint64_t counters_state_bits(const UnitConfig *config) {
    const UnitKind *kind = config->kind;
    uint64_t bits = config->bits + kind->counters.extra_bits;
    uint64_t index = index_bits(config->entries);
    return all_entries(config) * bits + (kind->counters.go_round ? config->sets * index : bits) +
           (config->search == SEARCH_SERIAL ? 2 * index + bits : 0) +
           (kind->ticks_on_fetch ? bits : 0);
}

void counters_lay_out(const Unit *unit, StateLayout *layout) {
    const Counters *self = (const Counters *)unit;
    const UnitConfig *config = &unit->config;
    unsigned index = index_bits(config->entries);
    bool inverted = self->invert != 0;
    state_add(layout, (StateField){config->kind->counters.name, KEPT_IN(*self->keys.levels[0]),
                                   .bits = self->bits, .sets = config->sets,
                                   .rows = config->entries, .inverted = inverted});
    if (self->newest != NULL) {
        state_add(layout, (StateField){"newest", KEPT_IN(*self->newest), .bits = index,
                                       .sets = config->sets});
    } else {
        STATE_REGISTER(layout, "clock", self->clock, self->bits);
    }
    if (config->search == SEARCH_SERIAL) {
        STATE_REGISTER(layout, "cursor", self->cursor, index);
        STATE_REGISTER(layout, "best_index", self->best_index, index);
        state_add(layout, (StateField){"best_key", KEPT_IN(self->best_key), .bits = self->bits,
                                       .inverted = inverted});
    }
    if (config->kind->ticks_on_fetch) {
        STATE_REGISTER(layout, "clock", self->clock, self->bits);
    }
}

void counters_describe(const Unit *unit, uint32_t set, uint32_t index, char *text, size_t size) {
    snprintf(text, size, "%" PRIu64, counters_read(unit, slot_of(unit, set, index)));
}
