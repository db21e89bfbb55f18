#include "model/replace/unit.h"

#include <stdlib.h>

#include "model/base/alloc.h"
#include "model/base/bits.h"
#include "model/replace/fast/fast.h"

Unit *unit_create(const UnitConfig *config) {
    Unit *unit = config->kind->create(config);
    unit->config = *config;
    unit_reset(unit);
    return unit;
}

void unit_destroy(Unit *unit) {
    if (unit != NULL && unit->config.kind->destroy != NULL) {
        unit->config.kind->destroy(unit);
    } else {
        free(unit);
    }
}

void unit_reset(Unit *unit) {
    unit->overflow = false;
    unit->config.kind->reset(unit);
}

UnitOutputs unit_outputs(const Unit *unit, const UnitInputs *inputs) {
    const UnitKind *kind = unit->config.kind;
    uint32_t victim = inputs->victim_request ? kind->victim(unit, inputs->set) : NO_VICTIM_YET;
    return (UnitOutputs){
        .victim_valid = victim != NO_VICTIM_YET,
        .victim = victim != NO_VICTIM_YET ? victim : 0,
        .overflow = unit->overflow,
        .value = kind->value != NULL ? kind->value(unit, inputs) : 0,
    };
}

static void apply_events(Unit *unit, const UnitInputs *inputs) {
    const UnitKind *kind = unit->config.kind;
    if (inputs->victim_request && kind->search_step != NULL) {
        kind->search_step(unit, inputs->set);
    }
    if (!inputs->victim_request && kind->search_idle != NULL) {
        kind->search_idle(unit);
    }
    if (inputs->touch) {
        kind->touch(unit, inputs->set, inputs->index);
    }
    if (inputs->fill) {
        kind->fill(unit, inputs->set, inputs->index);
    }
    if (inputs->invalidate) {
        kind->invalidate(unit, inputs->set, inputs->index);
    }
    if ((inputs->value_write || inputs->clock_write) && kind->write != NULL) {
        kind->write(unit, inputs);
    }
}

/* The flops never hold the state between the event and the tick, so it must add no toggles. */
static void apply_events_and_tick(Unit *unit, const UnitInputs *inputs) {
    size_t words = unit_state_words(&unit->config);
    uint32_t *before = NEW_ARRAY(uint32_t, 2 * words);
    uint32_t *after = before + words;
    uint64_t toggles = unit->toggles;
    unit_pack_state(unit, before);
    apply_events(unit, inputs);
    unit->config.kind->tick(unit);
    unit_pack_state(unit, after);
    for (size_t word = 0; word < words; word++) {
        toggles += count_ones(before[word] ^ after[word]);
    }
    unit->toggles = toggles;
    free(before);
}

void unit_clock(Unit *unit, const UnitInputs *inputs) {
    if (inputs->tick && unit->config.kind->ticks_on_fetch) {
        unit->config.kind->tick(unit);
        apply_events(unit, inputs);
    } else if (inputs->tick && unit->config.kind->tick != NULL) {
        apply_events_and_tick(unit, inputs);
    } else {
        apply_events(unit, inputs);
    }
}

void unit_touch_run(Unit *unit, const UnitPlace *places, size_t count) {
    enum { FEWEST_TO_SIFT = 8 };
    const UnitKind *kind = unit->config.kind;
    if ((kind->stamps_each_use && stamps_touch_run(unit, places, count)) ||
        (kind->flops_per_pair > 0 && pair_order_touch_run(unit, places, count))) {
        return;
    }
    if (kind->touches_once && count >= FEWEST_TO_SIFT) {
        fresh_touch_run(unit, places, count);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        kind->touch(unit, places[i].set, places[i].index);
    }
}

uint32_t unit_search(Unit *unit, uint32_t set, uint32_t *cycles) {
    const UnitKind *kind = unit->config.kind;
    if (kind->evicts_lowest_key) {
        return indexed_search(unit, set, cycles);
    }
    uint32_t victim = NO_VICTIM_YET;
    for (*cycles = 0; victim == NO_VICTIM_YET; ++*cycles) {
        victim = kind->victim(unit, set);
        if (kind->search_step != NULL) {
            kind->search_step(unit, set);
        }
    }
    return victim;
}

uint64_t unit_state_bits(const UnitConfig *config) {
    return config->kind->state_bits(config);
}

void unit_lay_out(const Unit *unit, StateLayout *layout) {
    layout->owner = unit->config.kind->name;
    unit->config.kind->lay_out(unit, layout);
}

void unit_pack_state(const Unit *unit, uint32_t *words) {
    StateLayout layout;
    layout.count = 0;
    unit_lay_out(unit, &layout);
    state_pack(&layout, words);
}

void unit_describe(const Unit *unit, uint32_t set, uint32_t index, char *text, size_t size) {
    unit->config.kind->describe(unit, set, index, text, size);
}
