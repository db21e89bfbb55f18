/* What a run reports, from the end of its warm-up: a member for each key in counters.def. */
#pragma once

#include "model/base/notes.h"
#include "model/design/config.h"
#include "model/design/counters.h"
#include "model/workload/reference.h"

/* The C type of a result key's member. */
#define KEY_TYPE_FLAG bool
#define KEY_TYPE_COUNT uint64_t
#define KEY_TYPE_ID uint64_t /* any value, even UNKNOWN_COUNT */
#define KEY_TYPE_CHOICE unsigned
#define KEY_TYPE_REAL double
#define KEY_TYPE_TEXT const char *
#define KEY_TYPE_NOTES Notes

typedef struct {
    PageId page;
    uint64_t faults, tlb_misses;
} PageStats;

typedef struct MachineStats {
#define COUNTER(name, engines, rows, help) uint64_t name;
#define FIGURE(type, name, engines, rows, help) KEY_TYPE_##type name;
#include "model/design/counters.def"
    bool needs_dropped_hits;        /* of a reduced trace, so its faults may be wrong */
    Counters counters;              /* what they were worked out from */
    struct MachineStats *processes; /* what was counted while each one ran */
    uint32_t process_count;
    struct MachineStats *intervals; /* if the inputs asked for them, like the next */
    PageStats *top_pages;
    size_t interval_count, top_page_count;
} MachineStats;

void machine_stats_release(MachineStats *stats);

/* A copy that owns nothing: no notes, processes, intervals or pages. */
MachineStats machine_stats_plain(const MachineStats *stats);
