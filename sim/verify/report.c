#include "sim/verify/report.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/text.h"
#include "sim/system/rtl_sources.h"
#include "sim/system/words.h"

static bool is_random(const char *name) {
    return text_choice_index(RANDOM_CHECKS, name) >= 0;
}

static const char *title_of(const Subject *subject) {
    return subject->unit_size != NULL ? subject->hardware
                                      : text_keep("configuration %" PRIu64 " (%s)",
                                                  subject->configuration, subject->hardware);
}

const char *report_place(const VerifySettings *settings, const Subject *subject, const char *name) {
    return text_keep("a fault, found by %s\n  on %s%s", name, title_of(subject),
                     is_random(name) ? text_keep(", seed %" PRIu64, settings->seed) : "");
}

static void add_option(Words *words, const char *option, const char *value) {
    if (value != NULL) {
        words_add(words, "--%s %s", option, word_for_shell(value));
    }
}

static void add_each(Words *words, const char *option, const char *const *values) {
    for (; *values != NULL; values++) {
        add_option(words, option, *values);
    }
}

const char *report_repeat(const VerifySettings *settings, const Subject *subject,
                          const char *name) {
    Words words = {0};
    words_add(&words, "mmusim verify");
    add_option(&words, "rtl", settings->rtl);
    if (subject->unit_size != NULL) {
        add_each(&words, "unit-rtl", settings->unit.files);
        add_each(&words, "unit-include", settings->unit.directories);
        add_each(&words, "unit-define", settings->unit.defines);
        add_option(&words, "unit-size", subject->unit_size);
    } else {
        words_add(&words, "--configuration %" PRIu64, subject->configuration);
    }
    add_option(&words, "case", name);
    words_add(&words, "--seed %" PRIu64, settings->seed);
    if (is_random(name)) {
        words_add(&words, "--cycles %" PRIu64, settings->cycles);
    }
    const char *command = text_join((const char *const *)words.items, " ");
    words_release(&words);
    return command;
}

/* The files that one copy of the RTL has and the other lacks; "" if there are none. */
static const char *files_only_in(const char *directory, const char *other_directory) {
    RtlSources own = {0};
    RtlSources other = {0};
    Error unread;
    char paths[256] = "";
    bool loaded = rtl_sources_load(directory, NULL, &own, &unread) &&
                  rtl_sources_load(other_directory, NULL, &other, &unread);
    for (size_t i = 0; loaded && i < own.count; i++) {
        bool shared = false;
        for (size_t j = 0; j < other.count; j++) {
            shared |= strcmp(own.files[i].path, other.files[j].path) == 0;
        }
        if (!shared) {
            text_append(paths, sizeof paths, "%s%s", *paths != '\0' ? ", " : "", own.files[i].path);
        }
    }
    rtl_sources_release(&own);
    rtl_sources_release(&other);
    return text_keep("%s%s", paths, strlen(paths) + 1 == sizeof paths ? "..." : "");
}

void report_build_error(const VerifySettings *settings, const Subject *subject,
                        const UnitKind *user, Error *error) {
    const char *complaint = strstr(error->message, "%Error");
    bool has_unit = subject->unit_size != NULL;
    if (error->status != STATUS_TOOL || complaint == NULL || (settings->rtl == NULL && !has_unit)) {
        return;
    }
    char *said =
        has_unit ? user_source_locate(user_unit_source(user), complaint) : alloc_string(complaint);
    error_set(error, STATUS_INPUT, "the Verilog does not compile as %s.\n", title_of(subject));
    const char *missing = files_only_in(NULL, settings->rtl);
    if (*missing != '\0') {
        text_append(error->message, sizeof error->message,
                    "%s should be a whole copy of rtl/, and lacks %s.\n", settings->rtl, missing);
    }
    if (strstr(said, "wrapper.v") != NULL) {
        text_append(error->message, sizeof error->message,
                    "wrapper.v is mmusim's own top, which needs the module's ports and parameters "
                    "as they were.\n");
    }
    text_append(error->message, sizeof error->message, "Verilator says:\n%s", said);
    free(said);
}

typedef struct {
    const char *text;
} Line;

typedef struct {
    Line *items;
    size_t count, capacity;
} Lines;

typedef struct {
    bool passed;
    uint64_t seed, configurations, cases, cycles, translations, page_faults, access_faults;
} Summary;

static bool passed(const Subject *subject) {
    return subject->verdict == VERDICT_PASSED;
}

static uint64_t or_none(uint64_t count) {
    return count != UNKNOWN_COUNT ? count : 0;
}

/* The directed cases that passed somewhere. */
static Lines list_cases(const VerifySettings *settings, const Subjects *subjects, size_t *all) {
    Lines names = {0};
    for (const Case *const *group = case_groups; *group != NULL; group++) {
        for (const Case *directed = *group; directed->name != NULL; directed++, ++*all) {
            bool ran = false;
            for (size_t i = 0; i < subjects->count; i++) {
                ran |= passed(&subjects->items[i]) &&
                       case_suits(directed, subjects->items[i].configuration);
            }
            if (ran && case_is_wanted(settings, directed->name)) {
                LIST_ADD(&names) = (Line){directed->name};
            }
        }
    }
    return names;
}

