/* What `aging` and `nfu` have in common: each tick makes a frame's value anew from its R, and
 * the lowest value goes. The two searches choose the same frames. One is charged for a look at
 * them all, and the other sorts them into buckets at each tick and takes them from the front.
 *
 * With search=scan, each tick and each victim scans every page. With search=buckets, a tick
 * scans them once for each byte of the largest value. A victim then scans one, and if R counts,
 * also those that it passes for having R set, each once between ticks. */
#pragma once

#include "model/policy/parts/list.h"
#include "model/policy/parts/ranked_policy.h"

#define SEARCH_PARAMETER                                                               \
    {                                                                                  \
        "search", PARAMETER_CHOICE, "scan", 0, 0, "scan|buckets",                      \
            "look at every frame for a victim, or sort them into buckets at each tick" \
    }

typedef uint64_t NextValue(const void *policy, uint64_t value, bool referenced);

typedef struct {
    RankedPolicy ranked; /* its ranking serves the scan */
    NextValue *next;
    bool uses_r; /* the present R outranks the value */
    bool by_buckets;

    uint64_t *values;
    Link *load_links, *links;
    List loaded, sorted; /* in order of loading; by value, and then in that order */
    Frame first_above_0; /* or NO_FRAME */
    Frame hand;          /* all before it in `sorted` have R set; NO_FRAME is past the end */
} SampledPolicy;

/* Allocates `size` zeroed bytes that begin with a SampledPolicy. */
void *sampled_allocate(size_t size, Partition *partition, const Spec *spec, uint32_t frames,
                       NextValue *next);

Frame sampled_victim(void *policy);
void sampled_remove(void *policy, Frame frame, Removal why);
void sampled_insert(void *policy, Frame frame, PageId page);
void sampled_tick(void *policy);

Frame sampled_lowest(SampledPolicy *policy); /* the scan's victim, not charged */
uint64_t sampled_value(const SampledPolicy *policy, Frame frame);
uint64_t sampled_history_bits(const Spec *spec, uint32_t frames, uint64_t value_bits);
