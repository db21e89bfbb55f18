#include "model/machine/accounting.h"

#include <math.h>

#include "model/machine/caveats.h"
#include "model/mmu/tracker.h"

static double ratio(uint64_t part, uint64_t whole) {
    return whole > 0 ? (double)part / (double)whole : NAN;
}

static uint64_t count_if(bool known, uint64_t count) {
    return known ? count : UNKNOWN_COUNT;
}

static double ratio_if(bool known, uint64_t part, uint64_t whole) {
    return known ? ratio(part, whole) : NAN;
}

static uint64_t zeroing_cycles(const MachineConfig *config) {
    enum { BYTES = 4096 };
    return (config->zero_latency * config->page_size + BYTES - 1) / BYTES;
}

/* Adds the kernel's and the disk's work that is not counted where it happens. */
static void charge_kernel(const MachineConfig *config, const FramePolicy *policy,
                          MachineStats *stats) {
    Counters *counted = &stats->counters;
    if (frame_policy_support(policy) == SUPPORT_TRAP) {
        counted->reference_traps = counted->references - counted->faults;
    }
    counted->scans += counted->renorm_entries;
    counted->kernel_writes += counted->renorm_table_writes;
    counted->support_writes += counted->renorm_table_writes;
    for (UnitId unit = 0; unit < UNIT_COUNT; unit++) {
        stats->renorm_traps += counted->renorm_traps[unit];
    }
    stats->traps = counted->faults + counted->ticks + counted->daemon_runs +
                   counted->reference_traps + counted->log_traps + counted->ad_traps +
                   stats->renorm_traps;
    counted->cycles[CYCLES_DISK] = counted->disk_cycles;
    counted->cycles[CYCLES_ZERO] = counted->zeroed_pages * zeroing_cycles(config);
    counted->cycles[CYCLES_COPY] = counted->copied_pages * 2 * zeroing_cycles(config);
    counted->cycles[CYCLES_TRAP] = stats->traps * config->trap_latency;
    counted->cycles[CYCLES_SCAN] = counted->scans * config->scan_latency;
    counted->cycles[CYCLES_KERNEL_WRITE] += counted->renorm_write_cycles;
}

static void derive_paging(const MachineConfig *config, MachineStats *stats) {
    stats->fault_rate = ratio(stats->faults, stats->references);
    stats->hard_faults = stats->faults - stats->soft_faults - stats->zero_faults;
    stats->swap_reads = stats->hard_faults + stats->prepaged - stats->file_reads;
    stats->swap_writes = stats->writebacks - stats->file_writes;
    stats->warm_fault_rate = ratio(stats->warm_faults, stats->warm_references);
    stats->mean_resident = ratio(stats->counters.resident_sum, stats->references);
    stats->effective_access_cycles =
        (double)config->memory_latency +
        ratio(stats->faults * config->trap_latency + stats->disk_cycles +
                  stats->counters.cycles[CYCLES_ZERO] + stats->counters.cycles[CYCLES_COPY],
              stats->references);
}

static void derive_translation(const MachineConfig *config, MachineStats *stats) {
    stats->tlb_misses = stats->counters.misses[UNIT_ITLB] + stats->counters.misses[UNIT_DTLB];
    stats->itlb_misses =
        count_if(config->tlbs[UNIT_ITLB].shape.entries > 0, stats->counters.misses[UNIT_ITLB]);
    stats->dtlb_misses =
        count_if(config->tlbs[UNIT_ITLB].shape.entries > 0, stats->counters.misses[UNIT_DTLB]);
    stats->l2tlb_misses =
        count_if(config->tlbs[UNIT_L2TLB].shape.entries > 0, stats->counters.misses[UNIT_L2TLB]);
    stats->tlb_mpki = 1000 * ratio(stats->tlb_misses, stats->instructions);
    stats->l2tlb_mpki = 1000 * ratio_if(stats->l2tlb_misses != UNKNOWN_COUNT, stats->l2tlb_misses,
                                        stats->instructions);
    stats->instructions = count_if(stats->instructions > 0, stats->instructions);
    stats->cycles_per_walk =
        ratio(stats->counters.cycles[CYCLES_PTE_READ] + stats->counters.cycles[CYCLES_PTE_WRITE],
              stats->walks);
    stats->memory_accesses = stats->pte_reads + stats->pte_writes + stats->stamp_writes +
                             stats->link_reads + stats->link_writes + stats->kernel_writes;
    stats->cycles = counters_cycles(&stats->counters);
    stats->cycles_per_ref = ratio(stats->cycles, stats->references);
    stats->cycles_per_ref_no_disk = ratio(stats->cycles - stats->disk_cycles, stats->references);
}

