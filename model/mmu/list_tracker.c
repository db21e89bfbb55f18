#include "model/mmu/list_tracker.h"

void list_tracker_reset(ListTracker *self, const UnitConfig *config) {
    touch_queue_reset(&self->queue, config);
    self->list = (LruList){.toggles = self->list.toggles};
    self->in_memory = config->store == STORE_MEMORY;
    self->begun = false;
    self->rdata = 0;
    self->frame_mask = (uint32_t)low_mask(index_bits(config->entries));
}

static void clock_list(ListTracker *self, const ListTrackerInputs *inputs) {
    LruListInputs front = list_tracker_front(self);
    ListStep step = lru_list_step(&self->list, front);
    SramInputs access = lru_list_access(&self->list, front, step);
    bool enable = access.enable && list_tracker_may_use_memory(self, inputs->walking);
    write_flop(&self->list.toggles, &self->begun, enable && !inputs->ready);
    if (!access.enable || !self->in_memory || (enable && inputs->ready)) {
        list_tracker_advance(self, front, step, access, inputs->rdata);
    }
}

void list_tracker_clock(ListTracker *self, const ListTrackerInputs *inputs) {
    if (!touch_queue_is_empty(&self->queue)) {
        clock_list(self, inputs);
    }
    if (inputs->touch) {
        touch_queue_touch(&self->queue, inputs->frame, inputs->must_keep);
    } else if (inputs->invalidate) {
        touch_queue_invalidate(&self->queue, inputs->frame);
    }
}

uint64_t list_tracker_state_bits(const UnitConfig *config) {
    uint64_t frame_bits = index_bits(config->entries);
    uint64_t place_bits = index_bits(config->queue) + 1;
    uint64_t queue_bits = (config->queue + 1) * frame_bits + 2 * place_bits + 3;
    uint64_t list_bits = LIST_STEP_BITS + 4 * frame_bits + 1;
    return queue_bits + list_bits + (config->store == STORE_MEMORY ? frame_bits + 1 : 0);
}

void list_tracker_lay_out(const ListTracker *self, const UnitConfig *config, StateLayout *layout) {
    unsigned frame_bits = index_bits(config->entries);
    const TouchQueue *queue = &self->queue;
    layout->owner = "touch queue";
    STATE_REGISTER(layout, "front", queue->front, index_bits(queue->depth) + 1);
    STATE_REGISTER(layout, "back", queue->back, index_bits(queue->depth) + 1);
    STATE_REGISTER(layout, "last", queue->last, frame_bits);
    STATE_REGISTER(layout, "has_last", queue->has_last, 1);
    STATE_REGISTER(layout, "waiting", queue->waiting, 1);
    STATE_REGISTER(layout, "invalidate", queue->invalidate, 1);
    state_add(layout, (StateField){"frame in slot", KEPT_IN(*queue->frames), .bits = frame_bits,
                                   .rows = queue->depth});

    layout->owner = "list";
    STATE_REGISTER(layout, "step", self->list.step, LIST_STEP_BITS);
    STATE_REGISTER(layout, "count", self->list.count, frame_bits + 1);
    STATE_REGISTER(layout, "newest", self->list.newest, frame_bits);
    STATE_REGISTER(layout, "oldest", self->list.oldest, frame_bits);
    STATE_REGISTER(layout, "newer", self->list.newer, frame_bits);
    if (self->in_memory) {
        STATE_REGISTER(layout, "begun", self->begun, 1);
        STATE_REGISTER(layout, "rdata", self->rdata, frame_bits);
    }
}
