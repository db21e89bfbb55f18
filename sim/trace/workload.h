/* A trace, read as often as need be and never held in memory. The first pass finds its pages and
 * its length. Later ones read the files again, or a spool of what the first one decoded. */
#pragma once

#include "model/machine/machine.h"
#include "sim/trace/forecast.h"
#include "sim/trace/trace.h"

typedef enum {
    PASSES_ONE,
    PASSES_FEW,  /* a pipe is spooled */
    PASSES_MANY, /* so is all but a native file, which is as quick to read */
} Passes;

typedef struct Workload {
    /* Set these before the first pass, and leave the rest zero. */
    TraceRequest request;
    const char *profile_path; /* may be NULL */
    TraceNeeds needs;
    Passes passes;
    Reduction reduce; /* unless it has no entries, only a copy that is reduced so is used */

    PageDirectory directory;
    bool is_whole; /* the first pass is over, and what follows is known */
    bool is_native, is_spooled;
    uint64_t references, events;
    uint64_t dropped; /* references beyond those, which a reduced trace only counts */
    uint64_t file_stamp;
    TraceReading reading;
    Spool spool;
    Forecast forecast;
    Recording profile;

    /* Of a reduced trace: some of its windows, end to end, as a trace that is not reduced. */
    struct Workload *sample;
    uint64_t sample_due; /* the time from which it takes another */
    bool is_past_sample; /* the first pass is not in one that it takes */
} Workload;

typedef bool (*BatchHandler)(void *context, const Batch *batch, Error *error);

typedef struct {
    BatchHandler handle; /* may be NULL */
    void *context;
    const char *activity; /* for the progress bar; NULL shows none */
    bool looks_ahead;     /* batches carry their next uses, which takes NEEDS_NEXT_USES */
    uint32_t candidates;  /* as in forecast_reader_create */
    bool singly;          /* one reference or event at a time */
} Pass;

/* Adds to what it will be asked for. */
void workload_expect(Workload *workload, TraceNeeds needs, Passes passes);

/* Makes the first pass now, if machines need what it finds before they start. */
bool workload_prepare(Workload *workload, Error *error);

/* Hands over the whole trace. After a failure, only workload_release is left. */
bool workload_pass(Workload *workload, const Pass *pass, Error *error);

/* The same once it is whole. Several threads may call it at once. */
bool workload_replay(const Workload *workload, const Pass *pass, Error *error);

/* Where every reference counts, as for energy: the workload itself, or its sample. */
static inline const Workload *workload_unreduced(const Workload *workload) {
    return workload->sample != NULL ? workload->sample : workload;
}

void workload_release(Workload *workload);

MachineInputs workload_inputs(const Workload *workload);

/* A page as the user would write it, with its process if there are several. Interned. */
const char *workload_page_name(const Workload *workload, PageId page);
