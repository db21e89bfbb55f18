/* Flags that a reference can look up in one load, and the loops that pass over references whose
 * flag is set. Most references repeat a recent page, so this is where a quick simulation spends
 * its time. */
#pragma once

#include <string.h>

#include "model/workload/reference.h"

/* Of one page. A reference is the position of its byte in an array of these. */
typedef union {
    uint8_t by_kind[4];
    uint32_t all;
} PageFlags;

#define FOR_EVERY_KIND(flag) (0x01010101U * (flag))

enum { FLAG_GROUP = 16 };

static inline bool has_flag(const PageFlags *flags, Reference reference, unsigned flag) {
    return (((const uint8_t *)flags)[reference] & flag) != 0;
}

/* With no branch, and two references to a load. */
static inline bool group_has_flag(const PageFlags *flags, const Reference *group, unsigned flag) {
    const uint8_t *bytes = (const uint8_t *)flags;
    uint8_t common = (uint8_t)flag;
#pragma GCC unroll 8
    for (size_t i = 0; i < FLAG_GROUP; i += 2) {
        uint64_t pair;
        memcpy(&pair, group + i, sizeof pair);
        common &= bytes[(uint32_t)pair] & bytes[pair >> 32];
    }
    return common != 0;
}

/* The first reference from `next` on that lacks the flag, or `end`. */
static inline const Reference *skip_flagged(const PageFlags *flags, unsigned flag,
                                            const Reference *next, const Reference *end) {
    if (next < end && has_flag(flags, *next, flag)) {
        while (end - next >= FLAG_GROUP && group_has_flag(flags, next, flag)) {
            next += FLAG_GROUP;
        }
    }
    while (next < end && has_flag(flags, *next, flag)) {
        next++;
    }
    return next;
}

/* Lists the position of the last reference to each page, latest first, and returns how many. It
 * borrows a flag that no page has. */
static inline size_t find_last_uses(PageFlags *flags, unsigned flag, const Reference *references,
                                    size_t count, uint32_t *lasts) {
    size_t found = 0;
    for (const Reference *end = references + count; end > references;) {
        while (end - references >= FLAG_GROUP && group_has_flag(flags, end - FLAG_GROUP, flag)) {
            end -= FLAG_GROUP;
        }
        while (end > references && has_flag(flags, end[-1], flag)) {
            end--;
        }
        if (end > references) {
            lasts[found++] = (uint32_t)(--end - references);
            flags[reference_page(*end)].all |= FOR_EVERY_KIND(flag);
        }
    }
    for (size_t i = 0; i < found; i++) {
        flags[reference_page(references[lasts[i]])].all &= ~FOR_EVERY_KIND(flag);
    }
    return found;
}
