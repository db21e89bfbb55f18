#include "sim/study/verdict.h"

#include <stdlib.h>
#include <string.h>

#include "sim/study/robustness.h"

const char *support_plain_name(const char *support) {
    static const char *const names[][2] = {
        {"none", "no support"},         {"reference bit", "reference bits"},
        {"counter", "counters"},        {"matrix", "a matrix"},
        {"stack", "a stack"},           {"list", "a linked list"},
        {"log", "a log of references"}, {"trap", "a trap on every reference"},
        {"future", "the future"},       {"user", "your unit"},
    };
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strcmp(support, names[i][0]) == 0) {
            return names[i][1];
        }
    }
    return support;
}

static int by_time(const void *left, const void *right) {
    const Standing *one = &((const KindVerdict *)left)->standing;
    const Standing *other = &((const KindVerdict *)right)->standing;
    return standing_order(one, other);
}

static void compare_kinds(Verdict *verdict, const Standings *standings) {
    const Standing *choice = standings->choice;
    verdict->kinds = NEW_ARRAY(KindVerdict, standings->count);
    for (const Standing *next = standings->items; next < standings->items + standings->count;
         next++) {
        KindVerdict *kind = verdict->kinds;
        while (kind->name && kind->standing.support != next->support) {
            kind++;
        }
        verdict->kind_count += !kind->name;
        if (!kind->name || next == choice || (next->fits && !kind->standing.fits)) {
            *kind = (KindVerdict){*next, support_plain_name(next->support),
                                  choice ? next->cycles / choice->cycles : NAN, next == choice};
        }
    }
    qsort(verdict->kinds, verdict->kind_count, sizeof(KindVerdict), by_time);
}

/* Of the choice's mean time, as a share of it. Faults are taken to come by chance. */
static double standard_error(const Study *study, const Standing *choice) {
    double variance = 0;
    FOR_DECIDING(group, study) {
        const Result *row = case_design(group, choice->design);
        double refaults = count_to_real(row->stats.faults) - count_to_real(row->stats.cold_faults);
        double each = what_if_refault_cycles(row, AS_RUN);
        variance += refaults * pow(each / what_if_time(row, AS_RUN), 2);
    }
    return sqrt(variance) / (double)study->deciding_cases;
}

static void find_close_rival(Verdict *verdict, const Study *study, const Standings *standings) {
    const Standing *choice = standings->choice;
    double luck = 2 * standard_error(study, choice);
    for (const Standing *next = standings->items + standings->count; next-- > choice + 1;) {
        if (next->fits && next->support != choice->support &&
            next->total_area < choice->total_area / 2 &&
            next->cycles < choice->cycles * (1 + luck)) {
            verdict->close_rival = (Pick){next->design, next->support};
            verdict->lead = next->cycles / choice->cycles - 1;
        }
    }
}

/* The time of a row without all that its support adds to it. */
static double time_for_nothing(const Result *row) {
    static const size_t causes[] = {CYCLES_STAMP, CYCLES_TOUCH_STALL, CYCLES_FRAME_VICTIM,
                                    CYCLES_REGISTER, CYCLES_SCAN};
    double time = count_to_real(row->stats.cycles) -
                  (count_to_real(row->stats.traps) - count_to_real(row->stats.faults) -
                   count_to_real(row->stats.ad_traps) - count_to_real(row->stats.daemon_runs)) *
                      count_to_real(row->design.trap_latency);
    for (size_t i = 0; i < COUNT_OF(causes); i++) {
        time -= row_cycles_of(row, causes[i]);
    }
    return time;
}

/* Of the rows that only ever evicted the least recently used page; or NULL. */
static const Result *cheapest_exact_lru(const Case *group) {
    const Result *best = NULL;
    for (const Result *row = group->rows; row < group->rows + group->count; row++) {
        bool exact =
            row->stats.faults == row->lru_faults && row->stats.lru_victims == row->stats.evictions;
        if (exact && time_for_nothing(row) < (best ? time_for_nothing(best) : INFINITY)) {
            best = row;
        }
    }
    return best;
}

static double mean_time_of_lru(const Study *study, double cycles_per_ref) {
    double sum = 0;
    FOR_DECIDING(group, study) {
        const Result *row = cheapest_exact_lru(group);
        sum +=
            row ? log(time_for_nothing(row) + cycles_per_ref * (double)row->stats.references) : NAN;
    }
    return exp(sum / (double)study->deciding_cases);
}

