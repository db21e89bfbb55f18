/* VAX/VMS had no reference bit. It took a live TLB entry as a sign of use, and kept evicted
 * pages in a pool from which a fault could take them back. The pager keeps that pool.
 *
 * This is FIFO that sends up to `skip` pages with TLB entries to the back. Each page probed is a
 * scan. The pool counts within --frames, and its soft faults within `faults`. */
#include "model/policy/parts/frame_queue.h"

typedef struct {
    FrameQueue queue;
    uint64_t skip_limit;
} Vms;

static const Parameter parameters[] = {
    {"skip", PARAMETER_COUNT, "8", 0, 512, NULL, "pages with TLB entries to pass over at a fault"},
    {"pool", PARAMETER_COUNT, NULL, 0, 1 << 26, NULL,
     "frames in the system-wide pool; a quarter of the frames unless given"},
    {0},
};

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    Vms *self = frame_queue_allocate(sizeof *self, partition, frames);
    self->skip_limit = spec_count(spec, "skip");
    return self;
}

/* If every page within reach has a TLB entry, the oldest goes. Taking the last one looked at would
 * stride through the queue, and keep landing on the same few frames. */
static Frame victim(void *policy) {
    Vms *self = policy;
    FrameQueue *queue = &self->queue;
    List rest = queue->list;
    for (uint64_t skipped = 0; skipped <= self->skip_limit && skipped < rest.count; skipped++) {
        os_charge_scan(queue->partition, 1);
        if (!os_in_tlb(queue->partition, rest.first)) {
            queue->list = rest;
            break;
        }
        list_rotate(&rest, queue->links);
    }
    return queue->list.first;
}

const PolicyKind vms_policy = {
    .name = "vms",
    .summary = "FIFO that skips a few pages with TLB entries; victims wait in a pool",
    .support = SUPPORT_NONE,
    .parameters = parameters,
    .probes_tlb = true,
    .hits = HITS_NONE,
    .create = create,
    .victim = victim,
    .remove = frame_queue_remove,
    .insert = frame_queue_append,
    .describe = frame_queue_describe,
};
