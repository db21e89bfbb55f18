/* LRU-K (O'Neil, O'Neil and Weikum). The victim is the page whose K-th last uncorrelated
 * reference is oldest. Pages with fewer go first, in the order of loading. A page still in its
 * correlated period goes only if all are, and then by LRU. Each uncorrelated reference and each
 * victim is a change to a heap: log n scans. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "model/policy/parts/history.h"
#include "model/policy/parts/history_bits.h"
#include "model/policy/parts/parameters.h"
#include "model/policy/parts/ranked_policy.h"

typedef struct {
    RankedPolicy ranked;
    size_t k;
    uint64_t correlated;
    uint64_t now;    /* references seen */
    uint64_t *times; /* k for each frame, newest first: the paper's HIST */
    uint64_t *last;  /* of any reference, correlated or not */
    Link *links;
    List recent; /* the frames of the upper tier, in order of use */
    History history;
} LruK;

static const Parameter parameters[] = {
    {"k", PARAMETER_COUNT, "2", 1, 8, NULL, "which reference, counting back, ranks a page"},
    CORRELATED_PARAMETER,
    HISTORY_PARAMETER("1"),
    LOG_PARAMETERS,
    {0},
};

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    Arena *arena = os_arena(partition);
    LruK *self = ranked_allocate(sizeof *self, partition, frames);
    self->k = spec_count(spec, "k");
    self->correlated = spec_count(spec, "correlated");
    self->times = ARENA_NEW(arena, uint64_t, frames * self->k);
    self->last = ARENA_NEW(arena, uint64_t, frames);
    self->links = ARENA_NEW(arena, Link, frames);
    history_init(arena, &self->history, frames, share_of_frames(spec, "history", frames),
                 self->k * sizeof *self->times);
    return self;
}

static uint64_t *times_of(const LruK *self, Frame frame) {
    return &self->times[frame * self->k];
}

static bool is_recent(const LruK *self, Frame frame) {
    return ranking_get(&self->ranked.ranking, frame) >= UPPER_TIER;
}

/* Adds a reference now. The older ones move up by the length of the burst that has just ended. */
static void count_reference(LruK *self, uint64_t *times, uint64_t burst) {
    for (size_t i = self->k - 1; i > 0; i--) {
        times[i] = times[i - 1] != 0 ? times[i - 1] + burst : 0;
    }
    times[0] = self->now;
}

static Frame victim(void *policy) {
    LruK *self = policy;
    while (self->recent.count > 0 &&
           self->now + 1 - self->last[self->recent.first] > self->correlated) {
        Frame frame = self->recent.first;
        list_remove(&self->recent, self->links, frame);
        ranking_set(&self->ranked.ranking, frame, times_of(self, frame)[self->k - 1]);
    }
    ranked_charge_heap(&self->ranked);
    return ranking_lowest(&self->ranked.ranking);
}

static void remove_frame(void *policy, Frame frame, Removal why) {
    LruK *self = policy;
    if (is_recent(self, frame)) {
        list_remove(&self->recent, self->links, frame);
    }
    ranking_remove(&self->ranked.ranking, frame);
    if (why == REMOVED_VICTIM) {
        history_remember(&self->history, os_page_in(self->ranked.partition, frame),
                         times_of(self, frame));
    }
}

static void insert(void *policy, Frame frame, PageId page) {
    LruK *self = policy;
    uint64_t *times = times_of(self, frame);
    if (!history_recall(&self->history, page, times)) {
        memset(times, 0, self->k * sizeof *times);
    }
    self->last[frame] = ++self->now;
    count_reference(self, times, 0);
    list_append(&self->recent, self->links, frame);
    ranking_add(&self->ranked.ranking, frame, UPPER_TIER | self->now);
    ranked_charge_heap(&self->ranked);
}

static void hit(void *policy, Frame frame) {
    LruK *self = policy;
    uint64_t *times = times_of(self, frame);
    if (++self->now - self->last[frame] > self->correlated) {
        count_reference(self, times, self->last[frame] - times[0]);
        ranked_charge_heap(&self->ranked);
    }
    self->last[frame] = self->now;
    if (is_recent(self, frame)) {
        list_move_to_end(&self->recent, self->links, frame);
    } else {
        list_append(&self->recent, self->links, frame);
    }
    ranking_set(&self->ranked.ranking, frame, UPPER_TIER | self->now);
}

static uint64_t history_bits(const Spec *spec, uint32_t frames) {
    uint64_t times = spec_count(spec, "k") * TIME_BITS;
    uint64_t last = spec_count(spec, "correlated") > 0 ? TIME_BITS : 0;
    return frames * (times + last + link_bits(frames)) +
           ghost_bits(share_of_frames(spec, "history", frames), times);
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    const LruK *self = policy;
    snprintf(text, size, "t%" PRIu64, times_of(self, frame)[self->k - 1]);
}

const PolicyKind lru_k_policy = {
    .name = "lru-k",
    .summary = "the page whose K-th last reference is oldest",
    .support = SUPPORT_TRAP,
    .parameters = parameters,
    .hits = HITS_ALL,
    .hit = hit,
    .history_bits = history_bits,
    POLICY_HOOKS,
};
