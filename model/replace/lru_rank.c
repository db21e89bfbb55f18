/* Twin of replace_lru_rank.v. */
#include "model/replace/twin.h"

typedef struct {
    Unit unit;
    /* Not in the hardware: the inverse of `rank`, stored after it, so that a move visits only the
     * entries that it passes. */
    uint32_t *holder;
    uint32_t rank[]; /* by slot; 0 is the newest */
} LruRank;

static Unit *create(const UnitConfig *config) {
    LruRank *self = NEW_TWIN(LruRank, rank, 2 * all_entries(config));
    self->holder = &self->rank[all_entries(config)];
    return &self->unit;
}

static void reset(Unit *unit) {
    LruRank *self = (LruRank *)unit;
    uint32_t entries = unit->config.entries;
    for (size_t slot = 0; slot < all_entries(&unit->config); slot++) {
        self->rank[slot] = self->holder[slot] = entries - 1 - (uint32_t)(slot % entries);
    }
}

static inline void move(Unit *unit, uint32_t set, uint32_t index, uint32_t to) {
    uint32_t *rank = &((LruRank *)unit)->rank[slot_of(unit, set, 0)];
    uint32_t *holder = &((LruRank *)unit)->holder[slot_of(unit, set, 0)];
    for (uint32_t vacant = rank[index]; vacant != to;) {
        uint32_t next = vacant < to ? vacant + 1 : vacant - 1;
        holder[vacant] = holder[next];
        store(unit, &rank[holder[vacant]], vacant);
        vacant = next;
    }
    holder[to] = index;
    store(unit, &rank[index], to);
}

static void touch(Unit *unit, uint32_t set, uint32_t index) {
    move(unit, set, index, 0);
}

static void invalidate(Unit *unit, uint32_t set, uint32_t index) {
    move(unit, set, index, unit->config.entries - 1);
}

static uint32_t victim(const Unit *unit, uint32_t set) {
    return ((const LruRank *)unit)->holder[slot_of(unit, set, unit->config.entries - 1)];
}

static uint64_t state_bits(const UnitConfig *config) {
    return all_entries(config) * index_bits(config->entries);
}

static void lay_out(const Unit *unit, StateLayout *layout) {
    const UnitConfig *config = &unit->config;
    state_add(layout, (StateField){"rank of entry", KEPT_IN(*((const LruRank *)unit)->rank),
                                   .bits = index_bits(config->entries), .sets = config->sets,
                                   .rows = config->entries});
}

static void describe(const Unit *unit, uint32_t set, uint32_t index, char *text, size_t size) {
    snprintf(text, size, "%u", ((const LruRank *)unit)->rank[slot_of(unit, set, index)]);
}

const UnitKind lru_rank_unit = {
    .name = "lru-rank",
    .summary = "exact LRU: each entry holds its place in the order of use",
    .module = "replace_lru_rank",
    .touches_once = true,
    .exact_lru = true,
    .max_entries = 65536,
    .max_rtl_entries = MAX_RTL_ENTRIES,
    .touch = touch,
    .fill = touch,
    .invalidate = invalidate,
    TWIN_HOOKS,
};
