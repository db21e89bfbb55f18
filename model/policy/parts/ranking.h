/* Finds the frame of lowest rank; a tie goes to the one added first. It is a heap that is mended
 * only when asked for its lowest, so a hit costs a store however often the rank changes. A rank
 * that has fallen is mended then, and one that has risen not until its frame comes to the top. */
#pragma once

#include "model/base/arena.h"
#include "model/policy/policy.h"

/* Up to 72 bits. */
typedef __uint128_t Rank;

/* Outranks every 64-bit value. */
#define UPPER_TIER ((Rank)1 << 64)

typedef struct {
    uint64_t low;
    uint8_t high;
    bool held;
    bool stale;     /* listed in `stale`: the heap may have it too high */
    uint32_t place; /* in the heap */
} RankedFrame;

typedef struct RankingEntry RankingEntry;

typedef struct {
    RankedFrame *frames;
    RankingEntry *heap;
    Frame *stale;
    uint32_t count, stale_count;
    uint64_t additions;
} Ranking;

void ranking_init(Arena *arena, Ranking *ranking, uint32_t frames);

void ranking_add(Ranking *ranking, Frame frame, Rank rank);
void ranking_remove(Ranking *ranking, Frame frame);
Frame ranking_lowest(Ranking *ranking); /* it must hold a frame */

/* Some of the frames, from `first` on in no particular order. ranking_set keeps that order. */
void ranking_members(const Ranking *ranking, uint32_t first, uint32_t count, Frame *frames);

static inline Rank ranking_get(const Ranking *ranking, Frame frame) {
    return (Rank)ranking->frames[frame].high << 64 | ranking->frames[frame].low;
}

static inline void ranking_set(Ranking *ranking, Frame frame, Rank rank) {
    RankedFrame *ranked = &ranking->frames[frame];
    bool falls = !ranked->stale & (rank < ranking_get(ranking, frame));
    ranked->stale |= falls;
    ranking->stale[ranking->stale_count] = frame; /* with no branch, so it has room for one more */
    ranking->stale_count += falls;
    ranked->low = (uint64_t)rank;
    ranked->high = (uint8_t)(rank >> 64);
}
