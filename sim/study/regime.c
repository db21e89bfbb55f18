#include "sim/study/regime.h"

#include "model/base/text.h"

const char *case_status_name(CaseStatus status) {
    char name[32] = "";
    text_choice_at(CASE_STATUSES, status, name, sizeof name);
    return text_intern(name);
}

static double first_touch_reads(const Result *row) {
    return count_to_real(row->stats.cold_faults) - fmax(count_to_real(row->stats.zero_faults), 0);
}

static double first_touch_cycles(const Result *row, WhatIf what_if) {
    return count_to_real(row->stats.cold_faults) * what_if_latency(row, LATENCY_TRAP, what_if) +
           first_touch_reads(row) * what_if_latency(row, LATENCY_DISK, what_if) +
           row_cycles_of(row, CYCLES_ZERO);
}

static double case_paging_share(const Case *group, WhatIf what_if) {
    double least = NAN;
    for (const Result *row = group->rows; row < group->rows + group->count; row++) {
        double refaults = count_to_real(row->stats.faults) - count_to_real(row->stats.cold_faults);
        double waits = what_if_disk_cycles(row, what_if) -
                       first_touch_reads(row) * what_if_latency(row, LATENCY_DISK, what_if);
        double cycles = fmax(waits, 0) + refaults * what_if_latency(row, LATENCY_TRAP, what_if);
        least = row->ranked ? fmin(least, cycles / count_to_real(row->stats.references)) : least;
    }
    return least;
}

CaseStatus case_status(const Case *group, WhatIf what_if) {
    const Result *row = group->rows;
    double refaults = count_to_real(row->lru_faults) - count_to_real(row->stats.cold_faults);
    if (first_touch_cycles(row, what_if) > refaults * what_if_refault_cycles(row, what_if)) {
        return CASE_FIRST_TOUCHES;
    }
    if (case_paging_share(group, what_if) > 1) {
        return CASE_THRASHES;
    }
    return refaults < FEWEST_REFAULTS ? CASE_FEW_FAULTS : CASE_TYPICAL;
}

double study_shortfall(const Study *study) {
    double least = NAN;
    for (const Case *group = study->cases; group < study->cases + study->case_count; group++) {
        const Result *row = group->rows;
        double needed = fmax(first_touch_cycles(row, AS_RUN),
                             FEWEST_REFAULTS * what_if_refault_cycles(row, AS_RUN));
        least = fmin(least, needed / count_to_real(row->stats.references));
    }
    return study->typical_cases == 0 ? least : NAN;
}

void study_find_regimes(Study *study) {
    Case *end = study->cases + study->case_count;
    study->typical_cases = study->deciding_cases = 0;
    for (Case *group = study->cases; group < end; group++) {
        group->status = case_status(group, AS_RUN);
        group->paging_share = case_paging_share(group, AS_RUN);
        study->typical_cases += group->status == CASE_TYPICAL;
    }
    for (Case *group = study->cases; group < end; group++) {
        group->decides = group->status == CASE_TYPICAL || study->typical_cases == 0;
        study->deciding_cases += group->decides;
        for (Result *row = group->rows; row < group->rows + group->count; row++) {
            row->case_status = case_status_name(group->status);
            row->decides = group->decides;
            row->paging_share = group->paging_share;
        }
    }
}
