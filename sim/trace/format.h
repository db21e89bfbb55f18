/* A trace format. To add one:
 *
 *   1. Write formats/NAME.c with a TraceFormat. A text format needs only `parse_line`, as in
 *      pid_page.c; a binary one needs `recognize` and `parse_record`, as in oracle.c. Both call
 *      parser_emit. Set `lenient` if other tables have its shape.
 *   2. Add its line to formats/table.c.
 *   3. Add tests/data/formats/sample.NAME, and its references to tests/traces/test_formats.c. A
 *      text format also needs long.NAME, of some 40 lines. The tests of damaged files and the
 *      fuzzer then take it in. */
#pragma once

#include "model/workload/page_directory.h"
#include "sim/trace/input/stream.h"
#include "sim/trace/parser.h"
#include "sim/trace/text/span.h"

/* Asks a format for references to pages of `directory`, with no records in between. */
typedef struct {
    PageDirectory *directory;
    unsigned address_bits;
    uint64_t still_wanted; /* by the whole run: no page beyond may enter the directory */
    Reference *references;
    uint32_t *offsets;  /* NULL when they are not wanted */
    size_t room, count; /* `count` stays 0 when the next part must be read as records */
    TraceRecord tally;  /* that follows them; zeroed if none does */
} DirectRead;

struct TraceFormat {
    const char *name, *summary;
    TraceTraits traits;
    size_t state_size; /* of `parser->state`, which starts as zeros */

    /* A text format has `parse_line`, which gets each line that is not blank or a comment. To
     * detect the format, each is tried on the start of the file, and the best one is taken. */
    bool (*parse_line)(Parser *parser, Span line, Error *error);
    unsigned radix;
    /* Other tables have its shape. Unless the file has its signature, it yields to a format that
     * is not lenient, and the values in the columns must bear it out (text/doubt.h). */
    bool lenient;
    bool quotes_line_ends; /* a cell in quotes may go on over several lines */
    bool last_resort;      /* it reads any list of numbers, and a line may be of any length */
    bool (*suits)(const Survey *survey); /* whether a trial that went well is to be believed */
    const char *if_detected; /* a remark on the other way to read it, made before `settle` */
    /* Chooses between readings after the trial, and says so, or refuses to. */
    bool (*settle)(Parser *parser, const Survey *survey, Error *error);
    /* Reads as many ordinary lines as it can, quickly, and leaves any other to `parse_line`. */
    void (*skim)(Parser *parser, Stream *stream);

    /* A binary format has `recognize`, and either records of one size or `read`, which adds at
     * least one record unless the trace has ended. */
    bool (*recognize)(const uint8_t *start, size_t size);
    bool (*begin)(Parser *parser, Stream *stream, Error *error);
    size_t record_size;
    bool (*parse_record)(Parser *parser, const uint8_t *record, Error *error);
    bool (*read)(Parser *parser, Stream *stream, Error *error);
    bool (*read_direct)(Parser *parser, Stream *stream, DirectRead *request, Error *error);

    bool (*finish)(Parser *parser, Error *error); /* at the end of the file */
    void (*release)(void *state);
};

/* Ends with NULL. Of two formats that read a file equally well, the earlier is taken. */
extern const TraceFormat *const trace_formats[];

bool format_find(const char *name, const TraceFormat **format, Error *error);
