#include "sim/study/report/report.h"

#include <stdlib.h>

#include "model/base/alloc.h"
#include "model/base/text.h"
#include "sim/study/answer.h"
#include "sim/study/caveats.h"
#include "sim/study/phrases.h"
#include "sim/study/regime.h"
#include "sim/study/report/page.h"
#include "sim/study/tables.h"

/* A browser slows down past this many table rows; results.csv has them all. */
enum { MOST_ROWS = 3000 };

/* Shows figures of the kinds from `first` to `last` side by side. */
typedef struct {
    const char *heading, *caption;
    FigureKind first, last;
    size_t in_view; /* subjects; the others are a click away */
} Section;

static const Section map_section = {
    "Where the answer holds",
    "Each cell has the kind of support that the study would choose for that memory and backing "
    "store alone. A pale cell is no place to judge, and says why.",
    FIGURE_MAP, FIGURE_MAP, 6};

static const Section memory_section = {
    "Memory saved against state spent",
    "How much less memory each design needs to have the faults of clock, against the bytes that it "
    "keeps to choose its victims, on the chip and in memory.",
    FIGURE_MEMORY, FIGURE_MEMORY, 1};

static const Section detail_sections[] = {
    {"Faults against memory",
     "A design whose faults equal exact LRU's at every size is drawn as exact LRU. OPT knows the "
     "future.",
     FIGURE_FAULTS, FIGURE_ACCURACY, 1},
    {"Faults over time",
     "Up to four designs that differ, with first touches and any slices that were tuned on.",
     FIGURE_TIMELINE, FIGURE_TIMELINE, 2},
    {"Cost against accuracy",
     "Lower and further left is better. A design with no area and few faults may still be slow, "
     "which the second figure shows.",
     FIGURE_FRONT, FIGURE_SPEED, 1},
    {"Cost against memory", "A design is left out where its cost is nothing, or is not known.",
     FIGURE_AREA, FIGURE_ENERGY, 1},
    {"Where the cycles go",
     "Fastest first. Waits for the backing store are given as a number, because they would hide "
     "all else.",
     FIGURE_CYCLES, FIGURE_CYCLES, 2},
};

static void write_heading(const Page *page, const char *heading, const char *caption) {
    html_element(page->file, "h2", heading);
    html_element(page->file, "p class=aside", caption);
}

static void open_details(const Page *page, const char *summary) {
    fputs("<details>\n", page->file);
    html_element(page->file, "summary", summary);
}

static bool is_chosen(const void *line) {
    return ((const Line *)line)->chosen;
}

static void write_table(const Page *page, Table table) {
    for (Line *line = table.lines; line < table.lines + table.count; line++) {
        line->row.reading.trace = trace_name(page->study, line->row.reading.trace);
    }
    html_table(page->file, ROWS(NULL, table.lines, table.count), table.columns, is_chosen);
    free(table.lines);
}

static void write_caveats(const Page *page) {
    Words caveats = page->answer.caveats;
    if (caveats.count > 0) {
        fputs("<section class=caveats>\n", page->file);
        html_list(page->file, caveats, 0);
        fputs("</section>\n", page->file);
    }
}

static void write_standings(const Page *page) {
    if (page->standings->count == 0) {
        return;
    }
    write_heading(page, "What each kind of support buys",
                  "Ratios are geometric means over the cases that decide; costs are the least or "
                  "most in any of them.");
    Table notable = table_of_standings(page->standings, false);
    size_t hidden = page->standings->count - notable.count;
    write_table(page, notable);
    if (hidden > 0 && page->standings->count <= MOST_ROWS) {
        open_details(page, "Every design");
        write_table(page, table_of_standings(page->standings, true));
        fputs("</details>\n", page->file);
    }
}

void page_figures(const Page *page, FigureKind kind, const Case *group) {
    for (size_t i = 0; i < page->figures->count; i++) {
        const Figure *figure = &page->figures->items[i];
        if (figure->kind == kind && (!group || figure->first_case == group)) {
            const Drawing *drawing = &page->figures->drawings[i];
            html_svg(page->file, drawing->svg, drawing->svg_size, drawing->name,
                     figure->description);
        }
    }
}

static void write_subjects(const Page *page, const Section *section, const Case *const *subjects,
                           size_t count) {
    fputs("<div class=figures>\n", page->file);
    for (size_t i = 0; i < count; i++) {
        for (FigureKind kind = section->first; kind <= section->last; kind++) {
            page_figures(page, kind, subjects[i]);
        }
    }
    fputs("</div>\n", page->file);
}

/* Cases that decide come first. */
static void write_section(const Page *page, const Section *section) {
    const Case *subjects[MOST_FIGURES_OF_A_KIND];
    size_t count = 0;
    for (int early = 1; early >= 0; early--) {
        for (const Figure *figure = page->figures->items;
             figure < page->figures->items + page->figures->count; figure++) {
            if (figure->kind == section->first && figure->decides == early) {
                subjects[count++] = figure->first_case;
            }
        }
    }
    if (count == 0) {
        return;
    }
    write_heading(page, section->heading, section->caption);
    size_t shown = count < section->in_view ? count : section->in_view;
    write_subjects(page, section, subjects, shown);
    if (count > shown) {
        open_details(page, count < MOST_FIGURES_OF_A_KIND ? "The other cases"
                                                          : "Other cases, evenly spread");
        write_subjects(page, section, subjects + shown, count - shown);
        fputs("</details>\n", page->file);
    }
}

