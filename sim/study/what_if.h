/* A row's time at other latencies. No policy's decisions rest on a latency, so this is arithmetic
 * on its counters, and nothing is simulated again. */
#pragma once

#include "sim/output/result.h"

typedef enum {
    LATENCY_DISK,
    LATENCY_TRAP,
    LATENCY_SCAN,
    LATENCY_MEMORY,
    LATENCY_FENCE,
    LATENCY_REGISTER,
    LATENCY_COUNT,
} Latency;

typedef struct {
    SettingId setting;
    const char *subject; /* "a trap" */
} LatencyKind;

extern const LatencyKind latency_kinds[LATENCY_COUNT];

const char *backing_name(Backing backing); /* "nvme"; interned */

/* One latency times a factor; or a named store in place of the disk. */
typedef struct {
    Latency latency;
    double factor;
    Backing backing; /* BACKING_COUNT: none */
} WhatIf;

#define WHAT_IF_SCALED(latency, factor) ((WhatIf){latency, factor, BACKING_COUNT})
#define WHAT_IF_BACKING(backing) ((WhatIf){LATENCY_DISK, 1, backing})
#define AS_RUN WHAT_IF_SCALED(LATENCY_DISK, 1)

/* In cycles; NaN if the row does not say. */
double what_if_latency(const Result *row, Latency latency, WhatIf what_if);
static inline double what_if_refault_cycles(const Result *row, WhatIf what_if) {
    return what_if_latency(row, LATENCY_TRAP, what_if) +
           what_if_latency(row, LATENCY_DISK, what_if);
}

double what_if_disk_cycles(const Result *row, WhatIf what_if);

/* In cycles of the clock that the row's support has not stretched. */
double what_if_time(const Result *row, WhatIf what_if);

/* False where work overlaps with a wait, so that the row would have to run again to be exact. */
bool what_if_is_exact(const Result *row, WhatIf what_if);

/* Its cycles for a cause; 0 for one that is newer than the row. */
double row_cycles_of(const Result *row, size_t cause);
