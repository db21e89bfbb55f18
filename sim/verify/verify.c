#include "sim/verify/verify.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "model/base/text.h"
#include "sim/cosim/wave_layout.h"
#include "sim/cosim/wave_request.h"
#include "sim/output/notes.h"
#include "sim/verify/report.h"
#include "sim/verify/unit_checks.h"
#include "sim/verify/watchdog.h"

static const Field verify_fields[] = {
    FIELD(VerifySettings, rtl, FILE, "rtl", "DIR",
          .help = "an edited copy of rtl/, in place of the built-in one"),
    FIELD(VerifySettings, seed, COUNT, "seed", "N", "1",
          "picks the random traffic, and the flops' values at power-on"),
    FIELD(VerifySettings, cycles, COUNT, "cycles", "N", "200000",
          "random clocks on each configuration", .least = 1, .most = UINT64_C(1) << 48),
    FIELD(VerifySettings, configurations, TEXT, "configuration", "LIST",
          .help = "their numbers, such as 3 or 0..39 (default: the first few, which hold every "
                  "module between them; later ones are random)"),
    FIELD(VerifySettings, only, TEXT, "case", "NAME",
          .help = "run only this directed case, or random_traffic, unit_rules, unit_in_a_tlb or "
                  "unit_as_tracker"),
    FIELD(VerifySettings, unit_sizes, TEXTS, "unit-size", "N[/WAYS]",
          .help = "entries to check --unit-rtl at; may be repeated (default: 4, 7 and 12/3)"),
    FIELD(VerifySettings, wave, FILE, "wave", "FILE",
          .help = "where a fault's waveform goes, FILE.fst or FILE.vcd (default: "
                  "mmusim-mismatch.fst)"),
};

const FieldTable verify_options = FIELD_TABLE("Verification", VerifySettings, verify_fields);

enum { OPTIMISED_FROM_CYCLES = 1000000, POWER_ON_TRIES = 8 };

typedef struct {
    const Case *directed; /* NULL: the subject's random check */
    uint64_t cycle;
} Stop;

typedef struct {
    const VerifySettings *settings;
    const UnitKind *user;
    Subjects subjects;
    Stop *stops; /* where each subject was last */
    const char *wave;
    WaveFormat format;
    atomic_size_t finished;
} Run;

static void announce_build(void) {
    note("building the RTL with Verilator; each configuration is built once and cached");
}

static Comparer comparer_for(const Run *run, const Subject *subject) {
    const VerifySettings *settings = run->settings;
    return (Comparer){
        &subject->config,
        .build = {.rtl_directory = settings->rtl,
                  .user_unit = subject->unit_size != NULL ? user_unit_verilog(run->user) : NULL,
                  .seed = 1 + (int)(settings->seed % (INT32_MAX - POWER_ON_TRIES)),
                  .quick_build = settings->cycles < OPTIMISED_FROM_CYCLES,
                  .on_build = announce_build},
    };
}

static UnitTrial trial_for(const Run *run, const Subject *subject) {
    return (UnitTrial){&subject->config.tlbs[UNIT_DTLB].unit, run->settings->seed,
                       run->settings->cycles, .format = run->format};
}

static bool run_traffic(const Run *run, Subject *subject, Comparer *comparer, Error *error) {
    TrafficCounts counts = {0};
    uint64_t seed = run->settings->seed + (subject->unit_size == NULL ? subject->configuration : 0);
    bool passed = comparer_restart(comparer, error) &&
                  traffic_run(&subject->config, seed, run->settings->cycles,
                              &(MmuObserver){comparer_clock, comparer}, &counts, error);
    subject->translations = counts.judged[FAULT_NONE];
    subject->page_faults = counts.judged[FAULT_PAGE];
    subject->access_faults = counts.judged[FAULT_ACCESS];
    return passed;
}

static bool run_random(const Run *run, Subject *subject, Comparer *comparer, Error *error) {
    if (subject->check == UNIT_RULES) {
        UnitTrial trial = trial_for(run, subject);
        bool passed = unit_check_rules(&trial, error);
        comparer->all_cycles = trial.cycles_run;
        comparer->cycle = trial.cycle;
        return passed;
    }
    if (subject->check == UNIT_AS_TRACKER) {
        Testbed bed = {subject->config, .comparer = comparer};
        testbed_restart(&bed, 1);
        unit_check_as_tracker(&bed, run->settings->seed, run->settings->cycles);
        return testbed_stop(&bed, error);
    }
    return run_traffic(run, subject, comparer, error);
}

static const char *name_of(const Subject *subject, const Case *directed) {
    return directed != NULL ? directed->name : subject_check_name(subject);
}

static bool run_one(const Run *run, Subject *subject, const Case *directed, Comparer *comparer,
                    Error *error) {
    const char *name = name_of(subject, directed);
    watchdog_start(report_place(run->settings, subject, name),
                   text_keep("to repeat it: %s", report_repeat(run->settings, subject, name)));
    bool passed = directed != NULL ? case_run(directed, &subject->config, comparer, error)
                                   : run_random(run, subject, comparer, error);
    watchdog_stop();
    return passed;
}

