/* `run` skips ahead; `cosim` clocks the model beside the RTL. Every count must be the same. */
#include <string.h>

#include "model/base/rng.h"
#include "model/base/text.h"
#include "sim/design/machines.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

#define ONE_OF(rng, ...) \
    (WORDS(__VA_ARGS__)[rng_below(rng, sizeof WORDS(__VA_ARGS__) / sizeof(char *) - 1)])

enum { SHAPES_IN_A_SLICE = 1, SYSTEMS_PER_SHAPE = 6 };

/* A real program with x86-64 addresses, and a process with more 2M regions than a small TLB has
 * entries. */
static const char *const *two_processes(void) {
    const char *scattered = scratch_path("scattered");
    MMUSIM("gen", "zipf", "--pages", "3000", "--skew", "0.9", "--stores", "0.3", "--length", "2500",
           "--addresses", "--out", scattered);
    return join_words(WORDS("tests/data/traces/gzip.lackey.xz", scattered),
                      WORDS("--limit", "5000", "--quantum", "400"));
}

static json_t *agreed_result(const char *const *words) {
    json_t *run = mmusim_result(join_words(WORDS("run"), words));
    json_t *cosim = mmusim_result(join_words(WORDS("cosim"), words));
    assert_true(count_of(cosim, "cycles_compared") >= count_of(run, "references"));
    assert_int_equal(count_of(cosim, "mismatches"), 0);
    const char *key = NULL;
    const json_t *value = NULL;
    json_object_foreach(run, key, value) {
        if (strcmp(key, "notes") != 0 && !json_equal(value, json_object_get(cosim, key))) {
            fail_msg("run and cosim differ in %s: %s", key, text_join(words, " "));
        }
    }
    return run;
}

static void they_agree_on_every_machine(void **state) {
    (void)state;
    const char *name = NULL, *summary = NULL;
    for (size_t i = 0; machine_at(i, &name, &summary); i++) {
        const char *const *words = join_words(two_processes(), WORDS("--machine", name));
        json_t *result =
            agreed_result(join_words(words, WORDS("--policy", "clock", "--frames", "700", "--huge",
                                                  "promote:threshold=40")));
        assert_true(count_of(result, "evictions") > 0 && count_of(result, "walks") > 0);
    }
}

/* An option with no value is left at its default. */
static const char *const *with(const char *const *words, const char *option, const char *value) {
    return *value != '\0' ? join_words(words, WORDS(option, value)) : words;
}

/* What the RTL is built from. */
static const char *const *random_shape(Rng *rng, const char *const *words) {
    static const char *const modes[] = {"sv39", "sv48", "sv57"};
    uint64_t mode = rng_below(rng, COUNT_OF(modes));
    words = with(words, "--machine", scratch_file("bare.ini", "")); /* for its folding */
    words = with(words, "--mode", modes[mode]);
    words = with(words, "--dtlb", ONE_OF(rng, "3", "8/2", "12/3", "16/4"));
    words = with(words, "--itlb", ONE_OF(rng, "1", "4/2"));
    words = with(words, "--dtlb-huge", ONE_OF(rng, "", "1", "2", "4/2"));
    words = with(words, "--itlb-huge", ONE_OF(rng, "", "1", "2/1"));
    words = with(words, "--tlb-policy", ONE_OF(rng, "lru", "plru", "fifo", "clock", "srrip"));
    if (rng_below(rng, 4) > 0) {
        words = with(words, "--l2tlb", ONE_OF(rng, "16/1", "24/3", "64/4"));
        words = with(words, "--l2tlb-latency", ONE_OF(rng, "", "2", "3", "7"));
    }
    const char *levels = ONE_OF(rng, "", "1", "2");
    for (uint64_t level = 0; *levels != '\0' && level <= mode; level++) {
        levels = text_keep("%s:%s", levels, ONE_OF(rng, "0", "1", "3"));
    }
    words = with(words, "--walk-cache-levels", levels);
    return with(words, "--ad", ONE_OF(rng, "", "trap"));
}

/* What surrounds it. */
static const char *const *random_system(Rng *rng, const char *const *words) {
    const char *first_touch = ONE_OF(rng, "disk", "zero", "mapped");
    words = with(words, "--first-touch", first_touch);
    bool faults = strcmp(first_touch, "mapped") != 0;
    if (faults) {
        words = rng_below(rng, 2) ? with(words, "--memory", ONE_OF(rng, "", "30%", "80%"))
                                  : with(words, "--frames", ONE_OF(rng, "600", "1100", "2100"));
    }
    words = with(words, "--huge",
                 faults ? ONE_OF(rng, "", "always", "promote:threshold=3", "promote:threshold=30")
                        : ONE_OF(rng, "", "always"));
    words = with(words, "--policy", ONE_OF(rng, "fifo", "clock", "aging:tick=500", "opt", "arc"));
    words = with(words, "--ref-clear", ONE_OF(rng, "", "lazy"));
    words = with(words, "--on-switch", ONE_OF(rng, "", "flush"));
    if (rng_below(rng, 3) > 0) {
        words = with(words, "--cache", ONE_OF(rng, "1K/2@2", "1K/1@1:8K/4@9"));
        words = with(words, "--walk-enters", ONE_OF(rng, "", "2", "3"));
    }
    words = with(words, "--fence-latency", ONE_OF(rng, "", "25"));
    words = with(words, "--register-latency", ONE_OF(rng, "", "6"));
    words = with(words, "--warmup", ONE_OF(rng, "", "700"));
    return with(words, "--backing", ONE_OF(rng, "", "hdd", "nvme", "zswap", "remote"));
}

static void they_agree_on_random_designs(void **state) {
    (void)state;
    uint64_t shapes = from_environment("MACHINE_SHAPES", SHAPES_IN_A_SLICE);
    Rng rng = {from_environment("MACHINE_SEED", 1)};
    unsigned designs = 0, evicting = 0, huge = 0;
    for (uint64_t i = 0; i < shapes; i++) {
        const char *const *shape = random_shape(&rng, two_processes());
        for (int j = 0; j < SYSTEMS_PER_SHAPE; j++, designs++) {
            json_t *result = agreed_result(random_system(&rng, shape));
            evicting += count_of(result, "evictions") > 0;
            huge += json_integer_value(json_object_get(result, "huge_pages")) > 0;
        }
    }
    print_message("%u designs agree: %u evicted pages, and %u ended with huge pages\n", designs,
                  evicting, huge);
    assert_true(evicting > 0 && huge > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(they_agree_on_every_machine),
        cmocka_unit_test(they_agree_on_random_designs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
