#include "sim/study/sweep/planner.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/text.h"
#include "sim/output/notes.h"
#include "sim/study/sweep/design_space.h"

typedef struct {
    Plan *plan;
    Workload *workload;
    PlannedTrace *trace;
    json_t *positions;     /* of each job in its sweep, by key */
    PlannedRow yardsticks; /* of the latest design */
} Planner;

/* Returns the job's position. One that is planned already is not added again. */
static size_t add_job(Planner *planner, Sweep *sweep, Job job, const char *made_by) {
    job_identify(&job, &planner->trace->digests, made_by);
    if (!json_object_get(planner->positions, job.key)) {
        json_object_set_new(planner->positions, job.key, json_integer((json_int_t)sweep->count));
        sweep_add(sweep, &job);
    }
    return (size_t)json_integer_value(json_object_get(planner->positions, job.key));
}

/* Some settings leave OPT undefined, as load control does. */
static size_t add_yardstick(Planner *planner, Job job, const char *policy, Error *error) {
    job.design.engine = ENGINE_FAULTS;
    job.design.ref_clear = REF_CLEAR_FLUSH; /* there is no TLB to hide a reference */
    job.design.policy = policy;
    job.is_quiet = true;
    return job.design.frames > 0 && machine_config_check(&job.design, error)
               ? add_job(planner, &planner->plan->sweep, job, planner->plan->program)
               : NO_YARDSTICK;
}

static void add_yardsticks(Planner *planner, Job job) {
    PlannedRow *row = &planner->yardsticks;
    Error error;
    row->opt = add_yardstick(planner, job, "opt", &error);
    if (row->opt == NO_YARDSTICK) {
        note("opt_faults is unknown: %s", error.message);
    }
    size_t lru = add_yardstick(planner, job, "lru", &error);
    if (lru == NO_YARDSTICK) {
        note("lru_faults is unknown: %s", error.message);
    }
    for (size_t i = 0; (lru != row->lru || lru == NO_YARDSTICK) && i < LADDER_RUNGS; i++) {
        Job rung = job;
        rung.design.frames = ladder_frames(&job.design, planner->workload, i);
        row->rungs[i] = add_yardstick(planner, rung, "clock", &error);
    }
    row->lru = lru;
}

static PlannedRow no_yardsticks(void) {
    PlannedRow row = {.opt = NO_YARDSTICK, .lru = NO_YARDSTICK};
    for (size_t i = 0; i < LADDER_RUNGS; i++) {
        row.rungs[i] = NO_YARDSTICK;
    }
    return row;
}

/* False if it is there already. */
static bool add_row(Planner *planner, PlannedRows *rows, PlannedRow row, Job job) {
    Plan *plan = planner->plan;
    job.pricing = plan->settings->no_energy ? PRICING_DELAY : PRICING_ENERGY;
    job.judge_victims = job.keeps_timeline = rows == &plan->rows;
    /* A delay would take a synthesis of the whole MMU for each TLB policy. */
    job.pricing = rows == &plan->rows ? job.pricing : PRICING_AREA;
    size_t known = plan->sweep.count;
    row.design = add_job(planner, &plan->sweep, job, plan->made_by);
    if (row.design == known) {
        LIST_ADD(rows) = row;
    }
    return row.design == known;
}

/* Each variant that can be built gets a trial, if the slices fault enough to tell them apart. False
 * if none can be built. */
static bool add_trials(Planner *planner, const Entrant *entrant, MachineConfig design,
                       Survey *survey, Tuning *tuning, Error *error) {
    Job trial = {&survey->slices, .design = design, .is_quiet = true};
    trial.design.warmup = 0;
    trial.design.frames = entrant->variants[1] ? survey_tuning_frames(survey, design.frames) : 0;
    const char *made_by =
        text_keep("%s: slices after %" PRIu64, planner->plan->program, design.warmup);
    for (size_t i = 0; i < TRIALS_OF_A_KIND && entrant->variants[i]; i++) {
        if (!entrant_fit(entrant->variants[i], planner->workload, &design, error)) {
            continue;
        }
        bool is_tried = trial.design.frames > 0 &&
                        entrant_fit(entrant->variants[i], planner->workload, &trial.design, error);
        if (is_tried || !tuning->policies[0]) {
            tuning->policies[tuning->count] = design.policy;
        }
        if (is_tried) {
            tuning->trials[tuning->count++] =
                add_job(planner, &planner->plan->trials, trial, made_by);
        }
    }
    return tuning->policies[0] != NULL;
}