static void derive_caches(const MachineConfig *config, MachineStats *stats) {
    CacheConfig caches;
    cache_config_parse(config->cache, &caches, &(Error){0}); /* the design has been checked */
    uint64_t *misses[MAX_CACHE_LEVELS] = {&stats->cache1_misses, &stats->cache2_misses,
                                          &stats->cache3_misses, &stats->cache4_misses};
    for (unsigned level = 0; level < MAX_CACHE_LEVELS; level++) {
        *misses[level] = count_if(level < caches.count, stats->counters.cache_misses[level]);
    }
    stats->uncached_accesses = count_if(caches.count > 0, stats->uncached_accesses);
}

/* Of any part of a run, with all that follows from its counters and the design. */
static MachineStats derive(const MachineConfig *config, const FramePolicy *policy,
                           const Counters *counters) {
    bool users_own = machine_config_is_user(config, &policy->tracker);
    MachineStats stats = {
        .counters = *counters,
        .support = users_own ? "user" : support_name(frame_policy_support(policy)),
        .tick = count_if(policy->tick > 0, policy->tick),
        .pool_frames = policy->pool_frames,
        .memory_bytes = config->frames * config->page_size,
        .estimate_error = NAN,
    };
    charge_kernel(config, policy, &stats);
#define COUNTER(name, engines, rows, help) stats.name = stats.counters.name;
#include "model/design/counters.def"
    derive_paging(config, &stats);
    derive_translation(config, &stats);
    derive_caches(config, &stats);
    return stats;
}

/* OPT has no price, and the flops and toggles of a user's unit cannot be seen. What software
 * does to its own lists is part of a trap or a scan, and adds no toggles or writes. State is the
 * bits in use, though in memory each stamp or link takes a word. */
static void price_frame_support(const Machine *machine, MachineStats *stats) {
    const Counters *counted = &stats->counters;
    const MmuConfig *mmu = &machine->riscv->mmu;
    bool known = machine->policy.kind->support != SUPPORT_FUTURE;
    bool seen = known && !machine_config_is_user(&machine->config, &mmu->tracker);
    uint64_t flops = mmu_state_bits(mmu, UNIT_TRACKER);
    uint64_t in_sram = tracker_sram_words(mmu) * tracker_sram_width(mmu);
    uint64_t in_memory = frame_policy_memory_bits(
        &machine->config, &machine->policy, machine->inputs.directory, machine->inputs.profile);
    uint64_t toggles = counted->toggles[UNIT_TRACKER] + counted->stamp_toggles +
                       (machine->riscv->uses_accessed ? counted->accessed_toggles : 0);
    uint64_t writes = counted->accessed_writes + counted->stamp_writes + counted->link_writes +
                      counted->support_writes;
    stats->state_bits = count_if(seen, flops + in_sram + in_memory);
    stats->state_bits_on_chip = count_if(seen, flops);
    stats->state_bits_in_sram = count_if(seen, in_sram);
    stats->state_bits_in_memory = count_if(seen, in_memory);
    stats->toggles_per_ref = ratio_if(seen, toggles, stats->references);
    stats->memory_writes_per_ref = ratio_if(known, writes, stats->references);
    stats->victim_cycles = count_if(known, counted->victim_cycles);
    stats->cycles_per_victim = ratio_if(known, counted->victim_cycles, counted->victims);
}

static void price_tlb_support(const Machine *machine, MachineStats *stats) {
    const Counters *counted = &stats->counters;
    const MmuConfig *mmu = &machine->riscv->mmu;
    bool known = !mmu->tlbs[UNIT_DTLB].optimal;
    bool seen = known;
    uint64_t flops = 0;
    uint64_t toggles = 0;
    for (UnitId unit = UNIT_ITLB; seen && unit < UNIT_COUNT; unit++) {
        seen = !machine_config_is_user(&machine->config, &mmu->tlbs[unit].unit);
        flops += mmu_state_bits(mmu, unit);
        toggles += counted->toggles[unit];
    }
    uint64_t cycles = counted->cycles[CYCLES_TLB_VICTIM];
    stats->tlb_state_bits = count_if(seen, flops);
    stats->tlb_toggles_per_ref = ratio_if(seen, toggles, stats->references);
    stats->tlb_victim_cycles = count_if(known, cycles);
    stats->tlb_cycles_per_victim = ratio_if(known, cycles, counted->tlb_evictions);
}

