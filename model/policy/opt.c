/* Belady's optimal replacement: the victim is the page whose next use is farthest away. Pages
 * that are never used again tie, and the one loaded first goes. It is charged nothing. With huge
 * pages it does not foresee what a split frees, and so is no lower bound. */
#include <stdio.h>

#include "model/policy/parts/ranked_policy.h"

static Frame victim(void *policy) {
    RankedPolicy *self = policy;
    return ranking_lowest(&self->ranking);
}

static void insert(void *policy, Frame frame, PageId page) {
    (void)page;
    RankedPolicy *self = policy;
    ranking_add(&self->ranking, frame, NEVER_AGAIN - os_next_use(self->partition));
}

static void hit(void *policy, Frame frame) {
    RankedPolicy *self = policy;
    ranking_set(&self->ranking, frame, NEVER_AGAIN - os_next_use(self->partition));
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    const RankedPolicy *self = policy;
    uint32_t next_use = NEVER_AGAIN - (uint32_t)ranking_get(&self->ranking, frame);
    if (next_use == NEVER_AGAIN) {
        snprintf(text, size, "never");
    } else {
        snprintf(text, size, "@%u", next_use + 1);
    }
}

const PolicyKind opt_policy = {
    .name = "opt",
    .summary = "the page whose next use is farthest away: the yardstick",
    .support = SUPPORT_FUTURE,
    .hits = HITS_LAST,
    .create = ranked_create,
    .victim = victim,
    .remove = ranked_remove,
    .insert = insert,
    .hit = hit,
    .describe = describe,
};
