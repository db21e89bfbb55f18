#include "sim/study/robustness.h"

#include <stdlib.h>

#include "model/base/text.h"
#include "sim/study/regime.h"

enum { FARTHEST_FACTOR = 64, STEPS_A_DOUBLING = 2, BISECTIONS = 10 };

Pick study_pick(const Study *study, const Case *only, WhatIf what_if) {
    Standings standings;
    standings_under(&standings, study, only, what_if);
    const Standing *choice = standings.choice;
    Pick pick = choice ? (Pick){choice->design, choice->support} : (Pick){0};
    free(standings.items);
    return pick;
}

/* 0 or NaN if a case has no such latency. */
static double mean_latency(const Study *study, WhatIf what_if) {
    double sum = 0;
    FOR_DECIDING(group, study) {
        sum += log(what_if_latency(group->rows, what_if.latency, what_if));
    }
    return exp(sum / (double)study->deciding_cases);
}

static bool all_thrash(const Study *study, WhatIf what_if) {
    bool all = true;
    FOR_DECIDING(group, study) {
        all &= case_status(group, what_if) == CASE_THRASHES;
    }
    return all;
}

static void add_scenario(Verdict *verdict, const Study *study, WhatIf what_if, const char *name) {
    Pick pick = study_pick(study, NULL, what_if);
    bool exact = true;
    FOR_DECIDING(group, study) {
        for (const Result *row = group->rows; row < group->rows + group->count; row++) {
            exact &= !row->ranked || what_if_is_exact(row, what_if);
        }
    }
    verdict->scenarios[verdict->scenario_count++] =
        (Scenario){what_if,
                   name,
                   mean_latency(study, what_if),
                   pick,
                   .holds = pick.support == verdict->choice.support,
                   .thrashes = all_thrash(study, what_if),
                   .exact = exact};
}

static bool holds_at(const Verdict *verdict, const Study *study, Latency latency, double factor) {
    return study_pick(study, NULL, WHAT_IF_SCALED(latency, factor)).support ==
           verdict->choice.support;
}

/* Walks from the study's own value towards `farthest` times it. The scenarios reach `reach`. */
static void find_break_even(Verdict *verdict, const Study *study, Latency latency, double reach,
                            double farthest) {
    double own = mean_latency(study, WHAT_IF_SCALED(latency, 1));
    farthest = fmax(farthest, 1 / own); /* nothing takes less than a cycle */
    int steps = (int)ceil(fabs(log2(farthest)) * STEPS_A_DOUBLING);
    double same = 1;
    double other = NAN;
    for (int step = 1; step <= steps && isnan(other); step++) {
        double factor = pow(farthest, (double)step / steps);
        *(holds_at(verdict, study, latency, factor) ? &same : &other) = factor;
    }
    for (int i = 0; i < BISECTIONS && !isnan(other); i++) {
        double factor = sqrt(same * other);
        *(holds_at(verdict, study, latency, factor) ? &same : &other) = factor;
    }
    if (!isnan(other)) {
        WhatIf beyond = WHAT_IF_SCALED(latency, other);
        verdict->break_evens[verdict->break_even_count++] =
            (BreakEven){latency,
                        design_settings[latency_kinds[latency].setting].name,
                        other,
                        own * other,
                        study_pick(study, NULL, beyond),
                        .near = fabs(log(same)) < fabs(log(reach)),
                        .thrashes = all_thrash(study, beyond)};
    }
}

static int by_distance(const void *left, const void *right) {
    const BreakEven *one = left;
    const BreakEven *other = right;
    if (one->near != other->near) {
        return one->near ? -1 : 1;
    }
    double gap = fabs(log(one->factor)) - fabs(log(other->factor));
    return gap != 0 ? (gap < 0 ? -1 : 1) : (int)one->latency - (int)other->latency;
}

static void test_latency(Verdict *verdict, const Study *study, Latency latency, double own) {
    double least = 0.5;
    double most = 2;
    for (Backing backing = 0; latency == LATENCY_DISK && backing < BACKING_COUNT; backing++) {
        add_scenario(verdict, study, WHAT_IF_BACKING(backing),
                     text_keep("backing %s", backing_name(backing)));
        double factor = verdict->scenarios[verdict->scenario_count - 1].cycles / own;
        least = fmin(least, factor);
        most = fmax(most, factor);
    }
    const char *name = design_settings[latency_kinds[latency].setting].name;
    if (own * least >= 1) {
        add_scenario(verdict, study, WHAT_IF_SCALED(latency, 0.5), text_keep("%s x0.5", name));
    }
    add_scenario(verdict, study, WHAT_IF_SCALED(latency, 2), text_keep("%s x2", name));
    find_break_even(verdict, study, latency, least, fmin(least, 1.0 / FARTHEST_FACTOR));
    find_break_even(verdict, study, latency, most, fmax(most, FARTHEST_FACTOR));
}

void verdict_test(Verdict *verdict, const Study *study) {
    for (Latency latency = 0; verdict->choice.design && latency < LATENCY_COUNT; latency++) {
        double own = mean_latency(study, WHAT_IF_SCALED(latency, 1));
        if (own > 0) {
            test_latency(verdict, study, latency, own);
        }
    }
    qsort(verdict->break_evens, verdict->break_even_count, sizeof(BreakEven), by_distance);
    verdict->robust = verdict->scenario_count > 0 && !verdict->break_evens[0].near;
    for (size_t i = 0; i < verdict->scenario_count; i++) {
        verdict->robust &= verdict->scenarios[i].holds;
    }
}

static int by_latency(const void *left, const void *right) {
    const MapCell *one = left;
    const MapCell *other = right;
    if (one->disk_latency != other->disk_latency) {
        return one->disk_latency < other->disk_latency ? -1 : 1;
    }
    return (one->backing == NULL) - (other->backing == NULL);
}

void verdict_draw_map(Verdict *verdict, const Study *study) {
    verdict->map = NEW_ARRAY(MapCell, study->case_count * MAP_COLUMNS);
    for (const Case *group = study->cases; group < study->cases + study->case_count; group++) {
        const Result *row = group->rows;
        if (!(what_if_latency(row, LATENCY_DISK, AS_RUN) > 0)) {
            continue;
        }
        MapCell *cells = &verdict->map[verdict->map_count];
        for (Backing backing = 0; backing <= BACKING_COUNT; backing++) {
            WhatIf what_if = WHAT_IF_BACKING(backing);
            cells[backing] = (MapCell){group,
                                       row->reading.trace,
                                       group->conditions,
                                       row_memory_bytes(row),
                                       backing < BACKING_COUNT ? backing_name(backing) : NULL,
                                       what_if_latency(row, LATENCY_DISK, what_if),
                                       case_status(group, what_if),
                                       study_pick(study, group, what_if)};
        }
        qsort(cells, MAP_COLUMNS, sizeof *cells, by_latency);
        verdict->map_count += MAP_COLUMNS;
    }
}
