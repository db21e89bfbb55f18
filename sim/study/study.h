/* A study's results: all that the ranking, the answer and the report are made from. */
#pragma once

#include "sim/study/about.h"

typedef enum { PRICE_AREA, PRICE_DELAY, PRICE_ENERGY, PRICE_COUNT } Price;

typedef struct {
    const char *name, *unit, *key;
} PriceKind;

extern const PriceKind price_kinds[PRICE_COUNT];

static inline double compared(const Result *row, Price price) {
    return (double[]){row->compared_area_um2, row->compared_delay_ns,
                      row->compared_energy_pj_per_ref}[price];
}

typedef struct {
    double most[PRICE_COUNT]; /* NaN: no limit */
    double tolerance;         /* percent more cycles that still count as just as fast */
} Budget;

bool budget_is_set(const Budget *budget);

/* With no budget for area, a larger design cannot be the choice. In gate equivalents, so that it
 * means the same with any cells. */
enum { DEFAULT_MOST_GATES = 100000 };

typedef enum { CASE_TYPICAL, CASE_THRASHES, CASE_FIRST_TOUCHES, CASE_FEW_FAULTS } CaseStatus;
#define CASE_STATUSES "typical|thrashes|mostly first touches|too few faults"

/* The designs that may be compared: on one trace, and alike in every setting but their policies
 * and those that model/design/settings.def marks as ranked. */
typedef struct {
    Result *rows;
    size_t count;
    const char *conditions; /* those that vary, but the trace and frames: ", TLB 64", or "" */
    const Result *best, *best_value; /* NULL when none fits */
    CaseStatus status;
    /* What paging adds to the time of one cycle a reference, first touches apart, under the design
     * for which that is least. Above 1 the case thrashes. NaN if the rows do not say. */
    double paging_share;
    bool decides; /* it is typical, or no case is */
} Case;

typedef struct Study {
    About about;
    Budget budget;
    Result *rows;           /* those of a case are neighbours */
    size_t *design_numbers; /* of each row's design_name, which is interned */
    Case *cases;
    size_t row_count, case_count, design_count;
    bool varies[SETTING_COUNT]; /* of the settings other than policies, frames and TLBs */
    bool counts_tlb_policy;     /* TLB policies vary, so their cost is part of each price */
    bool is_of_tlbs;
    size_t typical_cases, deciding_cases;
    struct Verdict *verdict; /* once it is ranked */
    struct Study *tlbs;      /* of TLB policies alone, with no verdict; or NULL */
} Study;

#define FOR_DECIDING(group, study)                                                             \
    for (const Case *(group) = (study)->cases; (group) < (study)->cases + (study)->case_count; \
         (group)++)                                                                            \
        if ((group)->decides)

/* Older rows have no such key. 0 if they have no page size either. */
static inline uint64_t row_memory_bytes(const Result *row) {
    return row->design.page_size != UNKNOWN_COUNT ? row->design.frames * row->design.page_size : 0;
}

/* Takes over the results, which may come from a file, and names their designs. `about` stays.
 * Release the study whether or not this succeeds. */
bool study_init(Study *study, Results results, const Budget *budget, Error *error);
/* Likewise, for the rows that compare TLB policies alone. There may be none. */
bool study_add_tlbs(Study *study, Results results, Error *error);
void study_release(Study *study);

/* The design's row, or NULL. */
const Result *case_design(const Case *group, const char *design);

/* Whether they differ in nothing but their frames. */
static inline bool cases_share_curve(const Case *one, const Case *other) {
    return one->rows->reading.trace == other->rows->reading.trace &&
           one->conditions == other->conditions;
}

/* Whether the rows differ in this member of Result. */
bool study_varies(const Study *study, Field field);
