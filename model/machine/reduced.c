#include "model/machine/reduced.h"

#include <math.h>

#include "model/mmu/tracker.h"

/* Whether each of its sets has room for all that an interval can bring to it. */
static bool holds_interval(Geometry tlb, Reduction reduction) {
    uint32_t sets = tlb.entries / tlb.ways;
    uint32_t reduced_sets = reduction.entries / reduction.ways;
    return sets >= reduced_sets ? tlb.ways >= reduction.ways : tlb.entries >= reduction.entries;
}

/* The second level sees only the first's misses, and an array for huge pages no small one. */
static bool is_shown_hits(const Machine *machine, UnitId id) {
    return machine->config.tlbs[id].shape.entries > 0 && id != UNIT_L2TLB &&
           (unit_on_pins(id) == id || machine->config.page_size > 4096);
}

static bool has_exact_tlbs(const Machine *machine) {
    bool exact = true;
    for (UnitId id = UNIT_ITLB; id < UNIT_COUNT; id++) {
        const TlbConfig *tlb = &machine->riscv->mmu.tlbs[id];
        exact &=
            !is_shown_hits(machine, id) ||
            (holds_interval(machine->config.tlbs[id].shape, machine->inputs.directory->reduction) &&
             (tlb->ways == 1 || tlb->optimal || tlb->unit.kind->exact_lru));
    }
    return exact;
}

/* Whether what the policy learns depends on what the TLBs hold. */
static bool sees_tlbs(const Machine *machine) {
    return (machine->riscv->uses_accessed && machine->config.ref_clear != REF_CLEAR_FLUSH) ||
           machine->policy.tracker.feed == FEED_MISS || machine->riscv->mmu.tlb_probe;
}

/* Between windows, whether nothing that is reported needs a hit to go through the MMU. */
static bool may_coast(const Machine *machine) {
    const UnitConfig *tracker = &machine->policy.tracker;
    bool is_timed = tracker->kind != NULL && (tracker->tick > 0 || tracker->kind->ticks_on_fetch);
    return machine->estimated.translation && machine->config.engine == ENGINE_RUN &&
           !machine->inputs.plain && machine->inputs.top_pages == 0 && !sees_tlbs(machine) &&
           !tracker_stamps_in_tlb(&machine->riscv->mmu) && !is_timed &&
           !machine->riscv->mmu.tlbs[UNIT_DTLB].optimal;
}

static bool choose_estimates(Machine *machine, Error *error) {
    HitEffect effect = tracker_hit_effect(&machine->riscv->mmu);
    machine->estimated = (Estimated){
        .translation = design_has_caches(&machine->config) || !has_exact_tlbs(machine),
        .list = effect != HIT_TOUCHES && effect != HIT_STAMPS && effect != HIT_LOGS,
        .log = effect == HIT_LOGS && !has_exact_tlbs(machine),
    };
    machine->may_coast = may_coast(machine);
    return machine->inputs.top_pages == 0 || has_exact_tlbs(machine) ||
           FAIL(error, STATUS_INPUT,
                "--top-pages needs each miss, and the trace is reduced too far for this TLB; "
                "`faults` has no TLB");
}

bool reduced_prepare(Machine *machine, Error *error) {
    const Reduction reduction = machine->inputs.directory->reduction;
    const Pager *pager = &machine->pager;
    if (reduction.entries == 0) {
        return true;
    }
    if (machine->config.load_control > 0) {
        return FAIL(error, STATUS_INPUT,
                    "--load-control needs every reference, and the trace is reduced");
    }
    if (machine->policy.tracker.every > 0) {
        return FAIL(error, STATUS_INPUT,
                    "every=N counts every reference, and the trace is reduced; leave it out, to "
                    "log TLB misses");
    }
    for (uint32_t i = 0; i < pager->partition_count; i++) {
        if (pager->partitions[i].free_slots.limit < reduction.entries) {
            return FAIL(error, STATUS_INPUT,
                        "the trace is reduced for %u frames or more, and the policy would have %u",
                        reduction.entries, pager->partitions[i].free_slots.limit);
        }
    }
    return machine->riscv == NULL || choose_estimates(machine, error);
}

void reduced_charge_hits(Machine *machine, uint64_t hits) {
    Counters *counters = &machine->pager.counters;
    if (machine->riscv == NULL) {
        return;
    }
    port_pass_hits(machine->riscv->port, hits);
    counters->cycles[CYCLES_LOOKUP] += hits;
    counters->sram_writes += tracker_stamps_in_sram(&machine->riscv->mmu) ? hits : 0;
    if (tracker_hit_effect(&machine->riscv->mmu) == HIT_STAMPS &&
        machine->policy.tracker.store == STORE_MEMORY) {
        counters->stamp_writes += hits;
        counters->cycles[CYCLES_STAMP] += hits * (1 + machine->config.memory_latency);
    }
}

static bool would_overflow(const UnitConfig *unit, uint64_t references) {
    return unit->kind != NULL && (unit->kind->exact_lru || unit->kind->ticks_on_fetch) &&
           unit->bits > 0 && unit->bits < 64 && (references + 1) >> unit->bits > 0;
}

