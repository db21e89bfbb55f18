#include "sim/trace/native/blocks.h"

#include <stdlib.h>

#include "model/base/alloc.h"
#include "sim/trace/native/checksum.h"

enum { SMALLEST_PAGE_BITS = 4, LARGEST_PAGE_BITS = 30 };

/* Consumes `size` bytes and the checksum after them, if it is right. */
static bool take_checked(BlockReader *blocks, Stream *stream, size_t size) {
    blocks->checksum = checksum_extend(blocks->checksum, stream->at, size);
    if (little_endian(stream->at + size, CHECKSUM_SIZE) != blocks->checksum) {
        return false;
    }
    stream->at += size + CHECKSUM_SIZE;
    return true;
}

bool blocks_read_header(BlockReader *blocks, Stream *stream, Error *error) {
    if (!stream_starts_with(stream, NATIVE_MAGIC, MAGIC_SIZE)) {
        return FAIL(error, STATUS_INPUT, "it does not start as a native trace does");
    }
    stream_fill(stream, LONGER_HEADER_SIZE + CHECKSUM_SIZE);
    const uint8_t *header = stream->at;
    bool has_version = stream_available(stream) >= FILE_HEADER_SIZE;
    blocks->version = has_version ? (unsigned)little_endian(header + VERSION_AT, 2) : 1;
    size_t size = blocks->version == 2 ? LONGER_HEADER_SIZE : FILE_HEADER_SIZE;
    if (stream_available(stream) < size + CHECKSUM_SIZE) {
        return FAIL(error, STATUS_INPUT, "the file is cut short (truncated) in its header");
    }
    if (blocks->version == 0 || blocks->version > NATIVE_VERSION) {
        return FAIL(error, STATUS_INPUT,
                    "it is version %u of the native format, and this mmusim reads up to version %d",
                    blocks->version, NATIVE_VERSION);
    }
    unsigned flags = header[FLAGS_AT];
    blocks->traits = (TraceTraits){.page_numbers = (flags & FLAG_PAGE_NUMBERS) != 0,
                                   .letters = (flags & FLAG_LETTERS) != 0,
                                   .processes = (flags & FLAG_PROCESSES) != 0};
    Reduction *reduction = &blocks->traits.reduction;
    if (blocks->version == 2) {
        *reduction = (Reduction){(uint32_t)little_endian(header + REDUCED_PAGES_AT, 4),
                                 (uint32_t)little_endian(header + REDUCED_WAYS_AT, 4)};
    }
    blocks->page_bits = header[PAGE_BITS_AT];
    if (!take_checked(blocks, stream, size) || flags > KNOWN_FLAGS ||
        blocks->page_bits < SMALLEST_PAGE_BITS || blocks->page_bits > LARGEST_PAGE_BITS ||
        (reduction->entries > 0 && !reduction_is_valid(*reduction))) {
        return FAIL(error, STATUS_INPUT, "the header is corrupt");
    }
    blocks->zstd = ZSTD_createDCtx();
    return blocks->zstd != NULL || FAIL(error, STATUS_INPUT, "there is no memory to decode it");
}

BlockStatus blocks_read_next(BlockReader *blocks, Stream *stream) {
    const size_t columns = columns_of_version(blocks->version);
    const size_t header_size = block_header_size(columns);
    blocks->block_number++;
    if (stream_fill(stream, header_size) < header_size) {
        return BLOCK_PARTIAL;
    }
    blocks->reference_count = (uint32_t)little_endian(stream->at, 4);
    size_t size = header_size;
    for (size_t i = 0; i < columns; i++) {
        StoredColumn *column = &blocks->columns[i];
        column->size = (uint32_t)little_endian(stream->at + 4 + 8 * i, 4);
        column->stored_size = (uint32_t)little_endian(stream->at + 8 + 8 * i, 4);
        if (column->size > MAX_COLUMN_SIZE || column->stored_size > column->size) {
            return BLOCK_CORRUPT;
        }
        size += column->stored_size;
    }
    if (stream_fill(stream, size + CHECKSUM_SIZE) < size + CHECKSUM_SIZE) {
        return BLOCK_PARTIAL;
    }
    const uint8_t *stored = stream->at + header_size;
    for (size_t i = 0; i < COLUMNS; i++) {
        blocks->columns[i].stored = stored;
        stored += blocks->columns[i].stored_size;
    }
    if (!take_checked(blocks, stream, size) || blocks->reference_count > MAX_BLOCK_REFERENCES) {
        return BLOCK_CORRUPT;
    }
    return size == header_size && blocks->reference_count == 0 ? BLOCK_END : BLOCK_READ;
}

bool blocks_expand(BlockReader *blocks, NativeColumn which, ByteCursor *bytes) {
    StoredColumn *column = &blocks->columns[which];
    if (column->stored_size == column->size) {
        *bytes = (ByteCursor){column->stored, column->stored + column->size};
        return true;
    }
    column->expanded = alloc_grow(column->expanded, &column->capacity, column->size, 1);
    *bytes = (ByteCursor){column->expanded, column->expanded + column->size};
    return ZSTD_decompressDCtx(blocks->zstd, column->expanded, column->size, column->stored,
                               column->stored_size) == column->size;
}

void blocks_release(BlockReader *blocks) {
    for (size_t i = 0; i < COLUMNS; i++) {
        free(blocks->columns[i].expanded);
    }
    ZSTD_freeDCtx(blocks->zstd);
}
