/* Reads .mmt files. A block is given either as records, with all that was stored, or directly as
 * references, from only the columns that they need. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/alloc.h"
#include "sim/trace/address_range.h"
#include "sim/trace/format.h"
#include "sim/trace/native/access_columns.h"
#include "sim/trace/native/blocks.h"
#include "sim/trace/native/reference_column.h"

typedef enum { BETWEEN_BLOCKS, BLOCK_LOADED, GIVING_RECORDS, GIVING_REFERENCES, AT_END } Stage;

typedef struct __attribute__((packed, aligned(4))) {
    uint64_t number;
    uint32_t process; /* as the trace names it */
} StoredPage;

typedef struct {
    BlockReader blocks;
    Stage stage;
    unsigned shift;
    StoredPage *pages; /* from `first_held` on: the directory has the names of the rest */
    size_t first_held, page_count, page_capacity;
    ReferenceColumn references;

    ByteCursor tallies;
    uint64_t until_tally; /* references before the next one */
    uint64_t dropped;     /* by all those of the block */

    AccessColumns accesses;
    ByteCursor events;
    uint64_t until_event; /* accesses before the next one */

    const PageDirectory *directory;
    PageId *ids; /* in it, for the first `entered` pages; NULL while each id is its position */
    size_t entered, id_capacity;
} Native;

static StoredPage stored_page(const Native *native, size_t position) {
    if (position >= native->first_held) {
        return native->pages[position - native->first_held];
    }
    PageName name =
        native->directory->pages[native->ids != NULL ? native->ids[position] : position];
    return (StoredPage){name.number, (uint32_t)native->directory->process_labels[name.process]};
}

static bool recognize(const uint8_t *start, size_t size) {
    return size >= MAGIC_SIZE && memcmp(start, NATIVE_MAGIC, MAGIC_SIZE) == 0;
}

static bool begin(Parser *parser, Stream *stream, Error *error) {
    Native *native = parser->state;
    if (!blocks_read_header(&native->blocks, stream, error)) {
        return false;
    }
    if (parser->settings->numbers != NUMBERS_AS_FORMAT &&
        parser->traits.page_numbers != native->blocks.traits.page_numbers) {
        return FAIL(error, STATUS_INPUT,
                    "--numbers contradicts what the native trace says it holds");
    }
    parser->traits = native->blocks.traits;
    native->shift = traits_shift(parser->traits, native->blocks.page_bits);
    if (parser->traits.reduction.entries == 0) {
        return true;
    }
    if (native->shift != traits_shift(parser->traits, parser->settings->page_bits)) {
        return FAIL(error, STATUS_INPUT,
                    "it was reduced with pages of %u bytes, and holds for no other --page-size",
                    1U << native->shift);
    }
    return parser->settings->only == ONLY_ALL ||
           FAIL(error, STATUS_INPUT,
                "it is reduced, and --only cannot tell what kinds were dropped: give --only with "
                "--reduce");
}

static bool corrupt(const Parser *parser, Error *error) {
    const Native *native = parser->state;
    return FAIL(error, STATUS_INPUT,
                "%s: block %" PRIu64 " is corrupt: it fails its checksum or "
                "makes no sense",
                parser->name, native->blocks.block_number);
}

static bool read_new_pages(Parser *parser, Native *native, Error *error) {
    ByteCursor bytes;
    if (!blocks_expand(&native->blocks, COLUMN_NEW_PAGES, &bytes)) {
        return corrupt(parser, error);
    }
    uint64_t number = 0;
    while (bytes.at < bytes.end) {
        uint64_t process = 0;
        uint64_t step = 0;
        if (!varint_read(&bytes, &process) || !varint_read(&bytes, &step)) {
            return corrupt(parser, error);
        }
        number += zigzag_decode(step);
        if (process > (parser->traits.processes ? MAX_PROCESS_ID : 0) ||
            number > UINT64_MAX >> native->shift) {
            return corrupt(parser, error);
        }
        if (native->page_count == parser->settings->max_pages) {
            return FAIL(error, STATUS_INPUT,
                        "%s: more distinct pages than the limit of %u (--max-pages)", parser->name,
                        parser->settings->max_pages);
        }
        size_t held = native->page_count++ - native->first_held;
        if (held == native->page_capacity) {
            native->page_capacity = 2 * (held + 1);
            native->pages = alloc_resize(native->pages, native->page_capacity, sizeof(StoredPage));
        }
        native->pages[held] = (StoredPage){number, (uint32_t)process};
    }
    return true;
}

static void find_next_tally(Native *native) {
    if (!varint_read(&native->tallies, &native->until_tally)) {
        native->until_tally = UINT64_MAX;
    }
}

