#include "sim/sweep/pieces.h"

#include <stdlib.h>

#include "model/base/alloc.h"
#include "sim/system/parallel.h"

/* The least bounds the memory of a chunk with many events. Each finder has a table of pages. */
enum { SHORTEST_PIECE = REPEATS_LENGTH / 4, MOST_FINDERS = 4 };

void pieces_add(Pieces *pieces, const Batch *batch) {
    pieces->items = alloc_grow(pieces->items, &pieces->capacity, pieces->count + 1, sizeof(Piece));
    Piece *piece = &pieces->items[pieces->count++];
    piece->batch = *batch;
    piece->time = pieces->time;
    pieces->time += batch->count;
}

typedef struct {
    Pieces *pieces;
    RepeatDetail detail;
    uint32_t page_count;
} Finding;

static bool find_task(void *context, size_t index, Error *error) {
    (void)error;
    const Finding *finding = context;
    Pieces *pieces = finding->pieces;
    for (size_t i = index; i < pieces->count; i += pieces->threads) {
        Piece *piece = &pieces->items[i];
        if (piece->repeats != NULL &&
            repeats_find(&pieces->finders[index], &piece->batch, finding->page_count, piece->time,
                         finding->detail, piece->repeats)) {
            piece->batch.repeats = piece->repeats;
        }
    }
    return true;
}

void pieces_find_repeats(Pieces *pieces, RepeatDetail detail, uint32_t page_count,
                         unsigned threads) {
    if (detail == REPEATS_NONE) {
        return;
    }
    if (pieces->finders == NULL) {
        pieces->threads = (unsigned)smaller(threads, MOST_FINDERS);
        pieces->finders = NEW_ARRAY(RepeatFinder, pieces->threads);
    }
    size_t used = 0;
    for (Piece *piece = pieces->items; piece < pieces->items + pieces->count; piece++) {
        piece->repeats = NULL;
        if (piece->batch.count >= SHORTEST_PIECE && piece->batch.count <= REPEATS_LENGTH) {
            pieces->stored =
                alloc_grow(pieces->stored, &pieces->stored_capacity, used + 1, sizeof(Repeats *));
            Repeats **stored = &pieces->stored[used++];
            piece->repeats = *stored = *stored != NULL ? *stored : NEW(Repeats);
        }
    }
    parallel_run(pieces->threads, pieces->threads, find_task,
                 &(Finding){pieces, detail, page_count}, &(Error){0});
}

void pieces_release(Pieces *pieces) {
    for (size_t i = 0; i < pieces->stored_capacity; i++) {
        free(pieces->stored[i]);
    }
    for (unsigned i = 0; i < pieces->threads; i++) {
        repeat_finder_release(&pieces->finders[i]);
    }
    free(pieces->stored);
    free(pieces->finders);
    free(pieces->items);
    *pieces = (Pieces){0};
}
