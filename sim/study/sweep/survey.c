#include "sim/study/sweep/survey.h"

#include <stdlib.h>

#include "sim/study/regime.h"
#include "sim/sweep/job.h"

enum { FEWEST_TUNED_REFERENCES = 1000, LEAST_FRAMES = 4 };

typedef struct {
    Survey *survey;
    StackDistances *stack, *slices_stack;
    uint64_t slice; /* its length; 0: keep none */
    uint64_t time;  /* with the hits that a reduced trace dropped */
    /* Of a reduced trace: whether it is between windows, and whether the slices so far are. */
    bool is_closed, slices_are_closed;
} Surveyor;

/* How many of `count` references from now on are all inside the tuning slices, or all outside. */
static uint64_t next_run(const Surveyor *surveyor, uint64_t count, bool *kept) {
    uint64_t warmup = surveyor->survey->warmup;
    uint64_t left = count;
    *kept = false;
    if (surveyor->time < warmup) {
        left = warmup - surveyor->time;
    } else if (surveyor->slice > 0) {
        left = surveyor->slice - (surveyor->time - warmup) % surveyor->slice;
        *kept = interval_is_held_out((surveyor->time - warmup) / surveyor->slice);
    }
    return left < count ? left : count;
}

static void pass_time(Surveyor *surveyor, uint64_t count) {
    surveyor->time += count;
    if (surveyor->time == surveyor->survey->warmup) {
        stack_distances_restart(surveyor->stack);
    }
}

static bool add_to_slices(Surveyor *surveyor, const Batch *batch, Error *error) {
    Workload *slices = &surveyor->survey->slices;
    slices->references += batch->count;
    slices->dropped += batch->event.kind == EVENT_DROPPED ? batch->event.target : 0;
    slices->events += batch->event.kind != EVENT_NONE;
    stack_distances_add(surveyor->slices_stack, batch->references, batch->count);
    return spool_add_batch(&slices->spool, batch, error);
}

/* A reduced trace must begin with a window, and so must its slices. */
static bool keep(Surveyor *surveyor, const Batch *batch, Error *error) {
    bool closed = surveyor->is_closed;
    if (closed && surveyor->survey->slices.references == 0) {
        return true;
    }
    const Batch mark = {.event = {EVENT_WINDOW, .target = closed ? MARK_CLOSES : MARK_OPENS}};
    bool ok = closed == surveyor->slices_are_closed || add_to_slices(surveyor, &mark, error);
    surveyor->slices_are_closed = closed;
    return ok && add_to_slices(surveyor, batch, error);
}

/* Events of paging are all kept, so that pages are shared and locked as they were. */
static bool take_batch(void *context, const Batch *batch, Error *error) {
    Surveyor *surveyor = context;
    bool ok = true;
    bool kept = false;
    for (size_t done = 0; ok && done < batch->count;) {
        Batch part = batch_part(batch, done, next_run(surveyor, batch->count - done, &kept));
        part.event.kind = EVENT_NONE;
        stack_distances_add(surveyor->stack, part.references, part.count);
        ok = !kept || keep(surveyor, &part, error);
        pass_time(surveyor, part.count);
        done += part.count;
    }
    Batch event = batch_part(batch, batch->count, 0);
    if (event.event.kind == EVENT_WINDOW) {
        surveyor->is_closed = event.event.target != MARK_OPENS;
        next_run(surveyor, 1, &kept);
        return ok && (!kept || event.event.target != MARK_NEARS || keep(surveyor, &event, error));
    }
    if (event.event.kind != EVENT_DROPPED) {
        return ok && (event.event.kind == EVENT_NONE || surveyor->slice == 0 ||
                      add_to_slices(surveyor, &event, error));
    }
    for (uint64_t left = batch->event.target; ok && left > 0; left -= event.event.target) {
        event.event.target = (PageId)next_run(surveyor, left, &kept);
        ok = !kept || keep(surveyor, &event, error);
        pass_time(surveyor, event.event.target);
    }
    return ok;
}

static bool survey_take(Survey *survey, const Workload *whole, uint64_t warmup, bool with_slices,
                        Error *error) {
    *survey = (Survey){whole, warmup,
                       .slices = {.request = whole->request,
                                  .passes = PASSES_MANY,
                                  .directory = whole->directory,
                                  .is_whole = true,
                                  .is_spooled = true,
                                  .reading = whole->reading}};
    with_slices &= whole->references + whole->dropped >= warmup + FEWEST_TUNED_REFERENCES;
    Surveyor surveyor = {survey, stack_distances_create(DISTANCES_CURVE),
                         stack_distances_create(DISTANCES_CURVE),
                         .slice = with_slices ? timeline_interval(whole, warmup) : 0};
    bool ok = workload_replay(whole, &(Pass){take_batch, .context = &surveyor}, error) &&
              add_to_slices(&surveyor, &(Batch){0}, error) &&
              spool_seal(&survey->slices.spool, error);
    survey->curve = stack_distances_curve(surveyor.stack);
    survey->slices_curve = stack_distances_curve(surveyor.slices_stack);
    stack_distances_destroy(surveyor.stack);
    stack_distances_destroy(surveyor.slices_stack);
    return ok;
}

