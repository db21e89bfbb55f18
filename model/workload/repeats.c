#include "model/workload/repeats.h"

#include <stdlib.h>
#include <string.h>

#include "model/base/alloc.h"

enum { ANY_KIND = 3, SLOTS_PER_PAGE = 4 };
enum { FEWEST_USES_OF_A_PAGE = 8, LONGEST_REST = 15 };

/* `previous` gets, for each reference, the position just after its page's last use, or 0. */
static void link_uses(int16_t *latest, Repeats *repeats, int16_t *previous) {
    const Reference *references = repeats->references;
    int16_t next_use[1 + REPEATS_LENGTH];
    memset(next_use, INT8_MAX, (1 + repeats->count) * sizeof *next_use);
#pragma GCC unroll 4
    for (size_t i = 0, count = repeats->count; i < count; i++) {
        int16_t *like = &latest[references[i]];
        int16_t *any = &latest[references[i] | ANY_KIND];
        repeats->since[i] = *like;
        next_use[previous[i] = *any] = (int16_t)i;
        *like = *any = (int16_t)(i + 1);
    }
    memcpy(repeats->next_use, next_use + 1, repeats->count * sizeof *next_use);
}

/* Leaves the table zeroed. Returns the number of pages. */
static size_t forget_pages(int16_t *latest, const Repeats *repeats) {
    RepeatScan lasts = repeats_lasts(repeats, 0, repeats->count);
    size_t pages = 0;
    for (size_t i; (i = repeats_next(&lasts)) < repeats->count; pages++) {
        memset(&latest[repeats->references[i] & ~(Reference)ANY_KIND], 0,
               SLOTS_PER_PAGE * sizeof *latest);
    }
    return pages;
}

/* Of the references from `first` to `end`, those whose page is not used again before `now`. */
static inline unsigned count_latest(const Repeats *repeats, size_t first, size_t end, size_t now) {
    unsigned latest = 0;
    for (; first + REPEATS_BLOCK <= end; first += REPEATS_BLOCK) {
        latest += ONES(~repeats_below(repeats->next_use + first, now));
    }
    return latest +
           ONES(~repeats_below(repeats->next_use + first, now) & low_mask((unsigned)(end - first)));
}

/* Bit n of `recent` says that the reference n + 1 ago is still the latest to its page. */
WITH_POPCOUNT static void add_up_costs(Repeats *repeats, const int16_t *previous) {
    _Static_assert(ACCESS_FETCH == 2 && ACCESS_STORE < 2, "one bit marks a fetch");
    const Reference *references = repeats->references;
    const uint64_t time = repeats->time;
    uint64_t recent = 0;
    uint64_t sum = repeats->sums[0] = 0;
    for (size_t i = 0, count = repeats->count; i < count; i++) {
        size_t since = (size_t)previous[i];
        if (__builtin_expect(since > 0, 1)) {
            uint64_t depth;
            if (__builtin_expect(i - since < 64, 1)) {
                uint64_t own = UINT64_C(1) << (i - since);
                depth = ONES(recent & (own - 1));
                recent ^= own;
            } else {
                depth = ONES(recent) + count_latest(repeats, since, i - 64, i);
            }
            sum += depth << REPEATS_DEPTH_SHIFT | (uint64_t)ONES((time + i + 1) ^ (time + since))
                                                      << REPEATS_STAMP_SHIFT;
        }
        recent = recent << 1 | 1;
        repeats->sums[i + 1] = sum += references[i] >> 1 & 1;
    }
}

bool repeats_find(RepeatFinder *finder, const Batch *batch, uint32_t page_count, uint64_t time,
                  RepeatDetail detail, Repeats *repeats) {
    if (finder->rest > 0) {
        finder->rest--;
        return false;
    }
    finder->latest = alloc_grow(finder->latest, &finder->capacity,
                                (size_t)page_count * SLOTS_PER_PAGE, sizeof *finder->latest);
    repeats->references = batch->references;
    repeats->count = batch->count;
    repeats->time = time;
    repeats->detail = detail;
    int16_t previous[REPEATS_LENGTH];
    link_uses(finder->latest, repeats, previous);
    if (forget_pages(finder->latest, repeats) * FEWEST_USES_OF_A_PAGE > batch->count) {
        finder->rest = batch->count == REPEATS_LENGTH ? LONGEST_REST : 0;
        return false;
    }
    if (detail == REPEATS_COSTS) {
        add_up_costs(repeats, previous);
    }
    return true;
}

void repeat_finder_release(RepeatFinder *finder) {
    free(finder->latest);
}
