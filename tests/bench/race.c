#include "tests/bench/race.h"

#include <fcntl.h>
#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "model/base/alloc.h"
#include "sim/system/files.h"

/* Quick programs get more rounds, as many as fit in the time. */
enum { FEWEST_ROUNDS = 3, MOST_ROUNDS = 15, RACE_SECONDS = 2 };

static void keep_to_cores(unsigned wanted) {
    cpu_set_t cores;
    sched_getaffinity(0, sizeof cores, &cores);
    for (size_t core = 0; (unsigned)CPU_COUNT(&cores) > wanted; core++) {
        CPU_CLR(core, &cores);
    }
    sched_setaffinity(0, sizeof cores, &cores);
}

static void become(const Runner *runner) {
    keep_to_cores(runner->cores > 0 ? runner->cores : 1);
    dup2(open("stdout", O_WRONLY | O_CREAT | O_TRUNC, 0644), STDOUT_FILENO);
    dup2(open("stderr", O_WRONLY | O_CREAT | O_TRUNC, 0644), STDERR_FILENO);
    if (runner->input != NULL) {
        dup2(open(runner->input, O_RDONLY), STDIN_FILENO);
    }
    execvp(runner->words[0], (char *const *)runner->words);
    perror(runner->words[0]);
    _exit(127);
}

static double run_once(Runner *runner) {
    struct timespec start;
    struct timespec end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    pid_t child = fork();
    if (child == 0) {
        become(runner);
    }
    int status = 1;
    struct rusage usage = {0};
    wait4(child, &status, 0, &usage);
    clock_gettime(CLOCK_MONOTONIC, &end);

    Error error;
    free(runner->output);
    runner->output = file_read(status == 0 ? "stdout" : "stderr", NULL, &error);
    if (status != 0 || runner->output == NULL) {
        fprintf(stderr, "%s failed: %s\n", runner->words[0],
                runner->output != NULL ? runner->output : error.message);
        runner->cpu_seconds = runner->peak_mb = NAN;
        return NAN;
    }
    runner->cpu_seconds = (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                          (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) * 1e-6;
    runner->peak_mb = (double)usage.ru_maxrss / 1024;
    return (double)(end.tv_sec - start.tv_sec) + (double)(end.tv_nsec - start.tv_nsec) * 1e-9;
}

static int ascending(const void *left, const void *right) {
    double difference = *(const double *)left - *(const double *)right;
    return (difference > 0) - (difference < 0);
}

static double median(double *values, size_t count) {
    qsort(values, count, sizeof *values, ascending);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

void race(Runner *const *runners) {
    size_t count = 0;
    for (; runners[count] != NULL; count++) {
        runners[count]->seconds = 0;
    }
    double(*seconds)[MOST_ROUNDS] = alloc_zeroed(count, sizeof *seconds);
    double(*cpu_seconds)[MOST_ROUNDS] = alloc_zeroed(count, sizeof *cpu_seconds);
    double spent = 0;
    size_t rounds = 0;
    for (; rounds < FEWEST_ROUNDS || (rounds < MOST_ROUNDS && spent < RACE_SECONDS); rounds++) {
        for (size_t i = 0; i < count; i++) {
            if (!isnan(runners[i]->seconds)) {
                runners[i]->seconds = seconds[i][rounds] = run_once(runners[i]);
                cpu_seconds[i][rounds] = runners[i]->cpu_seconds;
                spent += fmax(seconds[i][rounds], 0);
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (!isnan(runners[i]->seconds)) {
            runners[i]->seconds = median(seconds[i], rounds);
            runners[i]->cpu_seconds = median(cpu_seconds[i], rounds);
        }
    }
    free(seconds);
    free(cpu_seconds);
}
