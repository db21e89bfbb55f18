#include "tests/pager/support/scenario.h"

#include <stdio.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/base/text.h"

void scenario_release(Scenario *scenario) {
    page_directory_release(&scenario->directory);
    recording_release(&scenario->recording);
    foresight_release(&scenario->foresight);
}

PageId scenario_page(Scenario *scenario, uint64_t process, uint64_t number) {
    Error error;
    uint32_t dense = 0;
    PageId page = 0;
    assert_done(page_directory_process(&scenario->directory, process, &dense, &error) &&
                    page_directory_page(&scenario->directory, dense, number, &page, &error),
                error);
    return page;
}

static void append(Scenario *scenario, const Batch *batch) {
    Error error;
    assert_done(recording_append(&scenario->recording, batch, &error), error);
}

void scenario_access(Scenario *scenario, PageId page, AccessKind kind) {
    Reference reference = reference_make(page, kind);
    append(scenario, &(Batch){.references = &reference, .count = 1});
}

void scenario_event(Scenario *scenario, PagingEventKind kind, PageId page, PageId target) {
    append(scenario, &(Batch){.event = {kind, page, target}});
}

static PageId read_page(Scenario *scenario, char **text) {
    uint64_t first = strtoull(*text, text, 0);
    return **text == ':' ? scenario_page(scenario, first, strtoull(*text + 1, text, 0))
                         : scenario_page(scenario, 0, first);
}

static void read_word(Scenario *scenario, char *word) {
    char *operands = strchr(word, '=');
    char *rest = operands != NULL ? operands + 1 : word;
    PageId page = read_page(scenario, &rest);
    if (operands == NULL) {
        bool store = *rest == 'w';
        rest += store;
        for (uint64_t times = *rest == '*' ? strtoull(rest + 1, NULL, 10) : 1; times > 0; times--) {
            scenario_access(scenario, page, store ? ACCESS_STORE : ACCESS_LOAD);
        }
    } else if (word[0] == 's') {
        rest++;
        scenario_event(scenario, EVENT_SHARE, page, read_page(scenario, &rest));
    } else {
        PagingEventKind lock = word[0] == 'l' ? EVENT_LOCK : EVENT_UNLOCK;
        scenario_event(scenario, word[0] == 'f' ? EVENT_MAP_FILE : lock, page, 0);
    }
}

Scenario scenario_of(const char *script) {
    Scenario scenario = {0};
    char *copy = alloc_string(script);
    for (char *rest = copy; rest != NULL;) {
        read_word(&scenario, strsep(&rest, " "));
    }
    free(copy);
    return scenario;
}

/* Spread over several page tables. */
static PageId nth_page(Scenario *scenario, uint64_t process, uint64_t n) {
    return scenario_page(scenario, process, n % 4 == 3 ? n << 9 : n);
}

static void add_random_traits(Scenario *scenario, Rng *rng, ScenarioShape shape) {
    scenario_event(scenario, EVENT_MAP_FILE, nth_page(scenario, 0, 1), 0);
    for (unsigned process = 0; process < shape.processes; process++) {
        PageId target = nth_page(scenario, rng_below(rng, shape.processes), rng_below(rng, 2));
        scenario_event(scenario, EVENT_SHARE, nth_page(scenario, process, 2), target);
    }
}

static void swap_lock(Scenario *scenario, PageId *locked, PageId page) {
    scenario_event(scenario, EVENT_UNLOCK, *locked, 0);
    scenario_event(scenario, EVENT_LOCK, page, 0);
    *locked = page;
}

