#include "sim/study/answer.h"

#include <string.h>

#include "model/base/text.h"
#include "model/policy/policy.h"
#include "sim/study/caveats.h"
#include "sim/study/phrases.h"
#include "sim/study/ranking.h"
#include "sim/study/regime.h"
#include "sim/study/verdict.h"

static bool has_support(const Standing *standing, Support support) {
    return strcmp(standing->support, support_name(support)) == 0;
}

static const char *what_to_build(const Standing *choice) {
    return has_support(choice, SUPPORT_NONE) ? "Build no LRU support for frames"
           : has_support(choice, SUPPORT_TRAP)
               ? "Build no LRU support for frames, and trap on every reference"
               : text_keep("Build %s", support_plain_name(choice->support));
}

/* The rate of ticks can decide between reference bits and dearer hardware, so a win over the
 * default rate alone shows little. */
static bool beat_untuned_rivals(const Study *study, const Standing *choice) {
    bool ticks = false;
    for (const Result *row = study->rows; row < study->rows + study->row_count; row++) {
        if (strstr(row->design.policy, ":tick=") != NULL) {
            return false;
        }
        ticks |= count_to_real(row->stats.tick) > 0;
    }
    return ticks && choice->total_area > 0 && !has_support(choice, SUPPORT_REFERENCE_BIT);
}

/* To two figures: "a trap takes under 35 cycles". */
static const char *condition_of(const BreakEven *point) {
    double unit = pow(10, floor(log10(point->cycles)) - 1);
    return text_keep("%s takes %s %s cycles", latency_kinds[point->latency].subject,
                     point->factor > 1 ? "over" : "under",
                     phrase_number(round(point->cycles / unit) * unit, unit < 1));
}

static const char *outcome_of(const BreakEven *point) {
    return text_keep("the choice is %s%s",
                     point->pick.design ? support_plain_name(point->pick.support) : "none",
                     point->thrashes ? ", in a memory that thrashes" : "");
}

/* Advice on a kind of support needs another kind to compare it with, and evictions to do it by.
 * Returns whether it gave advice. */
static bool say_choice(Words *said, const Study *study, const Standings *standings,
                       bool with_turn) {
    const Standing *choice = standings->choice;
    const BreakEven *nearest = study->verdict->break_evens;
    if (study->verdict->kind_count < 2) {
        words_add(said, "Only one kind of support for frames (%s) is compared; the choice is %s.",
                  choice->support, choice->design);
    } else if (count_roomy_cases(study) == study->case_count) {
        words_add(
            said,
            "With no evictions, this study cannot show what LRU support saves; on its overheads "
            "alone, the choice is %s.",
            choice->design);
    } else if (study->typical_cases == 0) {
        words_add(said, "No advice: every case %s. There, the choice is %s: %s.",
                  what_ails_the_cases(study), support_plain_name(choice->support), choice->design);
    } else if (beat_untuned_rivals(study, choice)) {
        words_add(said, "Against untuned rivals, the choice is %s.", choice->design);
        words_add(said, "That is no advice to build it: reference bits ran at one rate of ticks, "
                        "and another may win. A study with no --policy tunes them.");
    } else if (study->verdict->close_rival.design && !budget_is_set(&study->budget)) {
        words_add(said,
                  "Too close to call: the choice, %s (%s), leads %s by %.1f%%, on too few faults "
                  "to tell.",
                  support_plain_name(choice->support), choice->design,
                  support_plain_name(study->verdict->close_rival.support),
                  100 * study->verdict->lead);
    } else if (nearest->near && with_turn) {
        words_add(said, "%s: %s. But if %s, %s.", what_to_build(choice), choice->design,
                  condition_of(nearest), outcome_of(nearest));
        return true;
    } else {
        words_add(said, "%s: %s.", what_to_build(choice), choice->design);
        return true;
    }
    return false;
}

static const char *turn_at(const BreakEven *point) {
    return text_keep("If %s, %s.", condition_of(point), outcome_of(point));
}

