#include <stdlib.h>
#include <string.h>
#include <zlib.h>
#include <zstd.h>

#include "model/base/alloc.h"
#include "model/base/text.h"
#include "sim/trace/native/layout.h"
#include "sim/trace/output/writer.h"
#include "sim/trace/varint.h"

/* A block ends with the record that reaches either size; no record can then pass the limits. */
enum { FULL_BLOCK_REFERENCES = 1 << 18, FULL_COLUMN_SIZE = 1 << 22 };

/* Long matches only for the references: it is the number of matches that decoding pays for. */
enum {
    COMPRESSION_LEVEL = 9,
    HASTY_LEVEL = 1,
    SHORTEST_REFERENCE_MATCH = 7,
    REFERENCE_SEARCH_LOG = 6
};

typedef struct {
    uint8_t *bytes;
    size_t size, capacity;
} Bytes;

enum { RECENT_PAGES = 1 << 12, ONE_BYTE_SIZES = 64 };

typedef struct {
    uint64_t number;
    Reference load;
    bool is_used; /* and by process 0 */
} RecentPage;

typedef struct {
    PageDirectory pages; /* with processes as the trace names them */
    RecentPage recent[RECENT_PAGES];
    unsigned shift;
    unsigned version; /* 0 until the header is written */
    uint32_t checksum;
    ZSTD_CCtx *zstd;
    Bytes block;

    Bytes columns[COLUMNS];
    Reference *references;
    size_t reference_count, reference_capacity;
    uint64_t last_new_page, since_event, last_tally;
    uint32_t last_offsets[OFFSET_SLOTS];
} NativeWriter;

static inline uint8_t *make_room(Bytes *bytes, size_t size) {
    if (bytes->size + size > bytes->capacity) {
        bytes->bytes = alloc_grow(bytes->bytes, &bytes->capacity, bytes->size + size, 1);
    }
    return bytes->bytes + bytes->size;
}

static inline void put_varint(Bytes *bytes, uint64_t value) {
    bytes->size += varint_write(make_room(bytes, LONGEST_VARINT), value);
}

static void set_fixed(uint8_t *at, uint64_t value, size_t size) {
    value = htole64(value);
    memcpy(at, &value, size);
}

static void put_fixed(Bytes *bytes, uint64_t value, size_t size) {
    set_fixed(make_room(bytes, size), value, size);
    bytes->size += size;
}

static void write_checked(NativeWriter *writer, FILE *file) {
    Bytes *block = &writer->block;
    writer->checksum = (uint32_t)crc32_z(writer->checksum, block->bytes, block->size);
    put_fixed(block, writer->checksum, CHECKSUM_SIZE);
    fwrite(block->bytes, 1, block->size, file);
    block->size = 0;
}

static void begin(Output *output) {
    NativeWriter *writer = output->state;
    writer->shift = traits_shift(output->traits, output->settings->page_bits);
    writer->pages.page_limit = output->settings->max_pages;
    writer->zstd = ZSTD_createCCtx();
}

/* It waits for the first block, to see whether version 1 will do. */
static void write_header(Output *output) {
    NativeWriter *writer = output->state;
    TraceTraits traits = output->traits;
    writer->version =
        traits.reduction.entries > 0 || writer->columns[COLUMN_TALLIES].size > 0 ? 2 : 1;
    put_fixed(&writer->block, little_endian((const uint8_t *)NATIVE_MAGIC, MAGIC_SIZE), MAGIC_SIZE);
    put_fixed(&writer->block, writer->version, 2);
    put_fixed(&writer->block,
              (traits.page_numbers ? FLAG_PAGE_NUMBERS : 0U) |
                  (traits.letters ? FLAG_LETTERS : 0U) | (traits.processes ? FLAG_PROCESSES : 0U),
              1);
    put_fixed(&writer->block, output->settings->page_bits, 1);
    if (writer->version > 1) {
        put_fixed(&writer->block, traits.reduction.entries, 4);
        put_fixed(&writer->block, traits.reduction.ways, 4);
    }
    write_checked(writer, output->file);
}

