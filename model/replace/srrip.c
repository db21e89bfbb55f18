/* Twin of replace_srrip.v. */
#include "model/replace/bank.h"

static const Parameter parameters[] = {
    {"bits", PARAMETER_COUNT, "2", 1, 8, NULL, "width of a predicted interval"},
    {0},
};

static uint32_t distant(const Unit *unit) {
    return (uint32_t)low_mask(unit->config.bits);
}

/* The predicted interval, by slot. */
static Bank bank_of(const UnitConfig *config) {
    return (Bank){
        {"interval of entry", .bits = config->bits, .sets = config->sets, .rows = config->entries},
        (uint32_t)low_mask(config->bits)};
}

static uint32_t *interval_of(Unit *unit, uint32_t set, uint32_t index) {
    return &registers_of(unit)[slot_of(unit, set, index)];
}

static void touch(Unit *unit, uint32_t set, uint32_t index) {
    store(unit, interval_of(unit, set, index), 0);
}

static void fill(Unit *unit, uint32_t set, uint32_t index) {
    store(unit, interval_of(unit, set, index), distant(unit) - 1);
}

static void invalidate(Unit *unit, uint32_t set, uint32_t index) {
    store(unit, interval_of(unit, set, index), distant(unit));
}

static uint32_t victim(const Unit *unit, uint32_t set) {
    for (uint32_t index = 0; index < unit->config.entries; index++) {
        if (registers_of(unit)[slot_of(unit, set, index)] == distant(unit)) {
            return index;
        }
    }
    return NO_VICTIM_YET;
}

static void search_step(Unit *unit, uint32_t set) {
    if (victim(unit, set) != NO_VICTIM_YET) {
        return;
    }
    for (uint32_t index = 0; index < unit->config.entries; index++) {
        uint32_t *interval = interval_of(unit, set, index);
        store(unit, interval, *interval + 1);
    }
}

static void describe(const Unit *unit, uint32_t set, uint32_t index, char *text, size_t size) {
    snprintf(text, size, "%u", registers_of(unit)[slot_of(unit, set, index)]);
}

const UnitKind srrip_unit = {
    .name = "srrip",
    .summary = "static re-reference interval prediction",
    .module = "replace_srrip",
    .touches_once = true,
    .parameters = parameters,
    .max_entries = MAX_WAYS,
    .max_rtl_entries = MAX_RTL_ENTRIES,
    .touch = touch,
    .fill = fill,
    .invalidate = invalidate,
    .search_step = search_step,
    TWIN_HOOKS,
};
