#include "model/policy/parts/ranked_policy.h"

#include <string.h>

#include "model/base/bits.h"

void *ranked_allocate(size_t size, Partition *partition, uint32_t frames) {
    Arena *arena = os_arena(partition);
    RankedPolicy *ranked = arena_zeroed(arena, 1, size);
    ranked->partition = partition;
    ranking_init(arena, &ranked->ranking, frames);
    return ranked;
}

void *ranked_create(Partition *partition, const Spec *spec, uint32_t frames) {
    (void)spec;
    return ranked_allocate(sizeof(RankedPolicy), partition, frames);
}

void ranked_remove(void *policy, Frame frame, Removal why) {
    (void)why;
    RankedPolicy *ranked = policy;
    ranking_remove(&ranked->ranking, frame);
}

void ranked_charge_heap(RankedPolicy *ranked) {
    os_charge_scan(ranked->partition, index_bits(ranked->ranking.count));
}

/* R only rises between ticks, so it need be read only of the frame that seems lowest. */
Frame ranked_lowest_unreferenced(RankedPolicy *ranked) {
    for (;;) {
        Frame frame = ranking_lowest(&ranked->ranking);
        Rank rank = ranking_get(&ranked->ranking, frame);
        if (rank >= UPPER_TIER || !os_referenced(ranked->partition, frame)) {
            return frame;
        }
        ranking_set(&ranked->ranking, frame, rank | UPPER_TIER);
    }
}

/* In groups, with no branch on R, which cannot be predicted. */
void ranked_sample(RankedPolicy *ranked,
                   uint64_t (*next)(const void *policy, uint64_t rank, bool referenced)) {
    enum { GROUP = 64 };
    Ranking *ranking = &ranked->ranking;
    os_charge_scan(ranked->partition, ranking->count);
    for (uint32_t first = 0; first < ranking->count; first += GROUP) {
        Frame frames[GROUP];
        Frame referenced[GROUP + 1];
        uint32_t count = (uint32_t)smaller(GROUP, ranking->count - first);
        ranking_members(ranking, first, count, frames);
        memcpy(referenced, frames, count * sizeof *frames);
        uint32_t cleared = os_keep_referenced(ranked->partition, referenced, count);
        referenced[cleared] = NO_FRAME;
        for (uint32_t i = 0, seen = 0; i < count; i++) {
            bool is_referenced = frames[i] == referenced[seen];
            seen += is_referenced;
            ranking_set(ranking, frames[i],
                        next(ranked, (uint64_t)ranking_get(ranking, frames[i]), is_referenced));
        }
        for (uint32_t i = 0; i < cleared; i++) {
            os_clear_referenced(ranked->partition, referenced[i]);
        }
    }
}
