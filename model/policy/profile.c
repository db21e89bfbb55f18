/* OPT's rule on a recording of an earlier run. While each fault is on the page that the
 * recording has at that moment, the run is in step, the references in between are taken on
 * trust, and no support is needed. Once a fault departs from it, the kernel traps every
 * reference and replaces by LRU. It returns to the recording, at the same place or a later one,
 * once `match` changes of page in a row agree. These rules are mmusim's own.
 *
 * Each entry read is a scan, and in step a victim scans every page. The recording counts in
 * state_bits. */
#include <stdio.h>
#include <string.h>

#include "model/policy/parts/history_bits.h"
#include "model/policy/parts/list.h"
#include "model/policy/parts/ranked_policy.h"

/* A shift, added to the run's time modulo 2^64, gives a position in the recording. */
typedef struct {
    RankedPolicy ranked; /* by next use in the recording, latest lowest */
    const Recording *script;
    uint64_t position;  /* its references that have been read */
    uint32_t *upcoming; /* each scripted page's first use from there on */
    Frame *frame_of;    /* each scripted page's, plus one; 0 if it is not held */
    Link *links;
    List by_use;
    uint64_t shift; /* when last in step */
    bool departed;
    uint64_t trial_shift;
    uint64_t matches, matches_needed;
    PageId last_page;
} Profile;

static const Parameter parameters[] = {
    {"match", PARAMETER_COUNT, "16", 1, 1e9, NULL,
     "matching changes of page in a row that restore trust in the recording"},
    {0},
};

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    Arena *arena = os_arena(partition);
    Profile *self = ranked_allocate(sizeof *self, partition, frames);
    const Recording *script = self->script = os_profile(partition);
    self->upcoming = ARENA_NEW(arena, uint32_t, script->page_count);
    memcpy(self->upcoming, script->first_use, script->page_count * sizeof *self->upcoming);
    self->frame_of = ARENA_NEW(arena, Frame, script->page_count);
    self->links = ARENA_NEW(arena, Link, frames);
    self->matches_needed = spec_count(spec, "match");
    return self;
}

static PageId page_at(const Recording *script, uint64_t position) {
    return script->originals[reference_page(script->references[position])];
}

static uint32_t upcoming_use(const Profile *self, PageId page) {
    return page < self->script->page_count ? self->upcoming[page] : NEVER_AGAIN;
}

static Rank rank_of(const Profile *self, PageId page) {
    return NEVER_AGAIN - upcoming_use(self, page);
}

static bool agrees(const Profile *self, uint64_t shift, PageId page) {
    os_charge_scan(self->ranked.partition, 1);
    uint64_t position = os_time(self->ranked.partition) + shift;
    return position < self->script->count && page_at(self->script, position) == page;
}

/* Reads the recording up to the present. In step, that is also how the order of use is known. */
static void catch_up(Profile *self) {
    uint64_t present = os_time(self->ranked.partition) + self->shift;
    for (; self->position <= present; self->position++) {
        PageId page = page_at(self->script, self->position);
        self->upcoming[page] = self->script->next_use[self->position];
        os_charge_scan(self->ranked.partition, 1);
        if (self->frame_of[page] != 0) {
            Frame frame = self->frame_of[page] - 1;
            ranking_set(&self->ranked.ranking, frame, rank_of(self, page));
            if (!self->departed) {
                list_move_to_end(&self->by_use, self->links, frame);
            }
        }
    }
}

/* Tries the shift on trial, then the old one, then that of the page's next place in the script. */
static void seek(Profile *self, PageId page) {
    if (agrees(self, self->trial_shift, page)) {
        self->matches += page != self->last_page;
    } else {
        uint64_t upcoming = upcoming_use(self, page) - os_time(self->ranked.partition);
        self->trial_shift = agrees(self, self->shift, page) ? self->shift : upcoming;
        self->matches = 0;
    }
    self->last_page = page;
    if (self->matches == self->matches_needed) {
        self->shift = self->trial_shift;
        catch_up(self);
        self->departed = false;
        self->matches = 0;
    }
}

static void fault(void *policy, PageId page) {
    Profile *self = policy;
    if (!self->departed && agrees(self, self->shift, page)) {
        catch_up(self);
    } else {
        self->departed = true;
        seek(self, page);
    }
}

static void hit(void *policy, Frame frame) {
    Profile *self = policy;
    if (self->departed) {
        os_charge_trap(self->ranked.partition);
        list_move_to_end(&self->by_use, self->links, frame);
        seek(self, os_page_in(self->ranked.partition, frame));
    }
}

static Frame victim(void *policy) {
    Profile *self = policy;
    if (self->departed) {
        return self->by_use.first;
    }
    os_charge_scan(self->ranked.partition, self->ranked.ranking.count);
    return ranking_lowest(&self->ranked.ranking);
}

static void set_frame_of(Profile *self, PageId page, Frame frame_plus_one) {
    if (page < self->script->page_count) {
        self->frame_of[page] = frame_plus_one;
    }
}

static void remove_frame(void *policy, Frame frame, Removal why) {
    Profile *self = policy;
    set_frame_of(self, os_page_in(self->ranked.partition, frame), 0);
    list_remove(&self->by_use, self->links, frame);
    ranked_remove(&self->ranked, frame, why);
}

static void insert(void *policy, Frame frame, PageId page) {
    Profile *self = policy;
    set_frame_of(self, page, frame + 1);
    list_append(&self->by_use, self->links, frame);
    ranking_add(&self->ranked.ranking, frame, rank_of(self, page));
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    (void)frame;
    const Profile *self = policy;
    snprintf(text, size, "%s", self->departed ? "lru" : "opt");
}

const PolicyKind profile_policy = {
    .name = "profile",
    .summary = "OPT's rule on an earlier run (--profile), and LRU where this one departs from it",
    .support = SUPPORT_NONE,
    .parameters = parameters,
    .needs_profile = true,
    .hits = HITS_ALL,
    .fault = fault,
    .hit = hit,
    .history_bits = list_history_bits,
    POLICY_HOOKS,
};
