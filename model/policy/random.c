/* The victim is any resident page, with equal chances. It takes no scan. */
#include "model/policy/parts/bag.h"
#include "model/policy/services.h"

typedef struct {
    Partition *partition;
    Bag held;
} Random;

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    (void)spec;
    Arena *arena = os_arena(partition);
    Random *self = ARENA_NEW(arena, Random, 1);
    *self = (Random){.partition = partition, .held = bag_make(arena, frames)};
    return self;
}

static Frame victim(void *policy) {
    Random *self = policy;
    return bag_draw(&self->held, os_rng(self->partition));
}

static void remove_frame(void *policy, Frame frame, Removal why) {
    (void)why;
    Random *self = policy;
    bag_remove(&self->held, frame);
}

static void insert(void *policy, Frame frame, PageId page) {
    (void)page;
    Random *self = policy;
    bag_add(&self->held, frame);
}

const PolicyKind random_policy = {
    .name = "random",
    .summary = "any page, with equal chances",
    .support = SUPPORT_NONE,
    .hits = HITS_NONE,
    .create = create,
    .victim = victim,
    .remove = remove_frame,
    .insert = insert,
};
