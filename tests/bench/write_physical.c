/* usage: write_physical TRACE OUT. Writes a trace as din text, with the physical addresses of a
 * machine that has room for every page: it gives out frames in the order of first use. */
#include <inttypes.h>

#include "sim/system/files.h"
#include "sim/trace/trace.h"

static bool write_lines(Trace *trace, FILE *file, Error *error) {
    Batch batch;
    do {
        if (!trace_read(trace, &batch, error)) {
            return false;
        }
        for (size_t i = 0; i < batch.count; i++) {
            Reference reference = batch.references[i];
            fprintf(file, "%d %" PRIx64 "\n", (int)reference_kind(reference),
                    (uint64_t)reference_page(reference) * 4096 + batch.offsets[i]);
        }
    } while (!batch_is_end(&batch));
    return true;
}

int main(int count, char **words) {
    if (count != 3) {
        fputs("usage: write_physical TRACE OUT\n", stderr);
        return STATUS_INPUT;
    }
    Error error;
    TraceSettings settings = trace_default_settings();
    TraceRequest request = {&settings, (const char *const *)&words[1], 1, .offsets = true};
    PageDirectory directory = {0};
    Trace *trace = trace_open(&request, &directory, &error);
    AtomicFile file;
    if (trace != NULL && atomic_file_open(&file, words[2], &error) &&
        write_lines(trace, file.stream, &error) && atomic_file_commit(&file, &error)) {
        return STATUS_DONE;
    }
    fprintf(stderr, "write_physical: %s\n", error.message);
    return (int)error.status;
}
