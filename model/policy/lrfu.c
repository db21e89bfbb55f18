/* Least recently/frequently used (Lee and others). A reference made x ago is worth 2^(-lambda
 * x), and a page is worth the sum over its references. All pages decay alike, so their order is
 * that of log2(worth) + lambda * time, taken at each one's last use. The victim is worth least,
 * and ties go to the page loaded first. Of references within `correlated` of each other, only
 * the last counts. Each reference and each victim is a change to a heap: log n scans. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "model/policy/parts/history.h"
#include "model/policy/parts/history_bits.h"
#include "model/policy/parts/parameters.h"
#include "model/policy/parts/ranked_policy.h"

typedef struct {
    double worth; /* at `time` */
    uint64_t time;
} Use;

typedef struct {
    RankedPolicy ranked;
    double lambda;
    uint64_t correlated;
    uint64_t now; /* references seen */
    Use *uses;
    History history;
} Lrfu;

static const Parameter parameters[] = {
    {"lambda", PARAMETER_REAL, "0.001", 0, 1, NULL,
     "halvings of a reference's worth per reference: 0 is LFU, 1 is LRU"},
    {"half-life", PARAMETER_REAL, NULL, 1e-6, 1e9, NULL,
     "references in which a worth halves, as a multiple of the frames; if given, it replaces "
     "lambda"},
    CORRELATED_PARAMETER,
    HISTORY_PARAMETER("1"),
    LOG_PARAMETERS,
    {0},
};

static double lambda_of(const Spec *spec, uint32_t frames) {
    return spec_given(spec, "half-life") ? fmin(1, 1 / (spec_real(spec, "half-life") * frames))
                                         : spec_real(spec, "lambda");
}

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    Arena *arena = os_arena(partition);
    Lrfu *self = ranked_allocate(sizeof *self, partition, frames);
    self->lambda = lambda_of(spec, frames);
    self->correlated = spec_count(spec, "correlated");
    self->uses = ARENA_NEW(arena, Use, frames);
    history_init(arena, &self->history, frames, share_of_frames(spec, "history", frames),
                 sizeof(Use));
    return self;
}

static double decay_since(const Lrfu *self, uint64_t time) {
    return exp2(-self->lambda * (double)(self->now - time));
}

/* Adds a reference now, and returns the page's new rank. */
static Rank count_reference(Lrfu *self, Use *use) {
    self->now++;
    bool replaces_last = use->worth > 0 && self->now - use->time <= self->correlated;
    double earlier = replaces_last ? use->worth - 1 : use->worth;
    *use = (Use){.worth = 1 + earlier * decay_since(self, use->time), .time = self->now};
    ranked_charge_heap(&self->ranked);

    /* Doubles that are not negative are ordered as their bits are. */
    double order = log2(use->worth) + self->lambda * (double)self->now;
    uint64_t bits = 0;
    memcpy(&bits, &order, sizeof bits);
    /* With lambda = 1 a long run rounds up to a worth of 2, and would tie with the next page. */
    return self->lambda < 1 ? bits : self->now;
}

static Frame victim(void *policy) {
    Lrfu *self = policy;
    ranked_charge_heap(&self->ranked);
    return ranking_lowest(&self->ranked.ranking);
}

static void remove_frame(void *policy, Frame frame, Removal why) {
    Lrfu *self = policy;
    ranking_remove(&self->ranked.ranking, frame);
    if (why == REMOVED_VICTIM) {
        history_remember(&self->history, os_page_in(self->ranked.partition, frame),
                         &self->uses[frame]);
    }
}

static void insert(void *policy, Frame frame, PageId page) {
    Lrfu *self = policy;
    Use *use = &self->uses[frame];
    if (!history_recall(&self->history, page, use)) {
        *use = (Use){.time = self->now};
    }
    ranking_add(&self->ranked.ranking, frame, count_reference(self, use));
}

static void hit(void *policy, Frame frame) {
    Lrfu *self = policy;
    ranking_set(&self->ranked.ranking, frame, count_reference(self, &self->uses[frame]));
}

static uint64_t history_bits(const Spec *spec, uint32_t frames) {
    uint64_t use = 8 * sizeof(Use);
    return frames * (use + link_bits(frames)) +
           ghost_bits(share_of_frames(spec, "history", frames), use);
}

/* No page is worth more than 1 / (1 - 2^-lambda). Once that has decayed to 1, any new reference
 * outranks it, so frequency can move a page no farther than that from its place in LRU's order. */
static const char *caveat(const Spec *spec, uint32_t frames) {
    double lambda = lambda_of(spec, frames);
    bool forgets = lambda > 0 && lambda < 1 && -log2(1 - exp2(-lambda)) / lambda < frames;
    return forgets
               ? "with this many frames lrfu forgets a page's uses before the page can be evicted, "
                 "so it ran much as LRU; lrfu:half-life=N scales lambda with the frames"
               : NULL;
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    const Lrfu *self = policy;
    const Use *use = &self->uses[frame];
    snprintf(text, size, "%.3f", use->worth * decay_since(self, use->time));
}

const PolicyKind lrfu_policy = {
    .name = "lrfu",
    .summary = "the lowest sum of references, each worth less as it ages",
    .support = SUPPORT_TRAP,
    .parameters = parameters,
    .hits = HITS_ALL,
    .hit = hit,
    .history_bits = history_bits,
    .caveat = caveat,
    POLICY_HOOKS,
};
