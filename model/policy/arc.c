/* The adaptive replacement cache (Megiddo and Modha). T1 and T2 are in order of use, and a hit
 * moves a page to the end of T2. The victim is the oldest of T1 if T1 is over its target size,
 * or at it when the fault is in B2; otherwise the oldest of T2. It takes no scan. */
#include <stdio.h>

#include "model/policy/parts/adaptive.h"
#include "model/policy/parts/parameters.h"

static void fault(void *policy, PageId page) {
    Adaptive *self = policy;
    self->faulted_in = adaptive_learn(self, page);
}

static Frame victim(void *policy) {
    const Adaptive *self = policy;
    double size = self->lists[T1].count;
    return adaptive_front(self,
                          size > self->target || (size == self->target && self->faulted_in == B2));
}

static void insert(void *policy, Frame frame, PageId page) {
    Adaptive *self = policy;
    adaptive_admit(self, frame, page);
    self->faulted_in = UNLISTED;
}

static void hit(void *policy, Frame frame) {
    adaptive_move_to_t2(policy, frame);
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    const Adaptive *self = policy;
    snprintf(text, size, "%s", self->list_of[frame] == T1 ? "T1" : "T2");
}

const PolicyKind arc_policy = {
    .name = "arc",
    .summary = "two LRU lists, for pages seen once and more often, that adapt their sizes",
    .support = SUPPORT_TRAP,
    .parameters = log_parameters,
    .hits = HITS_LAST,
    .create = adaptive_create,
    .fault = fault,
    .victim = victim,
    .remove = adaptive_remove,
    .insert = insert,
    .hit = hit,
    .history_bits = adaptive_history_bits,
    .describe = describe,
};
