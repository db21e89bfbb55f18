#include "sim/trace/trace.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/base/text.h"
#include "sim/output/notes.h"
#include "sim/system/files.h"
#include "sim/trace/splitter.h"
#include "sim/trace/threads.h"

typedef struct {
    const char *path;
    Reader *reader;
    Splitter *splitter;
} TraceFile;

struct Trace {
    TraceSettings settings;
    PageDirectory *directory;
    unsigned address_bits;
    bool may_read_direct;
    TraceFile files[MAX_TRACES];
    size_t file_count, unfinished;
    size_t turn;                       /* the file that is running */
    uint64_t turn_left;                /* of its quantum */
    uint64_t references_read, dropped; /* the first includes the second */
    bool summed_up;
    BatchBuilder batch;
    Reference references[TRACE_BATCH];
    uint32_t offsets[TRACE_BATCH];
};

static bool check_operands(const TraceRequest *request, const char *refs, Error *error) {
    if (request->path_count == 0 && refs == NULL) {
        return FAIL(error, STATUS_INPUT, "no trace: name a file, or - for stdin, or give --refs");
    }
    if (request->path_count > 0 && refs != NULL) {
        return FAIL(error, STATUS_INPUT, "give a trace or --refs, but not both");
    }
    if (request->path_count > MAX_TRACES) {
        return FAIL(error, STATUS_INPUT, "more traces than the limit of %d", MAX_TRACES);
    }
    size_t from_stdin = 0;
    for (size_t i = 0; i < request->path_count; i++) {
        from_stdin += strcmp(request->paths[i], "-") == 0;
    }
    return from_stdin <= 1 || FAIL(error, STATUS_INPUT, "only one trace can come from stdin");
}

/* Marks the files after `first` that are other threads of its process. A thread that comes again
 * is another run of the program. Returns whether there are any. */
static bool find_siblings(const Trace *trace, size_t first, bool *is_sibling) {
    ThreadName names[MAX_TRACES];
    size_t count = threads_identify(trace->files[first].reader, &names[0]);
    for (size_t i = first + 1; count > 0 && i < trace->file_count; i++) {
        ThreadName *name = &names[count];
        is_sibling[i] =
            threads_identify(trace->files[i].reader, name) && name->process == names[0].process;
        for (size_t known = 0; known < count; known++) {
            is_sibling[i] = is_sibling[i] && names[known].thread != name->thread;
        }
        count += is_sibling[i];
    }
    return count > 1;
}

/* Makes one file of the files that hold the threads of one process. */
static bool join_threads(Trace *trace, size_t first, Error *error) {
    bool is_sibling[MAX_TRACES] = {false};
    if (!find_siblings(trace, first, is_sibling)) {
        return true;
    }
    TraceFile *joined = &trace->files[first];
    Stream *threads = threads_create(&trace->settings);
    threads_add(threads, joined->reader);
    size_t kept = first + 1;
    for (size_t i = first + 1; i < trace->file_count; i++) {
        TraceFile file = trace->files[i];
        if (!is_sibling[i]) {
            trace->files[kept++] = file;
            continue;
        }
        threads_add(threads, file.reader);
        joined->path = text_keep("%s + %s", joined->path, file.path);
    }
    trace->file_count = kept;
    joined->reader = reader_start(threads, &trace->settings, "the threads of one process", error);
    return joined->reader != NULL;
}

static bool open_files(Trace *trace, const TraceRequest *request, Error *error) {
    const char *refs = trace->settings.refs;
    if (!check_operands(request, refs, error)) {
        return false;
    }
    size_t count = refs != NULL ? 1 : request->path_count;
    while (trace->file_count < count) {
        size_t index = trace->file_count++;
        TraceFile *file = &trace->files[index];
        file->path = text_intern(refs != NULL ? "--refs" : request->paths[index]);
        file->reader = refs != NULL ? reader_of_refs(refs, &trace->settings, error)
                                    : reader_open(file->path, &trace->settings, error);
        if (file->reader == NULL) {
            return false;
        }
    }
    for (size_t i = 0; i < trace->file_count; i++) {
        if (!join_threads(trace, i, error)) {
            return false;
        }
    }
    trace->directory->lettered = true;
    for (size_t i = 0; i < trace->file_count; i++) {
        TraceFile *file = &trace->files[i];
        file->splitter = splitter_create(file->reader, trace->directory, trace->address_bits,
                                         trace->file_count > 1 ? i + 1 : 0);
        trace->directory->lettered &= file->reader->parser.traits.letters;
        trace->directory->reduction = file->reader->parser.traits.reduction;
        if (trace->directory->reduction.entries > 0 && trace->file_count > 1) {
            return FAIL(error, STATUS_INPUT,
                        "%s is reduced, so it cannot take turns with other traces: a hit that was "
                        "dropped might miss after a switch",
                        file->path);
        }
    }
    trace->unfinished = trace->file_count;
    return true;
}