static bool has_kind(const Subjects *subjects, const UnitKind *kind) {
    for (size_t i = 0; i < subjects->count; i++) {
        for (UnitId id = 0; passed(&subjects->items[i]) && id < UNIT_COUNT; id++) {
            const UnitConfig *unit = mmu_config_unit(&subjects->items[i].config, id);
            if (unit != NULL && unit->kind == kind) {
                return true;
            }
        }
    }
    return false;
}

static void list_absent_units(const Subjects *subjects, Lines *gaps) {
    const UnitKind *const trackers[] = {&lru_list_unit, &frame_log_unit, NULL};
    const UnitKind *const *tables[] = {unit_kinds, trackers};
    char names[512] = "";
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        for (const UnitKind *const *kind = tables[i]; *kind != NULL; kind++) {
            if (!has_kind(subjects, *kind)) {
                text_append(names, sizeof names, "%s%s", *names != '\0' ? ", " : "", (*kind)->name);
            }
        }
    }
    if (*names != '\0') {
        LIST_ADD(gaps) = (Line){text_keep("units: %s", names)};
    }
}

static void list_unexercised(const Subjects *subjects, Lines *gaps) {
    Exercised all = {0};
    for (size_t i = 0; i < subjects->count; i++) {
        all.seen |= passed(&subjects->items[i]) ? subjects->items[i].exercised.seen : 0;
    }
    char *lacks = exercised_lacks(&all, NULL);
    char *rest = lacks;
    for (const char *line; (line = strtok_r(rest, "\n", &rest)) != NULL;) {
        LIST_ADD(gaps) = (Line){text_intern(line + strspn(line, " "))};
    }
    free(lacks);
}

static Lines list_gaps(const VerifySettings *settings, const Subjects *subjects,
                       size_t cases_left) {
    Lines gaps = {0};
    bool has_mmu = false;
    bool has_unit = false;
    unsigned shapes_left = CHOSEN_SHAPES;
    for (uint64_t shape = 0; shape < CHOSEN_SHAPES; shape++) {
        bool ran = false;
        for (size_t i = 0; i < subjects->count; i++) {
            ran |= passed(&subjects->items[i]) && subjects->items[i].configuration == shape;
        }
        shapes_left -= ran;
    }
    for (const Subject *subject = subjects->items; subject < subjects->items + subjects->count;
         subject++) {
        *(subject->unit_size != NULL ? &has_unit : &has_mmu) = true;
    }
    if (has_mmu) {
        if (shapes_left > 0) {
            LIST_ADD(&gaps) =
                (Line){text_keep("%u of the %d configurations that together hold every module",
                                 shapes_left, CHOSEN_SHAPES)};
        }
        if (cases_left > 0) {
            LIST_ADD(&gaps) = (Line){text_keep("%zu of the directed cases", cases_left)};
        }
        list_absent_units(subjects, &gaps);
        list_unexercised(subjects, &gaps);
        const char *added = files_only_in(settings->rtl, NULL);
        if (*added != '\0') {
            LIST_ADD(&gaps) =
                (Line){text_keep("new files, unless a module above instantiates them: %s", added)};
        }
        LIST_ADD(&gaps) =
            (Line){"other sizes, and other pairings of parts; cosim --rtl runs any one design"};
    }
    if (has_unit) {
        LIST_ADD(&gaps) = (Line){"your unit at other sizes (--unit-size), and whether its victims "
                                 "are the ones you meant"};
    }
    LIST_ADD(&gaps) = (Line){
        "synthesis, timing and X values: Verilator has two states, and starts the flops at random"};
    return gaps;
}

static Summary summarise(const VerifySettings *settings, const Subjects *subjects) {
    Summary summary = {.passed = true, .seed = settings->seed};
    for (const Subject *subject = subjects->items; subject < subjects->items + subjects->count;
         subject++) {
        summary.passed &= passed(subject);
        summary.configurations += passed(subject);
        summary.cycles += subject->cycles;
        summary.translations += or_none(subject->translations);
        summary.page_faults += or_none(subject->page_faults);
        summary.access_faults += or_none(subject->access_faults);
    }
    return summary;
}

