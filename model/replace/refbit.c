/* Twin of replace_refbit.v. */
#include "model/replace/bank.h"

/* R, by slot. */
static Bank bank_of(const UnitConfig *config) {
    return (Bank){
        .field = {"R bit of entry", .bits = 1, .sets = config->sets, .rows = config->entries}};
}

/* The number of entries when there is none. */
static uint32_t first_unreferenced(const Unit *unit, uint32_t set) {
    const uint32_t *referenced = &registers_of(unit)[slot_of(unit, set, 0)];
    uint32_t index = 0;
    while (index < unit->config.entries && referenced[index]) {
        index++;
    }
    return index;
}

static void touch(Unit *unit, uint32_t set, uint32_t index) {
    uint32_t *referenced = &registers_of(unit)[slot_of(unit, set, 0)];
    if (referenced[index]) {
        return;
    }
    store_bit(unit, &referenced[index], true);
    if (first_unreferenced(unit, set) == unit->config.entries) {
        for (uint32_t entry = 0; entry < unit->config.entries; entry++) {
            store_bit(unit, &referenced[entry], entry == index);
        }
    }
}

static void invalidate(Unit *unit, uint32_t set, uint32_t index) {
    store_bit(unit, &registers_of(unit)[slot_of(unit, set, index)], false);
}

static uint32_t victim(const Unit *unit, uint32_t set) {
    uint32_t index = first_unreferenced(unit, set);
    return index < unit->config.entries ? index : 0;
}

static void describe(const Unit *unit, uint32_t set, uint32_t index, char *text, size_t size) {
    snprintf(text, size, "R=%u", registers_of(unit)[slot_of(unit, set, index)]);
}

const UnitKind refbit_unit = {
    .name = "refbit",
    .summary = "one bit an entry, cleared except the newest when all are set",
    .module = "replace_refbit",
    .touches_once = true,
    .max_entries = MAX_WAYS,
    .max_rtl_entries = MAX_RTL_ENTRIES,
    .touch = touch,
    .fill = touch,
    .invalidate = invalidate,
    TWIN_HOOKS,
};
