/* The generalised clock (Smith) on a count of every use, loading included. An lfu unit counts,
 * and its search is priced though unused. The hand moves what it finds there into the page's
 * credit, in memory. It evicts the page if that is 0, and otherwise takes one off. Each page
 * under the hand is a scan and two register accesses. */

#include "model/base/bits.h"
#include "model/policy/parts/frame_queue.h"
#include "model/replace/unit.h"

typedef struct {
    FrameQueue ring;
    uint64_t *credits;
    uint64_t full;
} GclockCounter;

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    GclockCounter *self = frame_queue_allocate(sizeof *self, partition, frames);
    self->credits = ARENA_NEW(os_arena(partition), uint64_t, frames);
    self->full = low_mask((unsigned)spec_count(spec, "bits"));
    return self;
}

static Frame victim(void *policy) {
    GclockCounter *self = policy;
    FrameQueue *ring = &self->ring;
    for (;; list_rotate(&ring->list, ring->links)) {
        uint64_t *credit = &self->credits[ring->list.first];
        uint64_t uses = os_take_count(ring->partition, ring->list.first);
        os_charge_scan(ring->partition, 1);
        *credit = uses < self->full - *credit ? *credit + uses : self->full;
        if (*credit == 0) {
            return ring->list.first;
        }
        --*credit;
    }
}

/* Loading is worth one use, whatever the frame had counted before. */
static void insert(void *policy, Frame frame, PageId page) {
    GclockCounter *self = policy;
    frame_queue_append(&self->ring, frame, page);
    os_take_count(self->ring.partition, frame);
    self->credits[frame] = 1;
}

static uint64_t history_bits(const Spec *spec, uint32_t frames) {
    return frames * spec_count(spec, "bits");
}

const PolicyKind gclock_counter_policy = {
    .name = "gclock-counter",
    .summary = "gclock in which every use adds one to the count",
    .support = SUPPORT_COUNTER,
    .parameters = frequency_parameters,
    .unit = "lfu",
    .create = create,
    .victim = victim,
    .remove = frame_queue_remove,
    .insert = insert,
    .history_bits = history_bits,
};
