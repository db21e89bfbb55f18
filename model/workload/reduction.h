/* What was promised when hits were dropped from a trace. docs/traces.md has the method. */
#pragma once

#include "model/base/field.h"

/* Pages, in sets of `ways`. A trace that was not reduced has no entries. */
typedef Geometry Reduction;

enum { MAX_REDUCTION_PAGES = 4096, SPAN_PER_PAGE = 256 };

/* In a window every reference is kept. The first is open from the start, and each of the others is
 * announced by MARK_NEARS. The native format stores these numbers. */
typedef enum { MARK_NONE, MARK_NEARS, MARK_OPENS, MARK_CLOSES } WindowMark;

/* The most references of an interval. */
static inline uint32_t reduction_span(Reduction reduction) {
    return SPAN_PER_PAGE * reduction.entries;
}

/* Whether a page in use may seem idle from one tick to the next. A period of 0 is no tick. */
static inline bool reduction_hides_tick(Reduction reduction, uint64_t period) {
    return period > 0 && period < 2 * (uint64_t)reduction_span(reduction);
}

static inline bool reduction_is_valid(Reduction reduction) {
    uint32_t sets = reduction.ways > 0 ? reduction.entries / reduction.ways : 0;
    return sets > 0 && sets * reduction.ways == reduction.entries && (sets & (sets - 1)) == 0 &&
           reduction.entries <= MAX_REDUCTION_PAGES;
}
