/* How each design did over the cases that decide a ranked study, and which to build. */
#pragma once

#include "sim/study/study.h"
#include "sim/study/what_if.h"

/* Means are geometric, so that no trace outweighs another by its length. A case that does not
 * decide has no part in any figure, and may lack the design. */
typedef struct {
    const char *design, *support;
    size_t position;                         /* in the sweep */
    size_t cases;                            /* in which it was ranked */
    double cycles;                           /* mean, with any stretch of the clock */
    double unstretched_cycles;               /* mean, as run */
    double faults_over_lru, faults_over_opt; /* means; NaN when a case has no such ratio */
    double equal_memory_ratio, memory_bytes, state_bytes; /* means, likewise */
    double least_area, most_area, total_area;
    double area_noise; /* in um2, of the total */
    double most_delay, most_energy, total_energy, most_stretch;
    double system_energy; /* mean, in pJ: the core's for all the cycles, and the support's */
    bool wasteful;        /* with no budget: that is beyond the tolerance of the least */
    bool fits;            /* the budget, or with none on area the default one, in every case */
    bool extrapolated;    /* in any case */
    bool notable; /* the fastest that fits, the best value, or the best value with its support */
    bool least_area_extrapolated;
} Standing;

typedef struct {
    Standing *items; /* those ranked in every case, fastest first */
    size_t count;
    size_t partial; /* further items, unfinished, that were ranked in some cases only */
    /* Of those that fit in every case and are not wasteful; NULL when none does. */
    const Standing *fastest;
    const Standing *best_value; /* the least area within the tolerance of the fastest */
    const Standing *choice;     /* the fastest if there is a budget, else the best value */
} Standings;

void standings_init(Standings *standings, const Study *study); /* free `items` */

/* The same at other latencies and, unless it is NULL, in one case only. None is notable. */
void standings_under(Standings *standings, const Study *study, const Case *only, WhatIf what_if);

/* Faster first. */
int standing_order(const Standing *one, const Standing *other);
