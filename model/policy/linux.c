/* The active and inactive lists of Linux 6.1, for anonymous pages in a memory cgroup at its
 * limit. A page that is found referenced twice on the inactive list, or that returns soon enough
 * after its eviction, becomes active. Active pages drop back in order, whether they are in use
 * or not. They do so after such a return, or when the inactive list is short. The victims are
 * the oldest inactive pages with R clear. Each list entry is a scan, and each R is found by
 * os_charge_lookup. parts/reclaim.h says what is left out. */
#include <math.h>
#include <stdio.h>

#include "model/policy/parts/history_bits.h"
#include "model/policy/parts/reclaim.h"

enum { SWAPPINESS = 60, MOST_SWAPPINESS = 200, FRAMES_PER_GIGABYTE = 1 << 18 };

typedef enum { INACTIVE, ACTIVE, CHOSEN } Where;

typedef struct {
    uint8_t where; /* a Where */
    bool seen;     /* a scan of the inactive list has found it referenced since it was loaded */
} FrameFlags;

/* The kernel gathers its statistics as a round begins, and decides by them until the next. */
typedef struct {
    uint32_t inactive, active;
    uint64_t quick_refaults;
} Statistics;

typedef struct {
    Reclaim reclaim;
    FrameFlags *flags;
    List lists[2];
    uint32_t age; /* evictions and activations so far: the clock of refault distances */
    uint64_t quick_refaults, quick_refaults_at_last_reclaim;
    uint64_t recent_evictions; /* halved whenever they pass a quarter of the pages */
    Statistics gathered;
    bool failed; /* the last reclaim found nothing */
} TwoLists;

static const Parameter parameters[] = {
    {"batch", PARAMETER_COUNT, "32", 1, 4096, NULL,
     "pages taken from a list at once, and the least that a reclaim aims to free"},
    {0},
};

static uint32_t least(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

static void put(TwoLists *self, Frame frame, Where where) {
    self->flags[frame].where = (uint8_t)where;
    list_append(&self->lists[where], self->reclaim.links, frame);
}

/* Takes the oldest page off a list, and reads and clears its R through the reverse map. */
static Frame take_oldest(TwoLists *self, Where where, bool *referenced) {
    Partition *partition = self->reclaim.partition;
    Frame frame = self->lists[where].first;
    list_remove(&self->lists[where], self->reclaim.links, frame);
    os_charge_scan(partition, 1);
    os_charge_lookup(partition, frame);
    *referenced = os_referenced(partition, frame);
    os_clear_referenced(partition, frame);
    return frame;
}

static void deactivate(TwoLists *self, uint32_t count) {
    for (count = least(count, self->lists[ACTIVE].count); count > 0; count--) {
        bool ignored;
        put(self, take_oldest(self, ACTIVE, &ignored), INACTIVE);
    }
}

/* A shadow is odd, so that it is never 0. */
static uint32_t shadow_of(uint32_t age) {
    return age << 1 | 1;
}

static void scan_inactive(TwoLists *self, uint32_t count) {
    uint32_t activated = 0;
    for (count = least(count, self->lists[INACTIVE].count); count > 0; count--) {
        bool referenced;
        Frame frame = take_oldest(self, INACTIVE, &referenced);
        FrameFlags *flags = &self->flags[frame];
        if (referenced) {
            put(self, frame, flags->seen ? ACTIVE : INACTIVE);
            activated += flags->seen;
            flags->seen = true;
        } else {
            flags->where = CHOSEN;
            reclaim_add(&self->reclaim, frame, shadow_of(self->age++));
            self->recent_evictions++;
        }
    }
    self->age += activated;
    if (self->recent_evictions > (self->lists[INACTIVE].count + self->lists[ACTIVE].count) / 4) {
        self->recent_evictions /= 2;
    }
}

/* The inactive list should be as long as the active one, or a smaller share of a large memory. */
static bool inactive_is_short(const Statistics *sizes) {
    uint32_t gigabytes = (sizes->inactive + sizes->active) / FRAMES_PER_GIGABYTE;
    uint64_t ratio = gigabytes > 0 ? (uint64_t)sqrt(10.0 * gigabytes) : 1;
    return sizes->inactive * ratio < sizes->active;
}

/* Anonymous pages get only their share of a round, even with no file pages to take the rest. The
 * cost of recent evictions lowers it from 30% to about 18%. */
static uint32_t quota(const TwoLists *self, Where where, unsigned priority) {
    uint64_t cost = self->recent_evictions;
    uint64_t anonymous = SWAPPINESS * (3 * cost + 1) / (2 * cost + 1);
    uint64_t file = (MOST_SWAPPINESS - SWAPPINESS) * (3 * cost + 1) / (cost + 1);
    uint32_t pages = self->lists[where].count >> priority;
    return priority > 0 ? (uint32_t)(pages * anonymous / (anonymous + file)) : pages;
}

static void run_round(TwoLists *self, unsigned priority) {
    self->gathered =
        (Statistics){self->lists[INACTIVE].count, self->lists[ACTIVE].count, self->quick_refaults};
    bool is_short = inactive_is_short(&self->gathered);
    /* Quick refaults mean a new working set, to which the old one must give way. */
    bool may_deactivate =
        is_short || self->failed || self->quick_refaults != self->quick_refaults_at_last_reclaim;
    uint32_t inactive = quota(self, INACTIVE, priority);
    uint32_t active = may_deactivate ? quota(self, ACTIVE, priority) : 0;
    uint32_t batch = self->reclaim.batch;
    uint32_t goal = self->reclaim.chosen.count + batch;
    while (inactive > 0 && self->reclaim.chosen.count < goal) {
        scan_inactive(self, least(inactive, batch));
        deactivate(self, least(active, batch));
        inactive -= least(inactive, batch);
        active -= least(active, batch);
    }
    if (is_short) {
        deactivate(self, batch);
    }
}

static void choose(void *policy) {
    TwoLists *self = policy;
    for (unsigned priority = FIRST_PRIORITY + 1;
         priority-- > 0 && self->reclaim.chosen.count < self->reclaim.batch;) {
        run_round(self, priority);
    }
    self->quick_refaults_at_last_reclaim = self->quick_refaults;
    self->failed = self->reclaim.chosen.count == 0;
}

static void spare(void *policy, Frame frame) {
    put(policy, frame, INACTIVE);
}

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    TwoLists *self = reclaim_allocate(sizeof *self, partition, spec, frames);
    self->reclaim.choose = choose;
    self->reclaim.spare = spare;
    self->flags = ARENA_NEW(os_arena(partition), FrameFlags, frames);
    return self;
}

