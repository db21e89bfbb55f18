#include "sim/study/what_if.h"
#include "model/base/text.h"

const LatencyKind latency_kinds[LATENCY_COUNT] = {
    [LATENCY_DISK] = {SETTING_disk_latency, "the backing store"},
    [LATENCY_TRAP] = {SETTING_trap_latency, "a trap"},
    [LATENCY_SCAN] = {SETTING_scan_latency, "software's look at a frame"},
    [LATENCY_MEMORY] = {SETTING_memory_latency, "memory"},
    [LATENCY_FENCE] = {SETTING_fence_latency, "a fence"},
    [LATENCY_REGISTER] = {SETTING_register_latency, "a register of the MMU"},
};

const char *backing_name(Backing backing) {
    return text_intern(field_format(&design_settings[SETTING_backing], (FieldValue){backing}).text);
}

double row_cycles_of(const Result *row, size_t cause) {
    return fmax(count_to_real(row->stats.counters.cycles[cause]), 0);
}

static double own_latency(const Result *row, Latency latency) {
    return count_to_real(
        field_get(&design_settings[latency_kinds[latency].setting], &row->design).count);
}

double what_if_latency(const Result *row, Latency latency, WhatIf what_if) {
    enum { MHZ_OF_OLDER_ROWS = 1000 };
    double own = own_latency(row, latency);
    if (latency != what_if.latency || isnan(own)) {
        return own;
    }
    uint64_t mhz = row->design.core_mhz != UNKNOWN_COUNT ? row->design.core_mhz : MHZ_OF_OLDER_ROWS;
    return what_if.backing < BACKING_COUNT ? (double)backing_cycles(what_if.backing, mhz)
                                           : own * what_if.factor;
}

double what_if_disk_cycles(const Result *row, WhatIf what_if) {
    double own = own_latency(row, LATENCY_DISK);
    double cycles = row_cycles_of(row, CYCLES_DISK);
    return own > 0 ? cycles * (what_if_latency(row, LATENCY_DISK, what_if) / own) : cycles;
}

/* A list's accesses run beside the MMU's work, so faster memory saves no more than the MMU waited
 * for them. One that drops touches is busy at any speed, and only those waits change. */
static double memory_waits(const Result *row, double slower_by) {
    const MachineStats *stats = &row->stats;
    double all = count_to_real(stats->memory_accesses);
    double uncached = count_to_real(stats->uncached_accesses);
    double share = isnan(uncached) || all == 0 ? 1 : uncached / all;
    double links = fmax(count_to_real(stats->link_reads) + count_to_real(stats->link_writes), 0);
    double waited =
        row_cycles_of(row, CYCLES_TOUCH_STALL) + row_cycles_of(row, CYCLES_FRAME_VICTIM);
    double most = count_to_real(stats->touch_drops) > 0
                      ? waited / (own_latency(row, LATENCY_MEMORY) + 1)
                  : slower_by < 0 ? waited / -slower_by
                                  : INFINITY;
    return share * (all - links) + fmin(share * links, most);
}

/* How often it was paid. */
static double times_paid(const Result *row, Latency latency, double slower_by) {
    const MachineStats *stats = &row->stats;
    switch (latency) {
    case LATENCY_TRAP:
        return count_to_real(stats->traps);
    case LATENCY_SCAN:
        return count_to_real(stats->scans);
    case LATENCY_MEMORY:
        return memory_waits(row, slower_by);
    case LATENCY_FENCE:
        return count_to_real(stats->fences);
    case LATENCY_REGISTER:
        return row_cycles_of(row, CYCLES_REGISTER) / own_latency(row, latency);
    default:
        return 0;
    }
}

double what_if_time(const Result *row, WhatIf what_if) {
    Latency latency = what_if.latency;
    double slower_by = what_if_latency(row, latency, what_if) - own_latency(row, latency);
    double change = times_paid(row, latency, slower_by) * slower_by;
    double core = count_to_real(row->stats.cycles) - row_cycles_of(row, CYCLES_DISK) +
                  (isnan(change) ? 0 : change);
    return core * fmax(row->clock_stretch, 1) + what_if_disk_cycles(row, what_if);
}

bool what_if_is_exact(const Result *row, WhatIf what_if) {
    const MachineStats *stats = &row->stats;
    switch (what_if.latency) {
    case LATENCY_DISK:
        return stats->disk_cycles == stats->disk_waits * row->design.disk_latency &&
               stats->disk_waits == stats->hard_faults + stats->prepaged + stats->writebacks;
    case LATENCY_MEMORY:
        return !(count_to_real(stats->link_writes) > 0);
    case LATENCY_REGISTER:
        return row_cycles_of(row, CYCLES_FRAME_VICTIM) == 0;
    default:
        return true;
    }
}
