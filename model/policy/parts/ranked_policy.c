#include "model/policy/parts/ranked_policy.h"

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

void ranked_sample(RankedPolicy *ranked,
                   uint64_t (*next)(const void *policy, uint64_t rank, bool referenced)) {
    Ranking *ranking = &ranked->ranking;
    os_charge_scan(ranked->partition, ranking->count);
    for (uint32_t i = 0; i < ranking->count; i++) {
        Frame frame = ranking_member(ranking, i);
        Rank rank = ranking_get(ranking, frame);
        bool referenced = os_referenced(ranked->partition, frame);
        Rank sampled = next(ranked, (uint64_t)rank, referenced);
        if (sampled != rank) {
            ranking_set(ranking, frame, sampled);
        }
        if (referenced) {
            os_clear_referenced(ranked->partition, frame);
        }
    }
}
