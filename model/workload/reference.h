/* What a trace becomes before it meets the model: four bytes a reference, in batches. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum { ACCESS_LOAD = 0, ACCESS_STORE = 1, ACCESS_FETCH = 2 } AccessKind;

/* One virtual page of one process, numbered from 0 by the page directory. */
typedef uint32_t PageId;

/* page << 2 | kind */
typedef uint32_t Reference;

static inline Reference reference_make(PageId page, AccessKind kind) {
    return page << 2 | (uint32_t)kind;
}

static inline PageId reference_page(Reference reference) {
    return reference >> 2;
}

static inline AccessKind reference_kind(Reference reference) {
    return (AccessKind)(reference & 3);
}

typedef enum {
    EVENT_NONE,
    EVENT_SHARE,    /* `page`, not yet referenced, becomes another mapping of `target` */
    EVENT_LOCK,     /* `page` is brought in and stays */
    EVENT_UNLOCK,   /* `page` may be evicted again */
    EVENT_MAP_FILE, /* `page`, not yet referenced, is backed by a file and not by swap */
    EVENT_DROPPED,  /* a reduced trace left out `target` hits of the running process */
    EVENT_WINDOW,   /* `target` is a reduced trace's WindowMark */
} PagingEventKind;

typedef struct {
    PagingEventKind kind;
    PageId page;
    PageId target;
} PagingEvent;

static inline bool event_is_of_reduction(const PagingEvent *event) {
    return event->kind == EVENT_DROPPED || event->kind == EVENT_WINDOW;
}

#define NEVER_AGAIN UINT32_MAX

/* When pages come up next: positions in the trace, or NEVER_AGAIN. */
typedef struct {
    const uint32_t *shared; /* of each reference's page, through any mapping */
    const uint32_t *own;    /* through the same mapping, which is what a TLB caches */
    uint32_t event;         /* of the event's page, through any mapping */
} NextUses;

typedef struct Repeats Repeats;

/* Some references, then at most one event. A batch with neither ends the trace. */
typedef struct {
    const Reference *references;
    const uint32_t *offsets; /* of each access within its page; NULL unless asked for */
    size_t count;
    PagingEvent event;
    NextUses next_uses;     /* zero unless asked for */
    const Repeats *repeats; /* of these references, or of more around them; may be NULL */
} Batch;

/* `count` references from `first` on, with the event if they are the last. */
static inline Batch batch_part(const Batch *batch, size_t first, size_t count) {
    Batch part = *batch;
    const uint32_t **columns[] = {&part.references, &part.offsets, &part.next_uses.shared,
                                  &part.next_uses.own};
    for (size_t i = 0; i < sizeof columns / sizeof *columns; i++) {
        *columns[i] = *columns[i] != NULL ? *columns[i] + first : NULL;
    }
    part.count = count;
    part.event.kind = first + count == batch->count ? batch->event.kind : EVENT_NONE;
    return part;
}

static inline bool batch_is_end(const Batch *batch) {
    return batch->count == 0 && batch->event.kind == EVENT_NONE;
}
