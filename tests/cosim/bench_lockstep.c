/* How fast is cosim beside the same Verilated RTL clocked alone, and how soon is it ready?
 * Usage: bench_lockstep [TRACE], with the program in $MMUSIM. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

#include "model/base/alloc.h"
#include "sim/cli/command.h"
#include "sim/commands/shared.h"
#include "sim/cosim/rtl_mmu.h"
#include "sim/design/designs.h"
#include "sim/trace/trace.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

extern const Command cosim_command;

enum { ROUNDS = 5, CHUNK = 1024 };

/* Short rounds, so that the two sides of each ratio meet the same state of a shared host. */
#define REFERENCES "2000000"

static Error error;

static double seconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static double child_seconds(void) {
    struct rusage used;
    getrusage(RUSAGE_CHILDREN, &used);
    return (double)(used.ru_utime.tv_sec + used.ru_stime.tv_sec) +
           (double)(used.ru_utime.tv_usec + used.ru_stime.tv_usec) * 1e-6;
}

static int compare_reals(const void *left, const void *right) {
    double difference = *(const double *)left - *(const double *)right;
    return (difference > 0) - (difference < 0);
}

static double median(double *values) {
    qsort(values, ROUNDS, sizeof *values, compare_reals);
    return values[ROUNDS / 2];
}

/* The model runs only to make the inputs. They are replayed in chunks that fit the processor's
 * cache, and the replay alone is timed. */
typedef struct {
    RtlMmu *rtl;
    MmuInputs inputs[CHUNK];
    uint64_t cycles;
    double seconds;
} Replay;

static void play_chunk(Replay *replay, size_t count) {
    double start = seconds(CLOCK_THREAD_CPUTIME_ID);
    for (size_t i = 0; i < count; i++) {
        insist(rtl_mmu_clock(replay->rtl, &replay->inputs[i], NULL, &error), &error);
    }
    replay->seconds += seconds(CLOCK_THREAD_CPUTIME_ID) - start;
}

static bool collect(void *context, const Mmu *mmu, const MmuInputs *inputs,
                    const MmuOutputs *outputs, uint64_t reference, Error *failure) {
    (void)mmu, (void)outputs, (void)reference, (void)failure;
    Replay *replay = context;
    replay->inputs[replay->cycles++ % CHUNK] = *inputs;
    if (replay->cycles % CHUNK == 0) {
        play_chunk(replay, CHUNK);
    }
    return true;
}

static void feed_trace(const SweepSettings *sweep, const MachineConfig *design, Replay *replay) {
    PageDirectory directory = {0};
    TraceRequest request = sweep_workload(sweep, design).request;
    Trace *trace = trace_open(&request, &directory, &error);
    insist(trace != NULL, &error);
    MmuObserver observer = {collect, replay};
    MachineInputs inputs = {.directory = &directory, .observer = &observer};
    Machine *machine = machine_create(design, &inputs, &error);
    insist(machine != NULL, &error);
    Batch batch;
    do {
        insist(trace_read(trace, &batch, &error) && machine_feed(machine, &batch, &error), &error);
    } while (!batch_is_end(&batch));
    play_chunk(replay, replay->cycles % CHUNK);
    machine_destroy(machine);
    trace_close(trace);
    page_directory_release(&directory);
}

static double time_rtl_alone(const char *const *words, uint64_t *cycles) {
    Arguments *arguments = arguments_parse(&cosim_command, words, &error);
    Designs designs = {0};
    MmuConfig hardware;
    SweepSettings sweep;
    insist(arguments != NULL && command_sweep(arguments, &sweep, &error) &&
               designs_make(&sweep.space, ENGINE_CLOCKED, &designs, &error) &&
               machine_config_hardware(designs.items, &hardware, &error),
           &error);
    Replay *replay = NEW(Replay);
    replay->rtl = rtl_mmu_create(&hardware, &(RtlMmuOptions){.waves = true}, &error);
    insist(replay->rtl != NULL, &error);
    feed_trace(&sweep, designs.items, replay);

    double taken = replay->seconds;
    *cycles = replay->cycles;
    rtl_mmu_destroy(replay->rtl);
    free(replay);
    free(designs.items);
    arguments_destroy(arguments);
    return taken;
}

static double time_until_ready(const char *policy, const char *tlb) {
    double start = seconds(CLOCK_MONOTONIC);
    mmusim_result(WORDS("cosim", "--refs", "0", "--policy", policy, "--tlb", tlb));
    return seconds(CLOCK_MONOTONIC) - start;
}

static void measure(const char *name, const char *trace, const char *policy, const char *tlb) {
    const char *const *words = WORDS("cosim", trace, "--policy", policy, "--tlb", tlb, "--limit",
                                     REFERENCES, "--jobs", "1");
    double fresh = time_until_ready(policy, tlb);
    double cached[ROUNDS];
    double alone[ROUNDS];
    double together[ROUNDS];
    double ratios[ROUNDS];
    uint64_t cycles = 0;
    for (int round = 0; round < ROUNDS; round++) {
        cached[round] = time_until_ready(policy, tlb);
        alone[round] = time_rtl_alone(words, &cycles);
        double start = child_seconds();
        uint64_t compared = count_of(mmusim_result(words), "cycles_compared");
        together[round] = child_seconds() - start;
        ratios[round] = alone[round] / together[round];
        insist(compared == cycles || FAIL(&error, STATUS_MISMATCH,
                                          "the two runs clocked different numbers of cycles"),
               &error);
    }
    printf("%-7s %-11s %5s %12.2f %12.2f %7.2f %8.1f %9.3f\n", name, policy, tlb,
           (double)cycles / median(alone) / 1e6, (double)cycles / median(together) / 1e6,
           median(ratios), fresh, median(cached));
    fflush(stdout);
}

int main(int argc, char **argv) {
    const char *trace = argc > 1 ? argv[1] : "tests/data/traces/gzip.lackey.xz";
    setenv("XDG_CACHE_HOME", scratch_path("cache"), 1);
    setenv("CCACHE_DISABLE", "1", 1);
    /* In the native format, so that decompression is no part of the ratio. */
    const char *native = scratch_path("trace.mmt");
    Outcome converted = MMUSIM("convert", trace, "--out", native);
    insist(converted.status == 0 || FAIL(&error, STATUS_INPUT, "%s", converted.err), &error);
    /* Nearly half of its references miss the TLB, so most clocks are those of walks. */
    const char *misses = scratch_path("misses.mmt");
    Outcome made = MMUSIM("gen", "uniform", "--pages", "60", "--length", "40000", "--out", misses);
    insist(made.status == 0 || FAIL(&error, STATUS_INPUT, "%s", made.err), &error);

    printf("First build, with Verilator's runtime: %.1f s\n\n", time_until_ready("fifo", "1"));
    printf("%-7s %-11s %5s %12s %12s %7s %8s %9s\n", "trace", "policy", "TLB", "RTL Mcyc/s",
           "cosim Mcyc/s", "ratio", "new, s", "cached, s");
    measure("real", native, "lru-counter", "32");
    measure("real", native, "lru-matrix", "32");
    measure("real", native, "clock", "32");
    measure("real", native, "clock", "64/4");
    measure("misses", misses, "clock", "32");
    printf("%-7s %-11s %5s %12s %12s %7s %8s %9s\n", "target", "", "", "", "", ">= 0.7", "<= 10",
           "<= 0.1");
    return EXIT_SUCCESS;
}
