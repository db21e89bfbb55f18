/* The clock that prefers clean pages. The hand goes round in frame order: once for a page with
 * (R,M) = (0,0), then once for (0,1) while clearing R, and repeats. Each frame passed is a scan. */
#include <stdio.h>

#include "model/policy/parts/position_set.h"
#include "model/policy/services.h"

typedef struct {
    Partition *partition;
    PositionSet held;
    PositionSet maybe_idle; /* has every held frame with (R,M) = (0,0) */
    Frame hand;
} EnhancedClock;

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    (void)spec;
    Arena *arena = os_arena(partition);
    EnhancedClock *self = ARENA_NEW(arena, EnhancedClock, 1);
    self->partition = partition;
    position_set_init(arena, &self->held, frames);
    position_set_init(arena, &self->maybe_idle, frames);
    return self;
}

static bool is_busy(const Partition *partition, Frame frame) {
    return os_referenced(partition, frame) || os_modified(partition, frame);
}

/* One lap up to the first (0,0), or NO_FRAME. Hardware sets R and M unseen, so the candidates that
 * have stopped being idle are found out here, once each. */
static Frame looking_lap(EnhancedClock *self) {
    for (Frame frame; (frame = position_set_next(&self->maybe_idle, self->hand)) != NO_POSITION;) {
        if (!is_busy(self->partition, frame)) {
            return frame;
        }
        position_set_remove(&self->maybe_idle, frame);
    }
    return NO_FRAME;
}

/* One lap that clears R up to the first page that has it clear, or NO_FRAME. */
static Frame clearing_lap(EnhancedClock *self) {
    Frame start = position_set_next(&self->held, self->hand);
    Frame frame = start;
    while (os_referenced(self->partition, frame)) {
        os_clear_referenced(self->partition, frame);
        position_set_add(&self->maybe_idle, frame);
        frame = position_set_next(&self->held, frame + 1);
        if (frame == start) {
            return NO_FRAME;
        }
    }
    return frame;
}

static Frame victim(void *policy) {
    EnhancedClock *self = policy;
    uint32_t frames = self->held.size;
    Frame frame = NO_FRAME;
    uint64_t laps = 0;
    for (; frame == NO_FRAME; laps++) {
        frame = laps % 2 == 0 ? looking_lap(self) : clearing_lap(self);
    }
    uint32_t passed = position_set_distance(&self->held, self->hand, frame);
    os_charge_scan(self->partition, (laps - 1) * frames + passed + 1);
    self->hand = frame + 1 < frames ? frame + 1 : 0;
    return frame;
}

static void remove_frame(void *policy, Frame frame, Removal why) {
    (void)why;
    EnhancedClock *self = policy;
    position_set_remove(&self->held, frame);
    position_set_remove(&self->maybe_idle, frame);
}

static void cleaned(void *policy, Frame frame) {
    EnhancedClock *self = policy;
    position_set_add(&self->maybe_idle, frame);
}

static void insert(void *policy, Frame frame, PageId page) {
    (void)page;
    EnhancedClock *self = policy;
    position_set_add(&self->held, frame);
    if (!is_busy(self->partition, frame)) {
        position_set_add(&self->maybe_idle, frame);
    }
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    const EnhancedClock *self = policy;
    snprintf(text, size, "R%d M%d%s", os_referenced(self->partition, frame),
             os_modified(self->partition, frame), frame == self->hand ? " <" : "");
}

const PolicyKind enhanced_clock_policy = {
    .name = "enhanced-clock",
    .summary = "a hand looks for (R,M) = (0,0), then for (0,1) while clearing R, and repeats",
    .support = SUPPORT_REFERENCE_BIT,
    .hits = HITS_NONE,
    .cleaned = cleaned,
    POLICY_HOOKS,
};
