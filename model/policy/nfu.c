/* Not frequently used. The victim is the page for which the fewest ticks have found R set since
 * it was loaded, so a new page tends to go next. Ties go to the page loaded first.
 * parts/sampled_policy.h gives the scans. */
#include <inttypes.h>
#include <stdio.h>

#include "model/policy/parts/history_bits.h"
#include "model/policy/parts/parameters.h"
#include "model/policy/parts/sampled_policy.h"

static const Parameter parameters[] = {TICK_PARAMETER, SEARCH_PARAMETER, {0}};

static uint64_t add_r(const void *policy, uint64_t sum, bool referenced) {
    (void)policy;
    return sum + referenced;
}

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    return sampled_allocate(sizeof(SampledPolicy), partition, spec, frames, add_r);
}

static uint64_t history_bits(const Spec *spec, uint32_t frames) {
    return sampled_history_bits(spec, frames, TIME_BITS);
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    const RankedPolicy *self = policy;
    snprintf(text, size, "R%d %" PRIu64, os_referenced(self->partition, frame),
             sampled_value(policy, frame));
}

const PolicyKind nfu_policy = {
    .name = "nfu",
    .summary = "the lowest sum of R over the ticks since loading",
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