Survey *surveys_get(Surveys *surveys, uint64_t warmup, Error *error) {
    for (size_t i = 0; i < surveys->count; i++) {
        if (surveys->items[i]->warmup == warmup) {
            return surveys->items[i];
        }
    }
    Survey *survey = NEW(Survey);
    surveys->items =
        alloc_grow(surveys->items, &surveys->capacity, surveys->count + 1, sizeof(Survey *));
    surveys->items[surveys->count++] = survey;
    return survey_take(survey, surveys->workload, warmup, surveys->with_slices, error) ? survey
                                                                                       : NULL;
}

void surveys_release(Surveys *surveys) {
    for (size_t i = 0; i < surveys->count; i++) {
        Survey *survey = surveys->items[i];
        free(survey->curve.points);
        free(survey->slices_curve.points);
        spool_release(&survey->slices.spool);
        free(survey);
    }
    free(surveys->items);
}

static double refaults_at(const LruCurve *curve, uint32_t frames) {
    return (double)(lru_curve_at(curve, frames).faults - curve->cold_faults);
}

/* A reduced trace upsets most policies near the size that it was reduced for. */
static uint32_t least_frames(const Survey *survey, const MachineConfig *design) {
    uint64_t least = LEAST_FRAMES * (uint64_t)fmax(survey->whole->directory.reduction.entries, 1);
    return (uint32_t)(least + (design ? design->free_pool + design->daemon_high : 0));
}

/* Under exact LRU, as Case.paging_share has it. */
static double paging_share(const Survey *survey, const MachineConfig *design, uint32_t frames) {
    const Workload *whole = survey->whole;
    double disk = (double)design->disk_latency;
    double cycles = refaults_at(&survey->curve, frames) * (disk + (double)design->trap_latency) +
                    (double)lru_curve_at(&survey->curve, frames).writebacks * disk;
    return cycles / (double)(whole->references + whole->dropped - survey->warmup);
}

/* With a margin, since a study judges on only part of the trace. */
static double refaults_needed(const Survey *survey, const MachineConfig *design) {
    double trap = (double)design->trap_latency;
    double refault = trap + (double)design->disk_latency;
    double first_touch =
        design->first_touch == FIRST_TOUCH_DISK ? refault : trap + (double)design->zero_latency;
    return fmax(2 * FEWEST_REFAULTS,
                1.5 * (double)survey->curve.cold_faults * first_touch / fmax(refault, 1));
}

/* The fewest leading bits that leave the paging about the same, so that traces share netlists. */
static uint32_t round_down(const Survey *survey, const MachineConfig *design, uint32_t frames) {
    double most = 1.35 * paging_share(survey, design, frames);
    uint32_t rounded = frames;
    for (uint32_t next = frames;
         next >= least_frames(survey, design) && paging_share(survey, design, next) <= most;
         next &= next - 1) {
        rounded = next;
    }
    return rounded;
}

/* For a trace that hardly comes back to a page. */
static size_t sizes_by_footprint(const PageDirectory *trace, uint32_t *frames) {
    uint32_t half = (trace->page_count + 1) / 2;
    uint32_t most = LEAST_FRAMES;
    while (2 * most <= half || most < trace->reduction.entries) {
        most *= 2;
    }
    most = half < LEAST_FRAMES && trace->reduction.entries == 0 ? half : most;
    size_t count = 0;
    for (int shift = DEFAULT_SIZES - 1; shift >= 0; shift--) {
        frames[count] = most >> shift;
        count += shift == 0 ||
                 (frames[count] >= LEAST_FRAMES && frames[count] >= trace->reduction.entries);
    }
    return count;
}

size_t survey_sizes(const Survey *survey, const MachineConfig *design,
                    uint32_t frames[DEFAULT_SIZES]) {
    const double lightest = 0.02;
    const double heaviest = 0.7;
    uint32_t least = least_frames(survey, design);
    double needed = refaults_needed(survey, design);
    if (survey->curve.pages <= least || refaults_at(&survey->curve, least) < needed) {
        return sizes_by_footprint(&survey->whole->directory, frames);
    }
    uint32_t size = survey->curve.pages;
    while (size > least && (refaults_at(&survey->curve, size) < needed ||
                            paging_share(survey, design, size) < lightest)) {
        size--;
    }
    double share = paging_share(survey, design, size);
    double step = share < heaviest / 2 ? pow(heaviest / share, 1.0 / (DEFAULT_SIZES - 1)) : 3;
    uint32_t falling[DEFAULT_SIZES];
    size_t count = 0;
    for (int i = 0; i < DEFAULT_SIZES; i++, share *= step) {
        while (i > 0 && size > least && paging_share(survey, design, size - 1) <= share) {
            size--;
        }
        falling[count] = round_down(survey, design, size);
        count += count == 0 || falling[count] < falling[count - 1];
    }
    for (size_t i = 0; i < count; i++) {
        frames[i] = falling[count - 1 - i];
    }
    return count;
}

uint32_t survey_tuning_frames(const Survey *survey, uint32_t frames) {
    const LruCurve *curve = &survey->slices_curve;
    uint32_t least = least_frames(survey, NULL);
    least = frames < least ? frames : least;
    for (uint32_t size = frames < curve->pages ? frames : curve->pages; size >= least; size--) {
        if (refaults_at(curve, size) >= FEWEST_REFAULTS) {
            return size;
        }
    }
    return 0;
}
