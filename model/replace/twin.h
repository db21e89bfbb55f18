/* What the twins share. Users of a unit need only unit.h. */
#pragma once

#include <stdio.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/base/bits.h"
#include "model/replace/unit.h"

enum { MAX_WAYS = 2048, MAX_RTL_ENTRIES = 1024 };

/* Allocates a twin that ends in the flexible array `member`. */
#define NEW_TWIN(Type, member, count) \
    ((Type *)alloc_zeroed(1, sizeof(Type) + (count) * sizeof(((Type *)0)->member[0])))

static inline uint64_t all_entries(const UnitConfig *config) {
    return (uint64_t)config->sets * config->entries;
}

/* Where an entry stands among those of all the sets. */
static inline size_t slot_of(const Unit *unit, uint32_t set, uint32_t index) {
    return (size_t)set * unit->config.entries + index;
}

static inline uint32_t entry_after(const Unit *unit, uint32_t index) {
    return index + 1 == unit->config.entries ? 0 : index + 1;
}

/* Writes a register, and counts the bits that change. */
static inline void store(Unit *unit, uint32_t *field, uint32_t value) {
    unit->toggles += count_ones(*field ^ value);
    *field = value;
}

static inline void store_bit(Unit *unit, uint32_t *bit, bool value) {
    unit->toggles += *bit ^ value;
    *bit = value;
}

/* The hook for an event that the unit takes no notice of. */
static inline void ignore_event(Unit *unit, uint32_t set, uint32_t index) {
    (void)unit, (void)set, (void)index;
}

/* The hooks that a twin names as UnitKind does. */
#define TWIN_HOOKS                                                                \
    .create = create, .reset = reset, .victim = victim, .state_bits = state_bits, \
    .lay_out = lay_out, .describe = describe

/* The LFSR's reset value for a seed: never zero. */
uint32_t random_initial_state(uint64_t seed);
