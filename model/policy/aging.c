/* Additional reference bits. A page's history starts at 0, and each tick shifts R into its top
 * bit and clears R. The victim has the lowest (R, history), or with use-r=0 the lowest history,
 * which tends to be a page that has not yet met a tick. Ties go to the page loaded first.
 * `aging-all` evicts all that tie, at a fault with no free frame. parts/sampled_policy.h gives
 * the scans. */
#include "model/base/text.h"
#include "model/policy/parts/parameters.h"
#include "model/policy/parts/sampled_policy.h"

typedef struct {
    SampledPolicy sampled;
    unsigned bits;
} Aging;

#define AGING_PARAMETERS                                                                        \
    {"bits", PARAMETER_COUNT, "8", 1, 64, NULL, "ticks of history kept for each page"},         \
        TICK_PARAMETER, {                                                                       \
        "use-r", PARAMETER_COUNT, "1", 0, 1, NULL, "whether the present R outranks the history" \
    }

static const Parameter parameters[] = {AGING_PARAMETERS, SEARCH_PARAMETER, {0}};
static const Parameter all_parameters[] = {AGING_PARAMETERS, {0}};

static uint64_t shift_in(const void *policy, uint64_t history, bool referenced) {
    const Aging *self = policy;
    return history >> 1 | (uint64_t)referenced << (self->bits - 1);
}

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    Aging *self = sampled_allocate(sizeof *self, partition, spec, frames, shift_in);
    self->bits = (unsigned)spec_count(spec, "bits");
    self->sampled.uses_r = spec_count(spec, "use-r");
    return self;
}

static void evict_all_lowest(void *policy, PageId page) {
    (void)page;
    SampledPolicy *self = policy;
    const Ranking *ranking = &self->ranked.ranking;
    if (os_has_free_frame(self->ranked.partition)) {
        return;
    }
    Rank least = ranking_get(ranking, sampled_victim(self));
    while (ranking->count > 0 && ranking_get(ranking, sampled_lowest(self)) == least) {
        os_release(self->ranked.partition, sampled_lowest(self));
    }
}

static uint64_t history_bits(const Spec *spec, uint32_t frames) {
    return sampled_history_bits(spec, frames, spec_count(spec, "bits"));
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    const Aging *self = policy;
    uint64_t history = sampled_value(policy, frame);
    text[0] = '\0';
    text_append(text, size, "R%d ", os_referenced(self->sampled.ranked.partition, frame));
    for (unsigned bit = self->bits; bit-- > 0;) {
        text_append(text, size, "%d", (int)(history >> bit & 1));
    }
}

const PolicyKind aging_policy = {
    .name = "aging",
    .summary = "the lowest history of R; each tick shifts R into the top of it",
    .support = SUPPORT_REFERENCE_BIT,
    .parameters = parameters,
    .hits = HITS_NONE,
    .create = create,
    .victim = sampled_victim,
    .remove = sampled_remove,
    .insert = sampled_insert,
    .tick = sampled_tick,
    .history_bits = history_bits,
    .describe = describe,
};

const PolicyKind aging_all_policy = {
    .name = "aging-all",
    .summary = "aging that evicts every page with the lowest value at once",
    .support = SUPPORT_REFERENCE_BIT,
    .parameters = all_parameters,
    .varies_frames = true,
    .hits = HITS_NONE,
    .create = create,
    .fault = evict_all_lowest,
    .victim = sampled_victim,
    .remove = sampled_remove,
    .insert = sampled_insert,
    .tick = sampled_tick,
    .history_bits = history_bits,
    .describe = describe,
};
