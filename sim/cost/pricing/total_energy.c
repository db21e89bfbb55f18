#include "sim/cost/pricing/total_energy.h"

#include <math.h>

#include "model/machine/machine.h"
#include "sim/output/notes.h"

/* Published figures for 40 to 45 nm, and a gate's energy there: an input of Nangate45's NAND2_X1
 * at 0.9 V. The core's is Rocket's 0.034 mW/MHz in TSMC 40GPLUS, from its README. The memories' are
 * a 1 MB cache and the least for DRAM, as widely quoted from Horowitz, ISSCC 2014. With no caches,
 * memory answers in a few cycles, and so is taken to be on the chip. */
#define GATE_PJ (0.00163 * 0.9 * 0.9)
#define CORE_CYCLE_PJ 34.0
#define ON_CHIP_MEMORY_PJ 100.0
#define DRAM_PJ 1300.0

static double share(double part, double whole) {
    return whole == 0 ? 0 : part / whole;
}

static double cycles_of(const MachineStats *stats, CycleCause cause) {
    return count_to_real(stats->counters.cycles[cause]);
}

/* Every design pays for a fault's trap, its writes and the fence of its eviction. */
static double software_cycles(const MachineConfig *design, const MachineStats *stats) {
    double traps = count_to_real(stats->traps) - count_to_real(stats->faults);
    double fences = count_to_real(stats->fences);
    return traps * (double)design->trap_latency + cycles_of(stats, CYCLES_SCAN) +
           cycles_of(stats, CYCLES_REGISTER) + cycles_of(stats, CYCLES_FRAME_VICTIM) +
           cycles_of(stats, CYCLES_FENCE) *
               share(fmax(0, fences - count_to_real(stats->evictions)), fences) +
           cycles_of(stats, CYCLES_KERNEL_WRITE) *
               share(count_to_real(stats->counters.support_writes),
                     count_to_real(stats->kernel_writes));
}

/* All but the traffic of the page tables. Of that: the writes that only set or clear A, and a walk
 * of the mean length for each time that A is set. */
static double support_accesses(const MachineStats *stats) {
    double reads = count_to_real(stats->pte_reads);
    double paging = reads + count_to_real(stats->pte_writes) + count_to_real(stats->kernel_writes);
    double set = count_to_real(stats->counters.accessed_writes);
    return count_to_real(stats->memory_accesses) - paging + set +
           count_to_real(stats->counters.support_writes) +
           (set + count_to_real(stats->ad_traps)) * share(reads, count_to_real(stats->walks));
}

static double given_or_scaled(double given, double published, const Flow *flow) {
    return !isnan(given) ? given : published / GATE_PJ * gate_units(flow->library->liberty).pj;
}

static double rounded(double pj) {
    return round(pj * 1e6) / 1e6;
}

static void total_energy_set(const Flow *flow, const MachineConfig *design,
                             const MachineStats *stats, Result *result) {
    bool has_caches = stats->uncached_accesses != UNKNOWN_COUNT;
    double core = given_or_scaled(flow->core_energy, CORE_CYCLE_PJ, flow);
    double memory =
        given_or_scaled(flow->memory_energy, has_caches ? DRAM_PJ : ON_CHIP_MEMORY_PJ, flow);
    double missed = has_caches ? share(count_to_real(stats->uncached_accesses),
                                       count_to_real(stats->memory_accesses))
                               : 1;
    double references = count_to_real(stats->references);
    double software = software_cycles(design, stats) * core / references;
    double traffic = support_accesses(stats) * (missed * memory + (1 - missed) * core) / references;
    result->core_energy = rounded(core);
    result->memory_energy = rounded(memory);
    result->software_energy_pj_per_ref = rounded(software);
    result->memory_energy_pj_per_ref = rounded(traffic);
    result->total_energy_pj_per_ref =
        rounded(result->prices.energy_pj_per_ref + software + traffic);
    if (isnan(core + memory)) {
        note("the library has no nom_voltage or no capacitance for its NAND, so the total energy "
             "needs --core-energy and --memory-energy");
    } else if (isnan(software + traffic)) {
        note("some counts of %s are unknown on this trace, and so is its total energy",
             design->policy);
    }
}

static bool feed(void *machine, const Batch *batch, Error *error) {
    return machine_feed(machine, batch, error);
}

bool total_energy_report(const Flow *flow, const MachineConfig *design, const Workload *workload,
                         Result *result, Error *error) {
    if (isnan(result->prices.energy_pj_per_ref)) {
        return true;
    }
    if (result->parts & PART_STATS) {
        total_energy_set(flow, design, &result->stats, result);
        return true;
    }
    MachineConfig run = *design;
    run.engine = ENGINE_RUN;
    MachineInputs inputs = workload_inputs(workload);
    Machine *machine = machine_create(&run, &inputs, error);
    Pass pass = {feed, machine, .looks_ahead = machine_needs(&run) == NEEDS_NEXT_USES};
    MachineStats stats;
    bool ran = machine != NULL && workload_replay(workload, &pass, error) &&
               machine_finish(machine, &stats, error);
    if (ran) {
        total_energy_set(flow, design, &stats, result);
        machine_stats_release(&stats);
    }
    machine_destroy(machine);
    return ran;
}
