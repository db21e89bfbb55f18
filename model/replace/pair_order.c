#include "model/replace/pair_order.h"

static size_t words_of(const UnitConfig *config, uint32_t row_words) {
    return (all_entries(config) + config->sets) * row_words;
}

Unit *pair_order_create(const UnitConfig *config) {
    uint32_t row_words = (config->entries + 63) / 64;
    PairOrder *self = NEW_TWIN(PairOrder, newer, words_of(config, row_words));
    self->row_words = row_words;
    self->last_word_mask = low_mask(config->entries - 64 * (row_words - 1));
    self->occupied = &self->newer[all_entries(config) * row_words];
    return &self->unit;
}

void pair_order_clear(Unit *unit) {
    PairOrder *self = (PairOrder *)unit;
    memset(self->newer, 0, words_of(&unit->config, self->row_words) * sizeof(uint64_t));
}

/* Two entries are never each newer than the other, so the column can hold a one only where the
 * row held a zero. That makes the work follow the entry's depth in the order, not the size. */
static inline uint32_t promote(PairOrder *self, uint32_t set, uint32_t index, size_t row_words) {
    uint64_t *rows = &self->newer[slot_of(&self->unit, set, 0) * row_words];
    uint64_t *occupied = &self->occupied[set * row_words];
    size_t own_word = row_words == 1 ? 0 : index / 64;
    uint64_t own_bit = UINT64_C(1) << (index % 64);
    uint32_t changed = 0;
    for (size_t word = 0; word < row_words; word++) {
        uint64_t full = word + 1 == row_words ? self->last_word_mask : UINT64_MAX;
        full &= word == own_word ? ~own_bit : UINT64_MAX;
        uint64_t gained = full & ~rows[index * row_words + word];
        if (gained == 0) {
            continue;
        }
        rows[index * row_words + word] = full;
        occupied[own_word] |= own_bit;
        changed += count_ones(gained);
        for (uint64_t left = gained & occupied[word]; left != 0; left &= left - 1) {
            uint64_t *column = &rows[(64 * word + lowest_one(left)) * row_words + own_word];
            changed += (*column & own_bit) != 0;
            *column &= ~own_bit;
        }
    }
    return changed;
}

uint32_t pair_order_promote(Unit *unit, uint32_t set, uint32_t index) {
    PairOrder *self = (PairOrder *)unit;
    /* The constant gives TLB sizes a copy with no loop over words. */
    return self->row_words == 1 ? promote(self, set, index, 1)
                                : promote(self, set, index, self->row_words);
}

uint32_t pair_order_demote(Unit *unit, uint32_t set, uint32_t index) {
    PairOrder *self = (PairOrder *)unit;
    size_t row_words = self->row_words;
    uint64_t *rows = &self->newer[slot_of(unit, set, 0) * row_words];
    uint64_t own_bit = UINT64_C(1) << (index % 64);
    uint32_t changed = 0;
    for (size_t word = 0; word < row_words; word++) {
        changed += count_ones(rows[index * row_words + word]);
        rows[index * row_words + word] = 0;
        self->occupied[set * row_words + word] = UINT64_MAX;
    }
    for (uint32_t other = 0; other < unit->config.entries; other++) {
        uint64_t *column = &rows[other * row_words + index / 64];
        if (other != index && (*column & own_bit) == 0) {
            *column |= own_bit;
            changed++;
        }
    }
    return changed;
}

static bool is_zero(const uint64_t *row, uint32_t words) {
    for (uint32_t word = 0; word < words; word++) {
        if (row[word] != 0) {
            return false;
        }
    }
    return true;
}

uint32_t pair_order_oldest(const Unit *unit, uint32_t set) {
    uint32_t index = 0;
    while (!is_zero(pair_order_row(unit, set, index), ((const PairOrder *)unit)->row_words)) {
        index++;
    }
    return index;
}

StateField pair_order_rows(const Unit *unit) {
    const PairOrder *self = (const PairOrder *)unit;
    const UnitConfig *config = &unit->config;
    return (StateField){"row",
                        self->newer,
                        self->row_words * sizeof(uint64_t),
                        .bits = config->entries,
                        .sets = config->sets,
                        .rows = config->entries,
                        .binary = true};
}

void pair_order_describe(const Unit *unit, uint32_t set, uint32_t index, char *text, size_t size) {
    const uint64_t *row = pair_order_row(unit, set, index);
    size_t column = 0;
    for (; column < unit->config.entries && column + 1 < size; column++) {
        text[column] = (row[column / 64] >> (column % 64)) & 1 ? '1' : '0';
    }
    text[column] = '\0';
}
