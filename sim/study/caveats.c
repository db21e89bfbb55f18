#include "sim/study/caveats.h"

#include <string.h>

#include "model/base/text.h"
#include "sim/study/phrases.h"
#include "sim/study/ranking.h"
#include "sim/study/regime.h"
#include "sim/study/verdict.h"

size_t count_roomy_cases(const Study *study) {
    size_t count = 0;
    for (const Case *group = study->cases; group < study->cases + study->case_count; group++) {
        bool evicts = false;
        for (const Result *row = group->rows; row < group->rows + group->count; row++) {
            evicts |= count_to_real(row->stats.evictions) != 0;
        }
        count += !evicts;
    }
    return count;
}

static size_t count_cases(const Study *study, CaseStatus status) {
    size_t count = 0;
    for (size_t i = 0; i < study->case_count; i++) {
        count += study->cases[i].status == status;
    }
    return count;
}

static const char *const status_verbs[] = {
    [CASE_THRASHES] = "thrashes",
    [CASE_FIRST_TOUCHES] = "is mostly first touches",
    [CASE_FEW_FAULTS] = "has too few faults to judge by",
};

const char *what_ails_the_cases(const Study *study) {
    const char *text = "";
    for (CaseStatus status = CASE_THRASHES; status <= CASE_FEW_FAULTS; status++) {
        if (count_cases(study, status) > 0) {
            text = text_keep("%s%s%s", text, *text ? " or " : "", status_verbs[status]);
        }
    }
    return text;
}

static bool is_faster_store(const Result *row, Backing backing) {
    return what_if_latency(row, LATENCY_DISK, WHAT_IF_BACKING(backing)) <
           what_if_latency(row, LATENCY_DISK, AS_RUN);
}

/* More memory would only trade thrashing for first touches, and less the other way. */
static void say_if_too_short(Words *said, const Study *study) {
    double shortfall = study_shortfall(study);
    if (!(shortfall > 1)) {
        return;
    }
    const Result *row = study->rows;
    Backing store = is_faster_store(row, BACKING_ZSWAP) ? BACKING_ZSWAP : BACKING_REMOTE;
    const char *options = text_keep(
        "%s%s", is_faster_store(row, store) ? text_keep(" --backing %s", backing_name(store)) : "",
        row->design.first_touch == FIRST_TOUCH_DISK ? " --first-touch zero" : "");
    words_add(said,
              "The trace is too short for any size of memory: enough faults to judge by take %s "
              "times as long as its references. Record a longer run%s%s.",
              phrase_number(shortfall, shortfall < 10),
              *options ? ", or make faults cheaper with" : "", options);
}

const char *case_remedy(const Study *study, CaseStatus status) {
    static const char *const remedies[] = {
        [CASE_THRASHES] = "Paging more than doubles the time. Give more --memory, a faster "
                          "--backing or a longer trace.",
        [CASE_FIRST_TOUCHES] = "No policy can avoid a first touch. Give less --memory, a --warmup "
                               "or --first-touch zero.",
        [CASE_FEW_FAULTS] = "Give less --memory or a longer trace.",
    };
    return study->typical_cases > 0 || study_shortfall(study) > 1
               ? ""
               : text_keep(" %s", remedies[status]);
}

/* A reduced trace drops hits, which only some policies can do without. */
static void say_if_approximate(Words *said, const Study *study, const Standing *choice) {
    bool doubtful = false;
    FOR_DECIDING(group, study) {
        doubtful |= choice && case_design(group, choice->design)->needs_dropped_hits;
    }
    if (doubtful) {
        words_add(said, "The choice depends on hits that a reduced trace dropped, so its figures "
                        "are approximate. Confirm it on a whole trace.");
    }
}

/* Names the cases that are not typical, and where none is, says how to get one. */
static void say_regimes(Words *said, const Study *study) {
    enum { MOST_NAMED = 3 };
    for (CaseStatus status = CASE_THRASHES; status <= CASE_FEW_FAULTS; status++) {
        const char *names = "";
        size_t count = 0;
        for (const Case *group = study->cases; group < study->cases + study->case_count; group++) {
            if (group->status == status && count++ < MOST_NAMED) {
                bool named = study->about.trace_count > 1;
                names =
                    text_keep("%s%s%s%s%s%s", names, *names ? "; " : "",
                              named ? basename(group->rows->reading.trace) : "", named ? ", " : "",
                              phrase_count(group->rows->design.frames, "frame"), group->conditions);
            }
        }
        if (count > 0) {
            words_add(said, "%s %s%s: %s%s.%s", count > 1 ? "Each of these cases" : "This case",
                      status_verbs[status], study->typical_cases > 0 ? ", and does not decide" : "",
                      names,
                      count > MOST_NAMED ? text_keep("; and %zu more", count - MOST_NAMED) : "",
                      case_remedy(study, status));
        }
    }
}