typedef struct {
    const char *change, *choice, *remarks;
    double cycles;
    bool differs;
} Trial;

static bool trial_differs(const void *trial) {
    return ((const Trial *)trial)->differs;
}

static const char *change_of(WhatIf what_if) {
    if (what_if.backing < BACKING_COUNT) {
        return text_keep("the backing store is %s",
                         backing_plain_name(backing_name(what_if.backing)));
    }
    return text_keep("%s takes %s as long", latency_kinds[what_if.latency].subject,
                     what_if.factor < 1 ? "half" : "twice");
}

static void write_scenarios(const Page *page) {
    static const Column columns[] = {COLUMN(Trial, change, "if"),
                                     COLUMN(Trial, cycles, "cycles", AS_PRICE),
                                     COLUMN(Trial, choice, "the choice is"),
                                     COLUMN(Trial, remarks, "remarks", 0, SHOW_IF_USED),
                                     {0}};
    const Verdict *verdict = page->study->verdict;
    Trial trials[COUNT_OF(verdict->scenarios)];
    for (size_t i = 0; i < verdict->scenario_count; i++) {
        const Scenario *next = &verdict->scenarios[i];
        const char *const remarks[] = {"", "every case thrashes", "approximate",
                                       "every case thrashes, approximate"};
        trials[i] = (Trial){change_of(next->what_if), pick_name(next->pick),
                            remarks[next->thrashes + 2 * !next->exact], next->cycles, !next->holds};
    }
    if (verdict->scenario_count > 0) {
        open_details(page, "The choice over all deciding cases, at other latencies");
        html_table(page->file, ROWS(NULL, trials, verdict->scenario_count), columns, trial_differs);
        fputs("</details>\n", page->file);
    }
}

static void write_tlbs(const Page *page) {
    if (page->study->verdict->tlb.count == 0) {
        return;
    }
    write_heading(page, "The TLB's own verdict",
                  "With every page mapped, so that no backing store hides the misses.");
    fputs("<div class=figures>\n", page->file);
    page_figures(page, FIGURE_TLB, NULL);
    fputs("<div id=tlbs>\n", page->file);
    html_list(page->file, page->answer.tlbs, 0);
    write_table(page, table_of_tlbs(page->study));
    fputs("</div>\n</div>\n", page->file);
}

static void write_untypical_cases(const Page *page) {
    enum { MOST_NAMED = 24 };
    static const char *const reasons[] = {[CASE_THRASHES] = "Thrashing under every design",
                                          [CASE_FIRST_TOUCHES] = "Mostly first touches",
                                          [CASE_FEW_FAULTS] =
                                              "Too few faults to tell a policy from luck"};
    const Study *study = page->study;
    Words sentences = {0};
    for (CaseStatus status = CASE_TYPICAL + 1; status < COUNT_OF(reasons); status++) {
        const char *names = "";
        size_t count = 0;
        const Case *last = NULL;
        for (const Case *group = study->cases; group < study->cases + study->case_count; group++) {
            if (group->status == status && count++ < MOST_NAMED) {
                names = last && cases_share_curve(last, group)
                            ? text_keep("%s, %s", names, memory_name(group->rows))
                            : text_keep("%s%s%s in %s", names, last ? "; " : "",
                                        case_name(study, group, false), memory_name(group->rows));
                last = group;
            }
        }
        if (count > 0) {
            words_add(&sentences, "%s: %s%s.%s", reasons[status], names,
                      count > MOST_NAMED ? text_keep(" and %zu more", count - MOST_NAMED) : "",
                      case_remedy(study, status));
        }
    }
    if (sentences.count > 0) {
        fputs("<section class=caveats id=untypical>\n", page->file);
        html_element(page->file, "p",
                     study->typical_cases > 0
                         ? text_keep("Of %s, these are shown but do not decide.",
                                     phrase_count(study->case_count, "case"))
                         : "No case is typical, so the answer rests on these.");
        html_list(page->file, sentences, 0);
        fputs("</section>\n", page->file);
    }
}

static void write_cases(const Page *page) {
    const Study *study = page->study;
    html_element(page->file, "h2", "Case by case");
    html_list(page->file, caveats_method(study), 0);
    if (study->case_count <= MOST_ROWS) {
        write_table(page, table_of_cases(study));
    }
    size_t rows = 0;
    for (const Case *group = study->cases; group < study->cases + study->case_count; group++) {
        rows += group->count;
        if (rows > MOST_ROWS) {
            html_element(page->file, "p", "The other rows are in results.csv.");
            break;
        }
        open_details(page, text_keep("%s%s", case_name(study, group, true),
                                     group->status == CASE_TYPICAL
                                         ? ""
                                         : text_keep(" (%s)", case_status_name(group->status))));
        write_table(page, table_of_designs(group->rows, group->count));
        fputs("</details>\n", page->file);
    }
}

void report_write(FILE *file, const Study *study, const Standings *standings,
                  const Figures *figures) {
    const Page page = {file, study, standings, figures, answer_parts(study, standings)};
    page_opening(&page);
    write_untypical_cases(&page);
    write_caveats(&page);
    write_standings(&page);
    write_section(&page, &map_section);
    write_scenarios(&page);
    write_section(&page, &memory_section);
    write_tlbs(&page);
    for (size_t i = 0; i < COUNT_OF(detail_sections); i++) {
        write_section(&page, &detail_sections[i]);
    }
    write_cases(&page);
    page_provenance(&page);
    fputs("</html>\n", file);
}
