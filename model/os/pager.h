/* The machine-independent half of the kernel: demand paging, for every engine.
 *
 * A partition is one instance of the policy with its slots, which the policy calls its frames.
 * There is one partition, or one for each process. A slot holds any physical frame, since frames
 * pass through a pool that belongs to no partition. With one partition, no pool and no huge pages,
 * slot n always holds frame n. */
#pragma once

#include <stdlib.h>

#include "model/base/alloc.h"
#include "model/design/counters.h"
#include "model/os/disk.h"
#include "model/os/frame_policy.h"
#include "model/os/free_set.h"
#include "model/os/hardware.h"
#include "model/os/inputs.h"
#include "model/os/marks.h"
#include "model/os/recency.h"
#include "model/os/regions.h"
#include "model/policy/services.h"

typedef struct Pager Pager;
typedef uint32_t Slot;

struct Partition {
    Pager *pager;
    void *policy;
    Arena arena;     /* owns the policy, frame_at and true_order */
    Frame *frame_at; /* by slot */
    FreeSet free_slots;
    uint32_t held;      /* slots that the policy may choose from */
    Recency true_order; /* of the held slots, when victims are judged */
};

typedef enum {
    FRAME_FREE,
    FRAME_HELD,
    FRAME_LOCKED,
    FRAME_RESERVED, /* part of a huge page, and not yet used */
} FrameState;

typedef struct {
    Slot slot : 28;
    unsigned state : 2; /* a FrameState */
    /* Of the latest eviction, so that its write-back can be taken back. */
    bool evicted_dirty : 1, evicted_in_warmup : 1;
    uint16_t evicted_by; /* the process that was running */
    uint16_t partition;
} FrameRecord;

/* A number of frames, summed over time. */
typedef struct {
    __uint128_t sum;
    uint64_t until;
} FrameTime;

static inline void frame_time_extend(FrameTime *total, uint32_t frames, uint64_t now) {
    total->sum += (__uint128_t)frames * (now - total->until);
    total->until = now;
}

typedef struct {
    uint64_t time; /* its references, up to its latest turn */
    uint32_t resident;
    FrameTime residence; /* over its own time */
    Counters counters;   /* of its turns since the warm-up; the machine adds each as it ends */
} ProcessRecord;

struct Pager {
    FrameTime residence, space_time; /* over references, and over the paging clock */
    const MachineConfig *config;
    const MachineInputs *inputs;
    const FramePolicy *policy;
    const PolicyKind *kind; /* the policy's, or a quicker one that chooses the same pages */
    Hardware *hardware;
    /* For fast paths: the ideal hardware's, if it has no tracker and slots are frames; or NULL. */
    Marks *marks;
    Rng rng;

    Pages pages;
    PageId *page_in; /* by frame: the original mapping */
    FrameRecord *frames;
    Partition *partitions;
    uint32_t partition_count;
    uint32_t locked; /* frames */

    HugeConfig huge;
    Regions regions; /* empty with HUGE_NEVER */
    uint32_t huge_pages;

    FreeSet empty; /* free frames that hold nothing */
    List pool;     /* free frames that still hold their page, oldest first */
    Link *pool_links;
    Frame cleaning_hand;
    uint32_t resident; /* frames that hold a mapped page */
    Disk disk;

    uint64_t time;    /* references so far */
    uint64_t dropped; /* of those, by a reduction; next uses do not count them */
    ProcessRecord *processes;
    size_t process_capacity;
    uint32_t current;
    uint64_t turn_began;

    /* Of the batch that began at the time `next_uses_start`, for a policy that sees the future. */
    NextUses next_uses;
    uint64_t next_uses_start;
    const Repeats *repeats; /* of that batch, if the design can use them; or NULL */

    /* The page being inserted with no access, or NO_PAGE. */
    PageId unaccessed;
    Frame last_faulted; /* since the log was read, or NO_FRAME */

    Counters counters;      /* since the start; the MMU's port has its own */
    uint64_t eviction_work; /* cycles, which are no part of the choice of a victim */
    uint64_t warm_since, faults_before_warm;
    bool warming_up, reads_log;
    bool warm;           /* every frame has been in use */
    bool tracker_failed; /* it named no frame that could be evicted */
};

/* `kind` is the policy's own, or stands in for it. The hardware is attached afterwards, and the
 * pager is released whether or not this succeeds. */
bool pager_init(Pager *pager, const MachineConfig *config, const MachineInputs *inputs,
                const FramePolicy *policy, const PolicyKind *kind, Error *error);
void pager_release(Pager *pager);

/* Takes in the pages and processes that the directory has gained. */
void pager_grow(Pager *pager);
void pager_switch_to(Pager *pager, uint32_t process);
uint64_t pager_process_time(const Pager *pager, uint32_t process);

/* Runs references of the current process, between which no timer falls due. */
bool pager_run(Pager *pager, const Slice *slice, Error *error);
/* Serves the one reference of `faulted`, which has just faulted. */
bool pager_fault(Pager *pager, const Slice *faulted, Error *error);
void pager_tick(Pager *pager);

/* Brings a page in with no access, unless it is mapped. */
bool pager_prepage(Pager *pager, PageId page, Error *error);
bool pager_apply_event(Pager *pager, const PagingEvent *event, Error *error);

/* Gives a mapped frame to its policy, or takes it away. */
void pager_hand_over(Pager *pager, Frame frame, bool accessed);
void pager_withdraw(Pager *pager, Frame frame, Removal why);

/* Takes a held frame from its policy, unmaps it, queues its write if dirty, and frees it. */
void pager_evict(Pager *pager, Frame frame, Removal why);
/* Evicts what the policy has chosen, or what it chooses now. */
void pager_evict_chosen(Partition *partition, Slot slot);
void pager_evict_victim(Partition *partition);

/* The frames in memory change by `change`, for the sake of this page. */
void pager_count_resident(Pager *pager, PageId page, int change);

/* The PageBits of all the mappings of a frame. */
unsigned pager_bits(const Pager *pager, Frame frame);
void pager_clear(Pager *pager, Frame frame, PageBit bit);
void pager_count_write(Pager *pager, Frame frame);

static inline uint32_t pager_process_of(const Pager *pager, PageId page) {
    return page_directory_owner(pager->inputs->directory, page);
}

static inline Partition *pager_partition_for(const Pager *pager, PageId original) {
    return &pager->partitions[pager->partition_count > 1 ? pager_process_of(pager, original) : 0];
}

static inline Partition *pager_partition_at(const Pager *pager, Frame frame) {
    return &pager->partitions[pager->frames[frame].partition];
}

/* Whether this partition's policy may evict the frame. */
static inline bool pager_is_candidate(const Partition *partition, Frame frame) {
    return partition->pager->frames[frame].state == FRAME_HELD &&
           pager_partition_at(partition->pager, frame) == partition;
}
