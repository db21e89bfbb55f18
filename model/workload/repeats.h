/* Most references repeat a page that was used a moment ago. What is worked out here about those of
 * a batch holds for any design, so the designs of a sweep share it.
 *
 * A span is a part of the batch in which nothing happens to a page once it has been used: no fault,
 * fence or timer. So only a page's first use of each kind in a span can do more than hit, and only
 * its last use leaves a trace in an order of use. A design looks at those two, and skips the rest.
 */
#pragma once

#include "model/base/bits.h"
#include "model/workload/reference.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum { REPEATS_LENGTH = 4096, REPEATS_BLOCK = 64 };

/* Each includes the one above. */
typedef enum { REPEATS_NONE, REPEATS_USES, REPEATS_COSTS } RepeatDetail;

/* Sums over some references. The last two count only those that repeat a page of the batch. */
typedef struct {
    uint32_t fetches;
    uint32_t depths;     /* the other pages that were used since the page last was */
    uint32_t stamp_bits; /* those in which the times of the two uses differ */
} RepeatCosts;

/* Arrays are by position in the batch, with room for a block to run past its end. */
struct Repeats {
    const Reference *references;
    size_t count;
    uint64_t time; /* references before the first, whose own time is one more */
    RepeatDetail detail;
    int16_t since[REPEATS_LENGTH + REPEATS_BLOCK];    /* just after the like one before it, or 0 */
    int16_t next_use[REPEATS_LENGTH + REPEATS_BLOCK]; /* of its page, or beyond any position */
    uint64_t sums[REPEATS_LENGTH + 1];                /* the packed costs of all before it */
};

/* Zeroed is new. Each thread needs its own. */
typedef struct {
    int16_t *latest; /* for each page: by kind, and then of any kind */
    size_t capacity;
    unsigned rest; /* batches to pass over, since one had too few repeats */
} RepeatFinder;

/* For at most REPEATS_LENGTH references, which must outlive the result, to pages below
 * `page_count`. False if there may be too few repeats to be worth skipping. */
bool repeats_find(RepeatFinder *finder, const Batch *batch, uint32_t page_count, uint64_t time,
                  RepeatDetail detail, Repeats *repeats);
void repeat_finder_release(RepeatFinder *finder);

static inline size_t repeats_position(const Repeats *repeats, const Reference *reference) {
    return (size_t)(reference - repeats->references);
}

enum { REPEATS_STAMP_SHIFT = 16, REPEATS_DEPTH_SHIFT = 40 };

/* Packed costs may be added up, for references of one batch. */
static inline uint64_t repeats_sum(const Repeats *repeats, size_t first, size_t end) {
    return repeats->sums[end] - repeats->sums[first];
}

static inline RepeatCosts repeat_costs_unpack(uint64_t sum) {
    return (RepeatCosts){(uint16_t)sum, (uint32_t)(sum >> REPEATS_DEPTH_SHIFT),
                         (uint32_t)((sum & low_mask(REPEATS_DEPTH_SHIFT)) >> REPEATS_STAMP_SHIFT)};
}

/* A bit for each of a block of values that is below the bound. */
static inline uint64_t repeats_below(const int16_t *values, size_t bound) {
    uint64_t below = 0;
#ifdef __SSE2__
    const __m128i bounds = _mm_set1_epi16((int16_t)bound);
#pragma GCC unroll 4
    for (unsigned i = 0; i < REPEATS_BLOCK; i += 16) {
        __m128i low = _mm_cmplt_epi16(_mm_loadu_si128((const void *)(values + i)), bounds);
        __m128i high = _mm_cmplt_epi16(_mm_loadu_si128((const void *)(values + i + 8)), bounds);
        below |= (uint64_t)_mm_movemask_epi8(_mm_packs_epi16(low, high)) << i;
    }
#else
    for (unsigned i = 0; i < REPEATS_BLOCK; i++) {
        below |= (uint64_t)(values[i] < (int16_t)bound) << i;
    }
#endif
    return below;
}

/* Goes through some of the positions of a span, in order. */
typedef struct {
    const int16_t *values;
    size_t bound, block, end;
    uint64_t flip, left;
} RepeatScan;

static inline RepeatScan repeats_scan(const int16_t *values, size_t bound, uint64_t flip,
                                      size_t first, size_t end) {
    return (RepeatScan){values, bound, first,
                        end,    flip,  repeats_below(values + first, bound) ^ flip};
}

/* Each page's first use of each kind. The span may turn out to end sooner. */
static inline RepeatScan repeats_firsts(const Repeats *repeats, size_t first, size_t end) {
    return repeats_scan(repeats->since, first + 1, 0, first, end);
}

/* Each page's last use. */
static inline RepeatScan repeats_lasts(const Repeats *repeats, size_t first, size_t end) {
    return repeats_scan(repeats->next_use, end, UINT64_MAX, first, end);
}

/* The next position, or the span's end. */
static inline size_t repeats_next(RepeatScan *scan) {
    while (scan->left == 0) {
        scan->block += REPEATS_BLOCK;
        if (scan->block >= scan->end) {
            return scan->end;
        }
        scan->left = repeats_below(scan->values + scan->block, scan->bound) ^ scan->flip;
    }
    size_t position = scan->block + lowest_one(scan->left);
    scan->left &= scan->left - 1;
    return smaller(position, scan->end);
}
