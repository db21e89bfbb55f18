/* The native format. docs/traces.md is its specification. */
#pragma once

#include "sim/trace/record.h"

#define NATIVE_MAGIC "\x89MMT\r\n\x1a\n"

enum { NATIVE_VERSION = 2, MAGIC_SIZE = 8, CHECKSUM_SIZE = 4 };

/* The file's header, which a checksum follows. */
enum { VERSION_AT = 8, FLAGS_AT = 10, PAGE_BITS_AT = 11, FILE_HEADER_SIZE = 12 };
/* Version 2 goes on with the reduction. */
enum { REDUCED_PAGES_AT = 12, REDUCED_WAYS_AT = 16, LONGER_HEADER_SIZE = 20 };
enum { FLAG_PAGE_NUMBERS = 1, FLAG_LETTERS = 2, FLAG_PROCESSES = 4, KNOWN_FLAGS = 7 };

/* A simulation decodes the sizes and offsets only if it has a use for offsets. */
typedef enum {
    COLUMN_NEW_PAGES,
    COLUMN_REFERENCES,
    COLUMN_SIZES,
    COLUMN_OFFSETS,
    COLUMN_EVENTS,
    COLUMN_TALLIES, /* from version 2 */
    COLUMNS,
} NativeColumn;

/* A block's header: its count of references, then each column's size and its size as stored. */
static inline size_t block_header_size(size_t columns) {
    return 4 + 8 * columns;
}

static inline size_t columns_of_version(unsigned version) {
    return version == 1 ? COLUMN_TALLIES : COLUMNS;
}

enum { MAX_BLOCK_REFERENCES = 1 << 22, MAX_COLUMN_SIZE = 1 << 25, MAX_TALLY_HITS = 1 << 24 };
#define MAX_TALLY_INSTRUCTIONS (UINT64_C(1) << 48)

/* An offset is stored as its difference from the last one in the same slot, within a block. */
enum { OFFSET_SLOTS = 1024 };

static inline size_t offset_slot(Reference reference) {
    return reference % OFFSET_SLOTS;
}
