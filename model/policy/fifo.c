/* First in, first out: the victim is the page loaded first. It takes no scan. */
#include "model/policy/parts/frame_queue.h"

const PolicyKind fifo_policy = {
    .name = "fifo",
    .summary = "the page loaded first",
    .support = SUPPORT_NONE,
    .hits = HITS_NONE,
    .create = frame_queue_create,
    .victim = frame_queue_first,
    .remove = frame_queue_remove,
    .insert = frame_queue_append,
    .describe = frame_queue_describe,
};
