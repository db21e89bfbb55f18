#include "sim/study/tables.h"

#include "model/base/text.h"
#include "sim/study/regime.h"
#include "sim/study/verdict.h"

static bool is_extrapolated(const void *line) {
    return ((const Line *)line)->row.extrapolated;
}

static bool value_is_extrapolated(const void *line) {
    return ((const Line *)line)->value_extrapolated;
}

#define SHOW(member, ...) COLUMN(Line, member, __VA_ARGS__)
#define CASE_COLUMNS                                                                        \
    SHOW(row.reading.trace, "trace", 0, SHOW_IF_VARIED), SETTING_COLUMNS(Line, row.design), \
        SHOW(row.tlb_shape, "TLB", 0, SHOW_IF_VARIED), SHOW(row.design.frames, "frames")

static const Column design_columns[] = {
    CASE_COLUMNS,
    SHOW(row.design_name, "design"),
    SHOW(row.stats.faults, "faults"),
    SHOW(row.faults_over_opt, "faults\n/ OPT", 2),
    SHOW(row.faults_over_lru, "faults\n/ LRU", 2),
    SHOW(row.equal_memory_ratio, "memory\n/ clock", 3, SHOW_IF_USED),
    SHOW(row.state_bytes, "state\nbytes", 0, SHOW_IF_USED),
    SHOW(figure, "LRU\nvictims %", 1, SHOW_IF_USED),
    SHOW(row.stats.cycles_per_ref, "cycles\n/ ref", 2),
    SHOW(row.stats.cycles_per_ref_no_disk, "without\ndisk", 2),
    SHOW(stretch, "clock\nstretch %", 0, SHOW_IF_USED),
    SHOW(row.compared_area_um2, "area\num2", AS_PRICE, SHOW_ALWAYS, is_extrapolated),
    SHOW(row.compared_delay_ns, "delay\nns", AS_PRICE, SHOW_IF_USED, is_extrapolated),
    SHOW(row.compared_energy_pj_per_ref, "energy\npJ / ref", AS_PRICE, SHOW_IF_USED,
         is_extrapolated),
    SHOW(row.prices.luts, "LUTs", AS_PRICE, SHOW_IF_USED, is_extrapolated),
    SHOW(row.prices.fmax_mhz, "fmax\nMHz", 1, SHOW_IF_USED),
    SHOW(remarks, "remarks", 0, SHOW_IF_USED),
    {0},
};

static const Column case_columns[] = {
    CASE_COLUMNS,
    SHOW(row.stats.memory_bytes, "memory", AS_BYTES, SHOW_IF_USED),
    SHOW(row.design_name, "best: fewest cycles"),
    SHOW(row.compared_area_um2, "area\num2", AS_PRICE, SHOW_ALWAYS, is_extrapolated),
    SHOW(value_design, "best value"),
    SHOW(value_area, "area\num2", AS_PRICE, SHOW_ALWAYS, value_is_extrapolated),
    SHOW(figure, "cycles\n/ best", 3),
    SHOW(remarks, "remarks", 0, SHOW_IF_USED),
    {0},
};

static const Column standing_columns[] = {
    SHOW(standing.support, "support"),
    SHOW(standing.design, "design"),
    SHOW(figure, "cycles\n/ fastest", 3),
    SHOW(standing.faults_over_lru, "faults\n/ LRU", 3),
    SHOW(standing.faults_over_opt, "faults\n/ OPT", 3),
    SHOW(standing.equal_memory_ratio, "memory\n/ clock", 3, SHOW_IF_USED),
    SHOW(standing.state_bytes, "state\nbytes", 0, SHOW_IF_USED),
    SHOW(standing.least_area, "least\narea um2", AS_PRICE, SHOW_ALWAYS, value_is_extrapolated),
    SHOW(standing.most_area, "most\narea um2", AS_PRICE, SHOW_ALWAYS, is_extrapolated),
    SHOW(standing.most_delay, "most\ndelay ns", AS_PRICE, SHOW_IF_USED, is_extrapolated),
    SHOW(standing.most_energy, "most\npJ / ref", AS_PRICE, SHOW_IF_USED, is_extrapolated),
    SHOW(remarks, "remarks", 0, SHOW_IF_USED),
    {0},
};

