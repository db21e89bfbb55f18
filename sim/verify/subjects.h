/* What `verify` runs: pieces of hardware, each with its cases and one kind of random check. */
#pragma once

#include "sim/cosim/exercised.h"
#include "sim/verify/cases.h"
#include "sim/verify/traffic.h"
#include "sim/verify/verify.h"

typedef enum { RANDOM_TRAFFIC, UNIT_RULES, UNIT_IN_A_TLB, UNIT_AS_TRACKER } RandomCheck;
#define RANDOM_CHECKS "random_traffic|unit_rules|unit_in_a_tlb|unit_as_tracker"

typedef enum { VERDICT_NOT_RUN, VERDICT_PASSED, VERDICT_FAILED } Verdict;
#define VERDICTS "not run|passed|failed"

typedef struct {
    uint64_t configuration; /* the shape's number; UNKNOWN_COUNT for a user's unit */
    const char *unit_size;  /* of that unit; otherwise NULL */
    const char *hardware, *units;
    MmuConfig config; /* under UNIT_RULES, only its DTLB's unit counts */
    RandomCheck check;

    /* What has run on it. */
    Verdict verdict;
    uint64_t cases, cycles;
    uint64_t translations, page_faults, access_faults; /* judged by the referee, if it ran */
    Exercised exercised;
} Subject;

typedef struct {
    Subject *items;
    size_t count, capacity;
} Subjects;

/* Those on which something is to run. Free `subjects->items` in any case. */
bool subjects_choose(const VerifySettings *settings, const UnitKind *user, Subjects *subjects,
                     Error *error);

const char *subject_check_name(const Subject *subject);

/* Whether --case lets it run. */
bool case_is_wanted(const VerifySettings *settings, const char *name);
