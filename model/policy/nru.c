/* Not recently used: the victim is a random page of the lowest class 2R+M, and each tick clears
 * R. nru-fault has no tick: each fault, once it has its victim, clears R on all pages but the
 * new one. A victim and a clearing each scan every page.
 *
 * Hardware only raises a page's class, so each frame is filed under a class no higher than its
 * true one, and moved up when a draw shows that it has risen. */
#include <stdio.h>

#include "model/policy/parts/bag.h"
#include "model/policy/parts/parameters.h"
#include "model/policy/parts/position_set.h"
#include "model/policy/services.h"

enum { CLASSES = 4 };

typedef struct {
    Partition *partition;
    Bag filed[CLASSES];
    /* For nru-fault. */
    PositionSet used; /* has every frame with R set */
    bool fault_pending;
} Nru;

static const Parameter parameters[] = {TICK_PARAMETER, {0}};

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    (void)spec;
    Arena *arena = os_arena(partition);
    Nru *self = ARENA_NEW(arena, Nru, 1);
    self->partition = partition;
    position_set_init(arena, &self->used, frames);
    for (Bag *bag = self->filed; bag < self->filed + CLASSES; bag++) {
        *bag = bag_make(arena, frames);
    }
    return self;
}

static Bag *true_class(Nru *self, Frame frame) {
    return &self->filed[2 * os_referenced(self->partition, frame) +
                        os_modified(self->partition, frame)];
}

static Bag *filed_class(Nru *self, Frame frame) {
    Bag *bag = self->filed;
    while (!bag_has(bag, frame)) {
        bag++;
    }
    return bag;
}

/* Returns whether the frame had to move. */
static bool refile(Nru *self, Bag *filed, Frame frame) {
    Bag *right = true_class(self, frame);
    if (right != filed) {
        bag_remove(filed, frame);
        bag_add(right, frame);
    }
    return right != filed;
}

static void charge_all(Nru *self) {
    for (Bag *bag = self->filed; bag < self->filed + CLASSES; bag++) {
        os_charge_scan(self->partition, bag->count);
    }
}

static Frame victim(void *policy) {
    Nru *self = policy;
    charge_all(self);
    for (Bag *bag = self->filed;; bag++) {
        while (bag->count > 0) {
            Frame frame = bag_draw(bag, os_rng(self->partition));
            if (!refile(self, bag, frame)) {
                return frame;
            }
        }
    }
}

static void remove_frame(void *policy, Frame frame, Removal why) {
    (void)why;
    bag_remove(filed_class(policy, frame), frame);
}

static void insert(void *policy, Frame frame, PageId page) {
    (void)page;
    bag_add(true_class(policy, frame), frame);
}

static void cleaned(void *policy, Frame frame) {
    refile(policy, filed_class(policy, frame), frame);
}

static void tick(void *policy) {
    Nru *self = policy;
    charge_all(self);
    for (Bag *bag = self->filed; bag < self->filed + CLASSES; bag++) {
        /* Backwards, because removal fills the gap with the last member. */
        for (uint32_t place = bag->count; place-- > 0;) {
            Frame frame = bag->members[place];
            os_clear_referenced(self->partition, frame);
            refile(self, bag, frame);
        }
    }
}

static void fault(void *policy, PageId page) {
    (void)page;
    ((Nru *)policy)->fault_pending = true;
}

static void referenced(void *policy, Frame frame) {
    position_set_add(&((Nru *)policy)->used, frame);
}

static void remove_used(void *policy, Frame frame, Removal why) {
    position_set_remove(&((Nru *)policy)->used, frame);
    remove_frame(policy, frame, why);
}

/* The fault has had its victim by now, and the new page keeps its R. */
static void clear_and_insert(void *policy, Frame frame, PageId page) {
    Nru *self = policy;
    if (self->fault_pending) {
        self->fault_pending = false;
        charge_all(self);
        for (Frame used; (used = position_set_next(&self->used, 0)) != NO_POSITION;) {
            position_set_remove(&self->used, used);
            os_clear_referenced(self->partition, used);
            refile(self, filed_class(self, used), used);
        }
    }
    insert(self, frame, page);
    referenced(self, frame);
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    const Nru *self = policy;
    snprintf(text, size, "R%d M%d", os_referenced(self->partition, frame),
             os_modified(self->partition, frame));
}

const PolicyKind nru_policy = {
    .name = "nru",
    .summary = "a random page of the lowest class 2R+M; ticks clear R",
    .support = SUPPORT_REFERENCE_BIT,
    .parameters = parameters,
    .hits = HITS_NONE,
    .tick = tick,
    .cleaned = cleaned,
    POLICY_HOOKS,
};

const PolicyKind nru_fault_policy = {
    .name = "nru-fault",
    .summary = "nru with no timer: each fault clears R",
    .support = SUPPORT_REFERENCE_BIT,
    .hits = HITS_SETTING_R,
    .create = create,
    .fault = fault,
    .victim = victim,
    .remove = remove_used,
    .insert = clear_and_insert,
    .referenced = referenced,
    .cleaned = cleaned,
    .describe = describe,
};
