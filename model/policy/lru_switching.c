/* LRU that gives way to another rule while that does better. A shadow of LRU runs throughout. A
 * run of telling faults in the shadow starts the switch, with that much credit. Each hit that
 * LRU would have missed then earns one back; each fault that LRU would not have had, or on a new
 * page, costs one; and with none left the policy is LRU again.
 *
 * For lru-random a telling fault is on a page in the shadow's history. For lru-mru the pages
 * must also return in the order in which they left, so it cannot see a loop longer than the
 * frames and the history together. The ideas are the textbooks'; these rules are mmusim's own.
 * Neither takes a scan. */
#include "model/base/text.h"
#include "model/policy/parts/bag.h"
#include "model/policy/parts/frame_queue.h"
#include "model/policy/parts/history_bits.h"
#include "model/policy/parts/parameters.h"
#include "model/policy/parts/shadow_lru.h"

typedef struct {
    FrameQueue queue; /* in order of use */
    Bag held;
    ShadowLru shadow;
    bool needs_loop; /* only refaults in the order of eviction are telling */
    uint64_t run;
    uint64_t credit; /* before the switch, the length of the run so far */
    bool switched;
} SwitchingLru;

static const Parameter parameters[] = {
    {"run", PARAMETER_COUNT, "8", 1, 1e9, NULL,
     "telling faults in a row that make the switch, and net losses that undo it"},
    HISTORY_PARAMETER("4"),
    LOG_PARAMETERS,
    {0},
};

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    Arena *arena = os_arena(partition);
    SwitchingLru *self = frame_queue_allocate(sizeof *self, partition, frames);
    self->held = bag_make(arena, frames);
    self->run = spec_count(spec, "run");
    shadow_lru_init(arena, &self->shadow, frames, share_of_frames(spec, "history", frames));
    return self;
}

static void *create_for_loops(Partition *partition, const Spec *spec, uint32_t frames) {
    SwitchingLru *self = create(partition, spec, frames);
    self->needs_loop = true;
    return self;
}

static void watch(SwitchingLru *self, PageId page, bool faulted) {
    ShadowOutcome lru = shadow_lru_refer(&self->shadow, page);
    if (!self->switched) {
        if (lru != SHADOW_HIT) {
            bool telling = lru == SHADOW_LOOP || (lru == SHADOW_REFAULT && !self->needs_loop);
            self->credit = telling ? self->credit + 1 : 0;
            self->switched = self->credit == self->run;
        }
    } else if (faulted && (lru == SHADOW_HIT || lru == SHADOW_NEW)) {
        self->switched = --self->credit > 0;
    } else if (!faulted && lru != SHADOW_HIT && self->credit < self->run) {
        self->credit++;
    }
}

static Frame victim_or_random(void *policy) {
    const SwitchingLru *self = policy;
    return self->switched ? bag_draw(&self->held, os_rng(self->queue.partition))
                          : self->queue.list.first;
}

static Frame victim_or_newest(void *policy) {
    const SwitchingLru *self = policy;
    const FrameQueue *queue = &self->queue;
    return self->switched ? list_last(&queue->list, queue->links) : queue->list.first;
}

static void remove_frame(void *policy, Frame frame, Removal why) {
    SwitchingLru *self = policy;
    frame_queue_remove(&self->queue, frame, why);
    bag_remove(&self->held, frame);
}

static void insert(void *policy, Frame frame, PageId page) {
    SwitchingLru *self = policy;
    frame_queue_append(&self->queue, frame, page);
    bag_add(&self->held, frame);
    watch(self, page, true);
}

static void hit(void *policy, Frame frame) {
    SwitchingLru *self = policy;
    frame_queue_move_to_end(&self->queue, frame);
    watch(self, os_page_in(self->queue.partition, frame), false);
}

static uint64_t history_bits(const Spec *spec, uint32_t frames) {
    uint64_t shadowed = (uint64_t)frames + share_of_frames(spec, "history", frames);
    return list_history_bits(spec, frames) + ghost_bits(shadowed, index_bits(shadowed));
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    const SwitchingLru *self = policy;
    frame_queue_describe(&self->queue, frame, text, size);
    if (self->switched) {
        text_append(text, size, "%s", self->needs_loop ? " mru" : " random");
    }
}

const PolicyKind lru_random_policy = {
    .name = "lru-random",
    .summary = "LRU that turns random while it keeps faulting on pages that it has just evicted",
    .support = SUPPORT_TRAP,
    .parameters = parameters,
    .hits = HITS_ALL,
    .create = create,
    .victim = victim_or_random,
    .remove = remove_frame,
    .insert = insert,
    .hit = hit,
    .history_bits = history_bits,
    .describe = describe,
};

const PolicyKind lru_mru_policy = {
    .name = "lru-mru",
    .summary = "LRU that turns to MRU while the program loops over more pages than fit",
    .support = SUPPORT_TRAP,
    .parameters = parameters,
    .hits = HITS_ALL,
    .create = create_for_loops,
    .victim = victim_or_newest,
    .remove = remove_frame,
    .insert = insert,
    .hit = hit,
    .history_bits = history_bits,
    .describe = describe,
};