static MachineStats process_stats(const Machine *machine, uint32_t process) {
    const Pager *pager = &machine->pager;
    Counters counters = pager->processes[process].counters;
    counters.resident_sum = (uint64_t)pager->processes[process].residence.sum;
    MachineStats stats = derive(&machine->config, &machine->policy, &counters);
    stats.process = machine->inputs.directory->process_labels[process];
    stats.allocated_frames = machine->config.scope == SCOPE_LOCAL
                                 ? pager->partitions[process].free_slots.limit
                                 : UNKNOWN_COUNT;
    return stats;
}

/* What a trace states of its instructions holds only for all of it. 0: unknown. */
static uint64_t instructions_in(const Machine *machine, const Counters *counters) {
    const PageDirectory *directory = machine->inputs.directory;
    uint64_t fetched = directory->reduction.entries == 0 ? counters->instructions : 0;
    uint64_t stated = directory->stated_instructions;
    bool is_whole = counters->references == machine->pager.time && stated != UINT64_MAX;
    return stated == 0 || is_whole ? fetched + stated : 0;
}

/* Of the whole run, or of an interval. */
static MachineStats stats_of(const Machine *machine, const Counters *counters) {
    Counters counted = *counters;
    counted.instructions = instructions_in(machine, counters);
    MachineStats stats = derive(&machine->config, &machine->policy, &counted);
    stats.space_time = NAN;
    stats.lru_victims = count_if(machine->inputs.judge_victims, stats.lru_victims);
    if (machine->riscv != NULL) {
        price_frame_support(machine, &stats);
        price_tlb_support(machine, &stats);
    }
    return stats;
}

/* The last interval may be short. If it would be empty, the one before takes any closing event. */
static void add_intervals(Machine *machine, const Counters *totals, MachineStats *stats) {
    Watch *watch = &machine->watch;
    watch->reading_count -= totals->references % machine->inputs.interval == 0;
    watch_end_interval(watch, totals);
    stats->interval_count = watch->reading_count;
    stats->intervals = NEW_ARRAY(MachineStats, stats->interval_count);
    for (size_t i = 0; i < stats->interval_count; i++) {
        Counters counted = watch_interval(watch, i);
        stats->intervals[i] = stats_of(machine, &counted);
    }
}

MachineStats accounting_close(Machine *machine) {
    Counters counters = driver_totals(machine);
    MachineStats stats = stats_of(machine, &counters);
    stats.huge_pages = machine->pager.huge_pages;
    stats.space_time = (double)machine->pager.space_time.sum;
    if (machine->inputs.interval > 0) {
        add_intervals(machine, &counters, &stats);
    }
    watch_rank_pages(&machine->watch, machine->inputs.top_pages, &stats);
    stats.process_count = machine->inputs.directory->process_count;
    stats.processes = NEW_ARRAY(MachineStats, stats.process_count);
    for (uint32_t i = 0; i < stats.process_count; i++) {
        stats.processes[i] = process_stats(machine, i);
    }
    caveats_of_run(machine, &stats);
    return stats;
}

MachineStats machine_stats_from_curve(const MachineConfig *config, const LruCurve *curve) {
    LruPoint point = lru_curve_at(curve, config->frames);
    uint64_t transfers = point.faults + point.writebacks;
    const Counters counters = {
        .references = curve->references,
        .faults = point.faults,
        .cold_faults = curve->cold_faults,
        .evictions = point.evictions,
        .writebacks = point.writebacks,
        .warm_references = point.warm_references,
        .warm_faults = point.evictions,
        .disk_waits = transfers,
        .resident_sum = (uint64_t)point.resident_sum,
        .lru_victims = UNKNOWN_COUNT,
        .disk_cycles = transfers * config->disk_latency,
    };
    FramePolicy policy;
    frame_policy_resolve(config, &policy, &(Error){0}); /* the design has been checked */
    MachineStats stats = derive(config, &policy, &counters);

    /* During a fault that evicts, memory is full; the others filled its last frames one by one. */
    __uint128_t full = config->frames < curve->pages ? config->frames : curve->pages;
    __uint128_t fills = point.faults - point.evictions;
    __uint128_t held_in_waits = full * transfers - (fills * fills - fills) / 2;
    stats.space_time = (double)(point.resident_sum + held_in_waits * config->disk_latency);
    caveats_of_counts(config, &stats);
    return stats;
}
