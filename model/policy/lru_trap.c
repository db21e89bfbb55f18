/* Exact LRU in software: each hit traps, and moves its page to the end of a list. The victim is
 * the first of the list. It takes no scan. */
#include "model/policy/parts/frame_queue.h"
#include "model/policy/parts/history_bits.h"
#include "model/policy/parts/parameters.h"

const PolicyKind lru_trap_policy = {
    .name = "lru-trap",
    .summary = "exact LRU with no hardware help: a trap on each reference moves a list entry",
    .support = SUPPORT_TRAP,
    .parameters = log_parameters,
    .exact_lru = true,
    .hits = HITS_LAST,
    .create = frame_queue_create,
    .victim = frame_queue_first,
    .remove = frame_queue_remove,
    .insert = frame_queue_append,
    .hit = frame_queue_move_to_end,
    .history_bits = list_history_bits,
    .describe = frame_queue_describe,
};
