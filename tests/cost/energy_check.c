/* Sets the energy of some units on a trace beside OpenSTA's power report, and fails if a ratio
 * leaves its range. Switching and leakage should agree. The rest differs, since Power.cc in OpenSTA
 * 2.0.17 charges both a rise and a fall for each change, weights a cell's inputs by chances that
 * can add up to more than 1, and leaves out the nets that a port drives, such as the clock.
 *
 * OpenSTA 2.0 overwrites the activity of any pin inside a block with its own estimate. So it is
 * asked for each cell's power with all pins still, and with all changing once a clock, and the
 * difference is scaled by how often that cell's output really changed. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sim/cli/command.h"
#include "sim/commands/shared.h"
#include "sim/cost/netlist/energy.h"
#include "sim/cost/pricing/unit_cost.h"
#include "sim/cost/tools/timing.h"
#include "sim/system/files.h"
#include "sim/trace/trace.h"
#include "tests/support/testing.h"

#define PERIOD_NS 10.0

static const char report_cells[] =
    "set_power_activity -global -activity 0 -duty 0.5\n"
    "foreach cell [get_cells *] {set still($cell) [sta::instance_power $cell [sta::cmd_corner]]}\n"
    "set_power_activity -global -activity 1 -duty 0.5\n"
    "foreach cell [get_cells *] {\n"
    "  puts \"cell [get_name $cell] $still($cell) [sta::instance_power $cell [sta::cmd_corner]]\"\n"
    "}";

typedef enum { INTERNAL, SWITCHING, LEAKAGE, TOTAL, POWER_PARTS } PowerPart;

/* Energy over all the meter's clocks, and leakage in nW. */
static Energy add_up_report(char *report, const Meter *meter, double *leakage) {
    const double pj_per_watt = PERIOD_NS * 1000;
    Energy energy = {0};
    for (char *at = report; (at = strstr(at, "cell g")) != NULL;) {
        const Gate *gate = &meter->bench.netlist->gates[strtoul(at + strlen("cell g"), &at, 10)];
        double watts[2 * POWER_PARTS];
        for (int i = 0; i < 2 * POWER_PARTS; i++) {
            watts[i] = strtod(at, &at);
        }
        const double *still = watts;
        const double *busy = watts + POWER_PARTS;
        double changes = (double)meter->bench.toggles[gate->outputs[0]];
        energy.clock_internal += still[INTERNAL] * pj_per_watt * (double)meter->clocks;
        energy.internal += (busy[INTERNAL] - still[INTERNAL]) * pj_per_watt * changes;
        energy.switching += busy[SWITCHING] * pj_per_watt * changes;
        *leakage += still[LEAKAGE] * 1e9;
    }
    return energy;
}

static bool compare(const char *what, double ours, double theirs, double least, double most) {
    bool agrees = theirs / ours >= least && theirs / ours <= most;
    printf("  %-36s %10.3f %10.3f %8.3f%s\n", what, ours, theirs, theirs / ours,
           agrees ? "" : "  UNEXPECTED");
    return agrees;
}

static bool print_comparison(const LoneUnit *unit, const Facts *mapped, const Meter *meter,
                             char *report) {
    double leakage = 0;
    Energy theirs = add_up_report(report, meter, &leakage);
    Energy ours = energy_of(meter->bench.netlist, unit->flow->library->liberty,
                            meter->bench.toggles, meter->clocks);
    double refs = (double)unit->workload->references;
    bool agrees =
        compare("switching, pJ/ref", ours.switching / refs, theirs.switching / refs, 0.97, 1.03);
    /* OpenSTA charges the energy of a rise and that of a fall for each change. */
    agrees &= compare("inside flops, clock edges, pJ/ref", ours.clock_internal / refs,
                      theirs.clock_internal / refs, 1.94, 2.06);
    agrees &=
        compare("inside cells, data, pJ/ref", ours.internal / refs, theirs.internal / refs, 1.8, 3);
    agrees &= compare("leakage, nW", mapped->leakage_nw, leakage, 0.99, 1.01);
    printf("  %-36s %10.3f %10s\n", "clock and input nets, pJ/ref",
           (ours.clock_load + ours.inputs) / refs, "-");
    printf("  %-36s %10.3f %10.3f %8.3f\n", "total, pJ/ref", energy_total(ours) / refs,
           energy_total(theirs) / refs, energy_total(theirs) / energy_total(ours));
    return agrees;
}

static bool check_unit(const char *name, uint32_t entries, LoneUnit unit) {
    Error error;
    Facts mapped;
    Figures figures;
    insist(unit_config_parse(name, entries, 1, 1, NULL, &unit.config, &error), &error);
    Block block = block_of_unit(&unit.config);
    insist(synthesize(unit.flow, &block, &mapped, &error), &error);
    Netlist *netlist = synthesized_netlist(unit.flow, &mapped, &error);
    insist(netlist != NULL, &error);
    Meter *meter = meter_create(netlist, block.state_bits);
    insist(unit_drive(&unit, meter, &figures, NULL, &error) && meter_finish(meter, &error), &error);

    const char *scratch = directory_make_scratch(&error);
    insist(scratch != NULL, &error);
    char *report = opensta_run(unit.flow, netlist, PERIOD_NS, report_cells, scratch, &error);
    directory_remove(scratch);
    insist(report != NULL, &error);
    printf("%-22s %3u entries     %10s %10s %8s\n", name, entries, "mmusim", "OpenSTA", "ratio");
    bool agrees = print_comparison(&unit, &mapped, meter, report);
    free(report);
    meter_destroy(meter);
    netlist_destroy(netlist);
    return agrees;
}

int main(int count, const char **words) {
    (void)count;
    Error error;
    const Command command = {.name = "energy_check",
                             .operands = "TRACE",
                             .groups = {&synthesis_options, &trace_options}};
    Arguments *arguments = arguments_parse(&command, words, &error);
    Flow flow;
    SweepSettings sweep;
    insist(arguments != NULL && command_sweep(arguments, &sweep, &error) &&
               flow_read(&sweep.synthesis, COST_AREA, &flow, &error),
           &error);

    Workload workload = {.request = {&sweep.reading, sweep.paths, .path_count = sweep.path_count}};
    workload_expect(&workload, NEEDS_DIRECTORY, PASSES_MANY);
    insist(workload_prepare(&workload, &error), &error);
    flow.energy_references = workload.references;

    LoneUnit unit = {.flow = &flow, .workload = &workload};
    bool agrees = check_unit("lru-matrix", 16, unit);
    agrees &= check_unit("lru-counter:bits=16", 16, unit);
    agrees &= check_unit("plru", 16, unit);
    workload_release(&workload);
    arguments_destroy(arguments);
    return agrees ? EXIT_SUCCESS : EXIT_FAILURE;
}
