#include "sim/trace/workload.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "model/base/text.h"
#include "model/machine/earlier_run.h"
#include "sim/output/notes.h"
#include "sim/trace/long_trace.h"

enum { LARGEST_DECIMAL_PAGE = 9999, MOST_SAMPLE_GAP = 1 << 27 };

/* Changes when a file is written or replaced. */
static uint64_t stamp_files(const TraceRequest *request) {
    uint64_t stamp = 0;
    for (size_t i = 0; i < request->path_count; i++) {
        struct stat status;
        if (stat(request->paths[i], &status) == 0 && S_ISREG(status.st_mode)) {
            stamp = 31 * stamp + (uint64_t)status.st_mtim.tv_sec * 1000000000 +
                    (uint64_t)status.st_mtim.tv_nsec + (uint64_t)status.st_size;
        }
    }
    return stamp;
}

static void show_progress(const Pass *pass, const Trace *trace, uint64_t done, uint64_t total) {
    if (pass->activity == NULL) {
        return;
    }
    if (trace != NULL) {
        trace_position(trace, &done, &total);
    }
    progress_show(total > 0 ? pass->activity : text_keep("%s; bytes read:", pass->activity), done,
                  total);
}

static bool hand_over(const Pass *pass, const Batch *batch, Error *error) {
    if (!pass->singly) {
        return pass->handle == NULL || pass->handle(pass->context, batch, error);
    }
    for (size_t i = 0; i <= batch->count; i++) {
        Batch one = batch_part(batch, i, i < batch->count);
        one.event.kind = i < batch->count ? EVENT_NONE : one.event.kind;
        if (!batch_is_end(&one) && !pass->handle(pass->context, &one, error)) {
            return false;
        }
    }
    return true;
}

/* In the page ids of the trace itself. */
static bool read_profile(Workload *workload, Error *error) {
    if (workload->request.path_count == 0) {
        return FAIL(error, STATUS_INPUT, "--profile needs the trace as a file too, not as --refs");
    }
    workload->reading.profile = workload->profile_path;
    TraceRequest earlier = workload->request;
    earlier.paths = &workload->profile_path;
    earlier.path_count = 1;
    earlier.address_bits = 0;
    earlier.offsets = false;
    PageDirectory own = {0};
    Trace *trace = trace_open(&earlier, &own, error);
    bool ok = trace != NULL && trace_record(trace, &workload->profile, error);
    trace_close(trace);
    ok = ok && earlier_run_prepare(&workload->profile, &own, &workload->directory, error);
    page_directory_release(&own);
    return ok;
}

/* It has all the other events, so that pages are shared and locked as they were. */
static bool add_to_sample(Workload *workload, Batch batch, Error *error) {
    bool is_end = batch_is_end(&batch);
    batch.count = workload->is_past_sample ? 0 : batch.count;
    if (batch.event.kind == EVENT_WINDOW) {
        uint64_t time = workload->references + workload->dropped;
        workload->is_past_sample = batch.event.target != MARK_OPENS || time < workload->sample_due;
        if (!workload->is_past_sample) {
            workload->sample_due = time + (time / 2 < MOST_SAMPLE_GAP ? time / 2 : MOST_SAMPLE_GAP);
        }
    }
    batch.event.kind = event_is_of_reduction(&batch.event) ? EVENT_NONE : batch.event.kind;
    workload->sample->references += batch.count;
    return (batch_is_end(&batch) && !is_end) ||
           spool_add_batch(&workload->sample->spool, &batch, error);
}

/* It borrows the pages and the profile. */
static bool finish_sample(const Workload *workload, Error *error) {
    Workload *sample = workload->sample;
    sample->directory = workload->directory;
    sample->directory.reduction = (Reduction){0};
    sample->profile = workload->profile;
    sample->is_whole = sample->is_spooled = true;
    return spool_seal(&sample->spool, error);
}

/* Takes the end too. */
static bool keep(Workload *workload, const Batch *batch, Error *error) {
    workload->references += batch->count;
    workload->dropped += batch->event.kind == EVENT_DROPPED ? batch->event.target : 0;
    workload->events += batch->event.kind != EVENT_NONE;
    return (workload->sample == NULL || add_to_sample(workload, *batch, error)) &&
           (!workload->is_spooled || spool_add_batch(&workload->spool, batch, error)) &&
           (workload->needs < NEEDS_NEXT_USES ||
            forecast_add(&workload->forecast, &workload->directory, batch, error));
}

