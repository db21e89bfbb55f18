/* The generalised clock (Smith). Finding R set, the hand clears it and sets the page's count to
 * the weight, or with on-use=add adds that. It then evicts the page if the count is 0, and
 * otherwise takes one off. A new page's count is 0. R is seen only once a pass, so weight=1 is
 * clock. Each page under the hand is a scan. */
#include <stdio.h>

#include "model/base/bits.h"
#include "model/policy/parts/frame_queue.h"
#include "model/policy/parts/parameters.h"

typedef enum { USE_SETS, USE_ADDS } OnUse;

typedef struct {
    FrameQueue ring;
    uint8_t *counts;
    unsigned weight;
    OnUse on_use;
    bool loads_referenced;
} Gclock;

static const Parameter parameters[] = {
    {"weight", PARAMETER_COUNT, "2", 1, UINT8_MAX, NULL, "passes of the hand that a use earns"},
    {"on-use", PARAMETER_CHOICE, "set", 0, 0, "set|add",
     "whether R sets the count to the weight, or adds it, up to 255; with weight=1 both are clock"},
    INSERT_PARAMETER,
    {0},
};

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    Gclock *self = frame_queue_allocate(sizeof *self, partition, frames);
    self->counts = ARENA_NEW(os_arena(partition), uint8_t, frames);
    self->weight = (unsigned)spec_count(spec, "weight");
    self->on_use = (OnUse)spec_count(spec, "on-use");
    self->loads_referenced = spec_count(spec, "insert");
    return self;
}

static Frame victim(void *policy) {
    Gclock *self = policy;
    FrameQueue *ring = &self->ring;
    for (uint64_t seen = 1;; seen++) {
        Frame frame = ring->list.first;
        unsigned count = self->counts[frame];
        if (os_referenced(ring->partition, frame)) {
            os_clear_referenced(ring->partition, frame);
            count = self->weight + (self->on_use == USE_ADDS ? count : 0);
        }
        if (count == 0) {
            os_charge_scan(ring->partition, seen);
            return frame;
        }
        self->counts[frame] = (uint8_t)((count < UINT8_MAX ? count : UINT8_MAX) - 1);
        list_rotate(&ring->list, ring->links);
    }
}

static void insert(void *policy, Frame frame, PageId page) {
    Gclock *self = policy;
    frame_queue_append(&self->ring, frame, page);
    self->counts[frame] = 0;
    if (!self->loads_referenced) {
        os_clear_referenced(self->ring.partition, frame);
    }
}

static uint64_t history_bits(const Spec *spec, uint32_t frames) {
    bool adds = spec_count(spec, "on-use") == USE_ADDS;
    return (uint64_t)frames * ceil_log2(adds ? UINT8_MAX : spec_count(spec, "weight"));
}

static const char *caveat(const Spec *spec, uint32_t frames) {
    (void)frames;
    return spec_count(spec, "weight") == 1 && spec_count(spec, "on-use") == USE_ADDS
               ? "gclock sees R once a pass, so weight=1:on-use=add ran as clock; gclock-counter "
                 "counts each use"
               : NULL;
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    const Gclock *self = policy;
    snprintf(text, size, "R%d %d%s", os_referenced(self->ring.partition, frame),
             self->counts[frame], frame == self->ring.list.first ? " <" : "");
}

const PolicyKind gclock_policy = {
    .name = "gclock",
    .summary = "clock with a count for each page, which a use raises and the hand lowers",
    .support = SUPPORT_REFERENCE_BIT,
    .parameters = parameters,
    .hits = HITS_NONE,
    .create = create,
    .victim = victim,
    .remove = frame_queue_remove,
    .insert = insert,
    .history_bits = history_bits,
    .caveat = caveat,
    .describe = describe,
};