static void say_where_it_holds(Words *said, const Verdict *verdict, size_t said_already,
                               bool whole) {
    enum { MOST_NAMED = 3 };
    if (verdict->kind_count < 2) {
        return;
    }
    if (verdict->robust && whole) {
        words_add(said, "The kind of support is the same %sat half and twice each latency.",
                  verdict->map_count > 0 ? "on every backing store, and " : "");
    }
    for (size_t i = said_already; i < verdict->break_even_count && i < MOST_NAMED; i++) {
        words_add(said, "%s", turn_at(&verdict->break_evens[i]));
    }
}

/* Where the choice is exact LRU, it has said this itself. */
static void say_free_lru(Words *said, const Study *study, const Standing *choice) {
    const FreeLru *lru = &study->verdict->free_lru;
    if (isnan(lru->time_over_choice) || fabs(choice->faults_over_lru - 1) < 1e-9) {
        return;
    }
    const char *time = phrase_ratio(lru->time_over_choice, "cycles");
    if (lru->cycles_per_ref == 0) {
        words_add(said, "Even for free, exact LRU is not worth building: it has %s the choice.",
                  time);
        return;
    }
    words_add(said,
              "For free, exact LRU would have %s the choice. To win, it must cost under %s cycles "
              "a reference%s.",
              time, phrase_price(lru->cycles_per_ref, false),
              lru->bytes_per_frame > 0 ? text_keep("; the memory that it saves is %s bytes a frame",
                                                   phrase_price(lru->bytes_per_frame, false))
                                       : "");
}

static void say_tlbs(Words *said, const TlbVerdict *tlb) {
    for (const TlbStanding *next = tlb->items; next < tlb->items + tlb->count; next++) {
        if (next->chosen) {
            bool is_lru = strncmp(next->policy, "lru", 3) == 0;
            words_add(said, "For split TLBs%s, the choice is %s%s%s.%s",
                      tlb->shape ? text_keep(" (%s)", tlb->shape) : "", next->policy,
                      is_lru || isnan(next->misses_over_lru)
                          ? ""
                          : text_keep(", which has %s exact LRU and %s it",
                                      phrase_ratio(next->misses_over_lru, "misses"),
                                      phrase_ratio(next->cycles_over_lru, "cycles")),
                      tlb->robust ? "" : "; that changes at half or twice the memory latency",
                      tlb->approximate ? " The misses are estimated from a reduced trace." : "");
        }
    }
}

static const char *area_of(const Standing *standing) {
    return text_keep("%s um2%s", phrase_area(standing),
                     standing->extrapolated ? " (with extrapolated costs)" : "");
}

static void say_price(Words *said, const Standing *choice) {
    if (isfinite(choice->faults_over_lru) && isfinite(choice->faults_over_opt)) {
        words_add(said, "It takes %s, and has %s exact LRU and %s OPT.", area_of(choice),
                  phrase_ratio(choice->faults_over_lru, "faults"),
                  phrase_ratio(choice->faults_over_opt, "faults"));
    } else {
        words_add(said, "It takes %s.", area_of(choice));
    }
}

static void say_trade(Words *said, const Standing *choice) {
    double ratio = choice->equal_memory_ratio;
    if (isfinite(ratio + choice->state_bytes) && fabs(ratio - 1) > 1e-9) {
        words_add(said,
                  "It has clock's faults in %.1f%% %s memory, %s of %s, and its state takes %s.",
                  100 * fabs(ratio - 1), ratio < 1 ? "less" : "more",
                  bytes_text((uint64_t)(choice->memory_bytes * fabs(1 / ratio - 1))),
                  bytes_text((uint64_t)(choice->memory_bytes / ratio)),
                  bytes_text((uint64_t)ceil(choice->state_bytes)));
    }
    if (choice->most_energy > 0) {
        words_add(said, "Its energy is %s%s pJ a reference.", choice->cases > 1 ? "at most " : "",
                  phrase_price(choice->most_energy, choice->extrapolated));
    }
    if (choice->most_stretch > 1) {
        words_add(said, "It stretches the clock by up to %.0f%%, which its cycles include.",
                  100 * (choice->most_stretch - 1));
    }
}