static void say_partial(Words *said, const Standings *standings) {
    enum { MOST_NAMED = 6 };
    char names[MOST_NAMED * 256] = "";
    for (size_t i = 0; i < standings->partial && i < MOST_NAMED; i++) {
        text_append(names, sizeof names, "%s%s", i > 0 ? ", " : "",
                    standings->items[standings->count + i].design);
    }
    words_add(said, "The answer leaves out %s that only some cases ran and priced: %s%s.",
              phrase_count(standings->partial, "design"), names,
              standings->partial > MOST_NAMED ? " and others" : "");
}

Words caveats_of_study(const Study *study, const Standings *standings, bool whole) {
    Words said = {0};
    size_t roomy = count_roomy_cases(study);
    if (roomy > 0) {
        words_add(
            &said,
            "In %zu of %s no page is ever evicted, so the frame policies cannot differ in faults.",
            roomy, phrase_count(study->case_count, "case"));
    }
    if (whole) {
        say_regimes(&said, study);
    }
    say_if_too_short(&said, study);
    say_if_approximate(&said, study, standings->choice);
    size_t unpriced = 0;
    size_t in_software = 0;
    bool has_profile = false;
    for (const Result *row = study->rows; row < study->rows + study->row_count; row++) {
        bool lacks_energy = row_works_in_software(row) && !isnan(row->prices.energy_pj_per_ref) &&
                            isnan(compared(row, PRICE_ENERGY));
        in_software += lacks_energy;
        unpriced += !row->ranked && !(lacks_energy && price_is_axis(&study->budget, PRICE_ENERGY));
        has_profile |= strncmp(row->design.policy, "profile", strlen("profile")) == 0;
    }
    if (unpriced > 0) {
        words_add(&said, "The ranking leaves out %s whose cost is not known, as OPT's never is.",
                  phrase_count(unpriced, "row"));
    }
    if (in_software > 0) {
        words_add(&said,
                  "Energy is unknown in %s where the policy works in software, whose energy is not "
                  "known%s.",
                  phrase_count(in_software, "row"),
                  price_is_axis(&study->budget, PRICE_ENERGY)
                      ? "; such a row cannot be shown to fit the budget, and is not ranked"
                      : "");
    }
    if (has_profile) {
        words_add(&said, "The policy profile reads the future from an earlier run, and nothing is "
                         "charged for making that run.");
    }
    if (standings->partial > 0) {
        say_partial(&said, standings);
    }
    return said;
}

Words caveats_method(const Study *study) {
    Words said = {0};
    char conditions[512] = "";
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        if (study->varies[id] && !design_settings[id].ranked) {
            text_append(conditions, sizeof conditions, ", %s", design_settings[id].name);
        }
    }
    words_add(
        &said,
        "A case is one trace%s, number of frames and TLB shape. A design is on its Pareto front if "
        "no other is as good in area, %s%sfaults and cycles, and better in one.",
        conditions, price_is_axis(&study->budget, PRICE_DELAY) ? "delay, " : "",
        price_is_axis(&study->budget, PRICE_ENERGY) ? "energy, " : "");
    words_add(&said, "Costs are %s; cycles include traps, memory writes and disk waits.",
              study->counts_tlb_policy
                  ? "those of the frame policy's support and the TLB policy together"
                  : "what the frame policy's support adds to the MMU");
    bool stretches = false;
    for (size_t i = 0; i < study->row_count; i++) {
        stretches |= study->rows[i].clock_stretch > 1;
    }
    if (stretches) {
        words_add(&said, "A support that lengthens the MMU's longest path stretches the clock, and "
                         "designs are compared with that stretch added to their cycles.");
    }
    words_add(
        &said,
        "The best design has the fewest cycles%s; the best value has the least area within %g%% "
        "of those cycles.",
        budget_is_set(&study->budget) ? " inside the budget" : "", study->budget.tolerance);
    if (isnan(study->budget.most[PRICE_AREA])) {
        words_add(&said, "A design of over %s gate equivalents cannot be the choice.",
                  phrase_number(DEFAULT_MOST_GATES, 0));
    }
    for (size_t i = 0; i < study->row_count; i++) {
        if (study->rows[i].trials != UNKNOWN_COUNT) {
            words_add(&said, "Parameters are tuned for each case on a quarter of the trace, and "
                             "every figure is of the other three.");
            break;
        }
    }
    return said;
}
