#include "sim/evaluate/tables.h"

#include <stdlib.h>

#include "sim/evaluate/curves.h"
#include "sim/evaluate/timeline.h"

/* A setting gets a column only when the rows differ in it. */
#define TLB_SETTINGS                                                                             \
    COLUMN(Result, design.tlb, "TLB", .show = SHOW_IF_VARIED),                                   \
        COLUMN(Result, design.tlbs[UNIT_ITLB].shape, "ITLB", .show = SHOW_IF_VARIED),            \
        COLUMN(Result, design.tlbs[UNIT_DTLB].shape, "DTLB", .show = SHOW_IF_VARIED),            \
        COLUMN(Result, design.tlbs[UNIT_ITLB_HUGE].shape, "huge\nITLB", .show = SHOW_IF_VARIED), \
        COLUMN(Result, design.tlbs[UNIT_DTLB_HUGE].shape, "huge\nDTLB", .show = SHOW_IF_VARIED), \
        COLUMN(Result, design.tlbs[UNIT_L2TLB].shape, "L2", .show = SHOW_IF_VARIED),             \
        COLUMN(Result, design.tlb_policy, "TLB\npolicy", .show = SHOW_IF_VARIED),                \
        COLUMN(Result, design.tlbs[UNIT_L2TLB].policy, "L2\npolicy", .show = SHOW_IF_VARIED)

#define MEMORY_COLUMN COLUMN(Result, stats.memory_bytes, "memory", AS_BYTES, .show = SHOW_IF_VARIED)

#define HUGE_COLUMNS                                                      \
    COLUMN(Result, stats.promotions, "huge\nmade", .show = SHOW_IF_USED), \
        COLUMN(Result, stats.splits, "huge\nsplit", .show = SHOW_IF_USED)

_Static_assert(offsetof(FaultCurve, about) + offsetof(Sparkline, about) +
                       offsetof(TopPage, about) ==
                   0,
               "their tables borrow a result's columns");

static const Column fault_columns[] = {
    SETTING_COLUMNS(Result, design),
    COLUMN(Result, design.policy, "policy"),
    COLUMN(Result, design.frames, "frames"),
    MEMORY_COLUMN,
    COLUMN(Result, stats.references, "references", .show = SHOW_IF_VARIED),
    COLUMN(Result, stats.faults, "faults"),
    COLUMN(Result, over_opt_percent, "% over\nOPT", 1, .show = SHOW_IF_USED),
    COLUMN(Result, competitive_ratio, "competitive\nratio", 3, .show = SHOW_IF_USED),
    COLUMN(Result, competitive_bound, "bound\nk/(k-h+1)", 3, .show = SHOW_IF_USED),
    COLUMN(Result, stats.fault_rate, "fault\nrate", .decimals = 5),
    COLUMN(Result, stats.warm_fault_rate, "warm\nrate", .decimals = 5),
    COLUMN(Result, stats.cold_faults, "cold\nfaults"),
    COLUMN(Result, stats.soft_faults, "soft\nfaults", .show = SHOW_IF_USED),
    HUGE_COLUMNS,
    COLUMN(Result, stats.evictions, "evictions"),
    COLUMN(Result, stats.writebacks, "write-\nbacks"),
    COLUMN(Result, stats.mean_resident, "mean\nresident", .decimals = 1),
    COLUMN(Result, stats.effective_access_cycles, "access time\nin cycles", .decimals = 1),
    COLUMN(Result, stats.suspensions, "suspensions", .show = SHOW_IF_USED),
    COLUMN(Result, belady_anomaly, "Belady's\nanomaly", .show = SHOW_IF_USED),
    {0},
};

static const Column frame_cost_columns[] = {
    SETTING_COLUMNS(Result, design),
    COLUMN(Result, design.policy, "policy"),
    COLUMN(Result, design.frames, "frames", .show = SHOW_IF_VARIED),
    MEMORY_COLUMN,
    TLB_SETTINGS,
    COLUMN(Result, stats.references, "references", .show = SHOW_IF_VARIED),
    COLUMN(Result, stats.faults, "faults"),
    COLUMN(Result, over_opt_percent, "% over\nOPT", 1, .show = SHOW_IF_USED),
    COLUMN(Result, stats.soft_faults, "soft\nfaults", .show = SHOW_IF_USED),
    HUGE_COLUMNS,
    COLUMN(Result, stats.writebacks, "write-\nbacks"),
    COLUMN(Result, stats.tlb_mpki, "TLB\nMPKI", 2, .show = SHOW_IF_USED),
    COLUMN(Result, stats.cycles_per_walk, "cycles\n/walk", 1, .show = SHOW_IF_USED),
    COLUMN(Result, stats.cycles_per_ref, "cycles\n/ref", .decimals = 1),
    COLUMN(Result, stats.cycles_per_ref_no_disk, "without\ndisk", .decimals = 2),
    COLUMN(Result, stats.state_bits, "state\nbits"),
    COLUMN(Result, stats.toggles_per_ref, "toggles\n/ref", .decimals = 3),
    COLUMN(Result, stats.memory_writes_per_ref, "mem writes\n/ref", .decimals = 4),
    COLUMN(Result, prices.area_um2, "area\num2", AS_PRICE, .show = SHOW_IF_USED,
           .is_extrapolated = prices_are_extrapolated),
    COLUMN(Result, belady_anomaly, "Belady's\nanomaly", .show = SHOW_IF_USED),
    {0},
};

