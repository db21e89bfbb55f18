/* Twin of replace_fifo.v. */
#include "model/replace/bank.h"

/* The oldest entry of each set. */
static Bank bank_of(const UnitConfig *config) {
    return (Bank){.field = {"oldest", .bits = index_bits(config->entries), .sets = config->sets}};
}

static void fill(Unit *unit, uint32_t set, uint32_t index) {
    uint32_t *oldest = &registers_of(unit)[set];
    if (index == *oldest) {
        store(unit, oldest, entry_after(unit, index));
    }
}

static uint32_t victim(const Unit *unit, uint32_t set) {
    return registers_of(unit)[set];
}

static void describe(const Unit *unit, uint32_t set, uint32_t index, char *text, size_t size) {
    snprintf(text, size, "%s", index == victim(unit, set) ? "next" : "-");
}

const UnitKind fifo_unit = {
    .name = "fifo",
    .summary = "a pointer that goes round the entries as they are filled",
    .module = "replace_fifo",
    .touches_once = true,
    .max_entries = MAX_WAYS,
    .max_rtl_entries = MAX_RTL_ENTRIES,
    .touch = ignore_event,
    .fill = fill,
    .invalidate = ignore_event,
    TWIN_HOOKS,
};
