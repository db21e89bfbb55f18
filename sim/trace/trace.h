/* Reads traces of any format, compressed or not, as one stream of batches. */
#pragma once

#include "model/design/config.h"
#include "model/workload/recording.h"
#include "sim/output/result.h"
#include "sim/trace/settings.h"

enum { MAX_TRACES = 256 };

typedef struct {
    const TraceSettings *settings;
    const char *const *paths; /* several are processes that take turns; none means --refs */
    size_t path_count;
    unsigned address_bits; /* of the paging mode; 0 takes any address */
    bool folds;            /* what is too wide for it is moved, not refused */
    bool offsets;
    bool count_accesses; /* for trace_counts; it slows reading down */
    uint64_t page_size;  /* in place of that of the settings, unless it is 0 */
} TraceRequest;

/* The request, read as the design needs it. */
TraceRequest trace_request_for(TraceRequest request, const MachineConfig *design);
bool trace_can_rewind(const TraceRequest *request);

enum { TRACE_BATCH = 4096 }; /* the most references in one */

typedef struct Trace Trace;

Trace *trace_open(const TraceRequest *request, PageDirectory *directory, Error *error);

/* Takes back a request for offsets, before the first read. */
void trace_forgo_offsets(Trace *trace);

/* The batch lasts until the next call. An empty one with no event is the end. */
bool trace_read(Trace *trace, Batch *batch, Error *error);

TraceReading trace_describe(const Trace *trace);

typedef struct {
    uint64_t accesses[ACCESS_FETCH + 1]; /* by kind, before splitting at page ends */
    uint64_t references;
    uint64_t dropped;      /* of those, by a reduction; `accesses` leaves them out */
    uint64_t instructions; /* the fetches, or what the trace says there were; 0 if not known */
    uint64_t ignored;      /* lines or records that are well formed, but not references */
    uint64_t skipped;      /* bad ones, under --skip-bad */
} TraceCounts;

/* What has been read so far. `accesses`, and so the fetches in `instructions`, need
 * `count_accesses` in the request. */
TraceCounts trace_counts(const Trace *trace);

bool trace_is_native(const Trace *trace);

static inline bool trace_has_changed(Error *error) {
    return FAIL(error, STATUS_INPUT, "the trace changed while it was being read");
}

/* For progress: bytes of the files as stored. `*total` is 0 for a pipe. */
void trace_position(const Trace *trace, uint64_t *done, uint64_t *total);

void trace_close(Trace *trace);

/* Reads all that is left. */
bool trace_record(Trace *trace, Recording *recording, Error *error);
