/* CLOCK-Pro (Jiang, Chen and Zhang). Hot and cold pages, and cold ones no longer resident, share
 * a ring whose first entry is under the hot hand. A cold page used in its test period turns hot.
 * The cold hand and the test hand each stop only at their own kind of page, so each has a list
 * of those pages, in the ring's order, and never walks past the others.
 *
 * The victim is the oldest cold page with R clear. A new page is cold and in test, with R clear,
 * and a cold page used outside a test period gets a new one. The hot hand turns an unused hot
 * page cold to make room. The cold pages' share starts at one frame, the first pages fill the
 * rest as hot, and the share adapts between 1 and all but one. Each entry that a hand stops at
 * is a scan. */
#include <stdio.h>

#include "model/policy/parts/history_bits.h"
#include "model/policy/parts/page_map.h"
#include "model/policy/parts/parameters.h"
#include "model/policy/services.h"

typedef enum { HOT, COLD, COLD_IN_TEST, NOT_RESIDENT } PageState;

/* Nodes are the frames, then the ghosts. */
typedef struct {
    Partition *partition;
    uint32_t frames;
    uint32_t hot_count, ghost_count, ghost_limit;
    uint32_t cold_target;
    bool filling; /* new pages are hot at once: nothing was evicted since there was room for them */
    uint8_t *states;
    Link *ring_links, *cold_links, *test_links;
    List ring;
    List cold;  /* the resident cold pages */
    List tests; /* the pages in a test period, resident or not */
    PageMap ghosts;
} ClockPro;

static const Parameter parameters[] = {HISTORY_PARAMETER("1"), {0}};

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    Arena *arena = os_arena(partition);
    uint32_t ghost_limit = share_of_frames(spec, "history", frames);
    size_t nodes = 2 * (size_t)frames + ghost_limit;
    ClockPro *self = ARENA_NEW(arena, ClockPro, 1);
    *self = (ClockPro){
        .partition = partition,
        .frames = frames,
        .ghost_limit = ghost_limit,
        .cold_target = 1,
        .filling = true,
        .states = ARENA_NEW(arena, uint8_t, nodes),
        .ring_links = ARENA_NEW(arena, Link, nodes),
        .cold_links = ARENA_NEW(arena, Link, frames),
        .test_links = ARENA_NEW(arena, Link, nodes),
    };
    page_map_init(arena, &self->ghosts, frames, ghost_limit + frames);
    return self;
}

/* Puts a frame at the head of the ring, which the hands reach last. */
static void enter(ClockPro *self, Frame frame, PageState state) {
    self->states[frame] = (uint8_t)state;
    list_append(&self->ring, self->ring_links, frame);
    if (state == HOT) {
        self->hot_count++;
    } else {
        list_append(&self->cold, self->cold_links, frame);
    }
    if (state == COLD_IN_TEST) {
        list_append(&self->tests, self->test_links, frame);
    }
}

static void leave(ClockPro *self, uint32_t node) {
    PageState state = self->states[node];
    list_remove(&self->ring, self->ring_links, node);
    if (state == HOT) {
        self->hot_count--;
    } else if (state == NOT_RESIDENT) {
        self->ghost_count--;
        page_map_drop(&self->ghosts, node);
    } else {
        list_remove(&self->cold, self->cold_links, node);
    }
    if (state == COLD_IN_TEST || state == NOT_RESIDENT) {
        list_remove(&self->tests, self->test_links, node);
    }
}

static void move_to_head(ClockPro *self, Frame frame, PageState state) {
    leave(self, frame);
    enter(self, frame, state);
}

/* A page used in its test period earns the cold pages a frame, and one unused costs them one. */
static void adapt(ClockPro *self, bool used) {
    if (used && self->cold_target + 1 < self->frames) {
        self->cold_target++;
    } else if (!used && self->cold_target > 1) {
        self->cold_target--;
    }
}

static void end_oldest_test(ClockPro *self) {
    uint32_t node = self->tests.first;
    if (self->states[node] == NOT_RESIDENT) {
        adapt(self, false);
        leave(self, node);
    } else {
        adapt(self, os_referenced(self->partition, node));
        list_remove(&self->tests, self->test_links, node);
        self->states[node] = COLD;
    }
}

