/* usage: bench [SECTION...]
 * The speed targets, as ratios. It runs in the directory that bench.mk fills with traces, and takes
 * programs from MMUSIM, DINERO, LIBCACHESIM and RELEASED. A missed target is shown; unequal answers
 * fail, as does a program that cannot run, but only once every row is printed. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/base/error.h"
#include "model/base/text.h"
#include "tests/bench/figures.h"

static void sweeps(void) {
    Runner single = OURS("faults", "main.mmt", "--frames=64", "--json");
    Runner every = OURS("faults", "main.mmt", "--frames=1..1024", "--json");
    RACE(&single, &every);
    add_ratio("LRU at 1,024 sizes / at one", &single, &every, AT_MOST, 5,
              answer_of(&single, 0, "writebacks") == answer_of(&every, 63, "writebacks"));

    Runner one = OURS("run", "main.mmt", "--policy=fifo,clock,aging,lru", "--frames=48..96+16");
    Runner two = {one.words, .cores = 2};
    RACE(&two, &one);
    add_ratio("a sweep on one core / on two", &two, &one, AT_LEAST, 1.8,
              strcmp(one.output, two.output) == 0);
}

static void scaling(void) {
    Runner whole = OURS("faults", "main.din", "--json");
    Runner native = OURS("faults", "main.mmt", "--json");
    RACE(&native);
    char *limit = text_format("--limit=%.0f", answer_of(&native, 0, "references") / 10);
    Runner tenth = OURS("faults", "main.din", limit, "--json");
    RACE(&tenth, &whole);
    add_ratio("ten times the references: time", &tenth, &whole, AT_MOST, 11,
              answer_of(&whole, 0, "faults") == answer_of(&native, 0, "faults"));
    add_row("ten times the references: memory", whole.peak_mb / tenth.peak_mb, AT_MOST, 1.1);
    add_row("peak memory in MB", fmax(whole.peak_mb, native.peak_mb), AT_MOST, 64);
    free(limit);
}

static double bytes_for_each(const Runner *runner, const char *key) {
    return runner->peak_mb * 1024 * 1024 / answer_of(runner, 0, key);
}

static void four_million_frames(void) {
    static const char *const policies[] = {
        "fifo",
        "lru-list",
        "lru-counter:store=sram",
        "lru-counter:store=memory:search=sample",
        "lru-trap:feed=log:every=16",
        "linux",
        "mglru",
        "aging:search=buckets:tick=8000000",
        "nfu:search=buckets:tick=8000000",
        "sieve",
        "s3-fifo",
        "marking",
    };
    Runner runners[COUNT_OF(policies)];
    Runner *list[COUNT_OF(policies) + 1] = {0};
    for (size_t i = 0; i < COUNT_OF(policies); i++) {
        runners[i] =
            (Runner){.words = join_words(WORDS(mmusim_path(), "faults", "wide.mmt"),
                                         WORDS("--frames=4M", "--json", "--policy", policies[i]))};
        list[i] = &runners[i];
    }
    race(list);
    const Runner *fifo = &runners[0];
    for (size_t i = 1; i < COUNT_OF(policies); i++) {
        add_ratio(text_keep("4M frames: %s / fifo", policies[i]), fifo, &runners[i], AT_MOST, 3,
                  answer_of(fifo, 0, "cold_faults") == answer_of(&runners[i], 0, "cold_faults"));
    }
    for (size_t i = 0; i < COUNT_OF(policies); i++) {
        add_row(text_keep("4M frames: %s, bytes a frame", policies[i]),
                bytes_for_each(&runners[i], "frames"), AT_MOST, 100);
    }
}

static void add_growth(const char *command, const Runner *tenth, const Runner *whole, bool equal) {
    add_ratio(text_keep("ten times the pages: %s, time", command), tenth, whole, AT_MOST, 12,
              equal);
    add_row(text_keep("ten times the pages: %s, memory", command), whole->peak_mb / tenth->peak_mb,
            AT_MOST, 12);
}

/* With ten times the references and frames too, so that the same share of them faults. */
static void ten_times_the_pages(void) {
    Runner faults[] = {OURS("faults", "tenth.mmt", "--frames=419430", "--json"),
                       OURS("faults", "wide.mmt", "--frames=4M", "--json")};
    Runner info[] = {OURS("info", "tenth.mmt", "--json"), OURS("info", "wide.mmt", "--json")};
    Runner scattered = OURS("info", "scattered.mmt", "--json");
    RACE(&faults[0], &faults[1], &info[0], &info[1], &scattered);
    bool equal = answer_of(&faults[0], 0, "cold_faults") == answer_of(&info[0], 0, "pages") &&
                 answer_of(&faults[1], 0, "cold_faults") == answer_of(&info[1], 0, "pages");
    add_growth("faults", &faults[0], &faults[1], equal);
    add_growth("info", &info[0], &info[1], equal);
    add_row("info: bytes a page", bytes_for_each(&info[1], "pages"), AT_MOST, 80);
    add_row("info: bytes a page, all scattered", bytes_for_each(&scattered, "pages"), AT_MOST, 80);
}

