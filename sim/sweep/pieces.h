/* The batches that a wave's machines are about to be fed, with the repeats in each. */
#pragma once

#include "model/workload/repeats.h"

typedef struct {
    Batch batch;
    uint64_t time;    /* references before it */
    Repeats *repeats; /* where to put them; NULL if it is not worth looking */
} Piece;

/* Zeroed is empty, and so is one whose count is set to 0. */
typedef struct {
    Piece *items;
    size_t count, capacity;
    uint64_t time;
    Repeats **stored; /* made as they are needed, and used again */
    size_t stored_capacity;
    RepeatFinder *finders; /* one for each thread */
    unsigned threads;
} Pieces;

/* Batches come in the order of the trace, and are not copied. */
void pieces_add(Pieces *pieces, const Batch *batch);

/* Gives repeats to the batches that have enough. `threads` is the same on each call. */
void pieces_find_repeats(Pieces *pieces, RepeatDetail detail, uint32_t page_count,
                         unsigned threads);
void pieces_release(Pieces *pieces);
