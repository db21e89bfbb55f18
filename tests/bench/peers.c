/* mmusim beside other programs that give the same answers. */
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "model/base/alloc.h"
#include "model/base/text.h"
#include "tests/bench/figures.h"

/* Half of the large trace's footprint. */
static const char *large_frames(void) {
    Runner all = OURS("faults", "large.mmt", "--json");
    RACE(&all);
    return text_keep("%.0f", floor(answer_of(&all, 0, "cold_faults") / 2));
}

/* The TLB is left out where `frames` is more than one can have. */
static void race_dinero(const char *program, const char *trace, const char *frames, bool as_tlb) {
    Runner peer = {WORDS(program, "-l1-usize", text_keep("%.0fk", 4 * strtod(frames, NULL)),
                         "-l1-ubsize", "4096", "-l1-uassoc", frames, "-l1-urepl", "l", "-informat",
                         "d"),
                   .input = trace};
    Runner faults = OURS("faults", trace, "--frames", frames, "--json");
    Runner run = OURS("run", trace, "--frames", frames, "--json");
    Runner tlb = OURS("run", trace, "--frames=1M", "--policy=fifo", "--tlb", frames, "--json");
    RACE(&peer, &faults, &run, as_tlb ? &tlb : NULL);
    double misses = figure_after(&peer, "Demand Misses");
    add_ratio(text_keep("faults, %s: Dinero IV / ours", trace), &faults, &peer, AT_LEAST, 12,
              answer_of(&faults, 0, "faults") == misses);
    add_ratio(text_keep("run, %s, as frames: Dinero IV / ours", trace), &run, &peer, AT_LEAST, 7,
              answer_of(&run, 0, "faults") == misses);
    if (as_tlb) {
        add_ratio(text_keep("run, %s, as a TLB: Dinero IV / ours", trace), &tlb, &peer, AT_LEAST, 7,
                  answer_of(&tlb, 0, "tlb_misses") == misses);
    }
}

void against_dinero(const char *program) {
    race_dinero(program, "main.din", "64", true);
    race_dinero(program, "large.din", large_frames(), false);
}

typedef struct {
    const char *ours, *theirs;
    double target;
} Policy;

static void race_libcachesim(const char *program, const char *trace, const char *frames,
                             Policy policy) {
    const char *native = text_keep("%s.mmt", trace);
    Runner ours = OURS("faults", native, "--policy", policy.ours, "--frames", frames, "--json");
    Runner peer = {.words =
                       WORDS(program, text_keep("%s.oracleGeneral", trace), "oracleGeneral",
                             policy.theirs, frames, "--ignore-obj-size", "1", "--num-thread", "1")};
    RACE(&ours, &peer);
    /* The peer prints four decimals. */
    double gap = answer_of(&ours, 0, "fault_rate") - figure_after(&peer, "miss ratio");
    add_ratio(text_keep("faults, %s, %s: libCacheSim / ours", native, policy.theirs), &ours, &peer,
              AT_LEAST, policy.target, fabs(gap) <= 0.000051);
}

void against_libcachesim(const char *program) {
    static const Policy policies[] = {
        {"lru", "lru", 20},        {"fifo", "fifo", 20}, {"clock:insert=0", "clock", 20},
        {"opt", "belady", 10},     {"arc", "arc", 10},   {"sieve", "sieve", 10},
        {"s3-fifo", "s3fifo", 10},
    };
    for (size_t i = 0; i < COUNT_OF(policies); i++) {
        race_libcachesim(program, "main", "64", policies[i]);
    }
    if (access("misses.mmt", R_OK) == 0) {
        race_libcachesim(program, "misses", "32768", (Policy){"lru", "lru", 10});
    }
    const char *frames = large_frames();
    for (size_t i = 0; i < COUNT_OF(policies); i++) {
        race_libcachesim(program, "large", frames, policies[i]);
    }
}

/* The target allows for noise. */
void against_release(const char *program) {
    const char *const *const cases[] = {
        WORDS("faults", "main.din"),
        WORDS("faults", "main.din", "--policy=opt"),
        WORDS("faults", "main.din", "--limit=1000"),
        WORDS("faults", "main.mmt"),
        WORDS("faults", "main.mmt", "--policy=fifo"),
        WORDS("faults", "main.mmt", "--policy=clock"),
        WORDS("faults", "main.mmt", "--policy=opt"),
        WORDS("faults", "main.mmt", "--policy=arc"),
        WORDS("faults", "main.mmt", "--frames=1..1024"),
        WORDS("faults", "misses.mmt", "--frames=32768"),
        WORDS("run", "main.mmt"),
        WORDS("run", "main.mmt", "--frames=1M", "--policy=fifo", "--tlb=64"),
        WORDS("run", "main.mmt", "--policy=lru-counter:store=memory", "--limit=4000000"),
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        if (access(cases[i][1], R_OK) != 0) {
            continue;
        }
        const char *const *words = join_words(cases[i], WORDS("--json"));
        Runner ours = {.words = join_words(WORDS(mmusim_path()), words)};
        Runner released = {.words = join_words(WORDS(program), words)};
        RACE(&ours, &released);
        char what[128] = "ours / released:";
        for (const char *const *word = cases[i]; *word != NULL; word++) {
            text_append(what, sizeof what, " %s", *word);
        }
        add_ratio(what, &released, &ours, AT_MOST, 1.1,
                  answer_of(&ours, 0, "faults") == answer_of(&released, 0, "faults"));
    }
}
