/* The full 2Q (Johnson and Shasha). A new page waits in the FIFO A1in, where hits do not count.
 * If it comes back while A1out still names it, it joins the LRU list Am. The victim is the
 * oldest of A1in if that is over its share or Am is empty, and otherwise the oldest of Am. It
 * takes no scan. */
#include <stdio.h>

#include "model/policy/parts/history.h"
#include "model/policy/parts/history_bits.h"
#include "model/policy/parts/parameters.h"
#include "model/policy/services.h"

typedef struct {
    Partition *partition;
    Link *links;
    bool *in_am;
    List a1_in, am;
    History a1_out;
    uint32_t a1_in_limit;
} TwoQueue;

static const Parameter parameters[] = {
    {"in", PARAMETER_REAL, "0.25", 0, 1, NULL, "the share of the frames for new pages"},
    HISTORY_PARAMETER("0.5"),
    LOG_PARAMETERS,
    {0},
};

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    Arena *arena = os_arena(partition);
    TwoQueue *self = ARENA_NEW(arena, TwoQueue, 1);
    self->partition = partition;
    self->links = ARENA_NEW(arena, Link, frames);
    self->in_am = ARENA_NEW(arena, bool, frames);
    self->a1_in_limit = share_of_frames(spec, "in", frames);
    history_init(arena, &self->a1_out, frames, share_of_frames(spec, "history", frames), 0);
    return self;
}

static List *list_of(TwoQueue *self, Frame frame) {
    return self->in_am[frame] ? &self->am : &self->a1_in;
}

static Frame victim(void *policy) {
    const TwoQueue *self = policy;
    bool from_a1_in = self->a1_in.count > self->a1_in_limit || self->am.count == 0;
    return from_a1_in ? self->a1_in.first : self->am.first;
}

static void remove_frame(void *policy, Frame frame, Removal why) {
    TwoQueue *self = policy;
    list_remove(list_of(self, frame), self->links, frame);
    if (why == REMOVED_VICTIM && !self->in_am[frame]) {
        history_remember(&self->a1_out, os_page_in(self->partition, frame), NULL);
    }
}

static void insert(void *policy, Frame frame, PageId page) {
    TwoQueue *self = policy;
    self->in_am[frame] = history_recall(&self->a1_out, page, NULL);
    list_append(list_of(self, frame), self->links, frame);
}

static void hit(void *policy, Frame frame) {
    TwoQueue *self = policy;
    if (self->in_am[frame]) {
        list_move_to_end(&self->am, self->links, frame);
    }
}

static uint64_t history_bits(const Spec *spec, uint32_t frames) {
    return frames * (link_bits(frames) + 1) +
           ghost_bits(share_of_frames(spec, "history", frames), 0);
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    const TwoQueue *self = policy;
    snprintf(text, size, "%s", self->in_am[frame] ? "Am" : "A1in");
}

const PolicyKind two_queue_policy = {
    .name = "2q",
    .summary = "a FIFO for new pages, and an LRU list for those that return after leaving it",
    .support = SUPPORT_TRAP,
    .parameters = parameters,
    .hits = HITS_LAST,
    .hit = hit,
    .history_bits = history_bits,
    POLICY_HOOKS,
};