Scenario scenario_random(Rng *rng, ScenarioShape shape) {
    Scenario scenario = {0};
    if (shape.events) {
        add_random_traits(&scenario, rng, shape);
    }
    PageId locked[2] = {0, 0};
    while (scenario.recording.count < shape.references) {
        uint64_t process = rng_below(rng, shape.processes);
        uint64_t first = rng_below(rng, shape.pages);
        uint64_t span = 1 + rng_below(rng, 1 + rng_below(rng, shape.pages));
        bool loops = rng_below(rng, 3) == 0;
        for (uint64_t i = 0, length = 1 + rng_below(rng, 40); i < length; i++) {
            uint64_t step = loops ? i % span : rng_below(rng, span);
            scenario_access(&scenario, nth_page(&scenario, process, (first + step) % shape.pages),
                            (AccessKind)(rng_below(rng, 4) % 3));
        }
        if (shape.events && rng_below(rng, 6) == 0) {
            swap_lock(&scenario, &locked[rng_below(rng, 2)],
                      nth_page(&scenario, process, rng_below(rng, shape.pages)));
        }
    }
    return scenario;
}

MachineConfig scenario_design(Engine engine, const char *policy, uint32_t frames) {
    MachineConfig design = machine_config_default(engine);
    design.policy = text_intern(policy);
    design.frames = frames;
    return design;
}

Machine *scenario_try_machine(Scenario *scenario, const MachineConfig *design, MachineInputs inputs,
                              Error *error) {
    if (!scenario->sealed) {
        scenario->foresight = foresight_make(&scenario->recording, &scenario->directory);
        scenario->sealed = true;
    }
    inputs.directory = &scenario->directory;
    inputs.profile = &scenario->recording;
    return machine_create(design, &inputs, error);
}

Machine *scenario_machine(Scenario *scenario, const MachineConfig *design, MachineInputs inputs) {
    Error error;
    Machine *machine = scenario_try_machine(scenario, design, inputs, &error);
    assert_done(machine != NULL, error);
    return machine;
}

static bool run(Scenario *scenario, const MachineConfig *design, MachineInputs inputs,
                size_t batch_size, MachineStats *stats, Error *error) {
    static MachineStats latest;
    machine_stats_release(&latest);
    Machine *machine = scenario_try_machine(scenario, design, inputs, error);
    bool ok = machine != NULL;
    RecordingCursor cursor = {0};
    for (Batch batch; ok && foresight_replay(&scenario->foresight, &scenario->recording, &cursor,
                                             batch_size, &batch);) {
        ok = machine_feed(machine, &batch, error);
    }
    ok = ok && machine_finish(machine, &latest, error);
    machine_destroy(machine);
    *stats = latest;
    return ok;
}

MachineStats scenario_run_in_batches(Scenario *scenario, const MachineConfig *design,
                                     MachineInputs inputs, size_t batch_size) {
    Error error;
    MachineStats stats;
    assert_done(run(scenario, design, inputs, batch_size, &stats, &error), error);
    return stats;
}

MachineStats scenario_run(Scenario *scenario, const MachineConfig *design) {
    return scenario_run_in_batches(scenario, design, (MachineInputs){0}, SIZE_MAX);
}

MachineStats scenario_run_script(const char *script, const MachineConfig *design) {
    Scenario scenario = scenario_of(script);
    MachineStats stats = scenario_run(&scenario, design);
    scenario_release(&scenario);
    return stats;
}

const char *scenario_paging_difference(const MachineStats *a, const MachineStats *b,
                                       unsigned part) {
    Result one = result_blank();
    Result other = one;
    one.parts = part;
    one.stats = *a;
    other.stats = *b;
    for (const Field *key = result_fields.fields; key < result_fields.fields + result_fields.count;
         key++) {
        if (result_has(key, &one) &&
            field_compare(key, field_get(key, &one), field_get(key, &other)) != 0 &&
            key->type != FIELD_TEXT) {
            return key->name;
        }
    }
    return NULL;
}

void scenario_refused(const char *script, const MachineConfig *design, const char *cause) {
    Scenario scenario = scenario_of(script);
    Error error = {0};
    MachineStats stats;
    assert_false(run(&scenario, design, (MachineInputs){0}, SIZE_MAX, &stats, &error));
    assert_int_equal(error.status, STATUS_INPUT);
    assert_contains(error.message, cause);
    scenario_release(&scenario);
}
