#include <stdlib.h>

#include "model/analysis/working_set.h"
#include "sim/commands/shared.h"
#include "sim/sweep/sweep.h"

enum { MAX_WINDOW = 1 << 28, MAX_SAMPLES = 200000 };

typedef struct {
    uint32_t window;
    uint64_t every;
} WindowSettings;

static const Field window_fields[] = {
    FIELD(WindowSettings, window, COUNT, "window", "N", "10000",
          "the references that the set looks back over", .least = 1, .most = MAX_WINDOW),
    FIELD(WindowSettings, every, COUNT, "every", "N",
          .help = "references for each row (default: the window)", .least = 1),
};

static const FieldTable window_options = FIELD_TABLE("Working set", WindowSettings, window_fields);

typedef struct {
    uint64_t reference, pages;
    double mean_pages;
    uint64_t most_pages, window;
    TraceReading reading;
} Sample;

static const Field sample_fields[] = {
    KEY(Sample, reference, COUNT, ),
    KEY(Sample, pages, COUNT, ),
    KEY(Sample, mean_pages, REAL, ),
    KEY(Sample, most_pages, COUNT, ),
};
static const Field window_key[] = {KEY(Sample, window, COUNT, )};
static const KeySet sample_keys[] = {KEYS(Sample, sample_fields),
                                     {&reading_fields, .offset = offsetof(Sample, reading)},
                                     KEYS(Sample, window_key),
                                     {0}};

typedef struct {
    Sample *items;
    size_t count, capacity;
} Samples;

typedef struct {
    WorkingSets sets;
    uint64_t every;
    uint64_t time;
    uint64_t references, size_sum; /* since the last row */
    uint32_t largest;
    Samples *rows;
    size_t first_row;
} Tally;

static void end_row(Tally *tally) {
    Samples *rows = tally->rows;
    LIST_ADD(rows) =
        (Sample){tally->time, tally->sets.size, (double)tally->size_sum / (double)tally->references,
                 .most_pages = tally->largest};
    tally->references = tally->size_sum = tally->largest = 0;
}

static bool sample(void *context, const Batch *batch, Error *error) {
    Tally *tally = context;
    if (batch->event.kind == EVENT_DROPPED) {
        return FAIL(error, STATUS_INPUT,
                    "working sets need every reference, and the trace is reduced");
    }
    for (size_t i = 0; i < batch->count; i++) {
        if (tally->rows->count - tally->first_row == MAX_SAMPLES) {
            return FAIL(error, STATUS_INPUT, "that is over the limit of %d rows; raise --every",
                        MAX_SAMPLES);
        }
        working_sets_add(&tally->sets, reference_page(batch->references[i]));
        uint32_t size = tally->sets.size;
        tally->size_sum += size;
        tally->largest = size > tally->largest ? size : tally->largest;
        tally->time++;
        if (++tally->references == tally->every) {
            end_row(tally);
        }
    }
    return true;
}

static const Column columns[] = {
    COLUMN(Sample, reading.page_size, "page\nsize", .show = SHOW_IF_VARIED),
    COLUMN(Sample, reference, "after\nreference"),
    COLUMN(Sample, pages, "pages"),
    COLUMN(Sample, mean_pages, "mean since\nrow above", .decimals = 1),
    COLUMN(Sample, most_pages, "most"),
    {0},
};

static bool sample_workload(Workload *workload, WindowSettings settings, Samples *rows,
                            Error *error) {
    Tally tally = {
        .sets = {&workload->directory, .window = settings.window},
        .every = settings.every != UNKNOWN_COUNT ? settings.every : settings.window,
        .rows = rows,
        .first_row = rows->count,
    };
    bool ok = workload_pass(workload, &(Pass){sample, &tally, .activity = "reading"}, error);
    if (tally.references > 0) {
        end_row(&tally);
    }
    for (size_t i = tally.first_row; i < rows->count; i++) {
        rows->items[i].window = settings.window;
        rows->items[i].reading = workload->reading;
    }
    arena_release(&tally.sets.arena);
    return ok;
}

static bool run(const Arguments *arguments, Error *error) {
    WindowSettings window;
    ARGUMENTS_FILL(arguments, window_options, &window);
    Samples rows = {0};
    OutputSettings output = command_output(arguments);
    SweepSettings settings;
    Designs readings;
    Sweep sweep = {0};
    bool ok = command_readings(arguments, &settings, &readings, error) &&
              sweep_plan(&sweep, &settings, &readings, error);
    for (size_t i = 0; ok && i < sweep.count; i++) {
        ok = sample_workload(sweep.jobs[i].workload, window, &rows, error);
    }
    sweep_release(&sweep);
    if (ok) {
        rows_print(&output, ROWS(sample_keys, rows.items, rows.count), columns, NULL);
    }
    free(rows.items);
    free(readings.items);
    return ok;
}

const Command working_set_command = {
    .name = "working-set",
    .operands = "TRACE...",
    .summary = "the size of the working set over time",
    .description = "Shows how many pages the last --window references touched, as the trace goes "
                   "on. Each process has a window in its own time, and their sizes are added.",
    .groups = {&window_options, TRACE_GROUPS, &output_options},
    .examples = {"mmusim working-set app.din --window 100000",
                 "mmusim working-set --refs 1,2,1,3,3,3,3,4 --window 3 --every 1 --csv"},
    .run = run,
};
