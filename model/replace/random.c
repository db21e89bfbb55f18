/* Twin of replace_random.v. Unless the entries are a power of two, its choice is even only to
 * within 1/32. */
#include "model/base/rng.h"
#include "model/replace/bank.h"

enum { LFSR_BITS = 16, SPARE_DRAW_BITS = 5 };

uint32_t random_initial_state(uint64_t seed) {
    return 1 + (uint32_t)rng_below(&(Rng){seed}, low_mask(LFSR_BITS));
}

static unsigned draw_bits(uint32_t entries) {
    return index_bits(entries) + (is_power_of_two(entries) ? 0 : SPARE_DRAW_BITS);
}

/* The LFSR, which the sets share. */
static Bank bank_of(const UnitConfig *config) {
    return (Bank){{"LFSR", .bits = LFSR_BITS, .binary = true}, random_initial_state(config->seed)};
}

static void search_step(Unit *unit, uint32_t set) {
    (void)set;
    uint32_t lfsr = *registers_of(unit);
    for (unsigned step = draw_bits(unit->config.entries); step > 0; step--) {
        uint32_t feedback = (lfsr ^ (lfsr >> 2) ^ (lfsr >> 3) ^ (lfsr >> 5)) & 1;
        lfsr = (feedback << (LFSR_BITS - 1)) | (lfsr >> 1);
    }
    store(unit, registers_of(unit), lfsr);
}

static uint32_t victim(const Unit *unit, uint32_t set) {
    (void)set;
    unsigned bits = draw_bits(unit->config.entries);
    uint32_t draw = *registers_of(unit) >> (LFSR_BITS - bits);
    return (draw * unit->config.entries) >> bits;
}

static void describe(const Unit *unit, uint32_t set, uint32_t index, char *text, size_t size) {
    snprintf(text, size, "%s", index == victim(unit, set) ? "next" : "-");
}

const UnitKind random_unit = {
    .name = "random",
    .summary = "an entry drawn from a 16-bit LFSR",
    .module = "replace_random",
    .touches_once = true,
    .max_entries = MAX_WAYS,
    .max_rtl_entries = MAX_RTL_ENTRIES,
    .touch = ignore_event,
    .fill = ignore_event,
    .invalidate = ignore_event,
    .search_step = search_step,
    TWIN_HOOKS,
};
