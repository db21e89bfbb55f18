/* Low inter-reference recency set (Jiang and Zhang). Most frames hold LIR pages; the rest hold
 * HIR pages, which are evicted in turn. The stack has, in order of use, every page used since
 * the oldest LIR page, resident or not. An HIR page used while on it takes that LIR page's
 * status. As in the authors' program, a repeat of the last reference is no new use. Each entry
 * pruned from the stack is a scan.
 *
 * The default history is the authors' limit on the stack, and state_bits counts all of it. To
 * price a kernel's version, give a small one. */
#include <stdio.h>

#include "model/policy/parts/history_bits.h"
#include "model/policy/parts/page_map.h"
#include "model/policy/parts/parameters.h"
#include "model/policy/services.h"

typedef enum { LIR, HIR_STACKED, HIR_UNSTACKED, NOT_RESIDENT } PageState;

/* Nodes are the frames, then the ghosts. */
typedef struct {
    Partition *partition;
    uint32_t lir_count, lir_limit;
    uint64_t stack_limit;
    Frame last_used;
    size_t nodes; /* that the three arrays have room for */
    bool filling; /* new pages are LIR at once: nothing was evicted since there was room for them */
    uint8_t *states;
    Link *stack_links, *queue_links;
    List stack;       /* the bottom is first, and is LIR */
    List queue;       /* the resident HIR pages */
    List ghost_order; /* by eviction, in queue_links */
    PageMap ghosts;
} Lirs;

enum { FEWEST_HIR_FRAMES = 2 };

static const Parameter parameters[] = {
    {"hir", PARAMETER_REAL, "0.01", 0, 1, NULL,
     "the share of the frames for HIR pages; at least two frames"},
    {"history", PARAMETER_REAL, "2499", 0, 2499, NULL,
     "entries that the stack may have beyond one a frame, as a multiple of the frames"},
    LOG_PARAMETERS,
    {0},
};

static uint64_t most_ghosts(const Spec *spec, uint32_t frames) {
    return (uint64_t)(spec_real(spec, "history") * frames + 1e-6);
}

static uint32_t most_lir_pages(const Spec *spec, uint32_t frames) {
    uint32_t fewest = frames > FEWEST_HIR_FRAMES ? FEWEST_HIR_FRAMES : 1;
    uint32_t share = share_of_frames(spec, "hir", frames);
    return frames - (share > fewest ? share : fewest);
}

/* The limit on the stack is far above what most traces reach, so room is made as it is needed. */
static void reserve(Lirs *self, size_t nodes) {
    Arena *arena = os_arena(self->partition);
    size_t rooms[] = {self->nodes, self->nodes};
    self->stack_links = arena_grow(arena, self->stack_links, &rooms[0], nodes, sizeof(Link));
    self->queue_links = arena_grow(arena, self->queue_links, &rooms[1], nodes, sizeof(Link));
    self->states = arena_grow(arena, self->states, &self->nodes, nodes, sizeof(uint8_t));
}

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    Arena *arena = os_arena(partition);
    Lirs *self = ARENA_NEW(arena, Lirs, 1);
    *self = (Lirs){
        .partition = partition,
        .lir_limit = most_lir_pages(spec, frames),
        .stack_limit = frames + most_ghosts(spec, frames),
        .filling = true,
    };
    reserve(self, frames);
    page_map_init(arena, &self->ghosts, frames, frames);
    return self;
}

static void forget(Lirs *self, uint32_t ghost) {
    list_remove(&self->stack, self->stack_links, ghost);
    list_remove(&self->ghost_order, self->queue_links, ghost);
    page_map_drop(&self->ghosts, ghost);
}

static void prune(Lirs *self) {
    while (self->stack.count > 0 && self->states[self->stack.first] != LIR) {
        uint32_t bottom = self->stack.first;
        if (self->states[bottom] == NOT_RESIDENT) {
            forget(self, bottom);
        } else {
            list_remove(&self->stack, self->stack_links, bottom);
            self->states[bottom] = HIR_UNSTACKED;
        }
        os_charge_scan(self->partition, 1);
    }
}

