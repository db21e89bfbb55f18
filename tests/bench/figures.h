/* The table that `make bench` prints, and the sections that fill it. */
#pragma once

#include <stddef.h>

#include "tests/bench/race.h"
#include "tests/support/program.h"

#define OURS(...) \
    { .words = WORDS(mmusim_path(), __VA_ARGS__) }

/* From a run with --json; NaN if it is not there. */
double answer_of(const Runner *ours, size_t row, const char *key);
double figure_after(const Runner *peer, const char *label);

typedef enum { AT_LEAST, AT_MOST } Bound;

void add_row(const char *what, double figure, Bound bound, double target);
/* The time of `other` over that of `base`. `equal` is whether their answers are. */
void add_ratio(const char *what, const Runner *base, const Runner *other, Bound bound,
               double target, bool equal);

/* False if answers differed, or a program could not run. */
bool figures_print(void);

void sixteen_designs(void);

/* Each takes the peer's program. */
void against_dinero(const char *program);
void against_dinero_caches(const char *program);
void against_libcachesim(const char *program);
void against_release(const char *program);
