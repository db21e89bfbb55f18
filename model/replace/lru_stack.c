/* Twin of replace_lru_stack.v. */
#include "model/replace/twin.h"

typedef struct {
    Unit unit;
    uint32_t stack[]; /* by set and position; the newest entry is at position 0 */
} LruStack;

static Unit *create(const UnitConfig *config) {
    return &NEW_TWIN(LruStack, stack, all_entries(config))->unit;
}

static void reset(Unit *unit) {
    uint32_t entries = unit->config.entries;
    for (size_t slot = 0; slot < all_entries(&unit->config); slot++) {
        ((LruStack *)unit)->stack[slot] = entries - 1 - (uint32_t)(slot % entries);
    }
}

/* Pushes the entry in at one end, shifting the others until its old place is filled. */
static inline void push(Unit *unit, uint32_t *end, ptrdiff_t direction, uint32_t index) {
    uint64_t toggles = 0;
    uint32_t carried = index;
    for (uint32_t *place = end;; place += direction) {
        uint32_t displaced = *place;
        toggles += count_ones(displaced ^ carried);
        *place = carried;
        if (displaced == index) {
            break;
        }
        carried = displaced;
    }
    unit->toggles += toggles;
}

static void touch(Unit *unit, uint32_t set, uint32_t index) {
    push(unit, &((LruStack *)unit)->stack[slot_of(unit, set, 0)], 1, index);
}

static void invalidate(Unit *unit, uint32_t set, uint32_t index) {
    push(unit, &((LruStack *)unit)->stack[slot_of(unit, set, unit->config.entries - 1)], -1, index);
}

static uint32_t victim(const Unit *unit, uint32_t set) {
    return ((const LruStack *)unit)->stack[slot_of(unit, set, unit->config.entries - 1)];
}

static uint64_t state_bits(const UnitConfig *config) {
    return all_entries(config) * index_bits(config->entries);
}

static void lay_out(const Unit *unit, StateLayout *layout) {
    const UnitConfig *config = &unit->config;
    state_add(layout, (StateField){"entry at position", KEPT_IN(*((const LruStack *)unit)->stack),
                                   .bits = index_bits(config->entries), .sets = config->sets,
                                   .rows = config->entries});
}

static void describe(const Unit *unit, uint32_t set, uint32_t index, char *text, size_t size) {
    uint32_t position = 0;
    while (((const LruStack *)unit)->stack[slot_of(unit, set, position)] != index) {
        position++;
    }
    snprintf(text, size, "%u", position);
}

const UnitKind lru_stack_unit = {
    .name = "lru-stack",
    .summary = "exact LRU: a stack of entry numbers, moved to the top on use",
    .module = "replace_lru_stack",
    .touches_once = true,
    .exact_lru = true,
    .max_entries = 65536,
    .max_rtl_entries = MAX_RTL_ENTRIES,
    .touch = touch,
    .fill = touch,
    .invalidate = invalidate,
    TWIN_HOOKS,
};
