#include "sim/study/standings.h"

#include <stdlib.h>

#include "model/base/alloc.h"

/* In um2. An older row has none. */
static double area_noise_of(const Result *row, bool with_tlbs) {
    return fmax(row->prices.area_noise * row->prices.area_um2, 0) +
           (with_tlbs ? fmax(row->tlb_prices.area_noise * row->tlb_prices.area_um2, 0) : 0);
}

/* The means are sums of logarithms until every row is added. */
static void standing_add(Standing *standing, const Result *row, WhatIf what_if, bool with_tlbs) {
    double area = compared(row, PRICE_AREA);
    standing->cases++;
    double time = what_if_time(row, what_if);
    standing->cycles += log(time);
    standing->unstretched_cycles += log(count_to_real(row->stats.cycles));
    standing->system_energy += log(time * row->core_energy +
                                   (compared(row, PRICE_ENERGY) - row->software_energy_pj_per_ref) *
                                       count_to_real(row->stats.references));
    standing->faults_over_lru += log(row->faults_over_lru);
    standing->faults_over_opt += log(row->faults_over_opt);
    standing->equal_memory_ratio += log(row->equal_memory_ratio);
    standing->memory_bytes += log((double)row_memory_bytes(row));
    standing->state_bytes += log(row->state_bytes);
    if (area < standing->least_area) {
        standing->least_area_extrapolated = row->extrapolated;
    }
    standing->least_area = fmin(standing->least_area, area);
    standing->most_area = fmax(standing->most_area, area);
    standing->total_area += area;
    standing->area_noise += area_noise_of(row, with_tlbs);
    standing->most_delay = greater(standing->most_delay, compared(row, PRICE_DELAY));
    standing->most_energy = greater(standing->most_energy, compared(row, PRICE_ENERGY));
    standing->total_energy += compared(row, PRICE_ENERGY);
    standing->most_stretch = greater(standing->most_stretch, row->clock_stretch);
    standing->fits &= row->affordable;
    standing->extrapolated |= row->extrapolated;
}

static Standing finish_means(Standing standing) {
    double *means[] = {&standing.cycles,          &standing.faults_over_lru,
                       &standing.faults_over_opt, &standing.equal_memory_ratio,
                       &standing.memory_bytes,    &standing.state_bytes,
                       &standing.system_energy,   &standing.unstretched_cycles};
    for (size_t i = 0; i < COUNT_OF(means); i++) {
        *means[i] = exp(*means[i] / (double)standing.cases);
    }
    return standing;
}

/* Returns how many designs were ranked in any case. */
static size_t gather(const Study *study, const Case *only, WhatIf what_if, Standing *items) {
    Standing **of_design = NEW_ARRAY(Standing *, study->design_count);
    const Result *first = only ? only->rows : study->rows;
    size_t count = 0;
    for (const Result *row = first; row < first + (only ? only->count : study->row_count); row++) {
        if (!row->ranked || !(only || row->decides)) {
            continue;
        }
        Standing **standing = &of_design[study->design_numbers[row - study->rows]];
        if (!*standing) {
            items[count] = (Standing){row->design_name,       row->stats.support,     count,
                                      .least_area = INFINITY, .most_area = -INFINITY, .fits = true};
            *standing = &items[count++];
        }
        standing_add(*standing, row, what_if, study->counts_tlb_policy);
    }
    free(of_design);
    return count;
}

int standing_order(const Standing *one, const Standing *other) {
    if (one->cycles != other->cycles) {
        return one->cycles < other->cycles ? -1 : 1;
    }
    if (one->total_area != other->total_area) {
        return one->total_area < other->total_area ? -1 : 1;
    }
    return one->position < other->position ? -1 : 1;
}

static int compare_standings(const void *left, const void *right) {
    return standing_order(left, right);
}

static bool is_entered(const Standing *standing, const char *support) {
    return support ? standing->support == support : standing->fits && !standing->wasteful;
}

/* The best value among the designs with the support or, if that is NULL, among those that fit.
 * Areas that synthesis cannot tell apart are a tie, which goes to less energy and then to fewer
 * cycles. */
static const Standing *best_value_of(const Standings *standings, const Budget *budget,
                                     const char *support, const Standing **fastest) {
    const Standing *smallest = NULL;
    const Standing *end = standings->items;
    for (; end < standings->items + standings->count; end++) {
        if (smallest && end->cycles > (*fastest)->cycles * (1 + budget->tolerance / 100)) {
            break;
        }
        if (is_entered(end, support) && (!smallest || end->total_area < smallest->total_area)) {
            *fastest = smallest ? *fastest : end;
            smallest = end;
        }
    }
    const Standing *value = NULL;
    for (const Standing *next = standings->items; smallest && next < end; next++) {
        bool ties =
            next->total_area - smallest->total_area <= fmax(next->area_noise, smallest->area_noise);
        if (is_entered(next, support) && ties &&
            (!value || next->total_energy < value->total_energy)) {
            value = next;
        }
    }
    return value;
}

static void mark_notable(Standings *standings, const Budget *budget) {
    for (size_t i = 0; i < standings->count; i++) {
        Standing *next = &standings->items[i];
        next->notable |= i == 0 || next == standings->fastest || next == standings->best_value;
        size_t first = 0;
        while (standings->items[first].support != next->support) {
            first++;
        }
        if (first == i) {
            const Standing *fastest = NULL;
            const Standing *value = best_value_of(standings, budget, next->support, &fastest);
            standings->items[value - standings->items].notable = true;
        }
    }
}

/* A support must pay for its energy with the cycles that it saves. */
static void mark_wasteful(Standings *standings, const Budget *budget) {
    double least = NAN;
    for (size_t i = 0; i < standings->count; i++) {
        least = standings->items[i].fits ? fmin(least, standings->items[i].system_energy) : least;
    }
    for (size_t i = 0; !budget_is_set(budget) && i < standings->count; i++) {
        Standing *next = &standings->items[i];
        next->wasteful = next->system_energy > least * (1 + budget->tolerance / 100);
    }
}

void standings_under(Standings *standings, const Study *study, const Case *only, WhatIf what_if) {
    *standings =
        (Standings){.items = NEW_ARRAY(Standing, only ? only->count : study->design_count)};
    size_t seen = gather(study, only, what_if, standings->items);
    for (size_t i = 0; i < seen; i++) {
        if (standings->items[i].cases == (only ? 1 : study->deciding_cases)) {
            Standing whole = finish_means(standings->items[i]);
            standings->items[i] = standings->items[standings->count];
            standings->items[standings->count++] = whole;
        }
    }
    standings->partial = seen - standings->count;
    qsort(standings->items, standings->count, sizeof(Standing), compare_standings);
    mark_wasteful(standings, &study->budget);
    standings->best_value = best_value_of(standings, &study->budget, NULL, &standings->fastest);
    standings->choice = budget_is_set(&study->budget) ? standings->fastest : standings->best_value;
}

void standings_init(Standings *standings, const Study *study) {
    standings_under(standings, study, NULL, AS_RUN);
    mark_notable(standings, &study->budget);
}
