#include "model/machine/caveats.h"

void caveats_of_counts(const MachineConfig *config, MachineStats *stats) {
    notes_add_if(
        &stats->notes, stats->evictions == 0,
        config->about_tlbs
            ? "no page was evicted, so the frame policy played no part"
            : "nothing was evicted, so this trace cannot tell frame policies apart; give it fewer "
              "frames");
    notes_add_if(
        &stats->notes, stats->evictions > 0 && stats->cold_faults == stats->references,
        "every reference was a page's first, so this trace cannot tell frame policies apart");
}

/* A tick can sample no more pages than there are slots, so this is a lower bound. */
static uint64_t victims_never_sampled(const Machine *machine, const MachineStats *stats) {
    uint64_t ticks = stats->ticks + (machine->config.warmup >= machine->policy.tick);
    uint64_t sampled = ticks * machine->policy.slots;
    uint64_t beyond = stats->evictions > sampled ? stats->evictions - sampled : 0;
    return beyond > machine->evictions_before_ticks ? beyond : machine->evictions_before_ticks;
}

static void note_ticks(const Machine *machine, MachineStats *stats) {
    bool ticked = machine->pager.time >= machine->policy.tick;
    notes_add_if(
        &stats->notes, !ticked,
        "no tick fired, so R was never sampled or cleared: aging and nfu are then FIFO; give "
        "the policy a shorter tick=N");
    notes_add_if(
        &stats->notes, ticked && 4 * victims_never_sampled(machine, stats) > 3 * stats->evictions,
        "ticks were so rare that over three victims in four had never met one, so R told the "
        "policy little; give it a shorter tick=N");
}

static void note_long_times(const Pager *pager, MachineStats *stats) {
    static const struct {
        const char *parameter, *sentence;
    } times[] = {
        {"window", "the window is as long as the trace, so no page ever left the working set; give "
                   "the policy a shorter window=N"},
        {"interval", "the interval is as long as the trace, so pff never gave up a page; give it a "
                     "shorter interval=N"},
        {"correlated",
         "correlated=N is as long as the trace, so all of a page's references counted as one"},
        {"lifetime", "the lifetime is as long as the trace, so mq never moved a page down"},
    };
    const Spec *spec = &pager->policy->spec;
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        const char *name = times[i].parameter;
        notes_add_if(&stats->notes, spec_takes(spec, name) && spec_count(spec, name) >= pager->time,
                     times[i].sentence);
    }
}

static void note_policy(const Machine *machine, MachineStats *stats) {
    const Pager *pager = &machine->pager;
    const FramePolicy *policy = pager->policy;
    if (policy->tick > 0) {
        note_ticks(machine, stats);
    }
    note_long_times(pager, stats);
    const char *caveat = NULL;
    for (uint32_t i = 0;
         policy->kind->caveat != NULL && caveat == NULL && i < pager->partition_count; i++) {
        caveat = policy->kind->caveat(&policy->spec, pager->partitions[i].free_slots.limit);
    }
    notes_add_if(&stats->notes, caveat != NULL, caveat);
}

/* An eviction fences the page's entry, so entries beyond the frames stay empty. */
static bool tlb_covers_memory(const MachineConfig *config) {
    return config->tlbs[UNIT_ITLB].shape.entries >= config->frames ||
           config->tlbs[UNIT_DTLB].shape.entries >= config->frames ||
           config->tlbs[UNIT_L2TLB].shape.entries >= config->frames;
}

static void note_huge_pages(const Machine *machine, MachineStats *stats) {
    bool any = machine->pager.counters.promotions > 0;
    notes_add_if(&stats->notes, stats->failed_promotions > 0,
                 "some regions stayed small, since a promotion needs 2M of aligned free frames and "
                 "evicts nothing; --memory all has room for every huge page");
    notes_add_if(
        &stats->notes, stats->promotions > 0 && machine->config.first_touch == FIRST_TOUCH_DISK,
        "each huge page was read from the disk, 4K at a time; --first-touch zero zeroes it");
    notes_add_if(
        &stats->notes,
        any && stats->evictions > 0 && machine->policy.kind->support == SUPPORT_FUTURE,
        "opt does not foresee what a split frees, so with huge pages it is no lower bound");
}

static bool l2tlb_is_too_quick(const MachineConfig *config) {
    return config->tlbs[UNIT_L2TLB].shape.entries >= 1000 && config->l2tlb_latency == 1;
}

void caveats_of_run(const Machine *machine, MachineStats *stats) {
    bool no_tlb = machine->config.engine == ENGINE_FAULTS;
    caveats_of_counts(&machine->config, stats);
    if (stats->evictions > 0 && stats->notes.count == 0) {
        note_policy(machine, stats);
    }
    note_huge_pages(machine, stats);
    notes_add_if(&stats->notes,
                 machine->config.scope == SCOPE_LOCAL && machine->pager.partition_count == 1,
                 "the trace has one process, so --scope local ran as global");
    notes_add_if(
        &stats->notes, machine->awaits_fetch,
        "the trace has no instruction fetches, so the clock of lru-instruction never advanced "
        "and it took its victims in turn; lru-counter counts every reference");
    notes_add_if(
        &stats->notes, no_tlb && machine->policy.kind->probes_tlb,
        "faults has no TLB, so vms skipped no page: it ran as FIFO with its pool; run has the "
        "TLB");
    notes_add_if(
        &stats->notes, no_tlb && machine->policy.tracker.store == STORE_TLB,
        "faults has no TLB, so store=tlb ran with every stamp up to date in memory; run has "
        "the TLB");
    notes_add_if(&stats->notes,
                 !no_tlb && machine->inputs.directory->stated_instructions > 0 &&
                     stats->instructions == UNKNOWN_COUNT,
                 "the trace counts its instructions only as a whole, so a part of it has no MPKI");
    notes_add_if(&stats->notes,
                 machine->config.walk_enters > 1 && !design_has_caches(&machine->config),
                 "there is no --cache, so --walk-enters changed nothing");
    notes_add_if(
        &stats->notes, no_tlb && machine->policy.tracker.full == FULL_DROP,
        "faults has no clocks, so full=drop lost no touch and ran as exact LRU; run has the queue");
    bool lacks_misses = no_tlb && machine->policy.tracker.feed == FEED_MISS;
    bool logs = frame_policy_support(&machine->policy) == SUPPORT_LOG;
    notes_add_if(&stats->notes, lacks_misses && logs,
                 "faults has no TLB, so in place of a log of misses the policy saw every "
                 "reference; run has the TLB, and every=N needs none");
    notes_add_if(&stats->notes, lacks_misses && !logs,
                 "faults has no TLB, so feed=miss saw every reference and ran as exact LRU; run "
                 "has the TLB");
    notes_add_if(
        &stats->notes, machine->config.idle_clean && stats->cleanings == 0,
        "--idle-clean wrote nothing: it needs a dirty page, and as many references without a "
        "fault as --disk-latency has cycles");
    notes_add_if(&stats->notes, !no_tlb && l2tlb_is_too_quick(&machine->config),
                 "no TLB of a thousand entries or more is built to answer in one clock, so these "
                 "cycles are too few; --l2tlb-latency 2 or more makes the second level an SRAM");
    notes_add_if(&stats->notes,
                 machine->config.about_tlbs && stats->evictions > 0 &&
                     tlb_covers_memory(&machine->config),
                 "a TLB is as large as memory, so page faults decide its misses, and "
                 "more entries cannot help; raise --frames or --memory to compare TLBs");
}