static void add_entrant(Planner *planner, const Entrant *entrant, Job job, Survey *survey) {
    Plan *plan = planner->plan;
    if (entrant->clears_lazily && !plan->settings->sweep.space.lists[SETTING_ref_clear]) {
        job.design.ref_clear = REF_CLEAR_LAZY;
    }
    Tuning tuning = {.job = plan->sweep.count};
    Error error;
    if (!add_trials(planner, entrant, job.design, survey, &tuning, &error)) {
        note("leaving out %s: %s", entrant->name, error.message);
        return;
    }
    PlannedRow row = planner->yardsticks;
    row.entrant = job.holds_out || !entrant->variants[1] ? entrant->name : tuning.policies[0];
    row.trials = tuning.count;
    /* Until the trials are done it has a key that no store holds. */
    job.design.policy = tuning.count > 0 ? entrant->name : tuning.policies[0];
    if (add_row(planner, &plan->rows, row, job) && tuning.count > 0) {
        LIST_ADD(&plan->tunings) = tuning;
    }
}

static bool add_entrants(Planner *planner, Job job, Error *error) {
    Survey *survey = surveys_get(&planner->trace->surveys, job.design.warmup, error);
    if (!survey) {
        return false;
    }
    job.holds_out = survey->slices.references + survey->slices.dropped > 0;
    add_yardsticks(planner, job);
    for (const Entrant *entrant = entrants; entrant->name; entrant++) {
        if (job.design.user_unit || strcmp(entrant->name, "user") != 0) {
            add_entrant(planner, entrant, job, survey);
        }
    }
    return true;
}

/* The second level keeps one policy throughout. */
static void add_tlb_entrants(Planner *planner, MachineConfig design, const char *second_level) {
    design.tlbs[UNIT_L2TLB].policy = second_level;
    for (const char *const *policy = tlb_entrants; *policy; policy++) {
        PlannedRow row = no_yardsticks();
        row.entrant = *policy;
        Job job = {planner->workload, .design = design, .is_quiet = true};
        Error error;
        if (tlb_entrant_fit(*policy, planner->workload, &job.design, &error)) {
            add_row(planner, &planner->plan->tlb_rows, row, job);
        } else {
            note("leaving out the TLB policy %s: %s", *policy, error.message);
        }
    }
}

bool plan_workload(Plan *plan, Workload *workload, const MachineConfig *reading, Error *error) {
    const DesignSpace *space = &plan->settings->sweep.space;
    Planner planner = {plan, workload, &plan->traces[workload - plan->sweep.workloads],
                       json_object(), no_yardsticks()};
    Designs designs;
    bool planned = study_designs(*space, reading, &planner.trace->surveys, &designs, error);
    bool is_default = space->lists[SETTING_policy] == NULL;
    size_t each = 1;
    while (is_default && entrants[each + 1].name) {
        each++;
    }
    planned = planned && (plan->rows.count + designs.count * each <= MAX_DESIGNS ||
                          FAIL(error, STATUS_INPUT,
                               "a study is limited to %d rows over all its traces; shorten a list",
                               MAX_DESIGNS));
    for (size_t i = 0; planned && i < designs.count; i++) {
        Job job = {workload, .design = designs.items[i]};
        if (is_default) {
            planned = add_entrants(&planner, job, error);
            add_tlb_entrants(&planner, job.design, designs.items->tlbs[UNIT_L2TLB].policy);
        } else {
            add_yardsticks(&planner, job);
            add_row(&planner, &plan->rows, planner.yardsticks, job);
        }
    }
    json_decref(planner.positions);
    free(designs.items);
    return planned;
}