TraceRequest trace_request_for(TraceRequest request, const MachineConfig *design) {
    request.page_size = design->page_size;
    request.address_bits = design->engine == ENGINE_FAULTS ? 0 : mode_address_bits(design->mode);
    request.offsets |= design_needs_offsets(design);
    request.folds = design->machine != NULL;
    return request;
}

bool trace_can_rewind(const TraceRequest *request) {
    bool can = true;
    for (size_t i = 0; i < request->path_count; i++) {
        can &= path_can_rewind(request->paths[i]);
    }
    return can;
}

Trace *trace_open(const TraceRequest *request, PageDirectory *directory, Error *error) {
    Trace *trace = NEW(Trace);
    trace->directory = directory;
    trace->address_bits = request->folds ? 0 : request->address_bits;
    trace->settings = *request->settings;
    if (request->page_size != 0) {
        trace->settings.page_bits = lowest_one(request->page_size);
    }
    if (!open_files(trace, request, error)) {
        trace_close(trace);
        return NULL;
    }
    directory->page_limit = trace->settings.max_pages;
    directory->folding.address_bits = request->folds ? request->address_bits : 0;
    directory->folding.page_bits = trace->settings.page_bits;
    trace->may_read_direct = trace->file_count == 1 && !request->count_accesses;
    trace->turn_left = trace->file_count > 1 ? trace->settings.quantum : UINT64_MAX;
    trace->batch.counts_accesses = request->count_accesses;
    trace->batch.references = trace->references;
    trace->batch.offsets = request->offsets ? trace->offsets : NULL;
    return trace;
}

void trace_forgo_offsets(Trace *trace) {
    trace->batch.offsets = NULL;
}

static void start_next_turn(Trace *trace) {
    do {
        trace->turn = (trace->turn + 1) % trace->file_count;
    } while (trace->unfinished > 0 && trace->files[trace->turn].reader->finished);
    trace->turn_left = trace->settings.quantum;
}

static bool read_from(Trace *trace, const TraceFile *file, Error *error) {
    BatchBuilder *batch = &trace->batch;
    if (trace->may_read_direct && splitter_is_drained(file->splitter)) {
        DirectRead request = {.directory = trace->directory,
                              .address_bits = trace->address_bits,
                              .still_wanted = trace->settings.limit - trace->references_read,
                              .references = batch->references + batch->count,
                              .offsets =
                                  batch->offsets != NULL ? batch->offsets + batch->count : NULL,
                              .room = batch->most - batch->count};
        if (!reader_read_direct(file->reader, &request, error)) {
            return false;
        }
        batch->count += request.count;
        batch_add_tally(batch, &request.tally);
        if (request.count > 0 || request.tally.kind == RECORD_TALLY) {
            return true;
        }
    }
    return splitter_fill(file->splitter, batch, error);
}

static bool has_ended(const Trace *trace) {
    return trace->unfinished == 0 || trace->references_read == trace->settings.limit;
}

/* The limit may fall among them, and then takes its share of their instructions. */
static void count_dropped(Trace *trace, uint64_t instructions_before) {
    BatchBuilder *built = &trace->batch;
    uint64_t hits = smaller(built->event.target, trace->settings.limit - trace->references_read);
    uint64_t instructions = built->tallied_instructions - instructions_before;
    built->tallied_instructions = instructions_before + instructions * hits / built->event.target;
    built->event.target = (uint32_t)hits;
    trace->references_read += hits;
    trace->dropped += hits;
}

bool trace_read(Trace *trace, Batch *batch, Error *error) {
    BatchBuilder *built = &trace->batch;
    built->count = 0;
    built->event = (PagingEvent){EVENT_NONE, 0, 0};
    while (!has_ended(trace) && built->count < TRACE_BATCH && built->event.kind == EVENT_NONE) {
        const TraceFile *file = &trace->files[trace->turn];
        size_t before = built->count;
        uint64_t instructions_before = built->tallied_instructions;
        uint64_t allowed =
            smaller(trace->turn_left, trace->settings.limit - trace->references_read);
        built->most = before + smaller(TRACE_BATCH - before, allowed);
        if (!read_from(trace, file, error)) {
            return false;
        }
        trace->references_read += built->count - before;
        if (built->event.kind == EVENT_DROPPED) {
            count_dropped(trace, instructions_before);
        }
        trace->turn_left -= built->count - before;
        trace->unfinished -= file->reader->finished;
        if (file->reader->finished || trace->turn_left == 0) {
            start_next_turn(trace);
        }
    }
    if (has_ended(trace) && !trace->summed_up) {
        trace->summed_up = true;
        uint64_t filtered = 0;
        for (size_t i = 0; i < trace->file_count; i++) {
            reader_sum_up(trace->files[i].reader);
            filtered += trace->files[i].reader->filtered_instructions;
        }
        /* The readers have run ahead of a limit. */
        bool uncertain = trace->unfinished > 0 &&
                         (filtered > 0 || (built->tallied_instructions > 0 && trace->dropped == 0));
        trace->directory->stated_instructions =
            uncertain ? UINT64_MAX : built->tallied_instructions + filtered;
        if (trace->references_read == 0) {
            return FAIL(error, STATUS_INPUT, "%s: every reference was skipped",
                        trace->files[0].reader->parser.name);
        }
    }
    *batch = (Batch){built->references, built->offsets, built->count, .event = built->event};
    return true;
}

