#include "sim/sweep/lru_pass.h"

#include <stdlib.h>

#include "model/analysis/stack_distance.h"
#include "model/base/alloc.h"

/* Below this, simulating each size is as quick: alone, or in a pass that others need anyway. */
enum { FEWEST_SIZES = 4, FEWEST_BESIDE_OTHERS = 8 };

typedef struct {
    const PageDirectory *directory;
    StackDistances *stack;
    uint64_t warmup, references;
    uint32_t process;
    uint64_t switches;
    bool has_events; /* locks and shared pages, which the stack knows nothing of */
} LruPass;

static void add(LruPass *pass, const Reference *references, size_t count) {
    stack_distances_add(pass->stack, references, count);
    for (size_t i = 0; pass->directory->process_count > 1 && i < count; i++) {
        uint32_t process = pass->directory->pages[reference_page(references[i])].process;
        pass->switches += process != pass->process && pass->references + i > 0;
        pass->process = process;
    }
    pass->references += count;
}

static bool take_batch(void *context, const Batch *batch, Error *error) {
    (void)error;
    LruPass *pass = context;
    pass->has_events = pass->has_events || batch->event.kind != EVENT_NONE;
    if (pass->has_events) {
        return true;
    }
    size_t warming = 0;
    if (pass->references < pass->warmup && pass->references + batch->count >= pass->warmup) {
        warming = (size_t)(pass->warmup - pass->references);
        add(pass, batch->references, warming);
        stack_distances_restart(pass->stack);
        pass->switches = 0;
    }
    add(pass, batch->references + warming, batch->count - warming);
    return true;
}

static bool is_answerable(const Sweep *sweep, const Job *job, uint64_t warmup) {
    return !job->is_done && job->design.warmup == warmup && job->pricing == PRICING_NONE &&
           job->row == NULL && sweep_detail(sweep->settings) == NULL && !job->judge_victims &&
           !job->holds_out && machine_takes_curve(&job->design);
}

/* For the jobs that have the warm-up of the first. `tried` marks them. */
static bool run_warmup(const Sweep *sweep, Job **jobs, size_t count, bool *tried, Error *error) {
    Workload *workload = jobs[0]->workload;
    uint64_t warmup = jobs[0]->design.warmup;
    size_t sizes = 0;
    for (size_t i = 0; i < count; i++) {
        tried[i] |= jobs[i]->design.warmup == warmup;
        sizes += is_answerable(sweep, jobs[i], warmup);
    }
    if (sizes < (sizes == count ? FEWEST_SIZES : FEWEST_BESIDE_OTHERS) || workload->events > 0) {
        return true;
    }
    LruPass pass = {&workload->directory, stack_distances_create(DISTANCES_CURVE),
                    .warmup = warmup};
    bool ok =
        workload_pass(workload, &(Pass){take_batch, &pass, .activity = sweep->activity}, error);
    /* A warm-up that takes the whole trace gets its error from the machines. */
    if (ok && workload->events == 0 && workload->directory.reduction.entries == 0 &&
        pass.references > warmup) {
        LruCurve curve = stack_distances_curve(pass.stack);
        for (size_t i = 0; ok && i < count; i++) {
            if (is_answerable(sweep, jobs[i], warmup)) {
                MachineStats stats = machine_stats_from_curve(&jobs[i]->design, &curve);
                stats.switches = pass.switches;
                ok = job_finish(sweep, jobs[i], &stats, error);
                machine_stats_release(&stats);
            }
        }
        free(curve.points);
    }
    stack_distances_destroy(pass.stack);
    return ok;
}

bool lru_pass_run(const Sweep *sweep, Job **jobs, size_t count, Error *error) {
    /* The trace may turn out to have events, and must then be read again. */
    if (jobs[0]->workload->passes == PASSES_ONE && !trace_can_rewind(&jobs[0]->workload->request)) {
        return true;
    }
    bool *tried = NEW_ARRAY(bool, count);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        ok = tried[i] || run_warmup(sweep, jobs + i, count - i, tried + i, error);
    }
    free(tried);
    return ok;
}
