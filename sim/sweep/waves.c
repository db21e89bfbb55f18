/* The jobs of a workload run in waves, each of which shares one pass. Where a pass is quick, the
 * waves are small and each has a thread. Otherwise they run one after another, and the threads
 * share out a wave's jobs for each chunk of the trace. A thread's designs also share the finding of
 * the repeats that they skip (model/workload/repeats.h). */
#include <stdatomic.h>
#include <stdlib.h>

#include "model/base/alloc.h"
#include "sim/output/notes.h"
#include "sim/sweep/lru_pass.h"
#include "sim/sweep/sweep.h"
#include "sim/system/parallel.h"

enum {
    LARGE_WAVE = 64,
    SMALL_WAVE = 8,
    PRICED_WAVE = 2,           /* a price may take minutes, and a small wave has one thread */
    WAVES_FOR_EACH_THREAD = 2, /* so that the threads end together */
    MOST_LIVE_PAGES = 1 << 22, /* frames and pages of all machines, once each thread has one */
    SHORTEST_TO_SHARE = 256,
    CHUNK_REFERENCES = 1 << 19, /* enough to make starting threads cheap */
};

/* The jobs that one thread feeds together. It finds the repeats for itself, since reading another
 * core's costs more. */
typedef struct {
    RepeatFinder finder;
    Repeats *repeats; /* NULL if the wave looks for none */
    uint64_t time;    /* references so far */
} Group;

typedef struct {
    const Sweep *sweep;
    Job **jobs;
    size_t count;
    unsigned threads;
    bool is_alone; /* no other wave runs beside it */
    RepeatDetail detail;
    Group *groups;
    size_t group_count;
    Recording chunk;
} Wave;

typedef struct {
    Wave *items;
    size_t count, capacity;
    size_t total;
    atomic_size_t finished; /* jobs */
} Waves;

static bool start_task(void *context, size_t index, Error *error) {
    Wave *wave = context;
    return job_start(wave->sweep, wave->jobs[index], error);
}

/* Jobs are dealt to and fro, since their work tends to rise or fall along a list. */
static size_t job_dealt(const Wave *wave, size_t group, size_t round) {
    return round * wave->group_count + (round % 2 == 0 ? group : wave->group_count - 1 - group);
}

static bool feed_group(const Wave *wave, size_t index, Batch batch, Error *error) {
    Group *group = &wave->groups[index];
    if (group->repeats != NULL && batch.count >= SHORTEST_TO_SHARE &&
        batch.count <= REPEATS_LENGTH &&
        repeats_find(&group->finder, &batch, wave->jobs[0]->workload->directory.page_count,
                     group->time, wave->detail, group->repeats)) {
        batch.repeats = group->repeats;
    }
    group->time += batch.count;
    for (size_t round = 0, i; (i = job_dealt(wave, index, round)) < wave->count; round++) {
        if (!machine_feed(wave->jobs[i]->machine, &batch, error)) {
            return job_blame(wave->sweep, wave->jobs[i], error);
        }
    }
    return true;
}

static bool chunk_task(void *context, size_t index, Error *error) {
    Wave *wave = context;
    const size_t most = wave->detail != REPEATS_NONE ? REPEATS_LENGTH : 1 << 16;
    RecordingCursor cursor = {0};
    bool ok = true;
    for (Batch batch; ok && recording_replay(&wave->chunk, &cursor, most, &batch);) {
        ok = feed_group(wave, index, batch, error);
    }
    return ok;
}

static bool finish_task(void *context, size_t index, Error *error) {
    Wave *wave = context;
    return job_finish(wave->sweep, wave->jobs[index], NULL, error);
}

/* Finding the repeats costs about what it saves one design in `run`, and five in `faults`. */
static void plan_sharing(Wave *wave) {
    static const size_t fewest[] = {[REPEATS_USES] = 6, [REPEATS_COSTS] = 2};
    size_t sharers = 0;
    for (size_t i = 0; i < wave->count; i++) {
        RepeatDetail detail = machine_repeat_detail(wave->jobs[i]->machine);
        wave->detail = detail > wave->detail ? detail : wave->detail;
        sharers += detail != REPEATS_NONE;
    }
    wave->detail = sharers >= fewest[wave->detail] * wave->threads ? wave->detail : REPEATS_NONE;
    wave->group_count = wave->detail != REPEATS_NONE ? wave->threads
                        : wave->is_alone             ? wave->count
                                                     : 1;
    wave->groups = NEW_ARRAY(Group, wave->group_count);
    for (size_t i = 0; wave->detail != REPEATS_NONE && i < wave->group_count; i++) {
        wave->groups[i].repeats = NEW(Repeats);
    }
}

static void release_groups(Wave *wave) {
    for (size_t i = 0; i < wave->group_count; i++) {
        repeat_finder_release(&wave->groups[i].finder);
        free(wave->groups[i].repeats);
    }
    free(wave->groups);
}

static bool run_chunk(Wave *wave, Error *error) {
    bool ok = parallel_run(wave->threads, wave->group_count, chunk_task, wave, error);
    wave->chunk.count = wave->chunk.event_count = 0;
    return ok;
}

static bool take_batch(void *context, const Batch *batch, Error *error) {
    Wave *wave = context;
    if (wave->group_count == 1) {
        return feed_group(wave, 0, *batch, error);
    }
    return recording_append(&wave->chunk, batch, error) &&
           (wave->chunk.count + wave->chunk.event_count < CHUNK_REFERENCES ||
            run_chunk(wave, error));
}

static bool start_jobs(Wave *wave, Error *error) {
    if (!parallel_run(wave->threads, wave->count, start_task, wave, error)) {
        return false;
    }
    plan_sharing(wave);
    return true;
}

