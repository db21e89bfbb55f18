#include "sim/cost/pricing/block_cost.h"

#include <inttypes.h>
#include <math.h>

#include "sim/cost/netlist/energy.h"
#include "sim/cost/pricing/sram_cost.h"
#include "sim/cost/tools/fpga.h"
#include "sim/cost/tools/timing.h"
#include "sim/output/notes.h"

static bool knows_energy(const Liberty *liberty, const Netlist *netlist) {
    if (isnan(liberty->voltage)) {
        note("the library has no nom_voltage, so energy is unknown");
        return false;
    }
    for (const Gate *gate = netlist->gates; gate != netlist->gates + netlist->gate_count; gate++) {
        bool known = gate->cell->has_energy || gate->cell->input_count == 0;
        for (unsigned i = 0; i < gate->cell->input_count; i++) {
            known &= !isnan(gate->cell->inputs[i].capacitance);
        }
        if (!known) {
            note("the cell %s has no power tables or no capacitance, so energy is unknown",
                 gate->cell->name);
            return false;
        }
    }
    return true;
}

static bool measure_energy(const Flow *flow, const Block *block, const Facts *mapped,
                           const Stimulus *stimulus, Figures *figures, Error *error) {
    const Liberty *liberty = flow->library->liberty;
    Netlist *netlist = synthesized_netlist(flow, mapped, error);
    if (netlist == NULL) {
        return false;
    }
    if (!knows_energy(liberty, netlist)) {
        netlist_destroy(netlist);
        return true;
    }
    Meter *meter = meter_create(netlist, block->state_bits);
    if (block->state_bits > 0 && meter->sampler == NULL) {
        note("synthesis hid a flop of %s, so its energy is from the start of the trace, not from a "
             "sample of all of it",
             block->module);
    }
    bool measured =
        stimulus->drive(stimulus->context, meter, figures, error) && meter_finish(meter, error);
    if (measured && meter->clocks > 0) {
        Energy energy = energy_of(netlist, liberty, meter->bench.toggles, meter->clocks);
        figures->values[FIGURE_ENERGY] = energy_total(energy) / (double)meter->clocks;
        figures->values[FIGURE_CLOCK_ENERGY] = energy_of_clock(energy) / (double)meter->clocks;
        const BlockMemory *ways = &block->memories[MEMORY_TLB]; /* the model does not count these */
        if (ways->count > 0) {
            figures->sram_accesses[MEMORY_TLB] =
                (double)memories_accesses(meter->memories, ways->instance) / (double)meter->clocks;
        }
    }
    if (!measured && error->status == STATUS_MISMATCH && block->user_unit != NULL) {
        error_prefix(error, "the unit must reset every flop, hold still when nothing is asked of "
                            "it, and let a tick act after a touch on the same clock");
    }
    meter_destroy(meter);
    netlist_destroy(netlist);
    return measured;
}

/* An SRAM's data arrives an access time after the clock. */
static bool measure_delay(const Flow *flow, const Block *block, const Facts *mapped,
                          const SramCost *srams, double *ns, Error *error) {
    Arrival arrivals[MEMORY_KINDS + 1] = {0};
    Arrival *next = arrivals;
    for (MemoryKind kind = 0; kind < MEMORY_KINDS; kind++) {
        if (isnan(srams[kind].macros.access_ns)) {
            return true;
        }
        if (srams[kind].bits > 0) {
            *next++ = (Arrival){block->memories[kind].instance, srams[kind].macros.access_ns};
        }
    }
    return synthesized_delay(flow, mapped, arrivals, ns, error);
}

bool block_figures(const Flow *flow, const Block *block, const Stimulus *stimulus, bool route,
                   Figures *figures, Error *error) {
    *figures = figures_unknown();
    if (block->state_bits > MAX_SYNTHESIS_LIMIT) {
        return FAIL(error, STATUS_INPUT,
                    "pricing it needs a synthesis of %" PRIu64
                    " bits of state, and the limit is %d",
                    block->state_bits, MAX_SYNTHESIS_LIMIT);
    }
    double *values = figures->values;
    Facts mapped;
    bool synthesized = synthesize(flow, block, &mapped, error);
    if (!synthesized && block->user_unit != NULL && flow->price_is_optional &&
        error->status == STATUS_INPUT) {
        note("user has no price: %s", error->message);
        return true;
    }
    if (flow->fpga && block_has_memory(block)) {
        note("LUTs leave out the SRAM, and without it there is no fmax");
        route = false;
    }
    SramCost srams[MEMORY_KINDS];
    bool measured =
        synthesized &&
        sram_cost(flow, &block->memories[MEMORY_TRACKER], &srams[MEMORY_TRACKER], error) &&
        sram_cost(flow, &block->memories[MEMORY_TLB], &srams[MEMORY_TLB], error) &&
        (!flow->delay ||
         measure_delay(flow, block, &mapped, srams, &values[FIGURE_DELAY], error)) &&
        (!flow->fpga ||
         fpga_measure(block, &values[FIGURE_LUTS], route ? &values[FIGURE_FMAX] : NULL, error)) &&
        (stimulus == NULL || measure_energy(flow, block, &mapped, stimulus, figures, error));
    values[FIGURE_FLOPS] = mapped.flops;
    values[FIGURE_AREA] = mapped.area_um2;
    values[FIGURE_AREA_NOISE] = mapped.area_um2 * synthesis_noise(flow, &mapped);
    values[FIGURE_LEAKAGE] = mapped.leakage_nw;
    if (measured && isnan(values[FIGURE_AREA])) {
        note("the library gives no area for the cell %s, so area is unknown", mapped.without_area);
    }
    if (measured && isnan(values[FIGURE_LEAKAGE])) {
        note("the library gives no leakage for the cell %s, or no leakage_power_unit, so leakage "
             "is unknown",
             mapped.without_leakage);
    }
    figures_without_sram(figures);
    for (MemoryKind kind = 0; measured && kind < MEMORY_KINDS; kind++) {
        sram_add(flow, &srams[kind], figures->sram_accesses[kind], figures);
    }
    figures->too_large_for_fpga = flow->fpga && route && isnan(values[FIGURE_FMAX]);
    return measured;
}
