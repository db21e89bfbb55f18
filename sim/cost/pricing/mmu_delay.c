#include "sim/cost/pricing/mmu_delay.h"

#include <math.h>

#include "sim/cost/tools/timing.h"

typedef struct {
    MmuConfig hardware;
    const MachineConfig *design;
    const Flow *flow;
    uint32_t size; /* the power of two that holds its largest TLB */
    double *margin;
} Bare;

/* Sets go first, then ways. */
static void halve(TlbConfig *tlb) {
    uint32_t sets = tlb->entries / tlb->ways;
    tlb->unit.sets = sets > 1 ? sets / 2 : 1;
    tlb->ways = tlb->unit.entries = sets > 1 ? tlb->ways : (tlb->ways + 1) / 2;
    tlb->entries = tlb->unit.sets * tlb->ways;
}

/* Every TLB and walk cache shrinks in proportion. */
static MmuConfig bare_at(const Bare *bare, uint32_t size) {
    MmuConfig config = bare->hardware;
    for (; size < bare->size; size *= 2) {
        for (UnitId id = FIRST_TLB; id < UNIT_COUNT; id++) {
            if (config.tlbs[id].entries > 0) {
                halve(&config.tlbs[id]);
            }
        }
        config.walk_cache_entries -= config.walk_cache_entries / 2;
        for (unsigned level = 1; level < MAX_LEVELS; level++) {
            config.walk_cache_levels[level] -= config.walk_cache_levels[level] / 2;
        }
    }
    return config;
}

static uint64_t bare_bits(const void *bare, uint32_t size) {
    MmuConfig config = bare_at(bare, size);
    return whole_part_bits(&config);
}

static bool measure_bare(const void *context, uint32_t size, bool wanted, Figures *figures,
                         Error *error) {
    (void)wanted;
    const Bare *bare = context;
    MmuConfig config = bare_at(bare, size);
    Block block = whole_part.block(&config, UNIT_TRACKER);
    block_follow_design(&block, bare->design);
    if (!block_figures(bare->flow, &block, NULL, false, figures, error)) {
        return false;
    }
    Facts mapped;
    return isnan(figures->values[FIGURE_DELAY]) ||
           (synthesize(bare->flow, &block, &mapped, error) &&
            synthesized_margin(bare->flow, &mapped, "resp_valid_o", bare->margin, error));
}

/* `margin` is how long before the end of the clock a response is known: at the largest size that
 * is synthesized, since what follows a response grows little with the TLBs. */
static bool time_bare(const Part *part, const MmuConfig *hardware, Figures *figures, double *margin,
                      Error *error) {
    Flow flow = *part->flow;
    flow.fpga = false;
    Bare bare = {*hardware, &part->design, &flow, .size = 1};
    bare.margin = margin;
    bare.hardware.tracker = (UnitConfig){0};
    bare.hardware.touch = TOUCH_DIRECT;
    uint32_t largest = mmu_config_pointers(hardware);
    for (UnitId id = FIRST_TLB; id < UNIT_COUNT; id++) {
        largest = hardware->tlbs[id].entries > largest ? hardware->tlbs[id].entries : largest;
    }
    bare.size <<= ceil_log2(largest);
    Series series = {bare.size, MAX_RTL_TLB_ENTRIES, true, bare_bits, &bare, measure_bare, &bare};
    return series_figures(&series, flow.synthesis_limit, figures, error);
}

/* From the inputs that come with a response, in the netlist that the part was priced by. */
static bool measure_touch(const void *context, uint32_t size, bool wanted, Figures *figures,
                          Error *error) {
    static const char *const ports[] = {"translated_i", "filled_i", "tick_i", "use_i", NULL};
    Part part = *(const Part *)context;
    MmuConfig hardware;
    Facts mapped;
    if (!wanted) {
        part.kind->resize(&part.design, part.id, size);
    }
    if (!machine_config_hardware(&part.design, &hardware, error)) {
        return false;
    }
    Block block = part.kind->block(&hardware, part.id);
    block_follow_design(&block, &part.design);
    *figures = figures_unknown();
    return synthesize(part.flow, &block, &mapped, error) &&
           synthesized_delay_from(part.flow, &mapped, ports, &figures->values[FIGURE_DELAY], error);
}

/* The longest of the tracker's and those of the stamps in the TLBs. */
static bool time_touch(Part part, const MmuConfig *hardware, double *ns, Error *error) {
    *ns = 0;
    for (part.id = 0; hardware->tracker.kind != NULL && part.id < UNIT_COUNT; part.id++) {
        if (part.id != UNIT_TRACKER && !tlb_holds_stamps(hardware, part.id)) {
            continue;
        }
        part.kind = part.id == UNIT_TRACKER ? &tracker_part : &stamps_part;
        Figures figures;
        Series series = part.kind->series(hardware, part.id);
        series.measure = measure_touch;
        series.context = &part;
        if (!series_figures(&series, part.flow->synthesis_limit, &figures, error)) {
            return false;
        }
        *ns = fmax(*ns, figures.values[FIGURE_DELAY]);
    }
    return true;
}

void mmu_delay_set(Result *result, double ns, bool extrapolated, bool estimated) {
    result->mmu_delay_ns = round(ns * 1000) / 1000;
    result->mmu_delay_source = isnan(ns)      ? NULL
                               : extrapolated ? "extrapolated"
                               : estimated    ? "estimated"
                                              : "measured";
}

bool mmu_delay_report(const Part *part, const MmuConfig *hardware, const Figures *support,
                      Result *result, Error *error) {
    Figures bare;
    double margin = NAN;
    double touch;
    double own = support->values[FIGURE_DELAY];
    if (isnan(own) || hardware->tlbs[UNIT_DTLB].optimal) {
        return true;
    }
    if (!time_bare(part, hardware, &bare, &margin, error) ||
        !time_touch(*part, hardware, &touch, error)) {
        return false;
    }
    double without = bare.values[FIGURE_DELAY];
    if (!isnan(without)) {
        result->bare_mmu_delay_ns = round(without * 1000) / 1000;
        mmu_delay_set(result, fmax(without + fmax(touch - margin, 0), own),
                      bare.extrapolated || support->extrapolated,
                      bare.estimated || hardware->tracker.kind != NULL);
    }
    return true;
}
