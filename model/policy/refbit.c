/* The reference bit and nothing else: the victim is the lowest frame with R clear, or the lowest
 * of all if there is none. It scans the frames up to that one, or all. Each tick scans every
 * page and clears R. */
#include <stdio.h>

#include "model/policy/parts/parameters.h"
#include "model/policy/parts/ranked_policy.h"

static const Parameter parameters[] = {TICK_PARAMETER, {0}};

static Frame victim(void *policy) {
    RankedPolicy *self = policy;
    Frame frame = ranked_lowest_unreferenced(self);
    os_charge_scan(self->partition,
                   os_referenced(self->partition, frame) ? self->ranking.count : frame + 1);
    return frame;
}

static void insert(void *policy, Frame frame, PageId page) {
    (void)page;
    RankedPolicy *self = policy;
    ranking_add(&self->ranking, frame, frame);
}

static uint64_t same_rank(const void *policy, uint64_t rank, bool referenced) {
    (void)policy;
    (void)referenced;
    return rank;
}

static void tick(void *policy) {
    ranked_sample(policy, same_rank);
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    const RankedPolicy *self = policy;
    snprintf(text, size, "R%d", os_referenced(self->partition, frame));
}

const PolicyKind refbit_policy = {
    .name = "refbit",
    .summary = "the first frame with R clear; ticks clear R",
    .support = SUPPORT_REFERENCE_BIT,
    .parameters = parameters,
    .hits = HITS_NONE,
    .create = ranked_create,
    .victim = victim,
    .remove = ranked_remove,
    .insert = insert,
    .tick = tick,
    .describe = describe,
};
