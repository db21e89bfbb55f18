/* The end of the report: what its figures rest on, and how to get them again. */
#include <stdlib.h>
#include <string.h>

#include "model/base/text.h"
#include "sim/study/report/page.h"
#include "sim/system/words.h"

static const char *const limits[] = {
    "Area, delay and energy come from synthesis on the cell library named below, with no wires. "
    "SRAM is tiled from the macros given, or else estimated. Compare them with each other, not "
    "with a product.",
    "The latencies of memory, traps, scans and the backing store are parameters, not measurements.",
    "Bits kept in memory take no area here. A cost that is not known is left blank.",
};

/* Keys, and their plain names. */
static const Fact settings[] = {
    {"machine", "Machine"},
    {"disk_latency", "Cycles to move a page to or from the backing store"},
    {"trap_latency", "Cycles of a trap"},
    {"memory_latency", "Cycles of an access to memory"},
    {"scan_latency", "Cycles for software to look at a frame"},
    {"page_size", "Bytes in a page"},
    {"first_touch", "A page's first use"},
    {"huge", "Huge pages"},
    {"tlb_shape", "TLB entries / ways"},
    {"tlb_policies", "TLB replacement"},
    {"cache", "Data caches"},
    {"mode", "Paging mode"},
    {"ad", "Who sets the accessed and dirty bits"},
    {"ref_clear", "The TLB, when a reference bit is cleared"},
    {"scope", "Scope of replacement"},
    {"warmup", "References before counting starts"},
    {"seed", "Random seed"},
};

static const Fact tools[] = {
    {"mmusim_sha256", "SHA-256 of mmusim"},
    {"rtl_sha256", "SHA-256 of the RTL"},
    {"liberty", "Cell library"},
    {"liberty_sha256", "SHA-256 of the cell library"},
    {"dont_use", "Cells left out"},
    {"synthesis_limit", "Most bits of state that are synthesized"},
    {"verified_with", "Verified with"},
    {"verified_rtl_sha256", "SHA-256 of the verified RTL"},
};

static const Column fact_columns[] = {COLUMN(Fact, name, ""), COLUMN(Fact, value, ""), {0}};

static const Column trace_columns[] = {
    COLUMN(StudyTrace, reading.trace, "trace"),
    COLUMN(StudyTrace, reading.format, "format"),
    COLUMN(StudyTrace, varied_settings, "read with", 0, SHOW_IF_USED),
    COLUMN(StudyTrace, references, "references"),
    COLUMN(StudyTrace, pages, "pages"),
    COLUMN(StudyTrace, file_sha256, "SHA-256 of the file", 0, SHOW_IF_USED),
    {0},
};

static void write_settings(FILE *file, const Study *study) {
    Fact *facts = NEW_ARRAY(Fact, COUNT_OF(settings) + study->about.tool_count);
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        const Field *key = result_fields.fields;
        while (strcmp(field_key(key).text, settings[i].name) != 0) {
            key++;
        }
        FieldValue value = field_get(key, study->rows);
        if (field_is_known(key, value) && !study_varies(study, *key)) {
            char *digits = count_text(value.count);
            facts[count++] = (Fact){
                settings[i].value,
                text_intern(key->type < FIELD_CHOICE ? digits : field_format(key, value).text)};
            free(digits);
        }
    }
    for (size_t i = 0; i < study->about.tool_count; i++) {
        Fact *fact = &facts[count++];
        *fact = study->about.tools[i];
        for (const Fact *tool = tools; tool < tools + COUNT_OF(tools); tool++) {
            fact->name = strcmp(fact->name, tool->name) == 0 ? tool->value : fact->name;
        }
    }
    html_table(file, ROWS(NULL, facts, count), fact_columns, NULL);
    free(facts);
}

static void write_traces(FILE *file, const Study *study) {
    size_t count = study->about.trace_count;
    StudyTrace *traces = NEW_ARRAY(StudyTrace, count);
    for (size_t i = 0; i < count; i++) {
        traces[i] = study->about.traces[i];
        traces[i].reading.trace = trace_name(study, traces[i].reading.trace);
    }
    html_table(file, ROWS(NULL, traces, count), trace_columns, NULL);
    free(traces);
}

static void write_command(FILE *file, const Words *words) {
    if (words->count == 0) {
        return;
    }
    fputs("<pre>mmusim", file);
    for (size_t i = 0; i < words->count; i++) {
        fputc(' ', file);
        html_text(file, word_for_shell(words->items[i]));
    }
    fputs("</pre>\n", file);
}

void page_provenance(const Page *page) {
    FILE *file = page->file;
    const Study *study = page->study;
    fputs("<h2>Limits</h2>\n<ul>\n", file);
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        html_element(file, "li", limits[i]);
    }
    bool knows_clock = false;
    for (size_t i = 0; i < study->row_count; i++) {
        knows_clock |= !isnan(study->rows[i].clock_stretch);
    }
    html_element(
        file, "li",
        knows_clock
            ? "A support that lengthens the MMU's longest path by over a tenth is taken to slow "
              "the whole core's clock as much."
            : "Cycles assume one clock for every design: a longer critical path does not slow it.");
    fputs("</ul>\n<h2>To reproduce it</h2>\n", file);
    write_command(file, &study->about.command);
    write_command(file, &study->about.ranked_again_by);
    write_traces(file, study);
    write_settings(file, study);
    html_element(file, "p class=aside",
                 "results.json and results.csv hold every setting of every row.");
}
