/* Drops hits that cannot matter. The trace is cut into intervals whose pages all fit in the
 * stated size. Of each page, an interval keeps the first and last fetch, the first and last data
 * access, and the first store. Now and then a window keeps every reference.
 *
 * LRU and OPT evict none of an interval's pages while it needs them, and end it in the order
 * that the full trace would. With sets, an interval also ends before one overflows, which as in
 * trace stripping holds for any TLB with at least those sets and ways. A simulation lets the
 * dropped hits' time pass after the kept ones, so a kept reference may come an interval and a
 * quarter early. */
#pragma once

#include "model/base/error.h"
#include "model/workload/reduction.h"
#include "sim/trace/packed.h"

typedef struct Reducer Reducer;
typedef bool (*RecordSink)(void *context, const TraceRecord *record, Error *error);

/* The sink gets what is kept, the events, tallies of what was dropped, and the marks of windows. */
Reducer *reducer_create(Reduction reduction, unsigned shift, RecordSink sink, void *context);
void reducer_destroy(Reducer *reducer);

bool reducer_add(Reducer *reducer, const TraceRecord *record, Error *error);
/* The fast path: adds accesses while they are repeats within one page, and returns how many. */
size_t reducer_add_repeats(Reducer *reducer, const PackedAccess *accesses, size_t count);
bool reducer_flush(Reducer *reducer, Error *error);