static const Column tlb_cost_columns[] = {
    SETTING_COLUMNS(Result, design),
    COLUMN(Result, design.policy, "policy", .show = SHOW_IF_VARIED),
    COLUMN(Result, design.frames, "frames", .show = SHOW_IF_VARIED),
    COLUMN(Result, design.tlb, "TLB", .show = SHOW_IF_USED),
    COLUMN(Result, design.tlbs[UNIT_ITLB].shape, "ITLB", .show = SHOW_IF_USED),
    COLUMN(Result, design.tlbs[UNIT_DTLB].shape, "DTLB", .show = SHOW_IF_USED),
    COLUMN(Result, design.tlbs[UNIT_ITLB_HUGE].shape, "huge\nITLB", .show = SHOW_IF_USED),
    COLUMN(Result, design.tlbs[UNIT_DTLB_HUGE].shape, "huge\nDTLB", .show = SHOW_IF_USED),
    COLUMN(Result, design.tlbs[UNIT_L2TLB].shape, "L2", .show = SHOW_IF_USED),
    COLUMN(Result, design.tlb_policy, "TLB\npolicy"),
    COLUMN(Result, design.tlbs[UNIT_L2TLB].policy, "L2\npolicy", .show = SHOW_IF_USED),
    COLUMN(Result, stats.tlb_misses, "TLB\nmisses"),
    COLUMN(Result, stats.l2tlb_misses, "L2\nmisses", .show = SHOW_IF_USED),
    COLUMN(Result, stats.l2tlb_mpki, "L2\nMPKI", 2, .show = SHOW_IF_USED),
    COLUMN(Result, stats.walks, "walks"),
    COLUMN(Result, stats.pte_reads, "PTE\nreads"),
    COLUMN(Result, stats.cache1_misses, "cache 1\nmisses", .show = SHOW_IF_USED),
    COLUMN(Result, stats.cache2_misses, "cache 2\nmisses", .show = SHOW_IF_USED),
    COLUMN(Result, stats.cache3_misses, "cache 3\nmisses", .show = SHOW_IF_USED),
    COLUMN(Result, stats.cache4_misses, "cache 4\nmisses", .show = SHOW_IF_USED),
    COLUMN(Result, stats.tlb_state_bits, "state\nbits"),
    COLUMN(Result, stats.tlb_toggles_per_ref, "toggles\n/ref", .decimals = 3),
    COLUMN(Result, tlb_prices.area_um2, "area\num2", AS_PRICE, .show = SHOW_IF_USED,
           .is_extrapolated = tlb_prices_are_extrapolated),
    {0},
};

static const Column curve_columns[] = {
    SETTING_COLUMNS(Result, design),
    COLUMN(Result, design.policy, "policy"),
    TLB_SETTINGS,
    COLUMN(FaultCurve, characteristic_number, "area under\nthe curve", .decimals = 4),
    COLUMN(FaultCurve, warm_characteristic_number, "under the\nwarm curve", .decimals = 4),
    COLUMN(FaultCurve, worst_over_opt_percent, "worst %\nover OPT", 1, .show = SHOW_IF_USED),
    COLUMN(FaultCurve, mean_over_opt_percent, "mean %\nover OPT", 1, .show = SHOW_IF_USED),
    COLUMN(FaultCurve, belady_anomalies, "Belady's\nanomalies"),
    {0},
};

static const Column process_columns[] = {
    SETTING_COLUMNS(Result, design),
    COLUMN(Result, design.policy, "policy"),
    COLUMN(Result, design.frames, "frames", .show = SHOW_IF_VARIED),
    TLB_SETTINGS,
    COLUMN(Result, stats.process, "process", .field.role = KEY_ANY_COUNT),
    COLUMN(Result, stats.allocated_frames, "its\nframes", .show = SHOW_IF_USED),
    COLUMN(Result, stats.references, "references"),
    COLUMN(Result, stats.faults, "faults"),
    COLUMN(Result, stats.writebacks, "write-\nbacks"),
    COLUMN(Result, stats.tlb_misses, "TLB\nmisses", .show = SHOW_IF_USED),
    COLUMN(Result, stats.mean_resident, "mean\nresident", .decimals = 1),
    COLUMN(Result, stats.suspensions, "suspensions", .show = SHOW_IF_USED),
    {0},
};

