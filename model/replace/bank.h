/* For a twin whose state is one bank of equal registers. It defines `bank_of`, and this gives it
 * the hooks `create`, `reset`, `state_bits` and `lay_out`. */
#pragma once

#include "model/replace/twin.h"

typedef struct {
    StateField field; /* but for where it is kept */
    uint32_t initial;
} Bank;

static Bank bank_of(const UnitConfig *config);

typedef struct {
    Unit unit;
    uint32_t registers[];
} BankTwin;

static inline uint32_t *registers_of(const Unit *unit) {
    return ((BankTwin *)unit)->registers;
}

static inline void reset(Unit *unit) {
    Bank bank = bank_of(&unit->config);
    for (size_t i = 0; i < state_field_registers(&bank.field); i++) {
        registers_of(unit)[i] = bank.initial;
    }
}

static inline Unit *create(const UnitConfig *config) {
    Bank bank = bank_of(config);
    return &NEW_TWIN(BankTwin, registers, state_field_registers(&bank.field))->unit;
}

static inline uint64_t state_bits(const UnitConfig *config) {
    Bank bank = bank_of(config);
    return state_field_bits(&bank.field);
}

static inline void lay_out(const Unit *unit, StateLayout *layout) {
    StateField field = bank_of(&unit->config).field;
    field.values = registers_of(unit);
    field.size = sizeof(uint32_t);
    state_add(layout, field);
}
