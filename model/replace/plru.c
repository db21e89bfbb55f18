/* Twin of replace_plru.v, which draws the tree. Unless the entries are a power of two, its leaves
 * are at two depths, and a stream of misses evicts the shallower ones twice as often. */
#include "model/base/text.h"
#include "model/replace/bank.h"

/* One entry needs no node, but a Verilog register has at least one bit. */
static uint32_t nodes(const UnitConfig *config) {
    return config->entries > 1 ? config->entries - 1 : 1;
}

static size_t node_slot(const Unit *unit, uint32_t set, uint32_t node) {
    return (size_t)set * nodes(&unit->config) + node - 1;
}

/* Whether each node points right, by set and node; the root is node 1. */
static Bank bank_of(const UnitConfig *config) {
    return (Bank){
        .field = {"node", .bits = 1, .sets = config->sets, .rows = nodes(config), .first_row = 1}};
}

static void point(Unit *unit, uint32_t set, uint32_t index, bool towards) {
    uint32_t *root = &registers_of(unit)[node_slot(unit, set, 1)];
    for (uint32_t child = unit->config.entries + index; child > 1; child /= 2) {
        bool is_right = child % 2 == 1;
        store_bit(unit, &root[child / 2 - 1], is_right == towards);
    }
}

static void touch(Unit *unit, uint32_t set, uint32_t index) {
    point(unit, set, index, false);
}

static void invalidate(Unit *unit, uint32_t set, uint32_t index) {
    point(unit, set, index, true);
}

static uint32_t victim(const Unit *unit, uint32_t set) {
    uint32_t node = 1;
    while (node < unit->config.entries) {
        node = 2 * node + registers_of(unit)[node_slot(unit, set, node)];
    }
    return node - unit->config.entries;
}

/* From the root down, 1 where the node points towards the entry. */
static void describe(const Unit *unit, uint32_t set, uint32_t index, char *text, size_t size) {
    uint32_t leaf = unit->config.entries + index;
    snprintf(text, size, "%s", leaf == 1 ? "-" : "");
    for (unsigned height = ceil_log2(leaf + 1) - 1; height > 0; height--) {
        uint32_t right = registers_of(unit)[node_slot(unit, set, leaf >> height)];
        text_append(text, size, "%d", right == (leaf >> (height - 1)) % 2);
    }
}

const UnitKind plru_unit = {
    .name = "plru",
    .summary = "tree pseudo-LRU, for any number of ways",
    .module = "replace_plru",
    .touches_once = true,
    .max_entries = MAX_WAYS,
    .max_rtl_entries = MAX_RTL_ENTRIES,
    .touch = touch,
    .fill = touch,
    .invalidate = invalidate,
    TWIN_HOOKS,
};
