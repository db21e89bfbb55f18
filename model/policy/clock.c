/* Second chance and clock: FIFO that spares a page with R set, once. They choose the same pages,
 * one by moving a spared page to the end of a queue and one by moving a hand past it. A hit does
 * not move the hand. Each page looked at is a scan. */
#include <stdio.h>

#include "model/base/text.h"
#include "model/policy/parts/frame_queue.h"
#include "model/policy/parts/parameters.h"

typedef struct {
    FrameQueue queue;
    bool loads_referenced;
} Clock;

static const Parameter parameters[] = {INSERT_PARAMETER, {0}};

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    Clock *self = frame_queue_allocate(sizeof *self, partition, frames);
    self->loads_referenced = spec_count(spec, "insert");
    return self;
}

static Frame victim_by_queue(void *policy) {
    FrameQueue *queue = policy;
    for (uint64_t seen = 1;; seen++) {
        Frame oldest = queue->list.first;
        if (!os_referenced(queue->partition, oldest)) {
            os_charge_scan(queue->partition, seen);
            return oldest;
        }
        os_clear_referenced(queue->partition, oldest);
        list_remove(&queue->list, queue->links, oldest);
        list_append(&queue->list, queue->links, oldest);
    }
}

static Frame victim_by_hand(void *policy) {
    FrameQueue *ring = policy;
    uint64_t seen = 1;
    for (; os_referenced(ring->partition, ring->list.first); seen++) {
        os_clear_referenced(ring->partition, ring->list.first);
        list_rotate(&ring->list, ring->links);
    }
    os_charge_scan(ring->partition, seen);
    return ring->list.first;
}

static void insert(void *policy, Frame frame, PageId page) {
    Clock *self = policy;
    frame_queue_append(policy, frame, page);
    if (!self->loads_referenced) {
        os_clear_referenced(self->queue.partition, frame);
    }
}

static void describe_queue(const void *policy, Frame frame, char *text, size_t size) {
    const FrameQueue *queue = policy;
    frame_queue_describe(queue, frame, text, size);
    text_append(text, size, " R%d", os_referenced(queue->partition, frame));
}

static void describe_hand(const void *policy, Frame frame, char *text, size_t size) {
    const FrameQueue *ring = policy;
    snprintf(text, size, "R%d%s", os_referenced(ring->partition, frame),
             frame == ring->list.first ? " <" : "");
}

const PolicyKind second_chance_policy = {
    .name = "second-chance",
    .summary = "FIFO that clears R and sends the page to the back, if R was set",
    .support = SUPPORT_REFERENCE_BIT,
    .parameters = parameters,
    .hits = HITS_NONE,
    .create = create,
    .victim = victim_by_queue,
    .remove = frame_queue_remove,
    .insert = insert,
    .describe = describe_queue,
};

const PolicyKind clock_policy = {
    .name = "clock",
    .summary = "the first page with R clear under a hand that clears R as it passes",
    .support = SUPPORT_REFERENCE_BIT,
    .parameters = parameters,
    .hits = HITS_NONE,
    .create = create,
    .victim = victim_by_hand,
    .remove = frame_queue_remove,
    .insert = insert,
    .describe = describe_hand,
};
