#include "sim/evaluate/simulate.h"

#include <stdlib.h>

#include "sim/evaluate/curves.h"
#include "sim/evaluate/inclusion.h"
#include "sim/evaluate/steps.h"
#include "sim/evaluate/tables.h"
#include "sim/evaluate/timeline.h"
#include "sim/sweep/sweep.h"

static const Field inspection_fields[] = {
    FIELD(EvaluationSettings, steps, FLAG, "steps",
          .help = "draw the frames and the policy's state after each reference"),
    FIELD(EvaluationSettings, check_inclusion, FLAG, "check-inclusion",
          .help =
              "find the first time that a page is resident with fewer frames but not with more"),
    FIELD(
        EvaluationSettings, opt_frames, COUNT, "opt-frames", "H", .least = 1, .most = MAX_FRAMES,
        .help =
            "add each row's competitive ratio against OPT with H frames, and the bound k/(k-H+1)"),
};

const FieldTable inspection_options =
    FIELD_TABLE("Looking closely", EvaluationSettings, inspection_fields);

/* OPT with --opt-frames joins the sweep, so that a pipe is still read once. It follows each run of
 * designs that differ only in policy and frames. */
static bool add_opt(const EvaluationSettings *settings, const Designs *designs, Designs *all,
                    Error *error) {
    bool ok = true;
    for (size_t i = 0, end = 0; ok && i < designs->count; i++) {
        end = i < end ? end : designs_run_end(designs, i, ROLE_OTHER);
        MachineConfig design = designs->items[i];
        designs_append(all, &design);
        if (i + 1 == end) {
            design.frames = (uint32_t)settings->opt_frames;
            design.memory = UNKNOWN_COUNT;
            design.policy = "opt";
            designs_append(all, &design);
            ok = machine_config_check(&design, error);
        }
    }
    if (!ok) {
        error_prefix(error, "--opt-frames");
    }
    return ok;
}

static void add_detail(const Job *job, Findings *findings) {
    for (size_t i = 0; i < job->processes.count; i++) {
        results_append(&findings->processes, &job->processes.items[i]);
    }
    for (size_t i = 0; i < job->intervals.count; i++) {
        results_append(&findings->intervals, &job->intervals.items[i]);
    }
    for (size_t i = 0; i < job->top_page_count; i++) {
        LIST_ADD(&findings->top_pages) = job->top_pages[i];
    }
}

static bool find(const EvaluationSettings *settings, const Designs *designs, Findings *findings,
                 Error *error) {
    bool against_opt = settings->opt_frames != UNKNOWN_COUNT;
    Designs all = {0};
    Sweep sweep = {0};
    bool ok = (!against_opt || add_opt(settings, designs, &all, error)) &&
              sweep_plan(&sweep, &settings->sweep, against_opt ? &all : designs, error) &&
              (settings->steps ? steps_record(&sweep, &findings->steps, error)
                               : sweep_run(&sweep, error));
    for (size_t i = 0, end = 0; ok && i < sweep.count; i++) {
        end = i < end || !against_opt ? end : designs_run_end(&all, i, ROLE_OTHER);
        if (i + 1 == end) {
            continue;
        }
        const Job *job = &sweep.jobs[i];
        Result *result = results_append(&findings->results, &job->result);
        add_detail(job, findings);
        if (against_opt) {
            curves_mark_competitive(result, &sweep.jobs[end - 1].result);
        }
    }
    sweep_release(&sweep);
    free(all.items);
    return ok;
}

static bool simulate(const EvaluationSettings *settings, const Designs *designs, Error *error) {

    Findings findings = {0};
    bool ok = find(settings, designs, &findings, error) &&
              (settings->sweep.plot == NULL ||
               timeline_plot(&findings.intervals, settings->sweep.plot, error));
    if (ok) {
        findings.curves = curves_evaluate(designs, findings.results.items);
        tables_print(&settings->output, &findings);
    }
    free(findings.results.items);
    free(findings.processes.items);
    free(findings.intervals.items);
    free(findings.top_pages.items);
    free((void *)findings.curves.items);
    arena_release(&findings.steps.arena);
    return ok;
}

static bool check_detail(const EvaluationSettings *settings, Error *error) {
    const SweepSettings *sweep = &settings->sweep;
    const char *detail = sweep_detail(sweep);
    if (detail != NULL && (settings->steps || settings->check_inclusion)) {
        return FAIL(error, STATUS_INPUT, "--%s and --%s exclude each other",
                    settings->steps ? "steps" : "check-inclusion", detail);
    }
    if (settings->output.csv &&
        sweep->per_process + (sweep->interval > 0) + (sweep->top_pages > 0) > 1) {
        return FAIL(error, STATUS_INPUT,
                    "--csv holds one table, so it takes one of --per-process, --interval and "
                    "--top-pages; --json holds them all");
    }
    return sweep->plot == NULL ||
           ((sweep->interval > 0 ||
             FAIL(error, STATUS_INPUT, "--plot draws intervals, so it needs --interval N")) &&
            timeline_check_plot(sweep->plot, error));
}

bool simulate_and_print(const EvaluationSettings *settings, Engine engine, Error *error) {
    if (settings->opt_frames != UNKNOWN_COUNT &&
        (settings->steps || settings->sweep.per_process || settings->check_inclusion)) {
        return FAIL(error, STATUS_INPUT,
                    "--opt-frames excludes --steps, --per-process and --check-inclusion");
    }
    Designs designs = {0};
    bool ok = check_detail(settings, error) &&
              designs_make(&settings->sweep.space, engine, &designs, error) &&
              (settings->check_inclusion ? inclusion_check : simulate)(settings, &designs, error);
    free(designs.items);
    return ok;
}
