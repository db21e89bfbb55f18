/* Runs references through one design. Machines share nothing that changes, so each may have a
 * thread of its own. */
#pragma once

#include "model/analysis/stack_distance.h"
#include "model/machine/design_check.h"
#include "model/machine/stats.h"
#include "model/os/inputs.h"
#include "model/workload/repeats.h"

/* What a design must know of the trace before its first reference. Each includes the one above. */
typedef enum {
    NEEDS_NOTHING,
    NEEDS_DIRECTORY, /* every process and page */
    NEEDS_NEXT_USES, /* in each batch */
} TraceNeeds;

TraceNeeds machine_needs(const MachineConfig *config);

typedef struct Machine Machine;

/* The inputs must outlive the machine. After a call fails, only machine_destroy is left. */
Machine *machine_create(const MachineConfig *config, const MachineInputs *inputs, Error *error);
bool machine_feed(Machine *machine, const Batch *batch, Error *error);

/* What it can use of a batch's `repeats`. They are never needed, and change no result. */
RepeatDetail machine_repeat_detail(const Machine *machine);

/* Fails if the warm-up left nothing to measure. The caller releases the statistics. */
bool machine_finish(Machine *machine, MachineStats *stats, Error *error);
void machine_destroy(Machine *machine);

/* Between batches in ENGINE_RUN: clocks every cycle past the observer, until it is set to NULL. */
void machine_observe(Machine *machine, const MmuObserver *observer);

/* Whether the curve of LRU answers for the design, on a trace with no events. */
bool machine_takes_curve(const MachineConfig *config);

/* What such a design would count, but for `switches` and the rows of `processes`. */
MachineStats machine_stats_from_curve(const MachineConfig *config, const LruCurve *curve);

/* A look between batches, for --steps and the inclusion check. */
typedef struct {
    bool occupied;
    PageId page;
    bool modified;
    char state[72]; /* the policy's bits, counter or matrix row; may be empty */
} FrameView;

void machine_view_frame(const Machine *machine, uint32_t frame, FrameView *view);
bool machine_is_resident(const Machine *machine, PageId page);
/* The pager's, with the warm-up in them. */
const Counters *machine_counters(const Machine *machine);