static const Column tlb_columns[] = {
    SHOW(standing.design, "TLB policy"),       SHOW(standing.faults_over_lru, "misses\n/ LRU", 3),
    SHOW(figure, "cycles\n/ LRU", 3),          SHOW(standing.most_area, "area\num2", AS_PRICE),
    SHOW(remarks, "remarks", 0, SHOW_IF_USED), {0},
};

static void remark_if(Line *line, bool applies, const char *remark) {
    if (applies) {
        line->remarks = text_keep("%s%s%s", line->remarks, *line->remarks ? ", " : "", remark);
    }
}

Table table_of_designs(const Result *rows, size_t count) {
    Line *lines = NEW_ARRAY(Line, count);
    for (const Result *row = rows; row < rows + count; row++) {
        Line *line = &lines[row - rows];
        *line = (Line){*row, .remarks = "", .figure = 100 * row->lru_victim_share,
                       .stretch = 100 * (row->clock_stretch - 1), .chosen = row->best};
        if (row->entrant) {
            line->row.design_name =
                text_keep("%s%s", row->design.policy, row->design_name + strlen(row->entrant));
        }
        remark_if(line, strcmp(row->case_status, case_status_name(CASE_TYPICAL)) != 0 && row->best,
                  row->case_status);
        remark_if(line, row->trials != UNKNOWN_COUNT, "tuned");
        remark_if(line, row->pareto, "front");
        remark_if(line, row->best, "best");
        remark_if(line, row->best_value && !row->best, "best value");
        remark_if(line, !row->ranked, "not ranked");
        remark_if(line, row->ranked && !row->affordable, "over budget");
        remark_if(line, row->extrapolated, "extrapolated");
        remark_if(line, row->mismatches == 0, "verified");
    }
    return (Table){design_columns, lines, count};
}

Table table_of_cases(const Study *study) {
    static const Result none = {.design_name = "", .compared_area_um2 = NAN};
    Line *lines = NEW_ARRAY(Line, study->case_count);
    for (const Case *group = study->cases; group < study->cases + study->case_count; group++) {
        const Result *best = group->best ? group->best : &none;
        const Result *value = group->best ? group->best_value : &none;
        Line *line = &lines[group - study->cases];
        *line = (Line){
            *group->rows,
            .value_design = value->design_name,
            .remarks = "",
            .value_area = value->compared_area_um2,
            .value_extrapolated = value->extrapolated,
            .figure = group->best ? what_if_time(value, AS_RUN) / what_if_time(best, AS_RUN) : NAN};
        line->row.design_name = best->design_name;
        line->row.compared_area_um2 = best->compared_area_um2;
        line->row.extrapolated = best->extrapolated;
        remark_if(line, group->status != CASE_TYPICAL, case_status_name(group->status));
        remark_if(line, !group->best, "none fits");
        remark_if(line, best->extrapolated || value->extrapolated, "extrapolated");
    }
    return (Table){case_columns, lines, study->case_count};
}

Table table_of_standings(const Standings *standings, bool all) {
    Table table = {standing_columns, NEW_ARRAY(Line, standings->count), 0};
    for (const Standing *next = standings->items; next < standings->items + standings->count;
         next++) {
        if (all || next->notable) {
            Line *line = &table.lines[table.count++];
            *line = (Line){.row.extrapolated = next->extrapolated,
                           .standing = *next,
                           .remarks = "",
                           .figure = next->cycles / standings->items[0].cycles,
                           .value_extrapolated = next->least_area_extrapolated,
                           .chosen = next == standings->choice};
            remark_if(line, line->chosen, "the choice");
            remark_if(line, !next->fits, "over budget");
            remark_if(line, next->extrapolated, "extrapolated");
        }
    }
    return table;
}

Table table_of_tlbs(const Study *study) {
    const TlbVerdict *tlb = &study->verdict->tlb;
    Line *lines = NEW_ARRAY(Line, tlb->count);
    for (size_t i = 0; i < tlb->count; i++) {
        const TlbStanding *next = &tlb->items[i];
        lines[i] = (Line){.standing = {next->policy, .faults_over_lru = next->misses_over_lru,
                                       .most_area = next->area_um2},
                          .remarks = next->chosen ? "the choice" : "",
                          .figure = next->cycles_over_lru,
                          .chosen = next->chosen};
    }
    return (Table){tlb_columns, lines, tlb->count};
}