static void remove_frame(void *policy, Frame frame, Removal why) {
    TwoLists *self = policy;
    Where where = self->flags[frame].where;
    if (where == CHOSEN) {
        reclaim_remove(&self->reclaim, frame, why);
    } else {
        list_remove(&self->lists[where], self->reclaim.links, frame);
    }
}

/* A refault is quick if the page would have stayed, had it had the active list's frames too. */
static void insert(void *policy, Frame frame, PageId page) {
    TwoLists *self = policy;
    uint32_t shadow = reclaim_take_shadow(&self->reclaim, page);
    bool quick = shadow != 0 && (shadow_of(self->age) - shadow) / 2 <= self->gathered.active;
    self->age += quick;
    self->quick_refaults += quick;
    self->flags[frame].seen = false;
    put(self, frame, quick ? ACTIVE : INACTIVE);
}

static uint64_t history_bits(const Spec *spec, uint32_t frames) {
    (void)spec;
    return frames * (link_bits(frames) + 2 + SHADOW_BITS);
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    static const char *const names[] = {"inactive", "active", "chosen"};
    const TwoLists *self = policy;
    snprintf(text, size, "R%d %s%s", os_referenced(self->reclaim.partition, frame),
             names[self->flags[frame].where], self->flags[frame].seen ? "*" : "");
}

const PolicyKind linux_policy = {
    .name = "linux",
    .summary = "Linux 6.1's active and inactive lists, for anonymous pages",
    .support = SUPPORT_REFERENCE_BIT,
    .parameters = parameters,
    .varies_frames = true,
    .hits = HITS_NONE,
    .create = create,
    .fault = reclaim_fault,
    .victim = reclaim_victim,
    .remove = remove_frame,
    .insert = insert,
    .history_bits = history_bits,
    .caveat = reclaim_caveat,
    .describe = describe,
};