static void encode_references(NativeWriter *writer) {
    Reference all_bits = 0;
    bool may_be_wide = reference_make(writer->pages.page_count, ACCESS_LOAD) > UINT16_MAX;
    for (size_t i = 0; may_be_wide && all_bits <= UINT16_MAX && i < writer->reference_count; i++) {
        all_bits |= writer->references[i];
    }
    const Reference *references = writer->references;
    const size_t count = writer->reference_count;
    const size_t width = all_bits <= UINT16_MAX ? 2 : 4;
    uint8_t *bytes = make_room(&writer->columns[COLUMN_REFERENCES], width * count);
    for (size_t i = 0; width == 2 && i < count; i++) {
        set_fixed(bytes + 2 * i, references[i], 2);
    }
    for (size_t i = 0; width == 4 && i < count; i++) {
        set_fixed(bytes + 4 * i, references[i] - (i > 0 ? references[i - 1] : 0), 4);
    }
    writer->columns[COLUMN_REFERENCES].size = width * count;
}

/* As it is, if compressing does not make it smaller. */
static size_t store_column(NativeWriter *writer, NativeColumn which, bool in_haste) {
    const Bytes *column = &writer->columns[which];
    uint8_t *into = make_room(&writer->block, column->size);
    size_t size = column->size;
    if (size > 0 && writer->zstd != NULL) {
        ZSTD_CCtx_reset(writer->zstd, ZSTD_reset_session_only);
        ZSTD_CCtx_setParameter(writer->zstd, ZSTD_c_compressionLevel,
                               in_haste ? HASTY_LEVEL : COMPRESSION_LEVEL);
        ZSTD_CCtx_setParameter(writer->zstd, ZSTD_c_minMatch,
                               which == COLUMN_REFERENCES || in_haste ? SHORTEST_REFERENCE_MATCH
                                                                      : 0);
        ZSTD_CCtx_setParameter(writer->zstd, ZSTD_c_searchLog,
                               which == COLUMN_REFERENCES && !in_haste ? REFERENCE_SEARCH_LOG : 0);
        size = ZSTD_compress2(writer->zstd, into, column->size - 1, column->bytes, column->size);
    }
    if (size > 0 && size >= column->size) { /* as zstd's error codes are */
        size = column->size;
        memcpy(into, column->bytes, size);
    }
    writer->block.size += size;
    return size;
}

static void write_block(Output *output) {
    NativeWriter *writer = output->state;
    if (writer->version == 0) {
        write_header(output);
    }
    const size_t columns = columns_of_version(writer->version);
    encode_references(writer);
    set_fixed(make_room(&writer->block, block_header_size(columns)), writer->reference_count, 4);
    writer->block.size = block_header_size(columns);
    for (size_t i = 0; i < columns; i++) {
        size_t stored_size = store_column(writer, (NativeColumn)i, output->in_haste);
        set_fixed(writer->block.bytes + 4 + 8 * i, writer->columns[i].size, 4);
        set_fixed(writer->block.bytes + 8 + 8 * i, stored_size, 4);
        writer->columns[i].size = 0;
    }
    write_checked(writer, output->file);
    writer->reference_count = 0;
    writer->last_new_page = writer->since_event = writer->last_tally = 0;
    memset(writer->last_offsets, 0, sizeof writer->last_offsets);
}

static void add_event(NativeWriter *writer, const TraceRecord *record) {
    Bytes *events = &writer->columns[COLUMN_EVENTS];
    put_varint(events, writer->since_event);
    put_varint(events, record->kind);
    put_varint(events, record->process);
    put_varint(events, record->address);
    put_varint(events, record->size);
    writer->since_event = 0;
}

/* After a first block with none, a count of instructions would cover only a part of the trace. */
static void add_tally(NativeWriter *writer, const TraceRecord *record) {
    Bytes *tallies = &writer->columns[COLUMN_TALLIES];
    if (writer->version != 1) {
        put_varint(tallies, writer->reference_count - writer->last_tally);
        put_varint(tallies, tally_dropped(record));
        put_varint(tallies, tally_instructions(record));
        put_varint(tallies, tally_mark(record));
        writer->last_tally = writer->reference_count;
    }
}

static bool add_reference(NativeWriter *writer, uint32_t process, RecordPiece piece, Error *error) {
    uint32_t known_pages = writer->pages.page_count;
    PageId page = 0;
    if (!page_directory_page(&writer->pages, process, piece.page, &page, error)) {
        text_append(error->message, sizeof error->message, " (--max-pages)");
        return false;
    }
    if (page == known_pages) {
        put_varint(&writer->columns[COLUMN_NEW_PAGES], process);
        put_varint(&writer->columns[COLUMN_NEW_PAGES],
                   zigzag_encode(piece.page - writer->last_new_page));
        writer->last_new_page = piece.page;
    }
    writer->references[writer->reference_count++] = reference_make(page, piece.kind);
    writer->recent[piece.page % RECENT_PAGES] =
        (RecentPage){piece.page, reference_make(page, ACCESS_LOAD), process == 0};
    return true;
}