static const Field subject_fields[] = {
    KEY(Subject, configuration, COUNT, ), KEY(Subject, unit_size, TEXT, ),
    KEY(Subject, hardware, TEXT, ),       KEY(Subject, verdict, CHOICE, VERDICTS),
    KEY(Subject, cases, COUNT, ),         KEY(Subject, cycles, COUNT, ),
    KEY(Subject, translations, COUNT, ),  KEY(Subject, page_faults, COUNT, ),
    KEY(Subject, access_faults, COUNT, ),
};
static const Field summary_fields[] = {
    KEY(Summary, passed, FLAG, ),          KEY(Summary, seed, COUNT, .role = KEY_ANY_COUNT),
    KEY(Summary, configurations, COUNT, ), KEY(Summary, cases, COUNT, ),
    KEY(Summary, cycles, COUNT, ),         KEY(Summary, translations, COUNT, ),
    KEY(Summary, page_faults, COUNT, ),    KEY(Summary, access_faults, COUNT, ),
};
static const Field failure_fields[] = {
    FIELD(Failure, name, TEXT, "case", ), KEY(Failure, configuration, COUNT, ),
    KEY(Failure, hardware, TEXT, ),       KEY(Failure, seed, COUNT, .role = KEY_ANY_COUNT),
    KEY(Failure, cycle, COUNT, ),         KEY(Failure, cause, TEXT, ),
    KEY(Failure, wave, TEXT, ),           KEY(Failure, layout, TEXT, ),
    KEY(Failure, repeat, TEXT, ),
};
static const Field name_fields[] = {FIELD(Line, text, TEXT, "name", )};
static const Field gap_fields[] = {FIELD(Line, text, TEXT, "what", )};

static const KeySet subject_keys[] = {KEYS(Subject, subject_fields), {0}};
static const KeySet summary_keys[] = {KEYS(Summary, summary_fields), {0}};
static const KeySet failure_keys[] = {KEYS(Failure, failure_fields), {0}};
static const KeySet name_keys[] = {KEYS(Line, name_fields), {0}};
static const KeySet gap_keys[] = {KEYS(Line, gap_fields), {0}};

static const Column columns[] = {
    COLUMN(Subject, configuration, "config-\nuration"),
    COLUMN(Subject, units, "replacement units"),
    COLUMN(Subject, cases, "directed\ncases", .show = SHOW_IF_USED),
    COLUMN(Subject, cycles, "cycles"),
    COLUMN(Subject, translations, "trans-\nlations", .show = SHOW_IF_USED),
    COLUMN(Subject, page_faults, "page\nfaults", .show = SHOW_IF_USED),
    COLUMN(Subject, access_faults, "access\nfaults", .show = SHOW_IF_USED),
    {0},
};

static void print_summary(const Summary *summary, const Lines *gaps) {
    char *cycles = count_text(summary->cycles);
    char *judged =
        count_text(summary->translations + summary->page_faults + summary->access_faults);
    printf("\nPassed: %s cycles in %" PRIu64 " configuration%s, with seed %" PRIu64 ".\n", cycles,
           summary->configurations, summary->configurations == 1 ? "" : "s", summary->seed);
    if (summary->cases > 0) {
        printf("%" PRIu64 " directed case%s held.\n", summary->cases,
               summary->cases == 1 ? "" : "s");
    }
    if (strcmp(judged, "0") != 0) {
        printf("%s random translations and faults were as the RISC-V specification gives them.\n",
               judged);
    }
    puts("\nNot reached:");
    for (size_t i = 0; i < gaps->count; i++) {
        printf("  %s\n", gaps->items[i].text);
    }
    free(cycles);
    free(judged);
}

static bool fail_with(const VerifySettings *settings, const Failure *failure, Error *error) {
    const char *wave =
        failure->wave != NULL
            ? text_keep("the waveform is in %s; open %s in GTKWave", failure->wave, failure->layout)
            : text_keep("there is no waveform of it: %s", failure->no_wave);
    return FAIL(error, STATUS_MISMATCH, "%s, at cycle %" PRIu64 ":\n  %s\n%s\nto repeat it: %s",
                report_place(settings, failure->subject, failure->name), failure->cycle,
                failure->cause, wave, failure->repeat);
}

bool report_print(const VerifySettings *settings, const Subjects *subjects, const Failure *failure,
                  Error *error) {
    size_t all_cases = 0;
    Lines cases = list_cases(settings, subjects, &all_cases);
    Lines gaps = list_gaps(settings, subjects, all_cases - cases.count);
    Summary summary = summarise(settings, subjects);
    summary.cases = cases.count;
    const Appendix appendices[] = {
        {"summary", ROWS(summary_keys, &summary, 1), true},
        {"failure", ROWS(failure_keys, failure, failure != NULL), true},
        {"cases", ROWS(name_keys, cases.items, cases.count), false},
        {"not_reached", ROWS(gap_keys, gaps.items, gaps.count), false},
        {0},
    };
    bool is_table = output_is_table(&settings->output);
    if (failure == NULL || !is_table) {
        rows_print(&settings->output, ROWS(subject_keys, subjects->items, subjects->count), columns,
                   appendices);
    }
    if (failure == NULL && is_table) {
        print_summary(&summary, &gaps);
    }
    free(cases.items);
    free(gaps.items);
    return failure == NULL || fail_with(settings, failure, error);
}