/* The directed cases go first: their names say more of a fault than a seed does. */
static bool run_subject(void *context, size_t index, Error *error) {
    Run *run = context;
    Subject *subject = &run->subjects.items[index];
    Stop *stop = &run->stops[index];
    Comparer comparer = comparer_for(run, subject);
    bool passed = true;
    for (const Case *const *group = case_groups; *group != NULL; group++) {
        for (const Case *directed = *group; passed && directed->name != NULL; directed++) {
            if (case_suits(directed, subject->configuration) &&
                case_is_wanted(run->settings, directed->name)) {
                stop->directed = directed;
                passed = run_one(run, subject, directed, &comparer, error);
                subject->cases += passed;
            }
        }
    }
    if (passed && case_is_wanted(run->settings, subject_check_name(subject))) {
        stop->directed = NULL;
        passed = run_one(run, subject, NULL, &comparer, error);
    }
    stop->cycle = comparer.cycle;
    subject->cycles = comparer.all_cycles;
    subject->exercised = comparer.exercised;
    subject->verdict = passed ? VERDICT_PASSED : VERDICT_FAILED;
    comparer_release(&comparer);
    if (!passed) {
        report_build_error(run->settings, subject, run->user, error);
    }
    progress_show("verifying", ++run->finished, run->subjects.count);
    return passed;
}

/* Waveforms would slow every build, so the failure is run again in a build that has them. Its flops
 * start at other values, so a missing reset may show on another cycle, or only on another try. */
static bool record_again(const Run *run, const Case *directed, Failure *failure, Error *error) {
    Subject subject = *failure->subject;
    if (subject.check == UNIT_RULES) {
        UnitTrial trial = trial_for(run, &subject);
        trial.wave = run->wave;
        unit_check_rules(&trial, error);
        *error = trial.unwritten;
        return trial.wrote_wave;
    }
    Comparer comparer = comparer_for(run, &subject);
    comparer.build.waves = true;
    bool passed = true;
    for (unsigned tries = 0; passed && tries < POWER_ON_TRIES; tries++, comparer.build.seed++) {
        passed = run_one(run, &subject, directed, &comparer, error);
    }
    bool recurred = passed ? FAIL(error, STATUS_MISMATCH,
                                  "it depends on the flops' values at power-on, and did not recur")
                           : error->status == STATUS_MISMATCH;
    if (recurred) {
        failure->cause = text_intern(error->message);
        failure->cycle = comparer.cycle;
    }
    bool written = recurred && comparer_write_wave(&comparer, run->wave, run->format, error);
    comparer_release(&comparer);
    return written;
}

static Failure describe_failure(const Run *run, const Error *cause) {
    size_t index = 0;
    while (run->subjects.items[index].verdict != VERDICT_FAILED) {
        index++;
    }
    const Subject *subject = &run->subjects.items[index];
    const Stop *stop = &run->stops[index];
    const char *name = name_of(subject, stop->directed);
    Failure failure = {subject,
                       subject->configuration,
                       run->settings->seed,
                       stop->cycle,
                       subject->hardware,
                       name,
                       text_intern(cause->message),
                       .repeat = report_repeat(run->settings, subject, name)};
    Error error;
    if (record_again(run, stop->directed, &failure, &error)) {
        failure.wave = run->wave;
        failure.layout = wave_layout_path(run->wave);
    } else {
        failure.no_wave = text_intern(error.message);
    }
    return failure;
}

static bool place_wave(Run *run, Error *error) {
    WaveSettings settings = {run->settings->wave, UNKNOWN_COUNT, UNKNOWN_COUNT,
                             (const char *[]){NULL}, run->settings->inputs};
    WaveRequest request;
    bool placed = wave_request_make(&settings, 0, 1, &request, error);
    run->wave = request.path != NULL ? request.path : request.mismatch_path;
    run->format = request.format;
    return placed;
}

static bool run_subjects(Run *run, Error *error) {
    run->stops = NEW_ARRAY(Stop, run->subjects.count);
    progress_show("verifying", 0, run->subjects.count);
    bool passed = parallel_run(parallel_jobs(&run->settings->parallel), run->subjects.count,
                               run_subject, run, error);
    progress_end();
    return passed;
}

static void release(Run *run) {
    free(run->stops);
    free(run->subjects.items);
}

bool verify_quietly(const VerifySettings *settings, Error *error) {
    Run run = {.settings = settings};
    bool passed =
        subjects_choose(settings, NULL, &run.subjects, error) && run_subjects(&run, error);
    release(&run);
    return passed;
}

bool verify_and_print(const VerifySettings *settings, Error *error) {
    Run run = {.settings = settings};
    bool ok = place_wave(&run, error) && user_unit_load(&settings->unit, &run.user, error) &&
              subjects_choose(settings, run.user, &run.subjects, error);
    if (ok) {
        ok = run_subjects(&run, error);
        if (ok) {
            report_print(settings, &run.subjects, NULL, error);
        } else if (error->status == STATUS_MISMATCH) {
            Failure failure = describe_failure(&run, error);
            report_print(settings, &run.subjects, &failure, error);
        }
    }
    release(&run);
    return ok;
}
