/* Clock with adaptive replacement (Bansal and Modha): ARC, in which T1 and T2 are clocks. The
 * hand of T1 runs if T1 is at least its target size, and otherwise that of T2. It takes a page
 * with R clear, and moves one with R set to the end of T2, clearing R. Pages load with R clear.
 * Each page under a hand is a scan. */
#include <stdio.h>

#include "model/policy/parts/adaptive.h"

static Frame victim(void *policy) {
    Adaptive *self = policy;
    for (uint64_t seen = 1;; seen++) {
        Frame frame = adaptive_front(self, self->lists[T1].count >= self->target);
        if (!os_referenced(self->partition, frame)) {
            os_charge_scan(self->partition, seen);
            return frame;
        }
        os_clear_referenced(self->partition, frame);
        adaptive_move_to_t2(self, frame);
    }
}

static void insert(void *policy, Frame frame, PageId page) {
    Adaptive *self = policy;
    adaptive_learn(self, page);
    adaptive_admit(self, frame, page);
    os_clear_referenced(self->partition, frame);
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    const Adaptive *self = policy;
    snprintf(text, size, "%s R%d", self->list_of[frame] == T1 ? "T1" : "T2",
             os_referenced(self->partition, frame));
}

const PolicyKind car_policy = {
    .name = "car",
    .summary = "two clocks, for pages seen once and more often, that adapt their sizes",
    .support = SUPPORT_REFERENCE_BIT,
    .hits = HITS_NONE,
    .create = adaptive_create,
    .victim = victim,
    .remove = adaptive_remove,
    .insert = insert,
    .history_bits = adaptive_history_bits,
    .describe = describe,
};
