/* A real machine against Dinero IV on its caches alone, and a sweep against its designs alone. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/base/text.h"
#include "tests/bench/figures.h"

/* Past the first level a write is a write-back, which is no miss of the program's. */
static double dinero_misses(const Runner *peer, unsigned level) {
    enum { ALL = 1, READS = 4 }; /* columns */
    const char *label = "Demand Misses";
    const char *cache = strstr(peer->output, text_keep("\nl%u-dcache", level));
    char *at = cache != NULL ? strstr(cache, label) : NULL;
    if (at == NULL) {
        return NAN;
    }
    at += strlen(label);
    double misses = NAN;
    for (unsigned column = 0; column < (level == 1 ? ALL : READS); column++) {
        misses = strtod(at, &at);
    }
    return misses;
}

/* Dinero IV is given the physical addresses. Having no walks, it must count the misses that skylake
 * has at each level when its walks pass the caches by. What is timed is skylake as it is. */
void against_dinero_caches(const char *program) {
    static const char *const traces[] = {"main", "data"};
    for (size_t i = 0; i < COUNT_OF(traces); i++) {
        const char *native = text_keep("%s.mmt", traces[i]);
        Runner ours = OURS("run", native, "--machine=skylake", "--json");
        Runner undisturbed = {.words = join_words(ours.words, WORDS("--walk-enters=4"))};
        Runner peer = {WORDS(program, "-l1-dsize", "32k", "-l1-dassoc", "8", "-l1-dbsize", "64",
                             "-l2-dsize", "256k", "-l2-dassoc", "4", "-l2-dbsize", "64",
                             "-l3-dsize", "8m", "-l3-dassoc", "16", "-l3-dbsize", "64", "-informat",
                             "d"),
                       .input = text_keep("%s.physical", traces[i])};
        RACE(&ours, &peer, &undisturbed);
        bool equal = true;
        for (unsigned level = 1; level <= 3; level++) {
            equal &= answer_of(&undisturbed, 0, text_keep("cache%u_misses", level)) ==
                     dinero_misses(&peer, level);
        }
        add_ratio(text_keep("run, skylake, %s: Dinero IV's caches / ours", native), &ours, &peer,
                  AT_LEAST, 3, equal);
    }
}

static bool has_result(const Runner *sweep, size_t row, const Runner *single) {
    json_t *many = json_loads(sweep->output, 0, NULL);
    json_t *one = json_loads(single->output, 0, NULL);
    json_t *swept = json_array_get(json_object_get(many, "results"), row);
    json_t *alone = json_array_get(json_object_get(one, "results"), 0);
    json_object_del(swept, "belady_anomaly"); /* it takes two sizes to tell */
    json_object_del(alone, "belady_anomaly");
    bool equal = json_equal(swept, alone);
    json_decref(many);
    json_decref(one);
    return equal;
}

static void race_sixteen(const char *command) {
    static const char *const policies[] = {"fifo", "clock", "aging", "lru"};
    static const char *const sizes[] = {"48", "64", "80", "96"};
    enum { DESIGNS = COUNT_OF(policies) * COUNT_OF(sizes) };
    Runner sweep =
        OURS(command, "main.mmt", "--policy=fifo,clock,aging,lru", "--frames=48..96+16", "--json");
    Runner singles[DESIGNS];
    Runner *list[1 + DESIGNS + 1] = {&sweep};
    for (size_t i = 0; i < DESIGNS; i++) {
        singles[i] =
            (Runner){.words = join_words(WORDS(mmusim_path(), command, "main.mmt", "--json"),
                                         WORDS("--policy", policies[i / COUNT_OF(sizes)],
                                               "--frames", sizes[i % COUNT_OF(sizes)]))};
        list[1 + i] = &singles[i];
    }
    race(list);
    Runner apart = {0};
    bool equal = true;
    for (size_t i = 0; i < DESIGNS; i++) {
        apart.seconds += singles[i].cpu_seconds;
        equal = equal && has_result(&sweep, i, &singles[i]);
    }
    add_ratio(text_keep("%s, CPU time: 16 designs alone / in one sweep", command),
              &(Runner){.seconds = sweep.cpu_seconds}, &apart, AT_LEAST, 3, equal);
}

void sixteen_designs(void) {
    race_sixteen("run");
    race_sixteen("faults");
}
