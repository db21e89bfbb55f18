#include "sim/cost/design_cost.h"

#include <math.h>

#include "model/os/frame_policy.h"
#include "sim/cost/pricing/mmu_delay.h"
#include "sim/cost/pricing/total_energy.h"
#include "sim/output/notes.h"

/* What no hardware costs, for the figures that were asked for. */
static Figures nothing(const Part *part) {
    Figures figures = figures_unknown();
    double *values = figures.values;
    values[FIGURE_FLOPS] = values[FIGURE_AREA] = values[FIGURE_LEAKAGE] = 0;
    values[FIGURE_AREA_NOISE] = 0;
    figures_without_sram(&figures);
    values[FIGURE_DELAY] = part->flow->delay ? 0 : NAN;
    values[FIGURE_LUTS] = part->flow->fpga ? 0 : NAN;
    values[FIGURE_ENERGY] = values[FIGURE_CLOCK_ENERGY] = part->workload != NULL ? 0 : NAN;
    figures.clocks_per_reference = 1;
    return figures;
}

static bool add_part(Part *part, const PartKind *kind, UnitId id, Figures *sum, Error *error) {
    part->kind = kind;
    part->id = id;
    Figures figures;
    if (!part_figures(part, &figures, error)) {
        return false;
    }
    figures_add(sum, &figures);
    return true;
}

static bool price_support(Part *part, const MmuConfig *hardware, Figures *sum, Error *error) {
    FramePolicy policy;
    if (!frame_policy_resolve(&part->design, &policy, error)) {
        return false;
    }
    if (hardware->tlb_probe) {
        note("the area of %s is unknown: its probe is spread through the TLB, not a module that "
             "can be priced; cost --unit mmu includes it",
             policy.kind->name);
    }
    if (hardware->tlb_probe || policy.kind->support == SUPPORT_FUTURE) {
        *sum = figures_unknown();
        return true;
    }
    *sum = nothing(part);
    sum->leaves_out_software = hardware->tracker.kind == NULL || tracker_writes_stamps(hardware) ||
                               hardware->tracker.samples > 0 || tracker_is_list(hardware) ||
                               tracker_is_log(hardware);
    if (hardware->tlbs[UNIT_DTLB].optimal && part->workload != NULL) {
        note("a TLB under opt has no clocks to simulate, so the energy of the hardware beside it "
             "is unknown");
        part->workload = NULL;
    }
    if (policy.kind->support == SUPPORT_REFERENCE_BIT && hardware->sets_accessed) {
        return add_part(part, &accessed_part, UNIT_TRACKER, sum, error);
    }
    bool priced =
        hardware->tracker.kind == NULL || add_part(part, &tracker_part, UNIT_TRACKER, sum, error);
    for (UnitId id = UNIT_ITLB; priced && id < UNIT_COUNT; id++) {
        if (tlb_holds_stamps(hardware, id)) {
            priced = add_part(part, &stamps_part, id, sum, error);
        }
    }
    return priced;
}

static bool price_tlb_policies(Part *part, const MmuConfig *hardware, Figures *sum, Error *error) {
    if (hardware->tlbs[UNIT_DTLB].optimal) {
        *sum = figures_unknown();
        return true;
    }
    *sum = nothing(part);
    bool priced = true;
    for (UnitId id = UNIT_ITLB; priced && id < UNIT_COUNT; id++) {
        if (hardware->tlbs[id].entries > 0) {
            priced = add_part(part, &tlb_unit_part, id, sum, error);
        }
    }
    return priced;
}

bool design_cost(const SynthesisSettings *settings, const MachineConfig *design, CostDepth depth,
                 const Workload *workload, Result *result, Error *error) {
    Flow flow;
    Part part = {.design = *design,
                 .flow = &flow,
                 .workload = workload,
                 .stats = result->parts & PART_STATS ? &result->stats : NULL};
    MmuConfig hardware;
    Figures support;
    Figures tlb_policies;
    if (!flow_read(settings, depth, &flow, error)) {
        return false;
    }
    flow.price_is_optional = true;
    if (!machine_config_hardware(design, &hardware, error) ||
        !price_support(&part, &hardware, &support, error) ||
        !price_tlb_policies(&part, &hardware, &tlb_policies, error) ||
        !mmu_delay_report(&part, &hardware, &support, result, error)) {
        return false;
    }
    flow_report(&flow, &support, result);
    result->parts |= PART_TLB_PRICES;
    result->tlb_prices = figures_to_prices(&tlb_policies, flow.library->liberty->nand->area);
    return total_energy_report(&flow, design, workload, result, error);
}
