/* rtl/list_tracker.v: a queue of touches in front of the list, whose links are in an SRAM or in
 * memory. */
#pragma once

#include "model/mmu/config.h"
#include "model/mmu/lru_list.h"
#include "model/mmu/stage.h"
#include "model/mmu/touch_queue.h"

typedef struct {
    LruList list;
    bool in_memory;
    bool begun; /* these two are flops only with the links in memory */
    uint32_t rdata;
    uint32_t frame_mask;
    TouchQueue queue;
} ListTracker;

typedef struct {
    bool touch, must_keep, invalidate;
    uint32_t frame;
    uint64_t rdata; /* from memory, with `ready`; or the SRAM's, after this clock's access */
    bool ready, walking;
} ListTrackerInputs;

/* What is there once the queue is empty means nothing. */
static inline LruListInputs list_tracker_front(const ListTracker *self) {
    return (LruListInputs){touch_queue_frame(&self->queue), self->queue.invalidate, self->rdata};
}

/* The access that the list wants, whether or not it may make it. */
static inline SramInputs list_tracker_wanted(const ListTracker *self) {
    if (touch_queue_is_empty(&self->queue)) {
        return (SramInputs){0};
    }
    LruListInputs front = list_tracker_front(self);
    return lru_list_access(&self->list, front, lru_list_step(&self->list, front));
}

/* A walk goes first, but must wait for an access that has begun. */
static inline bool list_tracker_may_use_memory(const ListTracker *self, bool walking) {
    return self->in_memory && (self->begun || !walking);
}

static inline StageRequest link_request(const MmuConfig *config, SramInputs access) {
    return (StageRequest){.kind = access.write ? MEM_WRITE : MEM_READ,
                          .address =
                              core_stamp_base(&config->core) + sizeof(uint64_t) * access.address,
                          .wdata = access.wdata,
                          .requester = BY_TRACKER};
}

/* The edge on which `step` advances, after the access that it made. Returns done_o. */
static inline bool list_tracker_advance(ListTracker *self, LruListInputs front, ListStep step,
                                        SramInputs access, uint64_t rdata) {
    bool done = lru_list_advance(&self->list, front, step);
    if (access.enable && !access.write && self->in_memory) {
        write_flops(&self->list.toggles, &self->rdata, (uint32_t)rdata & self->frame_mask);
    } else if (access.enable && !access.write) {
        self->rdata = (uint32_t)rdata;
    }
    if (done) {
        touch_queue_pop(&self->queue);
    }
    return done;
}

void list_tracker_reset(ListTracker *self, const UnitConfig *config);
void list_tracker_clock(ListTracker *self, const ListTrackerInputs *inputs);

uint64_t list_tracker_state_bits(const UnitConfig *config);
void list_tracker_lay_out(const ListTracker *self, const UnitConfig *config, StateLayout *layout);