/* These two take a frame that is on the stack and not in the queue. */
static void make_hir(Lirs *self, Frame frame) {
    self->states[frame] = HIR_STACKED;
    list_append(&self->queue, self->queue_links, frame);
    prune(self);
}

static void make_lir(Lirs *self, Frame frame) {
    self->states[frame] = LIR;
    if (self->lir_count < self->lir_limit) {
        self->lir_count++;
    } else {
        make_hir(self, self->stack.first);
    }
}

static Frame victim(void *policy) {
    const Lirs *self = policy;
    return self->queue.count > 0 ? self->queue.first : self->stack.first;
}

static void remove_frame(void *policy, Frame frame, Removal why) {
    Lirs *self = policy;
    PageState state = self->states[frame];
    if (state == LIR) {
        self->lir_count--;
    } else {
        list_remove(&self->queue, self->queue_links, frame);
    }
    if (state == HIR_STACKED && why == REMOVED_VICTIM) {
        uint32_t ghost = page_map_add(&self->ghosts, os_page_in(self->partition, frame));
        reserve(self, (size_t)ghost + 1);
        self->states[ghost] = NOT_RESIDENT;
        list_replace(&self->stack, self->stack_links, frame, ghost);
        list_append(&self->ghost_order, self->queue_links, ghost);
    } else if (state != HIR_UNSTACKED) {
        list_remove(&self->stack, self->stack_links, frame);
        prune(self);
    }
    self->filling = why == REMOVED_WITHDRAWN || self->lir_count == 0;
}

static void finish_use(Lirs *self, Frame frame) {
    self->last_used = frame;
    while (self->stack.count > self->stack_limit) {
        forget(self, self->ghost_order.first);
    }
}

static void insert(void *policy, Frame frame, PageId page) {
    Lirs *self = policy;
    uint32_t ghost = page_map_find(&self->ghosts, page);
    if (ghost != NO_NODE) {
        forget(self, ghost);
    }
    list_append(&self->stack, self->stack_links, frame);
    if (ghost != NO_NODE || (self->filling && self->lir_count < self->lir_limit)) {
        make_lir(self, frame);
    } else {
        make_hir(self, frame);
    }
    finish_use(self, frame);
}

static void hit(void *policy, Frame frame) {
    Lirs *self = policy;
    if (frame == self->last_used) {
        return;
    }
    PageState state = self->states[frame];
    if (state == LIR) {
        list_move_to_end(&self->stack, self->stack_links, frame);
        prune(self);
    } else if (state == HIR_STACKED) {
        list_remove(&self->queue, self->queue_links, frame);
        list_move_to_end(&self->stack, self->stack_links, frame);
        make_lir(self, frame);
    } else {
        list_remove(&self->queue, self->queue_links, frame);
        list_append(&self->stack, self->stack_links, frame);
        make_hir(self, frame);
    }
    finish_use(self, frame);
}

static uint64_t history_bits(const Spec *spec, uint32_t frames) {
    uint64_t ghosts = most_ghosts(spec, frames);
    uint64_t stack_entry = link_bits(frames + ghosts) + 2;
    return frames * (stack_entry + link_bits(frames)) + ghost_bits(ghosts, stack_entry);
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    const Lirs *self = policy;
    snprintf(text, size, "%s", self->states[frame] == LIR ? "LIR" : "HIR");
}

const PolicyKind lirs_policy = {
    .name = "lirs",
    .summary = "keeps the pages with the fewest other pages between their last two uses",
    .support = SUPPORT_TRAP,
    .parameters = parameters,
    .hits = HITS_ALL,
    .hit = hit,
    .history_bits = history_bits,
    POLICY_HOOKS,
};