static bool misses_overflows(const Machine *machine) {
    const UnitConfig *tracker = &machine->policy.tracker;
    bool is_charged = tracker->kind != NULL && tracker->overflow == OVERFLOW_RENORM &&
                      !tracker->kind->ticks_on_fetch;
    bool misses = !is_charged && would_overflow(tracker, machine->pager.time);
    for (UnitId id = UNIT_ITLB; machine->riscv != NULL && id < UNIT_COUNT; id++) {
        misses |= would_overflow(&machine->riscv->mmu.tlbs[id].unit, machine->pager.time);
    }
    return misses;
}

static void forget_overflow_costs(MachineStats *stats) {
    stats->renorm_traps = stats->traps = stats->scans = UNKNOWN_COUNT;
    stats->kernel_writes = stats->memory_accesses = stats->cycles = UNKNOWN_COUNT;
    stats->cycles_per_ref = stats->cycles_per_ref_no_disk = stats->memory_writes_per_ref = NAN;
    for (size_t cause = CYCLES_REGISTER; cause <= CYCLES_KERNEL_WRITE; cause++) {
        stats->counters.cycles[cause] = UNKNOWN_COUNT;
    }
}

/* Of the whole run, a process or an interval. */
static void forget_unknown(const Machine *machine, MachineStats *stats) {
    stats->cache1_misses = stats->cache2_misses = UNKNOWN_COUNT;
    stats->cache3_misses = stats->cache4_misses = UNKNOWN_COUNT;
    if (misses_overflows(machine)) {
        forget_overflow_costs(stats);
    }
}

/* Whether its victims depend on the hits between a page's first and last in an interval. */
static bool weighs_hits(const Machine *machine) {
    const PolicyKind *kind = machine->policy.kind;
    const UnitKind *unit = machine->policy.tracker.kind;
    if (machine->pager.hardware->has_log) {
        return false; /* it is shown only TLB misses */
    }
    return kind->by_count != BY_NO_COUNT || kind->varies_frames ||
           (kind->hit != NULL && !kind->exact_lru && kind->support != SUPPORT_FUTURE) ||
           (unit != NULL && unit->ticks_on_fetch);
}

static void doubt_if(MachineStats *stats, bool applies, const char *sentence) {
    stats->needs_dropped_hits |= applies;
    notes_add_if(&stats->notes, applies, sentence);
}

static void label_estimates(const Machine *machine, MachineStats *stats) {
    const Estimated which = machine->estimated;
    Notes *notes = &stats->notes;
    notes_add_if(notes, true, "toggles and energy are estimated from the trace's whole windows");
    notes_add_if(notes, which.translation,
                 "TLB misses, walks and their cycles are estimated from those windows; "
                 "estimate_error says how well");
    notes_add_if(notes, which.list || which.log,
                 "the tracker's work is estimated from those windows");
    notes_add_if(
        notes, design_has_caches(&machine->config),
        "the program's cache misses are unknown, since a window is too short to fill a cache");
    doubt_if(stats,
             machine->policy.tracker.full == FULL_DROP ||
                 (sees_tlbs(machine) && !has_exact_tlbs(machine)),
             "the policy's victims depend on what the TLB holds or on lost touches, and between "
             "windows those are not the full trace's");
    if ((which.translation || which.list) && stats->cycles != UNKNOWN_COUNT) {
        stats->estimate_error = sqrt(machine->windows.variance) / (double)stats->cycles;
    }
}

void reduced_qualify(const Machine *machine, MachineStats *stats) {
    const Reduction reduction = machine->inputs.directory->reduction;
    if (reduction.entries == 0) {
        return;
    }
    doubt_if(stats, machine->pager.counters.promotions > 0,
             "the trace was reduced for 4K pages, so with huge pages no figure is exact");
    notes_add_if(&stats->notes, true,
                 "the trace is reduced: LRU and OPT are exact, and other policies approximate");
    doubt_if(stats, machine->pager.hardware->has_log,
             "a log of misses may evict a page in use, and the dropped hits hide some of the "
             "faults and entries that follow");
    doubt_if(stats, weighs_hits(machine),
             "the policy counts or times hits, and saw only those that the reduced trace kept, "
             "so its faults may be far from the full trace's");
    doubt_if(stats, reduction_hides_tick(reduction, machine->policy.tick),
             "the tick is shorter than two intervals of the reduced trace, so pages in use may "
             "have seemed idle; give the policy a longer tick=N");
    doubt_if(
        stats, machine->pager.locked + reduction.entries > machine->policy.slots,
        "locked pages left fewer frames than the trace was reduced for, so faults are too few");
    doubt_if(stats, misses_overflows(machine),
             "the dropped hits would have overflowed a counter, so its traps and cycles are "
             "unknown, and if it wraps its misses are too few; give it more bits");
    forget_unknown(machine, stats);
    if (machine->riscv != NULL) {
        label_estimates(machine, stats);
    }
    for (uint32_t i = 0; i < stats->process_count; i++) {
        forget_unknown(machine, &stats->processes[i]);
    }
    for (size_t i = 0; i < stats->interval_count; i++) {
        forget_unknown(machine, &stats->intervals[i]);
    }
}
