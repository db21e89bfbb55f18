/* Skipping the repeats of a batch, and taking misses and fences in one step, against a machine that
 * is clocked through every reference, on random designs and traces. */
#include <inttypes.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/machine/driver.h"
#include "model/mmu/port/internal.h"
#include "tests/pager/support/scenario.h"

enum { TRIALS = 200, REFERENCES = 5000, STATE_WORDS = 2048 };

#define PICK(rng, ...) \
    ((const char *[]){__VA_ARGS__})[rng_below(rng, COUNT_OF(((const char *[]){__VA_ARGS__})))]

static bool one_in(Rng *rng, uint64_t count) {
    return rng_below(rng, count) == 0;
}

/* Long turns on a few pages that drift. With `clashes`, some ids are the same in their low bits. */
static Scenario random_trace(Rng *rng, unsigned pages, bool clashes, bool events) {
    Scenario scenario = {0};
    uint64_t processes = one_in(rng, 2) ? 1 : 3;
    PageId *ids = NEW_ARRAY(PageId, processes * pages);
    for (size_t i = 0; i < processes * pages; i++) {
        for (size_t unused = 0; clashes && i % 4 == 3 && i < 12 && unused < SPAN_SLOTS - 3;
             unused++) {
            scenario_page(&scenario, 0, 0x100000 * i + unused);
        }
        ids[i] = scenario_page(&scenario, i / pages, i % 5 == 4 ? i << 9 : i);
    }
    if (events && one_in(rng, 2)) {
        scenario_event(&scenario, EVENT_SHARE, ids[1], ids[0]);
    }
    while (scenario.recording.count < REFERENCES) {
        const PageId *own = ids + pages * rng_below(rng, processes);
        uint64_t first = one_in(rng, 3) ? 0 : rng_below(rng, pages);
        uint64_t width = 1 + rng_below(rng, 1 + rng_below(rng, pages));
        for (uint64_t left = rng_below(rng, 600); left > 0; left--) {
            uint64_t step = rng_below(rng, 1 + rng_below(rng, one_in(rng, 4) ? width : 3));
            scenario_access(&scenario, own[(first + step) % pages],
                            one_in(rng, 9) ? ACCESS_STORE : 2 * (AccessKind)one_in(rng, 2));
        }
        if (events && one_in(rng, 4)) {
            scenario_event(&scenario, EVENT_LOCK, own[first], 0);
            scenario_event(&scenario, EVENT_UNLOCK, own[first], 0);
        }
    }
    scenario.recording.offsets = NEW_ARRAY(uint32_t, scenario.recording.count);
    for (size_t i = 0; i < scenario.recording.count; i++) {
        scenario.recording.offsets[i] = (uint32_t)rng_below(rng, 4096);
    }
    free(ids);
    return scenario;
}

static const char *random_policy(Rng *rng) {
    size_t count = 1;
    while (policy_kinds[count] != NULL) {
        count++;
    }
    return one_in(rng, 2) ? policy_kinds[rng_below(rng, count)]->name
                          : PICK(rng, "lru", "lru", "lru-matrix", "lru-triangle", "fifo", "clock",
                                 "aging", "aging:tick=37", "lru-counter:bits=11",
                                 "lru-counter:bits=11:overflow=renorm");
}

static void vary_hardware(Rng *rng, MachineConfig *design) {
    static const Geometry shapes[] = {{1, 1},   {2, 2},   {5, 5},   {8, 8},   {8, 8},
                                      {32, 32}, {32, 32}, {64, 64}, {70, 70}, {16, 4}};
    const char *policy = one_in(rng, 8)
                             ? PICK(rng, "plru", "clock", "aging", "random", "srrip")
                             : PICK(rng, "lru", "lru", "lru", "lru", "lru-triangle", "lru-counter");
    for (UnitId id = FIRST_TLB; id < PIN_UNIT_COUNT; id++) {
        if (id == UNIT_DTLB || one_in(rng, 9)) {
            design->tlbs[id].shape = shapes[rng_below(rng, COUNT_OF(shapes))];
            design->tlbs[id].policy = policy;
        }
    }
    design->walk_cache_entries = one_in(rng, 8) ? 2 : 0;
    design->cache = one_in(rng, 8) ? "1K/2@2:4K/4@9" : "none";
    design->mode = (PagingMode)rng_below(rng, 3);
    design->ad = one_in(rng, 4) ? AD_TRAP : design->ad;
    design->ref_clear = one_in(rng, 4) ? REF_CLEAR_LAZY : design->ref_clear;
    design->on_switch = one_in(rng, 4) ? SWITCH_FLUSH : design->on_switch;
    design->asid_bits = one_in(rng, 4) ? 1 : design->asid_bits;
    design->touch = one_in(rng, 12) ? TOUCH_REGISTERED : design->touch;
    design->memory_latency = 1 + rng_below(rng, 3);
    design->fence_latency = 1 + rng_below(rng, 3);
}

