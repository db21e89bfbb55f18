/* Twin of replace_lru_matrix.v. */
#include "model/replace/pair_order.h"

static void touch(Unit *unit, uint32_t set, uint32_t index) {
    unit->toggles += pair_order_promote(unit, set, index);
}

static void invalidate(Unit *unit, uint32_t set, uint32_t index) {
    unit->toggles += pair_order_demote(unit, set, index);
}

static uint64_t state_bits(const UnitConfig *config) {
    return all_entries(config) * config->entries;
}

static void lay_out(const Unit *unit, StateLayout *layout) {
    state_add(layout, pair_order_rows(unit));
}

const UnitKind lru_matrix_unit = {
    .name = "lru-matrix",
    .summary = "exact LRU: n x n bits; a use sets its row and clears its column",
    .module = "replace_lru_matrix",
    .touches_once = true,
    .exact_lru = true,
    .flops_per_pair = 2,
    .max_entries = PAIR_ORDER_MAX_ENTRIES,
    .max_rtl_entries = PAIR_ORDER_MAX_RTL_ENTRIES,
    .create = pair_order_create,
    .reset = pair_order_clear,
    .touch = touch,
    .fill = touch,
    .invalidate = invalidate,
    .victim = pair_order_oldest,
    .state_bits = state_bits,
    .lay_out = lay_out,
    .describe = pair_order_describe,
};
