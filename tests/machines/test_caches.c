/* Data caches, what software pays for fences and registers, and the figures that follow. */

#include "model/base/rng.h"
#include "model/mmu/cache.h"
#include "model/mmu/memory.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

#define XZ "tests/data/traces/xz.mmt"
#define RUN(...) mmusim_result(WORDS("run", __VA_ARGS__))

static uint64_t cycles_of(const json_t *result, const char *cause) {
    return count_of(json_object_get(result, "cycle_breakdown"), cause);
}

/* A level as its definition has it: lines with the time of their last use. */
typedef struct {
    uint64_t sets, ways;
    struct {
        uint64_t line, used;
        bool dirty;
    } slots[64];
} PlainLevel;

static uint64_t plain_time;

/* Returns how many levels missed. */
static unsigned plain_access(PlainLevel *level, unsigned left, uint64_t line, bool write,
                             bool fetches) {
    if (left == 0) {
        return 0;
    }
    size_t first = line % level->sets * level->ways;
    size_t oldest = first;
    for (size_t i = first; i < first + level->ways; i++) {
        if (level->slots[i].used > 0 && level->slots[i].line == line) {
            level->slots[i].used = ++plain_time;
            level->slots[i].dirty |= write;
            return 0;
        }
        oldest = level->slots[i].used < level->slots[oldest].used ? i : oldest;
    }
    unsigned missed = fetches ? plain_access(level + 1, left - 1, line, false, true) : 0;
    if (level->slots[oldest].dirty) {
        plain_access(level + 1, left - 1, level->slots[oldest].line, true, false);
    }
    level->slots[oldest].line = line;
    level->slots[oldest].used = ++plain_time;
    level->slots[oldest].dirty = write;
    return 1 + missed;
}

static void the_levels_follow_their_definition(void **state) {
    (void)state;
    static const uint64_t cycles[] = {0, 5, 9, 9 + 100};
    PlainLevel plain[] = {{.sets = 2, .ways = 2}, {.sets = 3, .ways = 4}, {.sets = 8, .ways = 3}};
    CacheConfig config;
    Error error;
    assert_done(cache_config_parse("256/2@2:768/4@5:1536/3@9", &config, &error), error);
    Memory *memory = memory_create(100);
    Counters counters = {0};
    Caches *caches = caches_create(&config, 1, memory_stage(memory), &counters);
    uint64_t misses[3] = {0};
    Rng rng = {1};
    for (int i = 0; i < 20000; i++) {
        uint64_t address = rng_below(&rng, UINT64_C(40) * 8) * 8;
        bool write = rng_below(&rng, 3) == 0;
        if (rng_below(&rng, 4) == 0) {
            StageRequest request = {write ? MEM_WRITE : MEM_READ, address, .wdata = 1};
            assert_int_equal(stage_access(caches_stage(caches), request).cycles,
                             cycles[1 + plain_access(plain + 1, 2, address / 64, write, true)]);
            continue;
        }
        caches_use(caches, &(CacheUse){address, write}, 1);
        for (unsigned level = plain_access(plain, 3, address / 64, write, true); level > 0;) {
            misses[--level]++;
        }
    }
    assert_true(misses[2] > 1000 && misses[2] < misses[1] && misses[1] < misses[0]);
    assert_memory_equal(counters.cache_misses, misses, sizeof misses);
    caches_destroy(caches);
    memory_destroy(memory);
}

/* With one TLB entry every load walks. The kernel has just written the PTEs, so they are cached. */
static void a_walk_pays_for_the_level_that_serves_it(void **state) {
    (void)state;
    const char *trace = scratch_file("two.din", "0 1a000\n0 1b000\n0 1a008\n0 1b008\n0 1a040\n");
    const char *const *words =
        WORDS("run", trace, "--tlb", "1", "--warmup", "2", "--policy", "fifo", "--memory-latency",
              "100", "--cache", "32K/8@4:1M/16@14");
    json_t *rows = mmusim_results(join_words(words, WORDS("--walk-enters", "1,2,3")));
    static const uint64_t waits[] = {4, 14, 100};
    for (size_t i = 0; i < 3; i++) {
        json_t *row = json_array_get(rows, i);
        assert_int_equal(count_of(row, "walks"), 3);
        assert_int_equal(cycles_of(row, "pte_read"), (waits[i] + 1) * 3 * 4);
        assert_true(real_of(row, "cycles_per_walk") == 4.0 * (double)(waits[i] + 1));
        assert_int_equal(count_of(row, "uncached_accesses"), i == 2 ? 3 * 4 : 0);
        assert_int_equal(count_of(row, "cache1_misses"), 1);
        assert_int_equal(count_of(row, "cache2_misses"), 1);
        assert_true(json_is_null(json_object_get(row, "cache3_misses")));
        assert_int_equal(count_of(row, "cycles"), 3 * (3 + 4 * (waits[i] + 1)));
    }
}

static void a_page_finds_none_of_its_frame_s_old_lines(void **state) {
    (void)state;
    const char *trace = scratch_file("turns.din", "0 1a000\n0 1b000\n0 1a000\n0 1a008\n2 1a400\n");
    json_t *result = RUN(trace, "--frames", "1", "--cache", "32K/8@4", "--walk-enters", "2");
    assert_int_equal(count_of(result, "cache1_misses"), 3);
}

static void walks_and_stamps_compete_with_the_program(void **state) {
    (void)state;
    json_t *rows = mmusim_results(WORDS("run", XZ, "--limit", "100000", "--frames", "24", "--tlb",
                                        "4", "--cache", "2K/2@3", "--walk-enters", "2,1",
                                        "--policy", "lru-stack,lru-counter:store=memory"));
    uint64_t misses[4];
    for (size_t i = 0; i < 4; i++) {
        misses[i] = count_of(json_array_get(rows, i), "cache1_misses");
    }
    assert_int_equal(misses[0], misses[1]);
    assert_true(misses[2] > misses[0] && misses[3] > misses[2]);
}

