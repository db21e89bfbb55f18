/* Page fault frequency (Chu and Opderbeck). A fault more than `interval` after its process's
 * last releases that process's pages with R clear, in frame order. Every fault scans all the
 * process's pages and clears their R; the simulator visits only those that it has been told were
 * used.
 *
 * If the frames run out, one more scan finds the victim: the page with the lowest (R, last fault
 * that found R set), and of those the one loaded first. */
#include <stdio.h>
#include <stdlib.h>

#include "model/policy/parts/history_bits.h"
#include "model/policy/parts/parameters.h"
#include "model/policy/parts/process_lists.h"
#include "model/policy/parts/ranked_policy.h"

typedef struct {
    uint32_t process;
    bool maybe_used;
} Holding;

typedef struct {
    RankedPolicy ranked;
    uint64_t interval;
    uint64_t faults;
    Holding *holdings;
    Frame *sorted;
    ProcessLists idle, maybe_used; /* since the process's last fault */
    uint64_t *last_fault;          /* in each process's own time */
    size_t process_capacity;
} Pff;

static const Parameter parameters[] = {
    {"interval", PARAMETER_COUNT, "1000", 0, LONGEST_TIME, NULL,
     "references between a process's faults above which it gives up its unused pages"},
    {0},
};

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    Arena *arena = os_arena(partition);
    Pff *self = ranked_allocate(sizeof *self, partition, frames);
    self->interval = spec_count(spec, "interval");
    self->holdings = ARENA_NEW(arena, Holding, frames);
    self->sorted = ARENA_NEW(arena, Frame, frames);
    self->idle = process_lists_make(arena, frames);
    self->maybe_used = process_lists_make(arena, frames);
    return self;
}

static void file(Pff *self, Frame frame, bool maybe_used) {
    ProcessLists *lists = maybe_used ? &self->maybe_used : &self->idle;
    self->holdings[frame].maybe_used = maybe_used;
    list_append(process_list(lists, self->holdings[frame].process), lists->links, frame);
}

static void unfile(Pff *self, Frame frame) {
    ProcessLists *lists = self->holdings[frame].maybe_used ? &self->maybe_used : &self->idle;
    list_remove(process_list(lists, self->holdings[frame].process), lists->links, frame);
}

/* Notes the fault, and returns whether it came more than the interval after the last. */
static bool comes_late(Pff *self, uint32_t process) {
    self->last_fault = arena_grow(os_arena(self->ranked.partition), self->last_fault,
                                  &self->process_capacity, process + 1, sizeof(uint64_t));
    uint64_t before = self->last_fault[process];
    self->last_fault[process] = os_process_time(self->ranked.partition, process);
    return self->last_fault[process] - before > self->interval;
}

static int compare_frames(const void *left, const void *right) {
    return ORDER(*(const Frame *)left, *(const Frame *)right);
}

/* The lists are in order of use, which R does not tell, so they are visited by frame number. */
static void visit_in_order(Pff *self, const List *list, const Link *links,
                           void (*visit)(Pff *self, Frame frame)) {
    uint32_t count = list->count;
    Frame frame = list->first;
    for (uint32_t i = 0; i < count; i++, frame = links[frame].next) {
        self->sorted[i] = frame;
    }
    qsort(self->sorted, count, sizeof frame, compare_frames);
    for (uint32_t i = 0; i < count; i++) {
        visit(self, self->sorted[i]);
    }
}

static void release(Pff *self, Frame frame) {
    os_release(self->ranked.partition, frame);
}

static void file_if_idle(Pff *self, Frame frame) {
    if (!os_referenced(self->ranked.partition, frame)) {
        unfile(self, frame);
        file(self, frame, false);
    }
}

static void sample(Pff *self, Frame frame) {
    os_clear_referenced(self->ranked.partition, frame);
    ranking_set(&self->ranked.ranking, frame, self->faults);
    unfile(self, frame);
    file(self, frame, false);
}

static void fault(void *policy, PageId page) {
    Pff *self = policy;
    Partition *partition = self->ranked.partition;
    uint32_t process = os_page_process(partition, page);
    const List *idle = process_list(&self->idle, process);
    const List *maybe_used = process_list(&self->maybe_used, process);
    os_charge_scan(partition, idle->count + maybe_used->count);
    self->faults++;

    visit_in_order(self, maybe_used, self->maybe_used.links, file_if_idle);
    if (comes_late(self, process)) {
        visit_in_order(self, idle, self->idle.links, release);
    }
    visit_in_order(self, maybe_used, self->maybe_used.links, sample);
}

static Frame victim(void *policy) {
    Pff *self = policy;
    os_charge_scan(self->ranked.partition, 1);
    return ranked_lowest_unreferenced(&self->ranked);
}

static void remove_frame(void *policy, Frame frame, Removal why) {
    unfile(policy, frame);
    ranked_remove(policy, frame, why);
}

static void insert(void *policy, Frame frame, PageId page) {
    Pff *self = policy;
    self->holdings[frame].process = os_page_process(self->ranked.partition, page);
    file(self, frame, true);
    ranking_add(&self->ranked.ranking, frame, self->faults);
}

static void referenced(void *policy, Frame frame) {
    Pff *self = policy;
    if (!self->holdings[frame].maybe_used) {
        unfile(self, frame);
        file(self, frame, true);
    }
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    const Pff *self = policy;
    snprintf(text, size, "R%d", os_referenced(self->ranked.partition, frame));
}

const PolicyKind pff_policy = {
    .name = "pff",
    .summary = "grows at each fault, and drops unused pages when faults are far apart",
    .support = SUPPORT_REFERENCE_BIT,
    .parameters = parameters,
    .varies_frames = true,
    .hits = HITS_SETTING_R,
    .fault = fault,
    .referenced = referenced,
    .history_bits = list_history_bits,
    POLICY_HOOKS,
};