/* Each study gets a new folder, or it would resume the one before; the median has a warm cache. */
static void study(void) {
    const char *script = "rm -rf study && exec \"$0\" study main.mmt --limit 1000000 --out study";
    Runner first = {WORDS("sh", "-c", script, mmusim_path()), .cores = 2};
    RACE(&first);
    add_row("default study, 1M references, in seconds", first.seconds, AT_MOST, 10);
}

/* Lackey gets fewer references, or it would take minutes. */
static void recording(void) {
    const double references[] = {1e8, 2e6};
    Runner qemu = OURS("record", "--with=qemu", "--limit=100000000", "--out=qemu.mmt", "--", "xz",
                       "-c", "text");
    Runner lackey = OURS("record", "--with=valgrind", "--limit=2000000", "--out=lackey.mmt", "--",
                         "xz", "-c", "text");
    RACE(&qemu, &lackey);
    double rate = references[0] / qemu.cpu_seconds;
    add_row("record: M references a CPU second", rate / 1e6, AT_LEAST, 50);
    add_row("record, references a CPU second: QEMU / lackey",
            rate / (references[1] / lackey.cpu_seconds), AT_LEAST, 150);
}

typedef struct {
    const char *name;
    void (*alone)(void);
    void (*with_peer)(const char *program);
    const char *peer; /* the variable that names it */
} Section;

static const Section sections[] = {
    /* First, since a child's peak memory is never less than this program's size. */
    {"references", .alone = scaling},
    {"dinero", .with_peer = against_dinero, .peer = "DINERO"},
    {"caches", .with_peer = against_dinero_caches, .peer = "DINERO"},
    {"libcachesim", .with_peer = against_libcachesim, .peer = "LIBCACHESIM"},
    {"released", .with_peer = against_release, .peer = "RELEASED"},
    {"sweeps", .alone = sweeps},
    {"sixteen", .alone = sixteen_designs},
    {"frames", .alone = four_million_frames},
    {"pages", .alone = ten_times_the_pages},
    {"study", .alone = study},
    {"record", .alone = recording},
};

static void run_section(const Section *section) {
    const char *program = section->peer != NULL ? getenv(section->peer) : NULL;
    if (section->peer == NULL) {
        section->alone();
    } else if (program == NULL || *program == '\0') {
        fprintf(stderr, "%s is not set, so %s is left out\n", section->peer, section->name);
    } else {
        section->with_peer(program);
    }
}

static bool choose(const char *name, bool *chosen) {
    char names[256] = "";
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        if (strcmp(name, sections[i].name) == 0) {
            return chosen[i] = true;
        }
        text_append(names, sizeof names, " %s", sections[i].name);
    }
    fprintf(stderr, "bench: there is no section '%s'; there are:%s\n", name, names);
    return false;
}

int main(int count, char **words) {
    bool chosen[COUNT_OF(sections)] = {false};
    for (int i = 1; i < count; i++) {
        if (!choose(words[i], chosen)) {
            return STATUS_INPUT;
        }
    }
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        if (chosen[i] || count == 1) {
            run_section(&sections[i]);
        }
    }
    return figures_print() ? STATUS_DONE : STATUS_MISMATCH;
}
