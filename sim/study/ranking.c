#include "sim/study/ranking.h"

#include <stdlib.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/policy/policy.h"
#include "sim/study/regime.h"
#include "sim/study/verdict.h"

/* In the order that breaks ties for the best design. Less is better on each. */
enum { AXIS_CYCLES, AXIS_PRICES, AXIS_FAULTS = AXIS_PRICES + PRICE_COUNT, AXIS_COUNT };

typedef struct {
    Result *row;
    double axes[AXIS_COUNT];
} Contender;

bool price_is_axis(const Budget *budget, Price price) {
    return price == PRICE_AREA || !isnan(budget->most[price]);
}

/* Told from keys that every saved study has. Only a unit on the chip keeps the order by itself, and
 * even that may trap, to tick or to renumber its counters. */
bool row_works_in_software(const Result *row) {
    static const Support in_software[] = {SUPPORT_NONE, SUPPORT_REFERENCE_BIT, SUPPORT_TRAP};
    bool works = row->prices.energy_source == PRICE_HARDWARE_ONLY;
    for (size_t i = 0; i < COUNT_OF(in_software); i++) {
        works |= strcmp(row->stats.support, support_name(in_software[i])) == 0;
    }
    return works || count_to_real(row->stats.state_bits_in_memory) > 0 ||
           count_to_real(row->stats.reference_traps) > 0 ||
           count_to_real(row->stats.renorm_traps) > 0 || count_to_real(row->stats.ticks) > 0;
}

static double price_of(const Prices *prices, Price price) {
    return (double[]){prices->area_um2, prices->delay_ns, prices->energy_pj_per_ref}[price];
}

static bool any_extrapolated(const Prices *prices) {
    return prices->area_source == PRICE_EXTRAPOLATED ||
           prices->delay_source == PRICE_EXTRAPOLATED ||
           prices->energy_source == PRICE_EXTRAPOLATED || prices->fpga_source == PRICE_EXTRAPOLATED;
}

static double compared_price(const Study *study, const Result *row, Price price) {
    double frames = price_of(&row->prices, price);
    if (price == PRICE_ENERGY &&
        (row_works_in_software(row) || !isnan(row->total_energy_pj_per_ref))) {
        frames = row->total_energy_pj_per_ref;
    }
    double tlb = study->counts_tlb_policy ? price_of(&row->tlb_prices, price) : 0;
    return price == PRICE_DELAY ? greater(frames, tlb) : frames + tlb;
}

static double ratio(uint64_t part, uint64_t whole) {
    return whole > 0 ? count_to_real(part) / count_to_real(whole) : NAN;
}

static bool is_over_default_budget(const Study *study, const Result *row) {
    double tlb = study->counts_tlb_policy ? row->tlb_prices.gate_equivalents : 0;
    return isnan(study->budget.most[PRICE_AREA]) && !study->is_of_tlbs &&
           row->prices.gate_equivalents + tlb > DEFAULT_MOST_GATES;
}

/* Synthesis moves a path by a tenth with no change to its logic, so less than that is no stretch.
 */
static double clock_stretch(const Result *row) {
    double stretch = row->mmu_delay_ns / row->bare_mmu_delay_ns;
    return stretch <= 1.1 ? 1 : stretch;
}

static Contender derive(const Study *study, Result *row) {
    row->clock_stretch = clock_stretch(row);
    Contender contender = {row,
                           {[AXIS_CYCLES] = what_if_time(row, AS_RUN),
                            [AXIS_FAULTS] = count_to_real(row->stats.faults)}};
    row->faults_over_opt = ratio(row->stats.faults, row->opt_faults);
    row->over_opt_percent = 100 * (row->faults_over_opt - 1);
    row->faults_over_lru = ratio(row->stats.faults, row->lru_faults);
    row->lru_victim_share = ratio(row->stats.lru_victims, row->stats.evictions);
    row->state_bytes = count_to_real(row->stats.state_bits) / 8;
    row->extrapolated = any_extrapolated(&row->prices) ||
                        (study->counts_tlb_policy && any_extrapolated(&row->tlb_prices));
    row->compared_area_um2 = compared_price(study, row, PRICE_AREA);
    row->compared_delay_ns = compared_price(study, row, PRICE_DELAY);
    row->compared_energy_pj_per_ref = compared_price(study, row, PRICE_ENERGY);
    row->parts |= PART_RANKING;
    row->pareto = row->best = row->best_value = false;
    row->ranked = row->within_budget = row->stats.cycles != UNKNOWN_COUNT;
    for (Price price = 0; price < PRICE_COUNT; price++) {
        double figure = compared(row, price);
        if (price_is_axis(&study->budget, price)) {
            contender.axes[AXIS_PRICES + price] = figure;
            row->ranked &= !isnan(figure);
        }
        row->within_budget &= row->ranked && !(figure > study->budget.most[price]);
    }
    row->affordable = row->within_budget && !is_over_default_budget(study, row);
    return contender;
}

static int compare_contenders(const void *left, const void *right) {
    const Contender *one = left;
    const Contender *other = right;
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        if (one->axes[axis] != other->axes[axis]) {
            return one->axes[axis] < other->axes[axis] ? -1 : 1;
        }
    }
    return one->row < other->row ? -1 : 1;
}

static bool dominates(const Contender *one, const Contender *other) {
    bool better = false;
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        if (one->axes[axis] > other->axes[axis]) {
            return false;
        }
        better |= one->axes[axis] < other->axes[axis];
    }
    return better;
}

/* Moves the front to the start, in order, and returns its size. Once sorted, a contender can be
 * dominated only by an earlier one, and then by one on the front. */
static size_t keep_front(Contender *contenders, size_t count) {
    qsort(contenders, count, sizeof *contenders, compare_contenders);
    size_t size = 0;
    for (size_t i = 0; i < count; i++) {
        size_t rival = 0;
        while (rival < size && !dominates(&contenders[rival], &contenders[i])) {
            rival++;
        }
        if (rival == size) {
            contenders[size++] = contenders[i];
        }
    }
    return size;
}

static void mark_choices(Case *group, const Budget *budget, const Contender *front, size_t size) {
    Result *best = NULL;
    Result *value = NULL;
    for (size_t i = 0; i < size; i++) {
        Result *next = front[i].row;
        next->pareto = true;
        if (next->within_budget && !best) {
            best = value = next;
        } else if (next->within_budget &&
                   what_if_time(next, AS_RUN) <=
                       what_if_time(best, AS_RUN) * (1 + budget->tolerance / 100) &&
                   compared(next, PRICE_AREA) < compared(value, PRICE_AREA)) {
            value = next;
        }
    }
    if (best) {
        best->best = value->best_value = true;
    }
    group->best = best;
    group->best_value = value;
}

static void rank_cases(Study *study) {
    Contender *contenders = NEW_ARRAY(Contender, study->row_count);
    for (Case *group = study->cases; group < study->cases + study->case_count; group++) {
        size_t count = 0;
        for (Result *row = group->rows; row < group->rows + group->count; row++) {
            contenders[count] = derive(study, row);
            count += row->ranked;
        }
        mark_choices(group, &study->budget, contenders, keep_front(contenders, count));
    }
    free(contenders);
    study_find_regimes(study);
}

void study_rank(Study *study) {
    rank_cases(study);
    if (study->tlbs) {
        rank_cases(study->tlbs);
    }
    study->verdict = verdict_create(study);
}