static MachineConfig random_design(Rng *rng, Engine engine, unsigned pages) {
    MachineConfig design =
        scenario_design(engine, random_policy(rng), 6 + (uint32_t)rng_below(rng, pages));
    design.warmup = one_in(rng, 3) ? rng_below(rng, REFERENCES / 2) : 0;
    design.scope = one_in(rng, 8) ? SCOPE_LOCAL : SCOPE_GLOBAL;
    design.free_pool = one_in(rng, 8) ? 2 : 0;
    design.reclaim = design.free_pool > 0;
    design.idle_clean = one_in(rng, 8);
    design.disk_latency = 300;
    if (one_in(rng, 10)) {
        design.frames = 1100;
        design.policy = PICK(rng, "lru", "clock", "aging:tick=500");
        design.huge = PICK(rng, "always", "promote:threshold=3", "never");
        design.first_touch = one_in(rng, 2) ? FIRST_TOUCH_MAPPED : FIRST_TOUCH_ZERO;
    }
    if (engine == ENGINE_RUN) {
        vary_hardware(rng, &design);
    }
    return design;
}

/* ENGINE_FAULTS reports only some of them. */
static bool count_alike(const Machine *machine, const Counters *one, const Counters *other) {
    bool alike = machine->riscv == NULL || memcmp(one, other, sizeof *one) == 0;
#define COMPARE_MMU(name)
#define COMPARE_ALL(name) alike &= one->name == other->name;
#define COUNTER(name, engines, rows, help) COMPARE_##engines(name)
#include "model/design/counters.def"
    return alike;
}

static void assert_alike(Machine *quick, Machine *plain, uint64_t seed) {
    Counters totals[] = {driver_totals(quick), driver_totals(plain)};
    bool alike = count_alike(quick, &totals[0], &totals[1]) &&
                 memcmp(quick->pager.page_in, plain->pager.page_in,
                        quick->config.frames * sizeof(PageId)) == 0 &&
                 quick->watch.reading_count == plain->watch.reading_count;
    for (size_t i = 0; alike && i < quick->watch.reading_count; i++) {
        alike = count_alike(quick, &quick->watch.readings[i], &plain->watch.readings[i]);
    }
    for (uint32_t i = 0; i < quick->inputs.directory->process_count; i++) {
        alike &= count_alike(quick, &quick->pager.processes[i].counters,
                             &plain->pager.processes[i].counters);
    }
    for (UnitId id = 0; quick->riscv != NULL && id < UNIT_COUNT; id++) {
        uint32_t words[2][STATE_WORDS] = {{0}};
        if (mmu_state_bits(&quick->riscv->mmu, id) <= 32 * (uint64_t)STATE_WORDS) {
            mmu_pack_state(port_mmu(quick->riscv->port), id, words[0]);
            mmu_pack_state(port_mmu(plain->riscv->port), id, words[1]);
        }
        alike &= memcmp(words[0], words[1], sizeof words[0]) == 0;
    }
    if (!alike) {
        fail_msg("seed %" PRIu64 ", %s: they differ after %" PRIu64 " references", seed,
                 quick->config.policy, quick->pager.time);
    }
}

