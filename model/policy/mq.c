/* Multi-queue (Zhou, Philbin and Li). A page used f times is on LRU list log2(f), and drops a
 * list each time it goes unused for a lifetime. Evicted pages keep their counts in a history.
 * The victim is the least recently used page of the lowest list that has one. Each reference
 * scans the head of every list but the lowest. */
#include <inttypes.h>
#include <stdio.h>

#include "model/policy/parts/history.h"
#include "model/policy/parts/history_bits.h"
#include "model/policy/parts/parameters.h"
#include "model/policy/services.h"

enum { MAX_QUEUES = 32 };

typedef struct {
    uint64_t uses;
    uint64_t expiry;
    unsigned queue;
} Entry;

typedef struct {
    Partition *partition;
    unsigned queue_count;
    uint64_t lifetime;
    uint64_t now; /* references seen */
    List queues[MAX_QUEUES];
    Link *links;
    Entry *entries;
    History history;
} Mq;

static const Parameter parameters[] = {
    {"queues", PARAMETER_COUNT, "8", 1, MAX_QUEUES, NULL, "the number of LRU lists"},
    {"lifetime", PARAMETER_COUNT, NULL, 1, LONGEST_TIME, NULL,
     "references after which an unused page drops a list; the frames unless given"},
    HISTORY_PARAMETER("4"),
    LOG_PARAMETERS,
    {0},
};

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    Arena *arena = os_arena(partition);
    Mq *self = ARENA_NEW(arena, Mq, 1);
    self->partition = partition;
    self->queue_count = (unsigned)spec_count(spec, "queues");
    self->lifetime = spec_count_or(spec, "lifetime", frames);
    self->links = ARENA_NEW(arena, Link, frames);
    self->entries = ARENA_NEW(arena, Entry, frames);
    history_init(arena, &self->history, frames, share_of_frames(spec, "history", frames),
                 sizeof self->entries->uses);
    return self;
}

static void enqueue(Mq *self, Frame frame, unsigned queue) {
    self->entries[frame].queue = queue;
    self->entries[frame].expiry = self->now + self->lifetime;
    list_append(&self->queues[queue], self->links, frame);
}

static void dequeue(Mq *self, Frame frame) {
    list_remove(&self->queues[self->entries[frame].queue], self->links, frame);
}

/* For a frame that is on no list. */
static void count_reference(Mq *self, Frame frame) {
    unsigned earned = ceil_log2(++self->entries[frame].uses + 1) - 1;
    enqueue(self, frame, earned < self->queue_count ? earned : self->queue_count - 1);
    self->now++;
    for (unsigned queue = 1; queue < self->queue_count; queue++) {
        Frame oldest = self->queues[queue].first;
        if (self->queues[queue].count > 0 && self->entries[oldest].expiry < self->now) {
            dequeue(self, oldest);
            enqueue(self, oldest, queue - 1);
        }
    }
    os_charge_scan(self->partition, self->queue_count - 1);
}

static Frame victim(void *policy) {
    const Mq *self = policy;
    const List *queue = self->queues;
    while (queue->count == 0) {
        queue++;
    }
    return queue->first;
}

static void remove_frame(void *policy, Frame frame, Removal why) {
    Mq *self = policy;
    dequeue(self, frame);
    if (why == REMOVED_VICTIM) {
        history_remember(&self->history, os_page_in(self->partition, frame),
                         &self->entries[frame].uses);
    }
}

static void insert(void *policy, Frame frame, PageId page) {
    Mq *self = policy;
    if (!history_recall(&self->history, page, &self->entries[frame].uses)) {
        self->entries[frame].uses = 0;
    }
    count_reference(self, frame);
}

static void hit(void *policy, Frame frame) {
    dequeue(policy, frame);
    count_reference(policy, frame);
}

static uint64_t history_bits(const Spec *spec, uint32_t frames) {
    /* A count can stop once it has earned the top list. */
    uint64_t queues = spec_count(spec, "queues");
    uint64_t count_bits = queues;
    return frames * (count_bits + TIME_BITS + index_bits(queues) + link_bits(frames)) +
           ghost_bits(share_of_frames(spec, "history", frames), count_bits);
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    const Mq *self = policy;
    snprintf(text, size, "Q%u %" PRIu64, self->entries[frame].queue, self->entries[frame].uses);
}

const PolicyKind mq_policy = {
    .name = "mq",
    .summary = "LRU lists by frequency of use; the oldest page of the lowest list",
    .support = SUPPORT_TRAP,
    .parameters = parameters,
    .hits = HITS_ALL,
    .hit = hit,
    .history_bits = history_bits,
    POLICY_HOOKS,
};
