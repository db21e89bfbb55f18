/* WSClock (Carr and Hennessy). The hand goes round the frame table. It stamps a page with R set
 * with the time of the page's process and clears R, takes a clean page older than the window,
 * and queues a dirty one for writing. If a lap finds none, the first page written goes, or else
 * the one with the oldest stamp, and of those the one loaded first. Each frame passed is a scan,
 * though the simulator skips to those that need something. */
#include <inttypes.h>
#include <stdio.h>

#include "model/policy/parts/history_bits.h"
#include "model/policy/parts/parameters.h"
#include "model/policy/parts/position_set.h"
#include "model/policy/parts/process_lists.h"
#include "model/policy/parts/ranked_policy.h"

typedef struct {
    uint64_t last_use;
    uint32_t process;
    bool young; /* on its process's list */
} Stamp;

typedef struct {
    RankedPolicy ranked; /* by when each was stamped, in the time of all processes */
    uint64_t window;
    Stamp *stamps;
    ProcessLists young; /* the pages not yet seen to leave the window, oldest first */
    PositionSet due;    /* has every held frame that is referenced or old */
    Frame hand;
} Wsclock;

static const Parameter parameters[] = {WINDOW_PARAMETER, {0}};

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    Arena *arena = os_arena(partition);
    Wsclock *self = ranked_allocate(sizeof *self, partition, frames);
    self->window = spec_count(spec, "window");
    self->stamps = ARENA_NEW(arena, Stamp, frames);
    self->young = process_lists_make(arena, frames);
    position_set_init(arena, &self->due, frames);
    return self;
}

static void leave_young(Wsclock *self, Frame frame) {
    Stamp *stamp = &self->stamps[frame];
    if (stamp->young) {
        list_remove(process_list(&self->young, stamp->process), self->young.links, frame);
        stamp->young = false;
    }
}

static void stamp_now(Wsclock *self, Frame frame, uint32_t process) {
    leave_young(self, frame);
    self->stamps[frame] = (Stamp){os_process_time(self->ranked.partition, process), process, true};
    list_append(process_list(&self->young, process), self->young.links, frame);
}

static void find_old_pages(Wsclock *self) {
    for (uint32_t process = 0; process < self->young.capacity; process++) {
        const List *young = process_list(&self->young, process);
        while (young->count > 0 && os_process_time(self->ranked.partition, process) -
                                           self->stamps[young->first].last_use >
                                       self->window) {
            position_set_add(&self->due, young->first);
            leave_young(self, young->first);
        }
    }
}

/* One lap at most. Gives NO_FRAME, or an old page: clean already, or else the first one written. */
static Frame sweep(Wsclock *self, bool *went_round) {
    Frame first_written = NO_FRAME;
    for (Frame frame = position_set_next(&self->due, self->hand);
         frame != NO_POSITION && frame != first_written;
         frame = position_set_next(&self->due, frame + 1)) {
        if (os_referenced(self->ranked.partition, frame)) {
            os_clear_referenced(self->ranked.partition, frame);
            stamp_now(self, frame, self->stamps[frame].process);
            ranking_set(&self->ranked.ranking, frame, os_time(self->ranked.partition));
        }
        if (self->stamps[frame].young) {
            position_set_remove(&self->due, frame);
        } else if (!os_modified(self->ranked.partition, frame)) {
            return frame;
        } else {
            os_clean(self->ranked.partition, frame);
            first_written = first_written == NO_FRAME ? frame : first_written;
        }
    }
    *went_round = true;
    return first_written;
}

static Frame victim(void *policy) {
    Wsclock *self = policy;
    find_old_pages(self);
    bool went_round = false;
    Frame frame = sweep(self, &went_round);
    if (frame == NO_FRAME) {
        frame = ranking_lowest(&self->ranked.ranking);
    }
    uint32_t frames = self->due.size;
    os_charge_scan(self->ranked.partition,
                   went_round ? frames : position_set_distance(&self->due, self->hand, frame) + 1);
    self->hand = frame + 1 < frames ? frame + 1 : 0;
    return frame;
}

static void remove_frame(void *policy, Frame frame, Removal why) {
    Wsclock *self = policy;
    ranked_remove(&self->ranked, frame, why);
    leave_young(self, frame);
    position_set_remove(&self->due, frame);
}

static void referenced(void *policy, Frame frame) {
    Wsclock *self = policy;
    position_set_add(&self->due, frame);
}

static void insert(void *policy, Frame frame, PageId page) {
    Wsclock *self = policy;
    stamp_now(self, frame, os_page_process(self->ranked.partition, page));
    ranking_add(&self->ranked.ranking, frame, os_time(self->ranked.partition));
    position_set_add(&self->due, frame);
}

static uint64_t history_bits(const Spec *spec, uint32_t frames) {
    (void)spec;
    return (uint64_t)frames * TIME_BITS;
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    const Wsclock *self = policy;
    snprintf(text, size, "R%d t%" PRIu64 "%s", os_referenced(self->ranked.partition, frame),
             self->stamps[frame].last_use + 1, frame == self->hand ? " <" : "");
}

const PolicyKind wsclock_policy = {
    .name = "wsclock",
    .summary = "clock that takes a clean page outside the working set, and writes dirty ones",
    .support = SUPPORT_REFERENCE_BIT,
    .parameters = parameters,
    .hits = HITS_SETTING_R,
    .referenced = referenced,
    .history_bits = history_bits,
    POLICY_HOOKS,
};