bool trace_record(Trace *trace, Recording *recording, Error *error) {
    Batch batch;
    do {
        if (!trace_read(trace, &batch, error) || !recording_append(recording, &batch, error)) {
            return false;
        }
    } while (!batch_is_end(&batch));
    return true;
}

TraceCounts trace_counts(const Trace *trace) {
    TraceCounts counts = {.references = trace->references_read, .dropped = trace->dropped};
    bool fetches_count = trace->directory->reduction.entries == 0;
    counts.instructions = trace->batch.tallied_instructions +
                          (fetches_count ? trace->batch.accesses[ACCESS_FETCH] : 0);
    memcpy(counts.accesses, trace->batch.accesses, sizeof counts.accesses);
    for (size_t i = 0; i < trace->file_count; i++) {
        counts.ignored += trace->files[i].reader->parser.ignored;
        counts.skipped += trace->files[i].reader->parser.skipped;
    }
    return counts;
}

/* Several traces give "first + second". */
static void join(const char **texts, const char *text) {
    *texts = *texts != NULL ? text_keep("%s + %s", *texts, text) : text;
}

TraceReading trace_describe(const Trace *trace) {
    static const char *const filters[] = {"all", "data", "fetch"};
    const TraceSettings *settings = &trace->settings;
    TraceReading reading = {
        .page_size = UINT64_C(1) << settings->page_bits,
        .limit = settings->limit,
        .only = filters[settings->only],
        .quantum = trace->file_count > 1 ? settings->quantum : UNKNOWN_COUNT,
        .skipped = trace_counts(trace).skipped,
    };
    bool has_pages = false;
    for (size_t i = 0; i < trace->file_count; i++) {
        const Parser *parser = &trace->files[i].reader->parser;
        const char *radix = parser->radix == 16 ? "hex" : "dec";
        join(&reading.trace, trace->files[i].path);
        join(&reading.format, parser->format->name);
        join(&reading.radix, parser->format->parse_line != NULL ? radix : "binary");
        join(&reading.numbers, parser->traits.page_numbers ? "pages" : "addresses");
        has_pages |= parser->traits.page_numbers;
    }
    if (settings->page_bits != trace_default_settings().page_bits && has_pages) {
        reading.notes =
            "the trace holds page numbers, which --page-size does not regroup: each is one page of "
            "that size; only byte addresses, as from gen --addresses, are regrouped";
        note("%s", reading.notes);
    }
    const Folding *folding = &trace->directory->folding;
    if (folding->regions_moved > 0) {
        const char *folded = text_keep(
            "addresses too wide for sv%u were folded into it: %" PRIu64 " %s moved, each whole",
            folding->address_bits, folding->regions_moved,
            folding->page_bits > FOLDED_REGION_BITS ? "of the pages" : "of the 2M regions");
        note("%s", folded);
        reading.notes = reading.notes ? text_keep("%s. %s", reading.notes, folded) : folded;
    }
    return reading;
}

bool trace_is_native(const Trace *trace) {
    return trace->file_count == 1 && trace->files[0].reader->parser.format->read_direct != NULL;
}

void trace_position(const Trace *trace, uint64_t *done, uint64_t *total) {
    *done = *total = 0;
    bool sizes_known = true;
    for (size_t i = 0; i < trace->file_count; i++) {
        const Stream *stored = reader_file(trace->files[i].reader);
        *done += stream_consumed(stored);
        *total += stored->stored_size;
        sizes_known &= stored->stored_size > 0;
    }
    *total = sizes_known ? *total : 0;
}

void trace_close(Trace *trace) {
    if (trace == NULL) {
        return;
    }
    for (size_t i = 0; i < trace->file_count; i++) {
        free(trace->files[i].splitter);
        reader_close(trace->files[i].reader);
    }
    free(trace);
}