static FreeLru price_free_lru(const Study *study, const Standing *choice) {
    enum { BISECTIONS = 50 };
    double free_time = mean_time_of_lru(study, 0);
    if (!choice || isnan(free_time)) {
        return (FreeLru){NAN, NAN, NAN, NAN};
    }
    double winning_time = choice->cycles / (1 + study->budget.tolerance / 100);
    double wins = 0;
    double loses = 0;
    double memory = 0;
    double page_size = 0;
    FOR_DECIDING(group, study) {
        const Result *row = case_design(group, choice->design);
        loses = fmax(loses, what_if_time(row, AS_RUN) / (double)row->stats.references);
        memory += log(cheapest_exact_lru(group)->equal_memory_ratio);
        page_size += log(count_to_real(row->design.page_size));
    }
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (wins + loses) / 2;
        *(mean_time_of_lru(study, middle) < winning_time ? &wins : &loses) = middle;
    }
    double cases = (double)study->deciding_cases;
    memory = exp(memory / cases) / choice->equal_memory_ratio;
    return (FreeLru){free_time / choice->cycles, wins, memory,
                     memory > 1 ? 0 : exp(page_size / cases) * (1 / memory - 1)};
}

static double mean_over_cases(const Study *study, const char *design, bool of_misses) {
    double sum = 0;
    FOR_DECIDING(group, study) {
        const MachineStats *stats = &case_design(group, design)->stats;
        sum += log(fmax(count_to_real(of_misses ? stats->tlb_misses : stats->cycles), 1));
    }
    return exp(sum / (double)study->deciding_cases);
}

static void judge_tlbs(TlbVerdict *verdict, const Study *tlbs) {
    Standings standings;
    standings_init(&standings, tlbs);
    verdict->items = NEW_ARRAY(TlbStanding, standings.count);
    const char *lru = NULL;
    for (size_t i = 0; i < standings.count; i++) {
        lru = strncmp(standings.items[i].design, "lru", 3) == 0 ? standings.items[i].design : lru;
    }
    for (; verdict->count < standings.count; verdict->count++) {
        const Standing *next = &standings.items[verdict->count];
        double over_lru[2];
        for (int of_misses = 0; of_misses < 2; of_misses++) {
            over_lru[of_misses] = lru ? mean_over_cases(tlbs, next->design, of_misses) /
                                            mean_over_cases(tlbs, lru, of_misses)
                                      : NAN;
        }
        verdict->items[verdict->count] = (TlbStanding){next->design, over_lru[1], over_lru[0],
                                                       next->most_area, next == standings.choice};
    }
    verdict->choice = standings.choice ? standings.choice->design : NULL;
    free(standings.items);
    verdict->robust =
        verdict->choice &&
        study_pick(tlbs, NULL, WHAT_IF_SCALED(LATENCY_MEMORY, 0.5)).design == verdict->choice &&
        study_pick(tlbs, NULL, WHAT_IF_SCALED(LATENCY_MEMORY, 2)).design == verdict->choice;
    verdict->shape = tlbs->rows->tlb_shape;
    for (const Result *row = tlbs->rows; row < tlbs->rows + tlbs->row_count; row++) {
        verdict->shape = row->tlb_shape == verdict->shape ? verdict->shape : NULL;
        verdict->approximate |= !isnan(row->stats.estimate_error);
    }
}

Verdict *verdict_create(const Study *study) {
    Verdict *verdict = NEW(Verdict);
    Standings standings;
    standings_init(&standings, study);
    if (standings.choice) {
        verdict->choice = (Pick){standings.choice->design, standings.choice->support};
        find_close_rival(verdict, study, &standings);
    }
    compare_kinds(verdict, &standings);
    verdict->free_lru = price_free_lru(study, standings.choice);
    free(standings.items);
    verdict_test(verdict, study);
    verdict_draw_map(verdict, study);
    if (study->tlbs) {
        judge_tlbs(&verdict->tlb, study->tlbs);
    }
    return verdict;
}

void verdict_destroy(Verdict *verdict) {
    if (verdict) {
        free(verdict->kinds);
        free(verdict->map);
        free(verdict->tlb.items);
    }
    free(verdict);
}
