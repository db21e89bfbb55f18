#include <stdlib.h>
#include <string.h>

#include "model/base/text.h"
#include "sim/study/phrases.h"
#include "sim/study/report/page.h"
#include "sim/system/assets.h"

/* So that the answer stays on the first screen. */
enum { MOST_LISTED = 5, WIDEST_NAME = 220 };

static void write_head(FILE *file, const char *title) {
    fputs("<!DOCTYPE html>\n<html lang=en>\n<meta charset=utf-8>\n"
          "<meta name=viewport content=\"width=device-width, initial-scale=1\">\n"
          "<meta http-equiv=Content-Security-Policy "
          "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n",
          file);
    html_element(file, "title", title);
    fprintf(file, "<style>\n%s</style>\n", asset_find("sim/study/report/report.css")->text);
}

typedef const char *(*Naming)(const Study *study, const Result *row);

/* "a, b and 3 more": each name that the cases have. */
static const char *list_names(const Study *study, Naming name_of, size_t most) {
    const char **seen = NEW_ARRAY(const char *, study->case_count);
    size_t count = 0;
    const char *list = "";
    for (const Case *group = study->cases; group < study->cases + study->case_count; group++) {
        seen[count] = text_intern(name_of(study, group->rows));
        size_t first = 0;
        while (seen[first] != seen[count]) {
            first++;
        }
        if (first == count && count++ < most) {
            list = text_keep("%s%s%s", list, first > 0 ? ", " : "", seen[first]);
        }
    }
    free(seen);
    return count > most ? text_keep("%s and %zu more", list, count - most) : list;
}

static const char *workload_of(const Study *study, const Result *row) {
    return text_fitted(trace_name(study, row->reading.trace), false, WIDEST_NAME);
}

static const char *machine_of(const Study *study, const Result *row) {
    (void)study;
    return row->design.machine
               ? text_fitted(text_as_utf8(basename(row->design.machine)), false, WIDEST_NAME)
               : "Generic";
}

static const char *tlbs_of(const Study *study, const Result *row) {
    (void)study;
    return tlb_plain_shape(row->tlb_shape);
}

static const char *store_of(const Study *study, const Result *row) {
    (void)study;
    const char *cycles =
        text_keep("%s cycles a page", phrase_number(count_to_real(row->design.disk_latency), 0));
    if (row->design.backing >= BACKING_COUNT) {
        return cycles;
    }
    return text_keep("%s (%s)", backing_plain_name(backing_name(row->design.backing)), cycles);
}

static const char *memory_range(const Study *study) {
    const Result *least = study->rows;
    const Result *most = study->rows;
    for (const Case *group = study->cases; group < study->cases + study->case_count; group++) {
        const Result *row = group->rows;
        least = memory_size(row) < memory_size(least) ? row : least;
        most = memory_size(row) > memory_size(most) ? row : most;
    }
    return least == most ? memory_name(least)
                         : text_keep("%s to %s", memory_name(least), memory_name(most));
}

static void write_scope(FILE *file, const Study *study) {
    const Fact facts[] = {
        {"Machine",
         text_keep("%s, with %s", list_names(study, machine_of, 2), list_names(study, tlbs_of, 1))},
        {"Memory", memory_range(study)},
        {"Backing store", list_names(study, store_of, 2)},
        {"Workloads", list_names(study, workload_of, MOST_LISTED)},
    };
    fputs("<header>\n<p>Which LRU support should I build?</p>\n<dl>\n", file);
    for (const Fact *fact = facts; fact < facts + COUNT_OF(facts); fact++) {
        fputs("<div>", file);
        html_element(file, "dt", fact->name);
        html_element(file, "dd", fact->value);
        fputs("</div>\n", file);
    }
    fputs("</dl>\n</header>\n", file);
}

static void write_robustness(const Page *page) {
    FILE *file = page->file;
    const Verdict *verdict = page->study->verdict;
    const char *word = "Not robust";
    const char *why = page->answer.turn
                          ? page->answer.turn
                          : "Another kind of support wins at some of the latencies tried.";
    bool is_firm = false;
    if (!verdict->choice.design) {
        return;
    }
    if (verdict->kind_count < 2 || verdict->scenario_count == 0) {
        word = "Not tested";
        why = verdict->kind_count < 2 ? "Only one kind of support was compared."
                                      : "The results name no latency to vary.";
    } else if (verdict->robust) {
        is_firm = page->answer.advises;
        word = is_firm ? "Robust" : "Steady, but no advice";
        why = verdict->map_count > 0
                  ? "The same kind of support wins on every backing store, and at half and twice "
                    "each latency."
                  : "The same kind of support wins at half and twice each latency.";
    }
    fprintf(file, "<p id=robust class=%s><b>%s</b> ", is_firm ? "firm" : "unsure", word);
    html_text(file, why);
    fputs("</p>\n", file);
}

void page_opening(const Page *page) {
    FILE *file = page->file;
    Words answer = page->answer.sentences;
    write_head(file, answer.items[0]);
    write_scope(file, page->study);
    fputs("<section class=opening>\n<div class=answer>\n<h1>", file);
    html_prose(file, answer.items[0]);
    fputs("</h1>\n", file);
    write_robustness(page);
    fputs("</div>\n<div class=proof>\n", file);
    page_figures(page, FIGURE_ANSWER, NULL);
    if (page->standings->count > 0) {
        html_element(file, "p class=aside",
                     page->standings->choice
                         ? "Lower and further left is better. The ring marks the choice."
                         : "Lower and further left is better.");
    }
    fputs("</div>\n", file);
    html_list(file, answer, 1);
    fputs("</section>\n", file);
}