static void run_and_cosim_agree(void **state) {
    (void)state;
    const char *const *words =
        WORDS(XZ, "--limit", "20000", "--frames", "8", "--tlb", "4", "--cache", "512/2@0:4K/4@6",
              "--fence-latency", "30", "--policy", "clock,lru-counter:store=memory,lru-list");
    json_t *fast = mmusim_results(join_words(WORDS("run"), words));
    json_t *clocked = mmusim_results(join_words(WORDS("cosim"), words));
    for (size_t i = 0; i < 3; i++) {
        json_t *row = json_array_get(clocked, i);
        assert_int_equal(count_of(row, "mismatches"), 0);
        for (const char *const *key = WORDS("sim", "cycles_compared", "mismatches"); *key; key++) {
            json_object_del(row, *key);
        }
        assert_true(json_equal(json_array_get(fast, i), row));
    }
}

static void a_bad_shape_is_refused_and_an_idle_one_noted(void **state) {
    (void)state;
    assert_refused(MMUSIM("run", XZ, "--cache", "32K/8"), 2, "size/ways@cycles");
    assert_refused(MMUSIM("run", XZ, "--cache", "1000/8@4"), 2, "whole sets");
    assert_refused(MMUSIM("run", XZ, "--cache", "1K/0@4"), 2, "whole sets");
    assert_refused(MMUSIM("run", XZ, "--cache", "1K/2@14:8K/2@4"), 2, "whole time of a hit");
    assert_refused(MMUSIM("run", XZ, "--cache", "1K/1@1:1K/1@1:1K/1@1:1K/1@1:1K/1@1"), 2,
                   "4 levels");
    assert_contains(text_of(RUN("--refs", "1,2", "--cache", "1K/2@1"), "notes"), "page numbers");
    assert_contains(text_of(RUN("--refs", "1,2", "--walk-enters", "2"), "notes"), "no --cache");
}

static void software_pays_for_each_fence_and_register(void **state) {
    (void)state;
    const char *const *words =
        WORDS("run", "--refs", "1,2,3,4,1", "--frames", "2", "--policy", "lru-matrix");
    json_t *plain = mmusim_result(words);
    json_t *slow =
        mmusim_result(join_words(words, WORDS("--fence-latency", "50", "--register-latency", "7")));
    assert_int_equal(count_of(slow, "fences"), 3);
    assert_int_equal(cycles_of(slow, "fence"), 3 * 50);
    assert_int_equal(cycles_of(slow, "frame_victim"), 3 * 7);
    assert_int_equal(cycles_of(slow, "register"), 7 * cycles_of(plain, "register"));
    assert_int_equal(count_of(slow, "victim_cycles"), 3 * 7);
}

static void mpki_counts_the_instructions_after_the_warm_up(void **state) {
    (void)state;
    const char *trace = scratch_file("code.din", "2 a000\n2 a004\n0 b000\n2 a008\n1 c000\n2 a00c\n"
                                                 "2 a010\n0 b008\n");
    json_t *result = RUN(trace, "--warmup", "1", "--tlb", "2", "--l2tlb", "8");
    assert_int_equal(count_of(result, "instructions"), 4);
    assert_true(real_of(result, "tlb_mpki") == 750 && real_of(result, "l2tlb_mpki") == 500);
    result = RUN("--refs", "1,2");
    assert_true(json_is_null(json_object_get(result, "instructions")));
    assert_true(json_is_null(json_object_get(result, "tlb_mpki")));
    Outcome table = MMUSIM("run", trace, "--memory", "1536K");
    assert_contains(table.out, "384 frames, 1.5 MiB of memory");
    assert_contains(table.out, "MPKI");
}

static void a_trace_with_no_fetches_keeps_its_instructions(void **state) {
    (void)state;
    const char *full = scratch_path("full.mmt");
    const char *data = scratch_path("data.mmt");
    const char *reduced = scratch_path("reduced.mmt");
    assert_int_equal(MMUSIM("convert", XZ, "--limit", "50000", "--out", full).status, 0);
    assert_int_equal(MMUSIM("convert", full, "--only", "data", "--out", data).status, 0);
    assert_int_equal(MMUSIM("convert", full, "--reduce", "8", "--out", reduced).status, 0);
    uint64_t fetches = count_of(mmusim_result(WORDS("info", full)), "fetches");
    assert_int_equal(count_of(RUN(full, "--only", "data"), "instructions"), fetches);
    assert_int_equal(count_of(RUN(data), "instructions"), fetches);
    assert_int_equal(count_of(RUN(reduced), "instructions"), fetches);
    for (const char *const *part = WORDS("--warmup=100", "--limit=100"); *part; part++) {
        json_t *result = RUN(full, "--only", "data", *part);
        assert_true(json_is_null(json_object_get(result, "tlb_mpki")));
        assert_contains(text_of(result, "notes"), "no MPKI");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_levels_follow_their_definition),
        cmocka_unit_test(a_walk_pays_for_the_level_that_serves_it),
        cmocka_unit_test(a_page_finds_none_of_its_frame_s_old_lines),
        cmocka_unit_test(walks_and_stamps_compete_with_the_program),
        cmocka_unit_test(run_and_cosim_agree),
        cmocka_unit_test(a_bad_shape_is_refused_and_an_idle_one_noted),
        cmocka_unit_test(software_pays_for_each_fence_and_register),
        cmocka_unit_test(mpki_counts_the_instructions_after_the_warm_up),
        cmocka_unit_test(a_trace_with_no_fetches_keeps_its_instructions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
