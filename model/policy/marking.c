/* The randomised marking algorithm, with R as the mark: the victim is a random page with R
 * clear. When there is none, a new phase clears every R, which scans every page. Each page drawn
 * is a scan too.
 *
 * A phase begins by shuffling the frames: the first in that order that is still unmarked is then
 * any unmarked one, with equal chances. */
#include <stdio.h>

#include "model/base/bits.h"
#include "model/policy/services.h"

typedef struct {
    Partition *partition;
    bool *held;
    Frame *order;  /* every unmarked frame is among its first `left` */
    bool *ordered; /* whether it is among those */
    uint32_t frames, left;
} Marking;

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    (void)spec;
    Arena *arena = os_arena(partition);
    Marking *self = ARENA_NEW(arena, Marking, 1);
    *self = (Marking){.partition = partition,
                      .held = ARENA_NEW(arena, bool, frames),
                      .order = ARENA_NEW(arena, Frame, frames),
                      .ordered = ARENA_NEW(arena, bool, frames),
                      .frames = frames};
    return self;
}

static void shuffle_in(Marking *self, Frame frame) {
    uint64_t place = rng_below(os_rng(self->partition), self->left + 1);
    self->order[self->left++] = self->order[place];
    self->order[place] = frame;
    self->ordered[frame] = true;
}

static void begin_phase(Marking *self) {
    for (Frame frame = 0; frame < self->frames; frame++) {
        if (self->held[frame]) {
            os_clear_referenced(self->partition, frame);
            shuffle_in(self, frame);
        }
    }
    os_charge_scan(self->partition, self->left);
}

static Frame victim(void *policy) {
    Marking *self = policy;
    for (;;) {
        if (self->left == 0) {
            begin_phase(self);
        }
        Frame frame = self->order[--self->left];
        self->ordered[frame] = false;
        os_charge_scan(self->partition, 1);
        if (self->held[frame] && !os_referenced(self->partition, frame)) {
            return frame;
        }
    }
}

static void remove_frame(void *policy, Frame frame, Removal why) {
    (void)why;
    ((Marking *)policy)->held[frame] = false;
}

/* Only a page that comes back from a lock can be unmarked. */
static void insert(void *policy, Frame frame, PageId page) {
    (void)page;
    Marking *self = policy;
    self->held[frame] = true;
    if (!os_referenced(self->partition, frame) && !self->ordered[frame]) {
        shuffle_in(self, frame);
    }
}

static uint64_t history_bits(const Spec *spec, uint32_t frames) {
    (void)spec;
    return (uint64_t)frames * index_bits(frames);
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    snprintf(text, size, "R%d", os_referenced(((const Marking *)policy)->partition, frame));
}

const PolicyKind marking_policy = {
    .name = "marking",
    .summary = "a random page with R clear; when there is none, every R is cleared",
    .support = SUPPORT_REFERENCE_BIT,
    .hits = HITS_NONE,
    .create = create,
    .victim = victim,
    .remove = remove_frame,
    .insert = insert,
    .history_bits = history_bits,
    .describe = describe,
};
