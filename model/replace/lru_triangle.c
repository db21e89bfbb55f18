/* Twin of replace_lru_triangle.v. It keeps the whole square, in which each flop of the triangle
 * appears twice: as it is above the diagonal, and inverted below. */
#include "model/replace/pair_order.h"

/* A triangle of zeros has each entry newer than those before it. */
static void reset(Unit *unit) {
    pair_order_clear(unit);
    for (uint32_t set = 0; set < unit->config.sets; set++) {
        for (uint32_t index = 0; index < unit->config.entries; index++) {
            pair_order_promote(unit, set, index);
        }
    }
}

static void touch(Unit *unit, uint32_t set, uint32_t index) {
    unit->toggles += pair_order_promote(unit, set, index) / 2;
}

static void invalidate(Unit *unit, uint32_t set, uint32_t index) {
    unit->toggles += pair_order_demote(unit, set, index) / 2;
}

/* One entry makes no pair, but a Verilog register has at least one bit. */
static uint64_t state_bits(const UnitConfig *config) {
    return config->entries > 1 ? all_entries(config) * (config->entries - 1) / 2 : config->sets;
}

static void lay_out(const Unit *unit, StateLayout *layout) {
    StateField older = pair_order_rows(unit);
    older.triangular = older.inverted = true;
    StateField spare = {"spare bit", .bits = 1, .sets = unit->config.sets};
    state_add(layout, unit->config.entries > 1 ? older : spare);
}

static void describe(const Unit *unit, uint32_t set, uint32_t index, char *text, size_t size) {
    pair_order_describe(unit, set, index, text, index < size ? index + 1 : size);
    for (char *digit = text; *digit != '\0'; digit++) {
        *digit = *digit == '0' ? '1' : '0';
    }
    if (index == 0) {
        snprintf(text, size, "-");
    }
}

const UnitKind lru_triangle_unit = {
    .name = "lru-triangle",
    .summary = "exact LRU: one bit for each pair of entries, half the matrix",
    .module = "replace_lru_triangle",
    .touches_once = true,
    .exact_lru = true,
    .flops_per_pair = 1,
    .max_entries = PAIR_ORDER_MAX_ENTRIES,
    .max_rtl_entries = PAIR_ORDER_MAX_RTL_ENTRIES,
    .create = pair_order_create,
    .reset = reset,
    .touch = touch,
    .fill = touch,
    .invalidate = invalidate,
    .victim = pair_order_oldest,
    .state_bits = state_bits,
    .lay_out = lay_out,
    .describe = describe,
};
