/* SIEVE, as libCacheSim has it. A hand goes from the oldest page to the newest, as a clock's
 * does, but a new page joins the end of the queue and not the place behind the hand. The hand
 * clears R as it passes, and takes the first page with R clear. Pages load with R clear. Each
 * page under the hand is a scan. */
#include "model/base/text.h"
#include "model/policy/parts/frame_queue.h"

typedef struct {
    FrameQueue queue;
    Frame hand; /* NO_FRAME when it starts again from the oldest */
} Sieve;

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    (void)spec;
    Sieve *self = frame_queue_allocate(sizeof *self, partition, frames);
    self->hand = NO_FRAME;
    return self;
}

static Frame victim(void *policy) {
    Sieve *self = policy;
    FrameQueue *queue = &self->queue;
    uint64_t seen = 1;
    self->hand = self->hand != NO_FRAME ? self->hand : queue->list.first;
    for (; os_referenced(queue->partition, self->hand); seen++) {
        os_clear_referenced(queue->partition, self->hand);
        self->hand = queue->links[self->hand].next;
    }
    os_charge_scan(queue->partition, seen);
    return self->hand;
}

static void remove_frame(void *policy, Frame frame, Removal why) {
    Sieve *self = policy;
    if (frame == self->hand) {
        self->hand = list_after(&self->queue.list, self->queue.links, frame);
    }
    frame_queue_remove(policy, frame, why);
}

static void insert(void *policy, Frame frame, PageId page) {
    frame_queue_append(policy, frame, page);
    os_clear_referenced(((FrameQueue *)policy)->partition, frame);
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    const Sieve *self = policy;
    frame_queue_describe(policy, frame, text, size);
    text_append(text, size, " R%d%s", os_referenced(self->queue.partition, frame),
                frame == self->hand ? " <" : "");
}

const PolicyKind sieve_policy = {
    .name = "sieve",
    .summary = "clock whose new pages join the end of the queue, with R clear",
    .support = SUPPORT_REFERENCE_BIT,
    .hits = HITS_NONE,
    .create = create,
    .victim = victim,
    .remove = remove_frame,
    .insert = insert,
    .describe = describe,
};
