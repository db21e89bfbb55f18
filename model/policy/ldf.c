/* Longest distance first (Kumar and Tomar). The pages used so far stand round a circle, one step
 * apart and rising clockwise by process and then page number. The victim is the page farthest
 * from the last fault's; a tie goes to the one reached anticlockwise. A victim scans every
 * resident page.
 *
 * Every page of the trace has a place from the start, but takes up no room until its first
 * fault. */
#include <stdlib.h>

#include "model/base/bits.h"
#include "model/policy/parts/page_map.h"
#include "model/policy/parts/position_set.h"
#include "model/policy/services.h"

typedef struct {
    Partition *partition;
    uint32_t size;   /* of all the places */
    uint32_t circle; /* the places that have been seen */
    uint32_t *seen;  /* a Fenwick tree of them, from 1 */
    PageMap places;  /* of all its pages */
    Frame *frame_at; /* each held place */
    PositionSet held;
    PositionSet mirrored; /* the same places counted from the end, for searching anticlockwise */
    uint32_t held_count;
    uint32_t faulted; /* the place of the last fault */
} Ldf;

typedef struct {
    uint64_t number;
    uint32_t process;
    PageId page;
} NamedPage;

static int compare_names(const void *left, const void *right) {
    const NamedPage *one = left;
    const NamedPage *other = right;
    return one->process != other->process ? ORDER(one->process, other->process)
                                          : ORDER(one->number, other->number);
}

static void lay_out_circle(Ldf *self) {
    const Partition *partition = self->partition;
    NamedPage *names = NEW_ARRAY(NamedPage, os_page_count(partition));
    for (PageId page = 0; page < os_page_count(partition); page++) {
        if (os_manages(partition, page)) {
            names[self->size++] = (NamedPage){os_page_number(partition, page),
                                              os_page_process(partition, page), page};
        }
    }
    qsort(names, self->size, sizeof *names, compare_names);
    page_map_init(os_arena(self->partition), &self->places, 0, self->size);
    for (uint32_t place = 0; place < self->size; place++) {
        page_map_add(&self->places, names[place].page);
    }
    free(names);
}

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    (void)spec;
    (void)frames;
    Arena *arena = os_arena(partition);
    Ldf *self = ARENA_NEW(arena, Ldf, 1);
    self->partition = partition;
    lay_out_circle(self);
    self->frame_at = ARENA_NEW(arena, Frame, self->size);
    self->seen = ARENA_NEW(arena, uint32_t, (size_t)self->size + 1);
    position_set_init(arena, &self->held, self->size);
    position_set_init(arena, &self->mirrored, self->size);
    return self;
}

static uint32_t mirror(const Ldf *self, uint32_t place) {
    return self->size - 1 - place;
}

/* How many seen places come before this one. */
static uint32_t step_of(const Ldf *self, uint32_t place) {
    uint32_t step = 0;
    for (uint32_t node = place; node > 0; node &= node - 1) {
        step += self->seen[node];
    }
    return step;
}

static uint32_t place_at(const Ldf *self, uint32_t step) {
    uint32_t place = 0;
    for (uint32_t stride = 1U << index_bits(self->size); stride > 0; stride /= 2) {
        if (place + stride <= self->size && self->seen[place + stride] <= step) {
            place += stride;
            step -= self->seen[place];
        }
    }
    return place;
}

static uint32_t distance_from_fault(const Ldf *self, uint32_t place) {
    uint32_t clockwise =
        (step_of(self, place) + self->circle - step_of(self, self->faulted)) % self->circle;
    return clockwise < self->circle - clockwise ? clockwise : self->circle - clockwise;
}

static void fault(void *policy, PageId page) {
    Ldf *self = policy;
    self->faulted = page_map_find(&self->places, page);
    if (step_of(self, self->faulted + 1) == step_of(self, self->faulted)) {
        self->circle++;
        for (uint32_t node = self->faulted + 1; node <= self->size; node += node & -node) {
            self->seen[node]++;
        }
    }
}

static Frame victim(void *policy) {
    Ldf *self = policy;
    os_charge_scan(self->partition, self->held_count);
    uint32_t opposite =
        place_at(self, (step_of(self, self->faulted) + self->circle / 2) % self->circle);
    uint32_t clockwise = mirror(self, position_set_next(&self->mirrored, mirror(self, opposite)));
    uint32_t anticlockwise = position_set_next(&self->held, opposite + 1);
    bool farther = distance_from_fault(self, clockwise) > distance_from_fault(self, anticlockwise);
    return self->frame_at[farther ? clockwise : anticlockwise];
}

static void remove_frame(void *policy, Frame frame, Removal why) {
    (void)why;
    Ldf *self = policy;
    uint32_t place = page_map_find(&self->places, os_page_in(self->partition, frame));
    position_set_remove(&self->held, place);
    position_set_remove(&self->mirrored, mirror(self, place));
    self->held_count--;
}

static void insert(void *policy, Frame frame, PageId page) {
    Ldf *self = policy;
    uint32_t place = page_map_find(&self->places, page);
    self->frame_at[place] = frame;
    position_set_add(&self->held, place);
    position_set_add(&self->mirrored, mirror(self, place));
    self->held_count++;
}

const PolicyKind ldf_policy = {
    .name = "ldf",
    .summary = "the page farthest from the faulting one on the circle of page numbers",
    .support = SUPPORT_NONE,
    .needs_directory = true,
    .hits = HITS_NONE,
    .create = create,
    .fault = fault,
    .victim = victim,
    .remove = remove_frame,
    .insert = insert,
};
