/* Finds the frame that was used least recently. A use only stores a time stamp, which makes the
 * inner loop of exact LRU several times as fast as moving a frame in a list; the order is worked
 * out when it is asked for. A frame waits in a queue until it reaches the front, and enters a
 * tournament if by then it has been used again. */
#pragma once

#include "model/base/arena.h"
#include "model/policy/parts/list.h"
#include "model/policy/policy.h"

/* Stamps count down, so that the oldest is the highest and zeroed memory is an empty tournament.
 * The clock is even; an odd stamp is that of a frame that has not been used since it was added. */
enum { RECENCY_STEP = 2, RECENCY_UNUSED = 1 };

typedef struct {
    uint64_t stamp; /* one that the frame has had; 0: no frame */
    Frame frame;
} Contender;

typedef struct {
    uint64_t clock;
    uint64_t *stamps;
    List queue; /* in the order of adding */
    Link *links;
    uint64_t *entered; /* by frame: the stamp that it plays with, or 0 */
    /* Node n holds the older of nodes 2n and 2n + 1. Leaf `heats` + h holds the oldest of heat h,
     * which is a few neighbouring frames. */
    Contender *tournament;
    uint32_t heats;
} Recency;

void recency_init(Arena *arena, Recency *recency, uint32_t frames);

static inline void recency_use(Recency *recency, size_t frame) {
    recency->stamps[frame] = recency->clock -= RECENCY_STEP;
}

static inline void recency_add(Recency *recency, Frame frame) {
    recency->stamps[frame] = (recency->clock -= RECENCY_STEP) | RECENCY_UNUSED;
    list_append(&recency->queue, recency->links, frame);
}

void recency_remove(Recency *recency, Frame frame);

/* It must hold a frame. */
Frame recency_oldest(Recency *recency);

/* Removes the oldest frame and adds it again. */
static inline Frame recency_recycle(Recency *recency) {
    Frame frame = recency->queue.first;
    uint64_t stamp = recency->stamps[frame];
    if (recency->queue.count > 0 && (stamp & RECENCY_UNUSED) != 0 &&
        stamp > recency->tournament[1].stamp) {
        recency->stamps[frame] = (recency->clock -= RECENCY_STEP) | RECENCY_UNUSED;
        list_rotate(&recency->queue, recency->links);
    } else {
        frame = recency_oldest(recency);
        recency_remove(recency, frame);
        recency_add(recency, frame);
    }
    return frame;
}
