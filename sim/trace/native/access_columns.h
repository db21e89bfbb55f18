/* The two columns of a block that give each access its size and its offset in the page. */
#pragma once

#include "sim/trace/native/layout.h"
#include "sim/trace/varint.h"

typedef struct {
    ByteCursor sizes, steps;
    unsigned shift;
    uint32_t last_offsets[OFFSET_SLOTS];
    TraceRecord access; /* whose references are being given offsets */
    uint64_t pieces, pieces_done;
} AccessColumns;

/* Reads the access whose first reference is `first`. Its address is only the offset. Like the next,
 * false if the columns are corrupt. */
bool access_columns_read(AccessColumns *columns, Reference first, TraceRecord *access);

/* Gives an offset to each of the next references, which may end in the middle of an access. */
bool access_columns_offsets(AccessColumns *columns, const Reference *references, uint32_t *offsets,
                            size_t count);

static inline bool access_columns_are_spent(const AccessColumns *columns) {
    return columns->sizes.at == columns->sizes.end && columns->steps.at == columns->steps.end &&
           columns->pieces_done == columns->pieces;
}