static void say_rival(Words *said, const char *role, const Standing *rival,
                      const Standing *choice) {
    words_add(said, "%s, %s, takes %s and has %s the choice.", role, rival->design, area_of(rival),
              phrase_ratio(rival->cycles / choice->cycles, "cycles"));
}

static void say_reason(Words *said, const Study *study, const Standings *standings) {
    const Standing *choice = standings->choice;
    size_t fitting = 0;
    for (size_t i = 0; i < standings->count; i++) {
        fitting += standings->items[i].fits;
    }
    for (const Standing *next = standings->items; next < standings->fastest; next++) {
        if (next->fits) {
            words_add(said,
                      "%s has %s the choice, but they do not pay for its energy: with the core's, "
                      "it takes %.1f%% more.",
                      next->design, phrase_ratio(next->cycles / choice->cycles, "cycles"),
                      100 * (next->system_energy / choice->system_energy - 1));
            return;
        }
    }
    const char *within = fitting < standings->count ? " within the default budget" : "";
    if (standings->count == 1) {
        words_add(said, "No other design was there to compare it with.");
    } else if (budget_is_set(&study->budget)) {
        words_add(said, "No design that fits the budget (%s)%s has fewer cycles.",
                  phrase_budget(&study->budget), study->deciding_cases > 1 ? " in every case" : "");
    } else if (choice == standings->fastest) {
        words_add(said,
                  "Of %s%s, none is faster, and none with less area is within %g%% of its cycles.",
                  phrase_count(fitting, "design"), within, study->budget.tolerance);
    } else {
        words_add(said, "Of %s%s, it has the least area of those within %g%% of the fewest cycles.",
                  phrase_count(fitting, "design"), within, study->budget.tolerance);
    }
}

/* The fastest design with a support that is cheaper than the choice's, unless it has had its say.
 */
static void say_cheaper(Words *said, const Standings *standings, Support support,
                        const char *role) {
    const Standing *choice = standings->choice;
    for (size_t i = 0; i < standings->count; i++) {
        const Standing *next = &standings->items[i];
        if (has_support(next, support)) {
            if (next->total_area < choice->total_area && next != standings->best_value) {
                say_rival(said, role, next, choice);
            }
            return;
        }
    }
}

static void say_rivals(Words *said, const Standings *standings) {
    const Standing *choice = standings->choice;
    const Standing *first = &standings->items[0];
    if (first != choice && !(first->fits && first->wasteful)) {
        say_rival(said, first->fits ? "The fastest" : "Beyond the budget, the fastest", first,
                  choice);
    }
    if (standings->best_value != choice) {
        say_rival(said, "The best value", standings->best_value, choice);
    }
    say_cheaper(said, standings, SUPPORT_REFERENCE_BIT, "The fastest with reference bits alone");
    say_cheaper(said, standings, SUPPORT_NONE, "The fastest with no support");
}

/* The table would otherwise show a design with fewer cycles than the one that is called fastest. */
static void say_stretched_rival(Words *said, const Standings *standings) {
    const Standing *rival = standings->fastest;
    for (const Standing *next = rival; next < standings->items + standings->count; next++) {
        if (next->fits && next->most_stretch > 1 &&
            next->unstretched_cycles < rival->unstretched_cycles) {
            rival = next;
        }
    }
    if (rival != standings->fastest && rival != standings->choice) {
        words_add(said,
                  "On an equal clock %s would have %s the choice, but it stretches the clock by up "
                  "to %.0f%%.",
                  rival->design,
                  phrase_ratio(rival->unstretched_cycles / standings->choice->unstretched_cycles,
                               "cycles"),
                  100 * (rival->most_stretch - 1));
    }
}

