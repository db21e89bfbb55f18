/* The policies whose state is a replacement unit in the MMU's frame tracker. Each takes the
 * unit's victim, by the rule that heads its module in rtl/replace, and pays for the registers
 * that it uses. Equal stamps go to the lowest frame, but under lru-instruction to the first
 * after the frame last loaded. Equal counts go to the page loaded first.
 *
 * For a victim, software scans only for stamps in memory or a sample, to break a tie of counts,
 * or to get past a frame that cannot go: see model/os/tracked_policy.c. */
#include "model/policy/services.h"
#include "model/replace/unit.h"

#define TRACKED_HOOKS(find_victim)                                               \
    .create = tracked_create, .victim = (find_victim), .remove = tracked_remove, \
    .insert = tracked_insert

const PolicyKind lru_policy = {
    .name = "lru",
    .summary = "the page used least recently; in hardware it is lru-counter",
    .support = SUPPORT_COUNTER,
    .unit = "lru-counter",
    .exact_lru = true,
    TRACKED_HOOKS(tracked_oldest_stamp),
};

const PolicyKind lru_counter_policy = {
    .name = "lru-counter",
    .summary = "LRU by the lowest time stamp: exact unless it samples, or a narrow clock wraps",
    .support = SUPPORT_COUNTER,
    .parameters = lru_counter_parameters,
    .unit = "lru-counter",
    .exact_lru = true,
    TRACKED_HOOKS(tracked_oldest_stamp),
};

const PolicyKind lru_instruction_policy = {
    .name = "lru-instruction",
    .summary = "the lowest time stamp, from a clock that advances once an instruction",
    .support = SUPPORT_COUNTER,
    .parameters = lru_instruction_parameters,
    .unit = "lru-instruction",
    TRACKED_HOOKS(tracked_oldest_stamp),
};

/* Exact LRU by the unit of the same name, which keeps an order and has no parameters. */
#define EXACT_ORDER(unit_name, its_support)                                                \
    .name = (unit_name), .unit = (unit_name), .support = (its_support), .exact_lru = true, \
    TRACKED_HOOKS(tracked_last_in_order)

const PolicyKind lru_matrix_policy = {
    EXACT_ORDER("lru-matrix", SUPPORT_MATRIX),
    .summary = "exact LRU by the lowest row of an n x n matrix",
};

const PolicyKind lru_triangle_policy = {
    EXACT_ORDER("lru-triangle", SUPPORT_MATRIX),
    .summary = "exact LRU by half the matrix: one bit for each pair of frames",
};

const PolicyKind lru_stack_policy = {
    EXACT_ORDER("lru-stack", SUPPORT_STACK),
    .summary = "exact LRU by the bottom of a stack of frame numbers",
};

const PolicyKind lru_rank_policy = {
    EXACT_ORDER("lru-rank", SUPPORT_STACK),
    .summary = "exact LRU by a rank of log n bits for each frame",
};

const PolicyKind lru_list_policy = {
    .name = "lru-list",
    .summary = "LRU by the end of a doubly linked list: exact unless it drops or misses touches",
    .support = SUPPORT_LIST,
    .parameters = lru_list_parameters,
    .unit = "lru-list",
    .exact_lru = true,
    TRACKED_HOOKS(tracked_last_in_order),
};

const PolicyKind lfu_policy = {
    .name = "lfu",
    .summary = "the page with the fewest references since it was loaded",
    .support = SUPPORT_COUNTER,
    .parameters = frequency_parameters,
    .unit = "lfu",
    .by_count = BY_LOWEST_COUNT,
    TRACKED_HOOKS(tracked_best_count),
};

const PolicyKind mfu_policy = {
    .name = "mfu",
    .summary = "the page with the most references since it was loaded",
    .support = SUPPORT_COUNTER,
    .parameters = frequency_parameters,
    .unit = "mfu",
    .by_count = BY_HIGHEST_COUNT,
    TRACKED_HOOKS(tracked_best_count),
};

/* Not in the table: it exists only beside MachineConfig.user_unit. */
const PolicyKind user_policy = {
    .name = "user",
    .summary = "the frame that the user's own unit names",
    .support = SUPPORT_COUNTER,
    .unit = "user",
    TRACKED_HOOKS(tracked_last_in_order),
};
