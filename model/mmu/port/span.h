#pragma once

#include "model/workload/repeats.h"

enum { MAX_SPAN_PAGES = 64, SPAN_SLOTS = 1024 };

/* What an entry of the TLB last translated. */
typedef struct {
    PageId page;
    uint32_t frame;
    uint64_t span; /* the number of the last that used it */
} SpanEntry;

typedef struct {
    SpanEntry *entries;         /* NULL unless port_can_skip */
    uint16_t slots[SPAN_SLOTS]; /* by a page's low bits: an entry that may have it */
    size_t most_pages;
    bool replaces_bursts; /* one began since the last burst, so hints would go unused */

    const Repeats *repeats; /* NULL between spans */
    uint64_t number;
    RepeatScan firsts;
    size_t first, next; /* positions */
    size_t page_count;
    size_t translated; /* references that went to port_translate */
    uint64_t touched;  /* the packed costs of those that were not skipped */
} Span;