static void say_spread(Words *said, const Study *study, const Standing *choice) {
    double worst = 1;
    size_t close = 0;
    FOR_DECIDING(group, study) {
        double ratio = what_if_time(case_design(group, choice->design), AS_RUN) /
                       what_if_time(group->best, AS_RUN);
        worst = fmax(worst, ratio);
        close += ratio <= 1 + study->budget.tolerance / 100;
    }
    bool always = close == study->deciding_cases;
    words_add(said,
              "Ratios are geometric means over %zu cases. In %s the choice is within %g%% of the "
              "best design's cycles%s%s%s.",
              study->deciding_cases, always ? "each," : phrase_number((double)close, 0),
              study->budget.tolerance, always ? "" : "; in the worst it has ",
              always ? "" : phrase_ratio(worst, "cycles"), always ? "" : " the best");
}

static void say_least_prices(Words *said, const Study *study) {
    for (Price price = 0; price < PRICE_COUNT; price++) {
        const Result *least = NULL;
        for (const Result *row = study->rows; row < study->rows + study->row_count; row++) {
            if (row->ranked && (!least || compared(row, price) < compared(least, price))) {
                least = row;
            }
        }
        if (least && !isnan(study->budget.most[price])) {
            words_add(said, "The least %s is %s %s, for %s with %s.", price_kinds[price].name,
                      phrase_price(compared(least, price), least->extrapolated),
                      price_kinds[price].unit, least->design_name,
                      phrase_count(least->design.frames, "frame"));
        }
    }
}

static void say_no_choice(Words *said, const Study *study, const Standings *standings) {
    size_t answered = 0;
    bool affordable = false;
    for (size_t i = 0; i < study->case_count; i++) {
        answered += study->cases[i].best != NULL;
    }
    for (size_t i = 0; i < study->row_count; i++) {
        affordable |= study->rows[i].affordable;
    }
    if (standings->count + standings->partial == 0) {
        words_add(said, "No design has the costs that a comparison needs.");
    } else if (answered == 0) {
        words_add(said, "No design fits the budget (%s).", phrase_budget(&study->budget));
        say_least_prices(said, study);
    } else if (!affordable || (standings->count > 0 && !budget_is_set(&study->budget))) {
        words_add(said, "No design fits the default budget of %s gate equivalents%s.",
                  phrase_number(DEFAULT_MOST_GATES, 0), affordable ? " in every case" : "");
        words_add(said, "--max-area sets another.");
    } else {
        words_add(said, "No one design %s in every case.",
                  budget_is_set(&study->budget) ? "fits the budget" : "can be built");
        words_add(said, "The table marks a best design in %zu of the %zu cases.", answered,
                  study->case_count);
    }
}

/* Unless it is to be `whole`, it leaves out what AnswerParts has apart. */
static Words say_answer(const Study *study, const Standings *standings, bool whole, bool *advises) {
    Words said = {0};
    const Standing *choice = standings->choice;
    if (!choice) {
        say_no_choice(&said, study, standings);
        return said;
    }
    *advises = say_choice(&said, study, standings, whole);
    bool gave_break_even = study->verdict->break_evens->near && (*advises || !whole);
    say_price(&said, choice);
    say_trade(&said, choice);
    say_reason(&said, study, standings);
    say_rivals(&said, standings);
    say_stretched_rival(&said, standings);
    say_where_it_holds(&said, study->verdict, gave_break_even, whole);
    say_free_lru(&said, study, choice);
    if (study->deciding_cases > 1) {
        say_spread(&said, study, choice);
    }
    if (whole) {
        say_tlbs(&said, &study->verdict->tlb);
    }
    return said;
}

Words answer_sentences(const Study *study, const Standings *standings) {
    return say_answer(study, standings, true, &(bool){false});
}

AnswerParts answer_parts(const Study *study, const Standings *standings) {
    const BreakEven *nearest = study->verdict->break_evens;
    AnswerParts parts = {.caveats = caveats_of_study(study, standings, false),
                         .turn = nearest->near ? turn_at(nearest) : NULL};
    parts.sentences = say_answer(study, standings, false, &parts.advises);
    say_tlbs(&parts.tlbs, &study->verdict->tlb);
    return parts;
}
