/* Next uses without the trace in memory. The first pass spools, for each page of each batch, where
 * it first comes up after that batch. Later passes then work out every next use a batch at a time.
 */
#pragma once

#include "model/workload/page_directory.h"
#include "model/workload/page_flags.h"
#include "sim/trace/spool.h"

/* Zeroed is empty. Read-only once finished, so threads may share it. */
typedef struct {
    Spool visits;
    uint32_t position;
    PageFlags *visited; /* by the batch that is being added */
    PageId *originals;  /* by page: the first of the mappings that share its frame */
    size_t page_count, visited_capacity, original_capacity;
    bool has_events, has_shares;
} Forecast;

/* Takes every batch, and the empty one at the end finishes it. */
bool forecast_add(Forecast *forecast, const PageDirectory *directory, const Batch *batch,
                  Error *error);
void forecast_release(Forecast *forecast);

typedef struct ForecastReader ForecastReader;

/* `candidates` is the fewest pages among which the farthest next use is ever sought. The reader may
 * then give 0 for next uses that cannot be the farthest, and none for a TLB. With 0 they are all
 * exact. */
ForecastReader *forecast_reader_create(const Forecast *forecast, uint32_t candidates);
void forecast_reader_destroy(ForecastReader *reader);

/* Takes the same batches again, and gives each its next uses, which last until the next call. */
bool forecast_read(ForecastReader *reader, Batch *batch, Error *error);
