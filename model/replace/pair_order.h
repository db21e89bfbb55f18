/* A square of bits that orders entries in pairs: bit c of row r says that r is newer than c. The
 * matrix unit holds all of it in flops, and the triangle half. */
#pragma once

#include "model/replace/twin.h"

enum { PAIR_ORDER_MAX_ENTRIES = 16384, PAIR_ORDER_MAX_RTL_ENTRIES = 256 };

typedef struct {
    Unit unit;
    uint32_t row_words;
    uint64_t last_word_mask;
    /* Not in the hardware: for each set, the rows that may have a bit set. The others need no
     * visit when a column is cleared. Stored after `newer`. */
    uint64_t *occupied;
    uint64_t newer[]; /* by slot and word */
} PairOrder;

Unit *pair_order_create(const UnitConfig *config);
void pair_order_clear(Unit *unit);

/* These make the entry newer, or older, than all others, and return how many bits changed. */
uint32_t pair_order_promote(Unit *unit, uint32_t set, uint32_t index);
uint32_t pair_order_demote(Unit *unit, uint32_t set, uint32_t index);

/* The first row of zeros. */
uint32_t pair_order_oldest(const Unit *unit, uint32_t set);

static inline const uint64_t *pair_order_row(const Unit *unit, uint32_t set, uint32_t index) {
    const PairOrder *self = (const PairOrder *)unit;
    return &self->newer[slot_of(unit, set, index) * self->row_words];
}

/* The whole square, as state. */
StateField pair_order_rows(const Unit *unit);

/* A row as digits, column 0 on the left. */
void pair_order_describe(const Unit *unit, uint32_t set, uint32_t index, char *text, size_t size);
