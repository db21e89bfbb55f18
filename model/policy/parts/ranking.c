#include "model/policy/parts/ranking.h"

#include "model/base/bits.h"

enum { ORDER_BITS = 56, ARITY = 4 };

struct RankingEntry {
    uint64_t high, low; /* the rank, then the order of addition, as one number */
    Frame frame;
};

static bool precedes(const RankingEntry *entry, const RankingEntry *other) {
    return ((Rank)entry->high << 64 | entry->low) < ((Rank)other->high << 64 | other->low);
}

static void set_rank(RankingEntry *entry, Rank rank) {
    entry->high = (uint64_t)(rank >> (64 - ORDER_BITS));
    entry->low = (uint64_t)rank << ORDER_BITS | (entry->low & low_mask(ORDER_BITS));
}

static void put(Ranking *ranking, uint32_t place, const RankingEntry *entry) {
    ranking->heap[place] = *entry;
    ranking->frames[entry->frame].place = place;
}

static void sink(Ranking *ranking, uint32_t place, RankingEntry entry) {
    const RankingEntry *heap = ranking->heap;
    for (uint32_t child; (child = place * ARITY + 1) < ranking->count;) {
        uint32_t end = child + ARITY < ranking->count ? child + ARITY : ranking->count;
        uint32_t least = child;
        while (++child < end) {
            least = precedes(&heap[child], &heap[least]) ? child : least;
        }
        if (!precedes(&heap[least], &entry)) {
            break;
        }
        put(ranking, place, &heap[least]);
        place = least;
    }
    put(ranking, place, &entry);
}

/* Puts the entry where it belongs, given a hole at `place` in a heap that is otherwise sound. */
static void settle(Ranking *ranking, uint32_t place, RankingEntry entry) {
    uint32_t hole = place;
    while (hole > 0 && precedes(&entry, &ranking->heap[(hole - 1) / ARITY])) {
        put(ranking, hole, &ranking->heap[(hole - 1) / ARITY]);
        hole = (hole - 1) / ARITY;
    }
    if (hole == place) {
        sink(ranking, place, entry);
    } else {
        put(ranking, hole, &entry);
    }
}

void ranking_init(Arena *arena, Ranking *ranking, uint32_t frames) {
    *ranking = (Ranking){
        .frames = ARENA_NEW(arena, RankedFrame, frames),
        .heap = ARENA_NEW(arena, RankingEntry, frames),
        .stale = ARENA_NEW(arena, Frame, (size_t)frames + 1),
    };
}

void ranking_add(Ranking *ranking, Frame frame, Rank rank) {
    RankedFrame *ranked = &ranking->frames[frame];
    ranked->low = (uint64_t)rank;
    ranked->high = (uint8_t)(rank >> 64);
    ranked->held = true;
    RankingEntry entry = {.low = ranking->additions++, .frame = frame};
    set_rank(&entry, rank);
    settle(ranking, ranking->count++, entry);
}

void ranking_remove(Ranking *ranking, Frame frame) {
    RankedFrame *ranked = &ranking->frames[frame];
    ranked->held = false;
    if (ranked->place != --ranking->count) {
        settle(ranking, ranked->place, ranking->heap[ranking->count]);
    }
}

/* The entry at `place`, with its frame's present rank. */
static RankingEntry renewed(const Ranking *ranking, uint32_t place) {
    RankingEntry entry = ranking->heap[place];
    set_rank(&entry, ranking_get(ranking, entry.frame));
    return entry;
}

static void mend_fallen(Ranking *ranking) {
    while (ranking->stale_count > 0) {
        RankedFrame *ranked = &ranking->frames[ranking->stale[--ranking->stale_count]];
        ranked->stale = false;
        if (ranked->held) {
            RankingEntry entry = renewed(ranking, ranked->place);
            if (precedes(&entry, &ranking->heap[ranked->place])) {
                settle(ranking, ranked->place, entry);
            }
        }
    }
}

Frame ranking_lowest(Ranking *ranking) {
    mend_fallen(ranking);
    for (;;) {
        RankingEntry top = renewed(ranking, 0);
        if (!precedes(&ranking->heap[0], &top)) {
            return top.frame;
        }
        sink(ranking, 0, top);
    }
}

void ranking_members(const Ranking *ranking, uint32_t first, uint32_t count, Frame *frames) {
    for (uint32_t i = 0; i < count; i++) {
        frames[i] = ranking->heap[first + i].frame;
    }
}