static bool run_wave(Wave *wave, Error *error) {
    Pass pass = {take_batch, wave, .activity = wave->is_alone ? wave->sweep->activity : NULL};
    pass.candidates = UINT32_MAX;
    for (size_t i = 0; i < wave->count; i++) {
        const MachineConfig *design = &wave->jobs[i]->design;
        pass.looks_ahead |= machine_needs(design) == NEEDS_NEXT_USES;
        pass.candidates = (uint32_t)smaller(pass.candidates, machine_fewest_candidates(design));
    }
    bool ok = wave->jobs[0]->row != NULL ||
              (start_jobs(wave, error) && workload_pass(wave->jobs[0]->workload, &pass, error) &&
               run_chunk(wave, error));
    recording_release(&wave->chunk);
    release_groups(wave);
    return ok && parallel_run(wave->threads, wave->count, finish_task, wave, error);
}

static bool wave_task(void *context, size_t index, Error *error) {
    Waves *waves = context;
    Wave *wave = &waves->items[index];
    progress_show(wave->sweep->activity, waves->finished, waves->total);
    bool ok = run_wave(wave, error);
    waves->finished += wave->count;
    return ok;
}

/* In frames and pages. A frame that the trace is known to leave empty takes little memory. */
static uint64_t weight_of(const Job *job) {
    uint64_t pages = job->workload->directory.page_count;
    uint64_t frames = job->design.frames;
    uint64_t empty = job->workload->is_whole && frames > pages ? frames - pages : 0;
    return pages + frames - empty + empty / 8;
}

/* The wave that the first of the jobs begins. */
static Wave cut_wave(const Sweep *sweep, Job **jobs, size_t left, size_t total) {
    const Workload *workload = jobs[0]->workload;
    if (jobs[0]->row != NULL) {
        return (Wave){sweep, jobs, 1, .threads = 1};
    }
    unsigned threads = parallel_jobs(&sweep->settings->parallel);
    bool is_quick = workload->is_whole && (workload->is_spooled || workload->is_native);
    Wave wave = {sweep, jobs, .threads = is_quick ? 1 : threads, .is_alone = !is_quick};
    /* A failure or a kill loses a whole wave, so one that saves its results is not made larger. */
    size_t share =
        threads == 1 && sweep->store == NULL ? total : total / WAVES_FOR_EACH_THREAD / threads;
    size_t small = jobs[left - 1]->pricing != PRICING_NONE ? PRICED_WAVE : SMALL_WAVE;
    size_t most = !is_quick ? LARGE_WAVE : share < small ? share : small;
    for (uint64_t pages = 0; wave.count < left && (wave.count < most || wave.count == 0);
         wave.count++) {
        pages += weight_of(jobs[wave.count]);
        if (wave.count >= wave.threads && pages * threads / wave.threads > MOST_LIVE_PAGES) {
            break;
        }
    }
    return wave;
}

static bool prepare(const Sweep *sweep, Job **jobs, size_t count, Error *error) {
    Workload *workload = jobs[0]->workload;
    if (workload == NULL) {
        return true;
    }
    for (size_t i = 0; i < count; i++) {
        job_expect(jobs[i]);
    }
    if (cut_wave(sweep, jobs, count, count).count < count) {
        workload_expect(workload, NEEDS_NOTHING, PASSES_FEW);
    }
    return workload_prepare(workload, error) && lru_pass_run(sweep, jobs, count, error);
}

static size_t drop_finished(Job **jobs, size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (!jobs[i]->is_done) {
            jobs[kept++] = jobs[i];
        }
    }
    return kept;
}

/* Runs the waves of one workload that run alone, and adds the others to `later`. */
static bool run_workload(const Sweep *sweep, Job **jobs, size_t count, Waves *later, Error *error) {
    bool ok = prepare(sweep, jobs, count, error);
    count = drop_finished(jobs, count);
    for (size_t done = 0; ok && done < count;) {
        Wave wave = cut_wave(sweep, jobs + done, count - done, count);
        done += wave.count;
        if (wave.is_alone) {
            ok = run_wave(&wave, error);
        } else {
            LIST_ADD(later) = wave;
            later->finished -= wave.count;
        }
    }
    return ok;
}

static int by_workload(const void *left, const void *right) {
    const Job *one = *(Job *const *)left;
    const Job *other = *(Job *const *)right;
    return (one->workload != other->workload ? one->workload < other->workload : one < other) ? -1
                                                                                              : 1;
}

bool sweep_run(Sweep *sweep, Error *error) {
    Job **jobs = NEW_ARRAY(Job *, sweep->count);
    for (size_t i = 0; i < sweep->count; i++) {
        jobs[i] = &sweep->jobs[i];
    }
    size_t count = drop_finished(jobs, sweep->count);
    qsort(jobs, count, sizeof(Job *), by_workload);
    Waves later = {.total = sweep->count, .finished = sweep->count};
    bool ok = true;
    for (size_t first = 0, end = 0; ok && first < count; first = end) {
        while (end < count && jobs[end]->workload == jobs[first]->workload) {
            end++;
        }
        ok = run_workload(sweep, jobs + first, end - first, &later, error);
    }
    ok = ok && parallel_run(parallel_jobs(&sweep->settings->parallel), later.count, wave_task,
                            &later, error);
    progress_end();
    size_t saved = 0;
    for (size_t i = 0; !ok && sweep->store != NULL && i < sweep->count; i++) {
        saved += sweep->jobs[i].is_done;
    }
    if (saved > 0) {
        note("%zu of %zu points are saved in %s; the same command goes on from there", saved,
             sweep->count, sweep->store);
    }
    free(later.items);
    free(jobs);
    return ok;
}