/* Checks the whole column, so that reading it later cannot fail. */
static bool start_tallies(Native *native) {
    if (!blocks_expand(&native->blocks, COLUMN_TALLIES, &native->tallies)) {
        return false;
    }
    const uint64_t most_hits = native->blocks.traits.reduction.entries > 0 ? MAX_TALLY_HITS : 0;
    uint64_t left = native->references.left;
    native->dropped = 0;
    for (ByteCursor bytes = native->tallies; bytes.at < bytes.end;) {
        uint64_t references = 0;
        uint64_t hits = 0;
        uint64_t instructions = 0;
        uint64_t mark = 0;
        if (!varint_read(&bytes, &references) || !varint_read(&bytes, &hits) ||
            !varint_read(&bytes, &instructions) || !varint_read(&bytes, &mark) ||
            mark > (most_hits > 0 && hits == 0 ? MARK_CLOSES : MARK_NONE) || references > left ||
            hits > most_hits || instructions > MAX_TALLY_INSTRUCTIONS) {
            return false;
        }
        left -= references;
        native->dropped += hits;
    }
    find_next_tally(native);
    return true;
}

static TraceRecord take_tally(Native *native) {
    uint64_t hits = 0;
    uint64_t instructions = 0;
    uint64_t mark = 0;
    varint_read(&native->tallies, &hits);
    varint_read(&native->tallies, &instructions);
    varint_read(&native->tallies, &mark);
    find_next_tally(native);
    TraceRecord tally = record_of_mark((WindowMark)mark);
    tally.size = (uint32_t)hits;
    tally.address = instructions;
    return tally;
}

static bool load_block(Parser *parser, Stream *stream, Error *error) {
    Native *native = parser->state;
    BlockStatus status = blocks_read_next(&native->blocks, stream);
    native->stage = status == BLOCK_READ ? BLOCK_LOADED : AT_END;
    if (status == BLOCK_PARTIAL) {
        if (stream_available(stream) > 0 || stream_failed(stream)) {
            return parser_ran_out(parser, stream, "block", error);
        }
        error_set(error, STATUS_INPUT, "the file is cut short (truncated): it has no end block");
        return parser_skip(parser, parser->place + 1, error);
    }
    if (status == BLOCK_END) {
        return stream_fill(stream, 1) == 0
                   ? parser_ran_out(parser, stream, "block", error)
                   : FAIL(error, STATUS_INPUT,
                          "%s: there is more after the end of the native trace", parser->name);
    }
    ByteCursor bytes;
    if (status == BLOCK_CORRUPT || !blocks_expand(&native->blocks, COLUMN_REFERENCES, &bytes) ||
        !reference_column_start(&native->references, bytes, native->blocks.reference_count) ||
        !start_tallies(native)) {
        return corrupt(parser, error);
    }
    return read_new_pages(parser, native, error);
}

static bool find_next_event(Native *native) {
    native->until_event = UINT64_MAX;
    return native->events.at == native->events.end ||
           (varint_read(&native->events, &native->until_event) &&
            native->events.at < native->events.end);
}

static bool start_accesses(Native *native) {
    native->accesses = (AccessColumns){.shift = native->shift};
    return blocks_expand(&native->blocks, COLUMN_SIZES, &native->accesses.sizes) &&
           blocks_expand(&native->blocks, COLUMN_OFFSETS, &native->accesses.steps);
}

static bool start_records(Native *native) {
    native->stage = GIVING_RECORDS;
    return start_accesses(native) &&
           blocks_expand(&native->blocks, COLUMN_EVENTS, &native->events) &&
           find_next_event(native);
}

static bool add_event(Parser *parser, Native *native, Error *error) {
    uint64_t kind = 0;
    uint64_t process = 0;
    uint64_t address = 0;
    uint64_t size = 0;
    ByteCursor *bytes = &native->events;
    return varint_read(bytes, &kind) && varint_read(bytes, &process) &&
           varint_read(bytes, &address) && varint_read(bytes, &size) && kind > RECORD_MODIFY &&
           kind <= RECORD_MAP_FILE &&
           parser_emit(parser, (RecordKind)kind, address, size, process, error) &&
           find_next_event(native);
}

static bool add_access(Parser *parser, Native *native, Error *error) {
    parser->place++;
    Reference first = 0;
    TraceRecord access;
    if (!reference_column_read(&native->references, native->page_count, &first, 1) ||
        !access_columns_read(&native->accesses, first, &access)) {
        return false;
    }
    StoredPage page = stored_page(native, reference_page(first));
    if (!parser_emit(parser, access.kind, page.number << native->shift | access.address,
                     access.size, page.process, error)) {
        return false;
    }
    /* The record's other references follow from its size. */
    uint64_t count = record_references(&parser->records[parser->count - 1], native->shift);
    if (count > native->until_tally) {
        return false;
    }
    native->until_tally -= count;
    parser->place += count - 1;
    Reference unused = 0;
    while (--count > 0) {
        if (!reference_column_read(&native->references, native->page_count, &unused, 1)) {
            return false;
        }
    }
    native->until_event--;
    return true;
}