static bool watch_nothing(void *context, const Mmu *mmu, const MmuInputs *inputs,
                          const MmuOutputs *outputs, uint64_t reference, Error *error) {
    (void)context, (void)mmu, (void)inputs, (void)outputs, (void)reference, (void)error;
    return true;
}

typedef struct {
    unsigned compared, skipping, direct;
} Reached;

/* Batches are of any length, and some come without their repeats. */
static void feed_both(Rng *rng, Scenario *scenario, Machine *quick, Machine *plain, uint64_t seed,
                      Reached *reached) {
    Repeats *repeats = NEW(Repeats);
    RepeatFinder finder = {0};
    RecordingCursor cursor = {0};
    bool skipped = false;
    for (Batch batch;
         foresight_replay(&scenario->foresight, &scenario->recording, &cursor,
                          one_in(rng, 6) ? REPEATS_LENGTH : 1 + rng_below(rng, 1500), &batch);) {
        Error error;
        bool runs = machine_feed(plain, &batch, &error);
        if (!one_in(rng, 8) && repeats_find(&finder, &batch, scenario->directory.page_count,
                                            quick->pager.time, REPEATS_COSTS, repeats)) {
            batch.repeats = repeats;
        }
        assert_int_equal(machine_feed(quick, &batch, &error), runs);
        if (!runs) {
            break;
        }
        skipped |= quick->pager.repeats != NULL;
        assert_alike(quick, plain, seed);
    }
    reached->compared++;
    reached->skipping += skipped && (quick->riscv == NULL || quick->riscv->port->span.number > 0);
    reached->direct +=
        quick->riscv != NULL && quick->riscv->port->is_direct && quick->riscv->walks_are_alike;
    repeat_finder_release(&finder);
    free(repeats);
}

static Reached compare_at_random(Engine engine) {
    static const MmuObserver every_clock = {watch_nothing, NULL};
    Reached reached = {0};
    for (uint64_t seed = 1; seed <= TRIALS; seed++) {
        Rng rng = {seed};
        unsigned pages = 12 + (unsigned)rng_below(&rng, 90);
        Scenario scenario = random_trace(&rng, pages, one_in(&rng, 4), one_in(&rng, 5));
        MachineConfig design = random_design(&rng, engine, pages);
        MachineInputs inputs = {.interval = one_in(&rng, 3) ? 50 + rng_below(&rng, 900) : 0};
        Machine *quick = scenario_try_machine(&scenario, &design, inputs, &(Error){0});
        if (quick != NULL) {
            inputs.plain = true;
            Machine *plain = scenario_machine(&scenario, &design, inputs);
            if (engine == ENGINE_RUN) {
                machine_observe(plain, &every_clock);
            }
            feed_both(&rng, &scenario, quick, plain, seed, &reached);
            machine_destroy(plain);
        }
        machine_destroy(quick);
        scenario_release(&scenario);
    }
    assert_true(reached.compared > TRIALS * 3 / 4 && reached.skipping > TRIALS / 3);
    return reached;
}

static void run_counts_what_clocking_counts(void **state) {
    (void)state;
    assert_true(compare_at_random(ENGINE_RUN).direct > TRIALS / 3);
}

static void faults_counts_what_its_plain_loop_counts(void **state) {
    (void)state;
    compare_at_random(ENGINE_FAULTS);
}

static void a_batch_with_few_repeats_is_passed_over(void **state) {
    (void)state;
    Reference references[REPEATS_LENGTH];
    Repeats *repeats = NEW(Repeats);
    RepeatFinder finder = {0};
    for (PageId pages = 10; pages <= 1000; pages *= 100) {
        for (PageId i = 0; i < REPEATS_LENGTH; i++) {
            references[i] = reference_make(i % pages, ACCESS_LOAD);
        }
        assert_int_equal(repeats_find(&finder, &(Batch){references, .count = REPEATS_LENGTH}, pages,
                                      0, REPEATS_USES, repeats),
                         pages == 10);
    }
    repeat_finder_release(&finder);
    free(repeats);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(run_counts_what_clocking_counts),
        cmocka_unit_test(faults_counts_what_its_plain_loop_counts),
        cmocka_unit_test(a_batch_with_few_repeats_is_passed_over),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
