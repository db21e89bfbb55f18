#include "model/os/recency.h"

#include "model/base/prefetch.h"

enum { HEAT = 8, MANY_HEATS = 1 << 13, LEVELS_TO_PREFETCH = 7 };

void recency_init(Arena *arena, Recency *recency, uint32_t frames) {
    uint32_t heats = (frames + HEAT - 1) / HEAT;
    *recency = (Recency){
        .stamps = ARENA_NEW(arena, uint64_t, frames),
        .links = ARENA_NEW(arena, Link, frames),
        .entered = ARENA_NEW(arena, uint64_t, (size_t)heats * HEAT),
        .tournament = ARENA_NEW(arena, Contender, 2 * (size_t)heats),
        .heats = heats,
    };
}

/* With masks, since who wins cannot be predicted. */
static inline Contender older(Contender one, Contender other) {
    return (Contender){other.stamp > one.stamp ? other.stamp : one.stamp,
                       one.frame ^ ((one.frame ^ other.frame) & -(Frame)(other.stamp > one.stamp))};
}

/* The winner is the next to be looked at, and then to play again. */
static inline void prefetch_matches(const Recency *recency, Frame winner) {
    prefetch(&recency->stamps[winner]);
    prefetch(&recency->entered[winner - winner % HEAT]);
    prefetch(&recency->entered[winner - winner % HEAT + HEAT - 1]);
    for (unsigned level = 0; level < LEVELS_TO_PREFETCH; level++) {
        prefetch(&recency->tournament[((size_t)recency->heats + winner / HEAT) >> level ^ 1]);
    }
}

/* Plays the frame's matches again. */
static void enter(Recency *recency, Frame frame, uint64_t stamp) {
    recency->entered[frame] = stamp;
    Frame first = frame - frame % HEAT;
    Contender best = {recency->entered[first], first};
#pragma GCC unroll 8
    for (Frame i = 1; i < HEAT; i++) {
        best = older(best, (Contender){recency->entered[first + i], first + i});
    }
    Contender *tournament = recency->tournament;
    for (size_t node = (size_t)recency->heats + frame / HEAT; node > 1; node /= 2) {
        tournament[node] = best;
        best = older(best, tournament[node ^ 1]);
    }
    tournament[1] = best;
    if (recency->heats >= MANY_HEATS) {
        prefetch_matches(recency, best.frame);
    }
}

void recency_remove(Recency *recency, Frame frame) {
    if (recency->entered[frame] != 0) {
        enter(recency, frame, 0);
    } else {
        list_remove(&recency->queue, recency->links, frame);
    }
}

/* The stamp of the first frame in the queue that has not been used again, or 0. */
static uint64_t front_of_queue(Recency *recency) {
    while (recency->queue.count > 0) {
        Frame frame = recency->queue.first;
        uint64_t stamp = recency->stamps[frame];
        if ((stamp & RECENCY_UNUSED) != 0) {
            return stamp;
        }
        list_remove(&recency->queue, recency->links, frame);
        enter(recency, frame, stamp);
    }
    return 0;
}

Frame recency_oldest(Recency *recency) {
    uint64_t front = front_of_queue(recency);
    const Contender *winner = &recency->tournament[1];
    while (winner->stamp > front) {
        if (winner->stamp == recency->stamps[winner->frame]) {
            return winner->frame;
        }
        enter(recency, winner->frame, recency->stamps[winner->frame]);
    }
    return recency->queue.first;
}
