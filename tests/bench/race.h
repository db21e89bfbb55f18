/* Times whole processes against each other. A figure is the median wall time, start-up included,
 * with both kept to the same cores and the files in the page cache. */
#pragma once

#include <stdbool.h>

typedef struct {
    const char *const *words;
    const char *input;  /* for stdin, or NULL */
    unsigned cores;     /* 0 is one */
    double seconds;     /* the median; NaN if it failed */
    double cpu_seconds; /* the median, with the processes that it waited for */
    double peak_mb;     /* resident */
    char *output;       /* of the last run; stdout only */
} Runner;

/* Runs them in turn, several times, so that a change in the host's load meets them all. The list
 * ends with NULL. One that fails says why on stderr, and its figures are NaN. */
void race(Runner *const *runners);
#define RACE(...) race((Runner *const[]){__VA_ARGS__, NULL})
