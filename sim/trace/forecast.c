#include "sim/trace/forecast.h"

#include <stdlib.h>

#include "model/base/alloc.h"
#include "model/workload/recording.h"
#include "sim/trace/trace.h"

/* A page of a batch, or of its event. Until the forecast is finished, `own` is where the batch
 * first has it. Each batch's visits follow one for NO_VISIT, which holds their count and its own.
 */
typedef struct {
    PageId page;
    uint32_t own, shared; /* its next use through this mapping, and through any */
} Visit;

#define NO_VISIT UINT32_MAX
enum { VISITED = 1, FEWEST_USES_OF_A_PAGE = 16 };

static bool finish(Forecast *forecast, Error *error) {
    uint32_t *own = next_uses_create(forecast->page_count);
    uint32_t *shared = next_uses_create(forecast->page_count);
    Visit visits[TRACE_BATCH];
    bool ok = spool_seal(&forecast->visits, error);
    for (uint64_t at = forecast->visits.size; ok && at > 0;) {
        size_t size = at < sizeof visits ? (size_t)at : sizeof visits;
        at -= size;
        ok = spool_read(&forecast->visits, at, visits, size, error);
        for (size_t i = size / sizeof(Visit); ok && i-- > 0;) {
            Visit first = visits[i];
            if (first.page != NO_VISIT) {
                PageId original = forecast->originals[first.page];
                visits[i] = (Visit){first.page, own[first.page], shared[original]};
                if (first.own != NEVER_AGAIN) {
                    own[first.page] = shared[original] = first.own;
                }
            }
        }
        ok = ok && spool_rewrite(&forecast->visits, at, visits, size, error);
    }
    free(own);
    free(shared);
    return ok;
}

bool forecast_add(Forecast *forecast, const PageDirectory *directory, const Batch *batch,
                  Error *error) {
    const uint32_t start = forecast->position;
    if (batch->count > MAX_RECORDED_REFERENCES - start) {
        return FAIL(error, STATUS_INPUT, "looking ahead is limited to %u references",
                    MAX_RECORDED_REFERENCES);
    }
    PageFlags *visited = forecast->visited = alloc_grow(
        forecast->visited, &forecast->visited_capacity, directory->page_count, sizeof *visited);
    forecast->originals = alloc_grow(forecast->originals, &forecast->original_capacity,
                                     directory->page_count, sizeof(PageId));
    for (; forecast->page_count < directory->page_count; forecast->page_count++) {
        forecast->originals[forecast->page_count] = (PageId)forecast->page_count;
    }
    forecast->position += (uint32_t)batch->count;

    Visit visits[TRACE_BATCH + 2];
    uint32_t count = 0;
    const Reference *next = batch->references;
    const Reference *end = batch->count > 0 ? next + batch->count : next;
    for (; (next = skip_flagged(visited, VISITED, next, end)) != end; next++) {
        PageId page = reference_page(*next);
        visited[page].all = FOR_EVERY_KIND(VISITED);
        visits[++count] = (Visit){page, start + (uint32_t)(next - batch->references), 0};
    }
    for (uint32_t i = 1; i <= count; i++) {
        visited[visits[i].page].all = 0;
    }
    if (batch->event.kind != EVENT_NONE) {
        visits[++count] = (Visit){batch->event.page, NEVER_AGAIN, 0};
        forecast->has_events = true;
    }
    if (batch->event.kind == EVENT_SHARE) {
        forecast->originals[batch->event.page] = forecast->originals[batch->event.target];
        forecast->has_shares = true;
    }
    visits[0] = (Visit){NO_VISIT, count, (uint32_t)batch->count};
    return spool_add(&forecast->visits, visits, (count + 1) * sizeof(Visit), error) &&
           (!batch_is_end(batch) || finish(forecast, error));
}

void forecast_release(Forecast *forecast) {
    spool_release(&forecast->visits);
    free(forecast->visited);
    free(forecast->originals);
}

struct ForecastReader {
    const Forecast *forecast;
    SpoolCursor cursor;
    uint32_t position;
    uint32_t *upcoming; /* by page */
    uint32_t own[TRACE_BATCH], shared[TRACE_BATCH];

    uint32_t candidates;
    PageFlags *visited;
    uint32_t far[TRACE_BATCH];
    uint32_t lasts[TRACE_BATCH]; /* where `far` is not 0 */
    size_t last_count;
};

ForecastReader *forecast_reader_create(const Forecast *forecast, uint32_t candidates) {
    ForecastReader *reader = NEW(ForecastReader);
    reader->forecast = forecast;
    reader->cursor.spool = &forecast->visits;
    reader->upcoming = NEW_ARRAY(uint32_t, forecast->page_count);
    reader->candidates = forecast->has_events ? 0 : candidates;
    reader->visited = NEW_ARRAY(PageFlags, forecast->page_count);
    return reader;
}

void forecast_reader_destroy(ForecastReader *reader) {
    if (reader != NULL) {
        spool_cursor_release(&reader->cursor);
        free(reader->upcoming);
        free(reader->visited);
        free(reader);
    }
}

/* Fills `far` for the last reference to each page. The rest get 0, which is the nearest of uses. */
static void find_far_uses(ForecastReader *reader, const Batch *batch) {
    while (reader->last_count > 0) {
        reader->far[reader->lasts[--reader->last_count]] = 0;
    }
    reader->last_count =
        find_last_uses(reader->visited, VISITED, batch->references, batch->count, reader->lasts);
    for (size_t i = 0; i < reader->last_count; i++) {
        uint32_t last = reader->lasts[i];
        reader->far[last] = reader->upcoming[reference_page(batch->references[last])];
    }
}

bool forecast_read(ForecastReader *reader, Batch *batch, Error *error) {
    const Visit *header = spool_next(&reader->cursor, sizeof *header, error);
    if (header == NULL) {
        return false;
    }
    uint32_t count = header->own;
    if (header->shared != batch->count || count == 0) {
        return trace_has_changed(error);
    }
    const Visit *visits = spool_next(&reader->cursor, count * sizeof *visits, error);
    if (visits == NULL) {
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        reader->upcoming[visits[i].page] = visits[i].own;
    }
    /* With enough candidates, one is sure not to come up in the batch, so the victim does not. */
    if (count <= reader->candidates && count <= batch->count / FEWEST_USES_OF_A_PAGE) {
        find_far_uses(reader, batch);
        batch->next_uses = (NextUses){.shared = reader->far};
    } else {
        next_uses_find(batch, reader->position, NULL, reader->upcoming, reader->own);
        batch->next_uses = (NextUses){reader->own, reader->own, visits[count - 1].shared};
    }
    if (reader->forecast->has_shares) {
        /* Of a page's mappings, the last one visited looks past the batch. */
        const PageId *originals = reader->forecast->originals;
        for (uint32_t i = 0; i < count; i++) {
            reader->upcoming[originals[visits[i].page]] = visits[i].shared;
        }
        next_uses_find(batch, reader->position, originals, reader->upcoming, reader->shared);
        batch->next_uses.shared = reader->shared;
    }
    reader->position += (uint32_t)batch->count;
    return true;
}