static bool take_reference(ClockPro *self, Frame frame) {
    bool referenced = os_referenced(self->partition, frame);
    os_clear_referenced(self->partition, frame);
    return referenced;
}

/* Turns one hot page cold, and stops at the next hot page. */
static void run_hot_hand(ClockPro *self) {
    bool demoted = false;
    while (self->hot_count > 0 && !(demoted && self->states[self->ring.first] == HOT)) {
        uint32_t node = self->ring.first;
        PageState state = self->states[node];
        os_charge_scan(self->partition, 1);
        if (state == HOT) {
            demoted = !take_reference(self, node);
            move_to_head(self, node, demoted ? COLD : HOT);
        }
        if (state == COLD_IN_TEST || state == NOT_RESIDENT) {
            end_oldest_test(self);
        }
        if (state == COLD_IN_TEST || state == COLD) {
            move_to_head(self, node, COLD);
        }
    }
}

static void limit_hot_pages(ClockPro *self) {
    while (self->hot_count > self->frames - self->cold_target) {
        run_hot_hand(self);
    }
}

static Frame victim(void *policy) {
    ClockPro *self = policy;
    for (;;) {
        if (self->cold.count == 0) {
            run_hot_hand(self);
        }
        Frame frame = self->cold.first;
        os_charge_scan(self->partition, 1);
        if (!take_reference(self, frame)) {
            return frame;
        }
        if (self->states[frame] == COLD_IN_TEST) {
            adapt(self, true);
            move_to_head(self, frame, HOT);
            limit_hot_pages(self);
        } else {
            move_to_head(self, frame, COLD_IN_TEST);
        }
    }
}

static void remove_frame(void *policy, Frame frame, Removal why) {
    ClockPro *self = policy;
    if (self->states[frame] == COLD_IN_TEST && why == REMOVED_VICTIM) {
        uint32_t ghost = page_map_add(&self->ghosts, os_page_in(self->partition, frame));
        self->states[ghost] = NOT_RESIDENT;
        self->ghost_count++;
        list_replace(&self->ring, self->ring_links, frame, ghost);
        list_replace(&self->tests, self->test_links, frame, ghost);
        list_remove(&self->cold, self->cold_links, frame);
    } else {
        leave(self, frame);
    }
    self->filling = why == REMOVED_WITHDRAWN;
}

static void insert(void *policy, Frame frame, PageId page) {
    ClockPro *self = policy;
    os_clear_referenced(self->partition, frame);
    uint32_t ghost = page_map_find(&self->ghosts, page);
    if (ghost != NO_NODE) {
        leave(self, ghost);
        adapt(self, true);
        enter(self, frame, HOT);
        limit_hot_pages(self);
    } else {
        bool room = self->filling && self->hot_count < self->frames - self->cold_target;
        enter(self, frame, room ? HOT : COLD_IN_TEST);
    }
    while (self->ghost_count > self->ghost_limit) {
        os_charge_scan(self->partition, 1);
        end_oldest_test(self);
    }
}

static uint64_t history_bits(const Spec *spec, uint32_t frames) {
    uint64_t ghosts = share_of_frames(spec, "history", frames);
    uint64_t entry = 2 * link_bits(frames + ghosts) + 2;
    return frames * (entry + link_bits(frames)) + ghosts * (entry + PAGE_NAME_BITS);
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    static const char *const names[] = {[HOT] = "hot", [COLD] = "cold", [COLD_IN_TEST] = "test"};
    const ClockPro *self = policy;
    snprintf(text, size, "%s R%d", names[self->states[frame]],
             os_referenced(self->partition, frame));
}

const PolicyKind clock_pro_policy = {
    .name = "clock-pro",
    .summary = "LIRS as a clock: hot and cold pages, told apart by reuse within a test period",
    .support = SUPPORT_REFERENCE_BIT,
    .parameters = parameters,
    .hits = HITS_NONE,
    .history_bits = history_bits,
    POLICY_HOOKS,
};