static const Column sparkline_columns[] = {
    SETTING_COLUMNS(Result, design),
    COLUMN(Result, design.policy, "policy"),
    COLUMN(Result, design.frames, "frames", .show = SHOW_IF_VARIED),
    TLB_SETTINGS,
    COLUMN(Sparkline, counter, "over\ntime"),
    COLUMN(Sparkline, line, ""),
    COLUMN(Sparkline, peak, "most in\n1,000 refs", .decimals = 2),
    {0},
};

static const Column top_page_columns[] = {
    SETTING_COLUMNS(Result, design),
    COLUMN(Result, design.policy, "policy"),
    COLUMN(Result, design.frames, "frames", .show = SHOW_IF_VARIED),
    TLB_SETTINGS,
    COLUMN(TopPage, process, "process", .show = SHOW_IF_VARIED, .field.role = KEY_ANY_COUNT),
    COLUMN(TopPage, page, "page", .field.role = KEY_ANY_COUNT),
    COLUMN(TopPage, address, "address", .show = SHOW_IF_USED),
    COLUMN(TopPage, faults, "faults"),
    COLUMN(TopPage, tlb_misses, "TLB\nmisses", .show = SHOW_IF_USED),
    {0},
};

static Rows top_pages_of(const Findings *findings) {
    return ROWS(top_page_keys, findings->top_pages.items, findings->top_pages.count);
}

static void print_table(Rows rows, const Column *columns) {
    if (rows.count > 0) {
        putchar('\n');
        rows_write_table(stdout, rows, columns);
    }
}

static void print_count(const char *before, uint64_t count, const char *after) {
    char *text = count_text(count);
    printf("%s%s%s", before, text, after);
    free(text);
}

/* What all the rows share. */
static void print_caption(Rows results) {
    static const Column references = COLUMN(Result, stats.references, "", .show = SHOW_IF_VARIED);
    static const Column frames = COLUMN(Result, design.frames, "", .show = SHOW_IF_VARIED);
    static const Column memory = MEMORY_COLUMN;
    const Result *first = results.items;
    const char *gap = "";
    if (!column_is_shown(results, &references)) {
        print_count("", first->stats.references, " references");
        gap = ", ";
    }
    if (!column_is_shown(results, &frames)) {
        print_count(gap, first->design.frames, first->design.frames == 1 ? " frame" : " frames");
        gap = ", ";
    }
    if (!column_is_shown(results, &memory)) {
        printf("%s%s of memory", gap, bytes_text(first->stats.memory_bytes));
    }
    putchar('\n');
}

static void print_comparison(const Results *results) {
    uint64_t clocks = 0;
    uint64_t mismatches = 0;
    for (size_t i = 0; i < results->count; i++) {
        clocks += results->items[i].cycles_compared;
        mismatches += results->items[i].mismatches;
    }
    print_count("\nModel and RTL compared on ", clocks, " clocks: ");
    print_count("", mismatches, " mismatches.\n");
}

static bool varies_hardware(const MachineConfig *design) {
    bool varies = false;
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        varies |= design->varied[id] && (id == SETTING_page_size ||
                                         !setting_applies(&design_settings[id], ENGINE_FAULTS));
    }
    return varies;
}

static void print_for_people(const Findings *findings) {
    Rows results = RESULT_ROWS(findings->results);
    const MachineConfig *design = &findings->results.items->design;
    steps_draw(stdout, &findings->steps);
    print_caption(results);
    print_table(results, design->engine == ENGINE_FAULTS ? fault_columns : frame_cost_columns);
    if (design->engine != ENGINE_FAULTS &&
        (design->about_tlbs || results.count == 1 || varies_hardware(design))) {
        print_table(results, tlb_cost_columns);
    }
    print_table(RESULT_ROWS(findings->processes), process_columns);
    Rows sparklines = timeline_sparklines(&findings->intervals);
    print_table(sparklines, sparkline_columns);
    free((void *)sparklines.items);
    print_table(top_pages_of(findings), top_page_columns);
    print_table(findings->curves, curve_columns);
    if (design->engine == ENGINE_CLOCKED) {
        print_comparison(&findings->results);
    }
}

void tables_print(const OutputSettings *output, const Findings *findings) {
    if (output_is_table(output)) {
        print_for_people(findings);
        return;
    }
    Appendix appendices[] = {
        {"curves", .rows = findings->curves},
        {"processes", .rows = RESULT_ROWS(findings->processes)},
        {"intervals", .rows = RESULT_ROWS(findings->intervals)},
        {"top_pages", .rows = top_pages_of(findings)},
        {"steps", .rows = ROWS(step_keys, findings->steps.items, findings->steps.count)},
        {0},
    };
    /* CSV holds one table: the detail, if any was asked for. */
    Rows rows = RESULT_ROWS(findings->results);
    for (const Appendix *detail = &appendices[1]; output->csv && detail->key != NULL; detail++) {
        rows = detail->rows.count > 0 ? detail->rows : rows;
    }
    rows_print(output, rows, NULL, appendices);
}
