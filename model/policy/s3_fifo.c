/* S3-FIFO (Yang, Zhang, Qiu, Yue and Rashmi). A new page waits in a small FIFO, whose oldest is
 * the victim. One with `threshold` hits moves to the main queue instead, as does a page that
 * returns while it is a ghost. When the main queue is over its share, or the small one is empty,
 * it gives the victim, as a clock whose counts go up to 3. Each page looked at is a scan. */
#include <stdio.h>

#include "model/policy/parts/history_bits.h"
#include "model/policy/parts/list.h"
#include "model/policy/parts/parameters.h"
#include "model/policy/services.h"

enum { MOST_HITS = 3 };

typedef struct {
    uint8_t hits;
    bool in_main;
} Entry;

/* The ghosts' nodes follow the frames in `links`. A page's shadow is the node that it last had. */
typedef struct {
    Partition *partition;
    Link *links;
    Entry *entries;
    PageId *page_of_ghost;
    List small, main, ghosts, spare_ghosts;
    uint32_t frames, main_limit, threshold;
    bool returning; /* the page that is coming in was a ghost */
} S3Fifo;

static const Parameter parameters[] = {
    {"small", PARAMETER_REAL, "0.1", 0, 1, NULL, "the share of the frames for new pages"},
    HISTORY_PARAMETER("0.9"),
    {"threshold", PARAMETER_COUNT, "2", 1, MOST_HITS, NULL,
     "the hits that take a new page to the main queue"},
    LOG_PARAMETERS,
    {0},
};

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    Arena *arena = os_arena(partition);
    uint32_t ghosts = share_of_frames(spec, "history", frames);
    S3Fifo *self = ARENA_NEW(arena, S3Fifo, 1);
    *self = (S3Fifo){
        .partition = partition,
        .links = ARENA_NEW(arena, Link, (size_t)frames + ghosts),
        .entries = ARENA_NEW(arena, Entry, frames),
        .page_of_ghost = ARENA_NEW(arena, PageId, ghosts),
        .frames = frames,
        .main_limit = frames - share_of_frames(spec, "small", frames),
        .threshold = (uint32_t)spec_count(spec, "threshold"),
    };
    for (uint32_t ghost = 0; ghost < ghosts; ghost++) {
        list_append(&self->spare_ghosts, self->links, frames + ghost);
    }
    return self;
}

static void fault(void *policy, PageId page) {
    S3Fifo *self = policy;
    uint32_t *node = os_shadow(self->partition, page);
    self->returning = *node != 0 && self->page_of_ghost[*node - self->frames] == page;
    if (self->returning) {
        list_transfer(&self->ghosts, &self->spare_ghosts, self->links, *node);
    }
    *node = 0;
}

static void remember(S3Fifo *self, PageId page) {
    List *source = self->spare_ghosts.count > 0 ? &self->spare_ghosts : &self->ghosts;
    if (source->count > 0) {
        uint32_t node = source->first;
        list_transfer(source, &self->ghosts, self->links, node);
        self->page_of_ghost[node - self->frames] = page;
        *os_shadow(self->partition, page) = node;
    }
}

static Frame victim(void *policy) {
    S3Fifo *self = policy;
    bool from_small = self->main.count <= self->main_limit;
    while (from_small && self->small.count > 0) {
        Frame frame = self->small.first;
        os_charge_scan(self->partition, 1);
        if (self->entries[frame].hits < self->threshold) {
            return frame;
        }
        self->entries[frame] = (Entry){.in_main = true};
        os_want_hits(self->partition, frame);
        list_transfer(&self->small, &self->main, self->links, frame);
    }
    uint64_t seen = 1;
    for (; self->entries[self->main.first].hits > 0; seen++) {
        self->entries[self->main.first].hits--;
        os_want_hits(self->partition, self->main.first);
        list_rotate(&self->main, self->links);
    }
    os_charge_scan(self->partition, seen);
    return self->main.first;
}

static void remove_frame(void *policy, Frame frame, Removal why) {
    S3Fifo *self = policy;
    bool in_main = self->entries[frame].in_main;
    list_remove(in_main ? &self->main : &self->small, self->links, frame);
    if (why == REMOVED_VICTIM && !in_main) {
        remember(self, os_page_in(self->partition, frame));
    }
}

static void insert(void *policy, Frame frame, PageId page) {
    (void)page;
    S3Fifo *self = policy;
    self->entries[frame] = (Entry){.in_main = self->returning};
    list_append(self->returning ? &self->main : &self->small, self->links, frame);
    self->returning = false;
}

static bool is_sated(const void *policy, Frame frame) {
    return ((const S3Fifo *)policy)->entries[frame].hits == MOST_HITS;
}

static void hit(void *policy, Frame frame) {
    Entry *entry = &((S3Fifo *)policy)->entries[frame];
    entry->hits = (uint8_t)(entry->hits + (entry->hits < MOST_HITS));
}

static uint64_t history_bits(const Spec *spec, uint32_t frames) {
    return frames * (link_bits(frames) + 3) +
           ghost_bits(share_of_frames(spec, "history", frames), 0);
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    const Entry *entry = &((const S3Fifo *)policy)->entries[frame];
    snprintf(text, size, "%s %d", entry->in_main ? "main" : "small", entry->hits);
}

const PolicyKind s3_fifo_policy = {
    .name = "s3-fifo",
    .summary = "a small FIFO for new pages, and a clock of counts for those that prove themselves",
    .support = SUPPORT_TRAP,
    .parameters = parameters,
    .hits = HITS_UNTIL_SATED,
    .create = create,
    .fault = fault,
    .victim = victim,
    .remove = remove_frame,
    .insert = insert,
    .hit = hit,
    .is_sated = is_sated,
    .history_bits = history_bits,
    .describe = describe,
};