static bool read_first(Workload *workload, const TraceRequest *request, const Pass *pass,
                       Error *error) {
    workload->file_stamp = stamp_files(request);
    Trace *trace = trace_open(request, &workload->directory, error);
    if (trace == NULL) {
        return false;
    }
    workload->sample = workload->directory.reduction.entries > 0 ? NEW(Workload) : NULL;
    /* Offsets make a native file slow to read, and a reduced one is small enough to spool. */
    workload->is_native =
        trace_is_native(trace) && (workload->sample == NULL || !workload->request.offsets);
    workload->is_spooled = trace_can_rewind(&workload->request)
                               ? workload->passes == PASSES_MANY && !workload->is_native
                               : workload->passes != PASSES_ONE;
    workload->is_spooled |= workload->reduce.entries > 0;
    if (pass->handle == NULL && !workload->is_spooled && workload->sample == NULL) {
        trace_forgo_offsets(trace);
    }
    Batch batch;
    bool ok = true;
    while ((ok = trace_read(trace, &batch, error) && keep(workload, &batch, error)) &&
           !batch_is_end(&batch) && (ok = hand_over(pass, &batch, error))) {
        show_progress(pass, trace, 0, 0);
    }
    workload->reading = trace_describe(trace);
    trace_close(trace);
    workload->is_whole = ok && spool_seal(&workload->spool, error) &&
                         (workload->profile_path == NULL || read_profile(workload, error)) &&
                         (workload->sample == NULL || finish_sample(workload, error));
    return workload->is_whole;
}

static bool first_pass(Workload *workload, const Pass *pass, Error *error) {
    if (workload->reduce.entries == 0) {
        return read_first(workload, &workload->request, pass, error);
    }
    ReducedCopy copy;
    bool ok = reduced_copy_make(&copy, &workload->request, workload->reduce, error) &&
              read_first(workload, &copy.request, pass, error) &&
              reduced_copy_rename(&workload->request, &workload->reading, error);
    reduced_copy_release(&copy);
    return ok;
}

bool workload_replay(const Workload *workload, const Pass *pass, Error *error) {
    PageDirectory again = {0};
    Trace *trace = workload->is_spooled ? NULL : trace_open(&workload->request, &again, error);
    SpoolCursor cursor = {.spool = &workload->spool};
    ForecastReader *future =
        pass->looks_ahead ? forecast_reader_create(&workload->forecast, pass->candidates) : NULL;
    uint64_t references = 0;
    bool ok = workload->is_spooled || trace != NULL;
    for (Batch batch; ok &&
                      (ok = trace != NULL ? trace_read(trace, &batch, error)
                                          : spool_next_batch(&cursor, &batch, error)) &&
                      !batch_is_end(&batch);) {
        /* Pages get the same ids on every pass, so more of them means another trace. */
        ok = (again.page_count <= workload->directory.page_count || trace_has_changed(error)) &&
             (future == NULL || forecast_read(future, &batch, error)) &&
             hand_over(pass, &batch, error);
        references += batch.count;
        show_progress(pass, trace, references, workload->references);
    }
    if (ok && trace != NULL &&
        (references != workload->references ||
         stamp_files(&workload->request) != workload->file_stamp)) {
        ok = trace_has_changed(error);
    }
    forecast_reader_destroy(future);
    spool_cursor_release(&cursor);
    trace_close(trace);
    page_directory_release(&again);
    return ok;
}

bool workload_pass(Workload *workload, const Pass *pass, Error *error) {
    bool ok = workload->is_whole ? workload_replay(workload, pass, error)
                                 : first_pass(workload, pass, error);
    if (pass->activity != NULL) {
        progress_end();
    }
    return ok;
}

void workload_expect(Workload *workload, TraceNeeds needs, Passes passes) {
    needs = needs == NEEDS_NOTHING && workload->profile_path != NULL ? NEEDS_DIRECTORY : needs;
    Passes least = needs == NEEDS_NEXT_USES   ? PASSES_MANY
                   : needs == NEEDS_DIRECTORY ? PASSES_FEW
                                              : PASSES_ONE;
    passes = least > passes ? least : passes;
    workload->needs = needs > workload->needs ? needs : workload->needs;
    workload->passes = passes > workload->passes ? passes : workload->passes;
}

bool workload_prepare(Workload *workload, Error *error) {
    return workload->is_whole || workload->needs == NEEDS_NOTHING ||
           workload_pass(workload, &(Pass){.activity = "reading"}, error);
}

void workload_release(Workload *workload) {
    if (workload->sample != NULL) {
        spool_release(&workload->sample->spool);
        free(workload->sample);
    }
    page_directory_release(&workload->directory);
    spool_release(&workload->spool);
    forecast_release(&workload->forecast);
    recording_release(&workload->profile);
}

MachineInputs workload_inputs(const Workload *workload) {
    return (MachineInputs){.directory = &workload->directory,
                           .profile = workload->profile.count > 0 ? &workload->profile : NULL};
}

const char *workload_page_name(const Workload *workload, PageId page) {
    const PageDirectory *directory = &workload->directory;
    PageName name = directory->pages[page];
    char text[48] = "";
    if (directory->process_count > 1) {
        text_append(text, sizeof text, "%" PRIu64 ":", directory->process_labels[name.process]);
    }
    if (directory->lettered && name.number < 26) {
        text_append(text, sizeof text, "%c", (char)('A' + name.number));
    } else {
        text_append(text, sizeof text,
                    name.number <= LARGEST_DECIMAL_PAGE ? "%" PRIu64 : "0x%" PRIx64, name.number);
    }
    return text_intern(text);
}