static bool give_records(Parser *parser, Native *native, Error *error) {
    while (parser->count < RECORDS_AT_ONCE) {
        if (native->until_tally == 0) {
            parser->records[parser->count++] = take_tally(native);
            continue;
        }
        if (native->references.left == 0 && native->until_event > 0) {
            native->stage = BETWEEN_BLOCKS;
            return access_columns_are_spent(&native->accesses) &&
                   native->events.at == native->events.end;
        }
        if (native->until_event == 0 ? !add_event(parser, native, error)
                                     : !add_access(parser, native, error)) {
            return false;
        }
    }
    return true;
}

static bool read_records(Parser *parser, Stream *stream, Error *error) {
    Native *native = parser->state;
    while (parser->count == 0 && native->stage != AT_END) {
        if (native->stage == BETWEEN_BLOCKS) {
            if (!load_block(parser, stream, error)) {
                return false;
            }
        } else if ((native->stage == BLOCK_LOADED && !start_records(native)) ||
                   !give_records(parser, native, error)) {
            return corrupt(parser, error);
        }
    }
    return true;
}

static void renumber(Native *native, PageId id) {
    size_t known = native->ids != NULL ? native->entered : 0;
    native->ids = alloc_grow(native->ids, &native->id_capacity, native->page_count, sizeof id);
    for (; known < native->entered; known++) {
        native->ids[known] = (PageId)known;
    }
    native->ids[native->entered] = id;
}

/* False if the block must be read as records, which also gives any error its place. */
static bool enter_pages(const Parser *parser, Native *native, const DirectRead *request) {
    unsigned page_bits = parser->settings->page_bits;
    if (native->shift != traits_shift(parser->traits, page_bits) || native->references.left == 0 ||
        native->references.left + native->dropped > request->still_wanted ||
        native->blocks.columns[COLUMN_EVENTS].size > 0) {
        return false;
    }
    native->directory = request->directory;
    uint32_t label = UINT32_MAX;
    uint32_t process = 0;
    Error unused;
    for (; native->entered < native->page_count; native->entered++) {
        const StoredPage *held = &native->pages[native->entered - native->first_held];
        StoredPage page = *held;
        if (native->entered + EXPECT_AHEAD < native->page_count) {
            page_directory_expect(request->directory, process, page.number,
                                  held[EXPECT_AHEAD].number);
        }
        PageId id;
        if (!page_fits(page.number, page_bits, request->address_bits) ||
            (page.process != label &&
             !page_directory_process(request->directory, page.process, &process, &unused)) ||
            !page_directory_page(request->directory, process, page.number, &id, &unused)) {
            return false;
        }
        label = page.process;
        if (id != native->entered || native->ids != NULL) {
            renumber(native, id);
        }
    }
    native->first_held = native->page_count;
    return true;
}

/* No access may go on past a tally or the block's end. */
static bool give_offsets(Native *native, const DirectRead *request, size_t count) {
    AccessColumns *accesses = &native->accesses;
    return access_columns_offsets(accesses, request->references, request->offsets, count) &&
           accesses->pieces - accesses->pieces_done <= native->until_tally - count &&
           (native->references.left > 0 || access_columns_are_spent(accesses));
}

static bool read_direct(Parser *parser, Stream *stream, DirectRead *request, Error *error) {
    Native *native = parser->state;
    if (native->stage == BETWEEN_BLOCKS && !load_block(parser, stream, error)) {
        return false;
    }
    if (native->stage == BLOCK_LOADED && enter_pages(parser, native, request)) {
        native->stage = GIVING_REFERENCES;
        if (request->offsets != NULL && !start_accesses(native)) {
            return corrupt(parser, error);
        }
    }
    if (native->stage != GIVING_REFERENCES) {
        return true;
    }
    Reference *references = request->references;
    size_t count =
        native->references.left < request->room ? native->references.left : request->room;
    count = count < native->until_tally ? count : native->until_tally;
    if (!reference_column_read(&native->references, native->page_count, references, count) ||
        (request->offsets != NULL && !give_offsets(native, request, count))) {
        return corrupt(parser, error);
    }
    for (size_t i = 0; native->ids != NULL && i < count; i++) {
        references[i] = reference_make(native->ids[reference_page(references[i])],
                                       reference_kind(references[i]));
    }
    request->count = count;
    parser->place += count;
    native->until_tally -= count;
    if (native->until_tally == 0) {
        request->tally = take_tally(native);
    }
    bool is_done = native->references.left == 0 && native->until_tally > 0;
    native->stage = is_done ? BETWEEN_BLOCKS : GIVING_REFERENCES;
    return true;
}

static void release(void *state) {
    Native *native = state;
    blocks_release(&native->blocks);
    free(native->pages);
    free(native->ids);
}

const TraceFormat native_format = {
    .name = "mmt",
    .summary = "the native format, from `convert` and `record`: small and the fastest to read",
    .state_size = sizeof(Native),
    .recognize = recognize,
    .begin = begin,
    .read = read_records,
    .read_direct = read_direct,
    .release = release,
};
