/* Twin of replace_clock.v. */
#include "model/replace/twin.h"

typedef struct {
    Unit unit;
    uint32_t *hand;        /* by set; stored after the bits */
    uint32_t referenced[]; /* by slot */
} Clock;

static Unit *create(const UnitConfig *config) {
    Clock *self = NEW_TWIN(Clock, referenced, all_entries(config) + config->sets);
    self->hand = &self->referenced[all_entries(config)];
    return &self->unit;
}

static void reset(Unit *unit) {
    Clock *self = (Clock *)unit;
    memset(self->referenced, 0, all_entries(&unit->config) * sizeof(uint32_t));
    memset(self->hand, 0, unit->config.sets * sizeof(uint32_t));
}

static void touch(Unit *unit, uint32_t set, uint32_t index) {
    store_bit(unit, &((Clock *)unit)->referenced[slot_of(unit, set, index)], true);
}

static void invalidate(Unit *unit, uint32_t set, uint32_t index) {
    store_bit(unit, &((Clock *)unit)->referenced[slot_of(unit, set, index)], false);
}

static void search_step(Unit *unit, uint32_t set) {
    uint32_t *hand = &((Clock *)unit)->hand[set];
    invalidate(unit, set, *hand);
    store(unit, hand, entry_after(unit, *hand));
}

static uint32_t victim(const Unit *unit, uint32_t set) {
    const Clock *self = (const Clock *)unit;
    uint32_t hand = self->hand[set];
    return self->referenced[slot_of(unit, set, hand)] ? NO_VICTIM_YET : hand;
}

static uint64_t state_bits(const UnitConfig *config) {
    return (uint64_t)config->sets * (config->entries + index_bits(config->entries));
}

static void lay_out(const Unit *unit, StateLayout *layout) {
    const Clock *self = (const Clock *)unit;
    const UnitConfig *config = &unit->config;
    state_add(layout, (StateField){"R bit of entry", KEPT_IN(*self->referenced), .bits = 1,
                                   .sets = config->sets, .rows = config->entries});
    state_add(layout, (StateField){"hand", KEPT_IN(*self->hand),
                                   .bits = index_bits(config->entries), .sets = config->sets});
}

static void describe(const Unit *unit, uint32_t set, uint32_t index, char *text, size_t size) {
    const Clock *self = (const Clock *)unit;
    snprintf(text, size, "R=%u%s", self->referenced[slot_of(unit, set, index)],
             index == self->hand[set] ? " hand" : "");
}

const UnitKind clock_unit = {
    .name = "clock",
    .summary = "a hand that clears reference bits until it finds a clear one",
    .module = "replace_clock",
    .touches_once = true,
    .max_entries = MAX_WAYS,
    .max_rtl_entries = MAX_RTL_ENTRIES,
    .touch = touch,
    .fill = touch,
    .invalidate = invalidate,
    .search_step = search_step,
    TWIN_HOOKS,
};