static bool add_access(NativeWriter *writer, const TraceRecord *record, Error *error) {
    size_t first = writer->reference_count;
    uint64_t count = record_references(record, writer->shift);
    writer->references = alloc_grow(writer->references, &writer->reference_capacity, first + count,
                                    sizeof(Reference));
    for (uint64_t i = 0; i < count; i++) {
        if (!add_reference(writer, record->process, record_piece(record, writer->shift, i),
                           error)) {
            return false;
        }
    }
    put_varint(&writer->columns[COLUMN_SIZES],
               (uint64_t)record->size << 1 | (record->kind == RECORD_MODIFY));
    if (writer->shift > 0) {
        uint32_t *last = &writer->last_offsets[offset_slot(writer->references[first])];
        uint64_t offset = record->address & low_mask(writer->shift);
        put_varint(&writer->columns[COLUMN_OFFSETS], zigzag_encode(offset - *last));
        *last = (uint32_t)offset;
    }
    writer->since_event++;
    return true;
}

static bool add(Output *output, const TraceRecord *record, Error *error) {
    NativeWriter *writer = output->state;
    if (record->kind == RECORD_TALLY) {
        add_tally(writer, record);
    } else if (record_is_event(record)) {
        add_event(writer, record);
    } else if (!add_access(writer, record, error)) {
        return false;
    }
    if (writer->reference_count >= FULL_BLOCK_REFERENCES ||
        writer->columns[COLUMN_EVENTS].size + writer->columns[COLUMN_TALLIES].size >=
            FULL_COLUMN_SIZE) {
        write_block(output);
    }
    return true;
}

/* The fast path: a row of small accesses, each inside one page that was seen lately. */
static size_t add_familiar(Output *output, const PackedAccess *accesses, size_t count) {
    NativeWriter *writer = output->state;
    const unsigned shift = PACKED_PAGE_BITS;
    size_t room = FULL_BLOCK_REFERENCES - 1 - writer->reference_count;
    count = count < room ? count : room;
    if (count == 0) {
        return 0;
    }
    writer->references = alloc_grow(writer->references, &writer->reference_capacity,
                                    writer->reference_count + count, sizeof(Reference));
    Reference *references = writer->references + writer->reference_count;
    uint8_t *sizes = make_room(&writer->columns[COLUMN_SIZES], count);
    uint8_t *offsets = make_room(&writer->columns[COLUMN_OFFSETS], 2 * count);
    size_t done = 0;
    for (; done < count; done++) {
        const TraceRecord record = unpack_access(accesses[done]);
        const RecentPage *recent = &writer->recent[(record.address >> shift) % RECENT_PAGES];
        if (recent->number != record.address >> shift || !recent->is_used ||
            record.kind > RECORD_FETCH || record.size >= ONE_BYTE_SIZES ||
            !record_is_in_one_page(&record, shift)) {
            break;
        }
        Reference reference = references[done] = recent->load | record.kind;
        uint32_t *last = &writer->last_offsets[offset_slot(reference)];
        uint64_t offset = record.address & low_mask(shift);
        /* A varint of one byte or two, with no branch. */
        uint64_t step = zigzag_encode(offset - *last);
        uint64_t is_long = step >= 0x80;
        set_fixed(offsets, (step & 0x7f) | is_long << 7 | step >> 7 << 8, 2);
        offsets += 1 + is_long;
        *last = (uint32_t)offset;
        sizes[done] = (uint8_t)(record.size << 1);
    }
    writer->columns[COLUMN_OFFSETS].size =
        (size_t)(offsets - writer->columns[COLUMN_OFFSETS].bytes);
    writer->columns[COLUMN_SIZES].size += done;
    writer->reference_count += done;
    writer->since_event += done;
    return done;
}

/* An empty block ends the file. */
static void finish(Output *output) {
    const NativeWriter *writer = output->state;
    if (writer->reference_count > 0 || writer->columns[COLUMN_EVENTS].size > 0 ||
        writer->columns[COLUMN_TALLIES].size > 0) {
        write_block(output);
    }
    write_block(output);
}

static void release(void *state) {
    NativeWriter *writer = state;
    for (size_t i = 0; i < COLUMNS; i++) {
        free(writer->columns[i].bytes);
    }
    free(writer->block.bytes);
    free(writer->references);
    ZSTD_freeCCtx(writer->zstd);
    page_directory_release(&writer->pages);
}

const TraceWriter native_writer = {"mmt",  sizeof(NativeWriter), begin, add, add_familiar, finish,
                                   release};
