/* The victim is the most recently used page. It takes no scan. */
#include "model/policy/parts/frame_queue.h"
#include "model/policy/parts/history_bits.h"
#include "model/policy/parts/parameters.h"

static Frame victim(void *policy) {
    const FrameQueue *queue = policy;
    return list_last(&queue->list, queue->links);
}

const PolicyKind mru_policy = {
    .name = "mru",
    .summary = "the most recently used page",
    .support = SUPPORT_TRAP,
    .parameters = log_parameters,
    .hits = HITS_LAST,
    .create = frame_queue_create,
    .victim = victim,
    .remove = frame_queue_remove,
    .insert = frame_queue_append,
    .hit = frame_queue_move_to_end,
    .history_bits = list_history_bits,
    .describe = frame_queue_describe,
};
