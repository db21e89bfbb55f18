/* What a report calls things, and how it draws them. The texts are kept for the run. */
#pragma once

#include "sim/study/verdict.h"

/* Without its directories, but for those that tell it from another trace of the study. NULL stays
 * so. */
const char *trace_name(const Study *study, const char *path);

/* In bytes or, if the row has no page size, in frames. */
double memory_size(const Result *row);
const char *memory_name(const Result *row); /* "256 KiB" */

/* Its trace, its memory if asked for, and the settings that vary in the study. */
const char *case_name(const Study *study, const Case *group, bool with_memory);

const char *backing_plain_name(const char *backing); /* "NVMe" */

const char *tlb_plain_shape(const char *shape); /* "a TLB of 32 entries" */
const char *pick_name(Pick pick);               /* "reference bits (clock)" */

/* The same in every figure. */
typedef struct {
    const Standing *standing; /* NULL for one that a deciding case lacks */
    const char *design, *support;
    const char *name; /* "reference bits: aging" */
    const char *colour;
    int marker;
} Look;

enum { MOST_LOOKS = 10 };

/* The designs that figures name: the choice, one of each kind, and more if those are few. */
typedef struct {
    Look items[MOST_LOOKS];
    size_t count;
} Looks;

Looks looks_choose(const Study *study, const Standings *standings);
const Look *look_of(const Looks *looks, const char *design); /* NULL if it is not named */
