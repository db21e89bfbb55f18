/* Denning's working set, exactly: a page leaves on the reference that puts it outside the
 * window. If the working sets outgrow the frames, the least recently used page of any process
 * goes. A shared page ages by the time of the process that it was shared from. It takes no scan. */
#include <inttypes.h>
#include <stdio.h>

#include "model/policy/parts/frame_queue.h"
#include "model/policy/parts/history_bits.h"
#include "model/policy/parts/parameters.h"
#include "model/policy/parts/process_lists.h"

typedef struct {
    uint64_t time; /* of its process */
    uint32_t process;
} LastUse;

typedef struct {
    FrameQueue all; /* in order of use, as is each process's list */
    ProcessLists sets;
    LastUse *uses;
    uint64_t window;
} WorkingSet;

static const Parameter parameters[] = {WINDOW_PARAMETER, LOG_PARAMETERS, {0}};

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    Arena *arena = os_arena(partition);
    WorkingSet *self = frame_queue_allocate(sizeof *self, partition, frames);
    self->sets = process_lists_make(arena, frames);
    self->uses = ARENA_NEW(arena, LastUse, frames);
    self->window = spec_count(spec, "window");
    return self;
}

static List *set_of(WorkingSet *self, Frame frame) {
    return process_list(&self->sets, self->uses[frame].process);
}

static void release_expired(void *policy) {
    WorkingSet *self = policy;
    Partition *partition = self->all.partition;
    uint32_t process = os_current_process(partition);
    uint64_t now = os_process_time(partition, process);
    const List *set = process_list(&self->sets, process);
    while (set->count > 0 && now - self->uses[set->first].time >= self->window) {
        os_release(partition, set->first);
    }
}

static void fault(void *policy, PageId page) {
    (void)page;
    release_expired(policy);
}

static void remove_frame(void *policy, Frame frame, Removal why) {
    WorkingSet *self = policy;
    frame_queue_remove(&self->all, frame, why);
    list_remove(set_of(self, frame), self->sets.links, frame);
}

static void insert(void *policy, Frame frame, PageId page) {
    WorkingSet *self = policy;
    uint32_t process = os_page_process(self->all.partition, page);
    self->uses[frame] = (LastUse){os_process_time(self->all.partition, process), process};
    frame_queue_append(&self->all, frame, page);
    list_append(set_of(self, frame), self->sets.links, frame);
}

static void hit(void *policy, Frame frame) {
    WorkingSet *self = policy;
    self->uses[frame].time = os_process_time(self->all.partition, self->uses[frame].process);
    frame_queue_move_to_end(&self->all, frame);
    list_move_to_end(set_of(self, frame), self->sets.links, frame);
    if (!os_reads_log(self->all.partition)) {
        release_expired(self);
    }
}

static uint64_t history_bits(const Spec *spec, uint32_t frames) {
    return 2 * list_history_bits(spec, frames) + (uint64_t)frames * TIME_BITS;
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    const WorkingSet *self = policy;
    snprintf(text, size, "t%" PRIu64, self->uses[frame].time + 1);
}

const PolicyKind working_set_policy = {
    .name = "working-set",
    .summary = "holds the pages of each process's last `window` references",
    .support = SUPPORT_TRAP,
    .parameters = parameters,
    .varies_frames = true,
    .hits = HITS_ALL,
    .create = create,
    .fault = fault,
    .victim = frame_queue_first,
    .remove = remove_frame,
    .insert = insert,
    .hit = hit,
    .used_elsewhere = release_expired,
    .history_bits = history_bits,
    .describe = describe,
};
