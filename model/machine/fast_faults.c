#include "model/machine/fast_faults.h"

#include "model/base/prefetch.h"

/* There is one copy of the loop for each kind of Hits. */
#define SPECIALISED static inline __attribute__((always_inline))

enum { PREFETCH_DISTANCE = 24, GROUP = 8, STRIDE = 32, LONGEST_RUN = 4096, MANY_FRAMES = 1 << 18 };

/* With fewer references than this to a fault, skipping the quiet ones does not pay. */
enum { FEWEST_TO_SKIP = 32 };

/* In Pages.quiet. The second is set only within show_last_hits. */
enum { QUIET = 1, USED_LATER = 2 };

bool fast_faults_apply(const Pager *pager) {
    return pager->marks != NULL && !pager->inputs->judge_victims && pager->locked == 0 &&
           pager->pages.traits == NULL && pager->config->first_touch != FIRST_TOUCH_MAPPED;
}

bool fast_faults_take_repeats(const Pager *pager) {
    Hits shown = pager->kind->hits;
    return fast_faults_apply(pager) && shown != HITS_UNDECLARED && shown != HITS_ALL &&
           shown != HITS_UNTIL_SATED;
}

SPECIALISED void wait_for_disk(Pager *pager, Frame frame, bool dirty) {
    Disk *disk = &pager->disk;
    if (disk->backlog == 0) {
        disk_transfer(disk, pager->time, 1 + dirty);
        return;
    }
    if (dirty) {
        disk_queue_write(disk, pager->time, frame);
    }
    disk_wait_for(disk, pager->time, frame);
    disk_read(disk, pager->time);
}

/* pager_fault when one process fills memory: the page takes its victim's frame and slot, so neither
 * the free sets nor the resident counts change. */
SPECIALISED void replace(Pager *pager, Marks *marks, Reference reference, Hits shown) {
    const PolicyKind *kind = pager->kind;
    void *policy = pager->partitions[0].policy;
    PageId page = reference_page(reference);
    Place *places = pager->pages.places;
    Frame frame;
    if (shown == HITS_RECENCY) {
        frame = recency_recycle(policy);
    } else {
        if (kind->fault != NULL) {
            kind->fault(policy, page);
        }
        frame = kind->victim(policy);
        kind->remove(policy, frame, REMOVED_VICTIM);
    }

    bool dirty = marks_have(marks[frame], BIT_MODIFIED);
    pager->counters.faults++;
    pager->counters.cold_faults += places[page] == PLACE_UNTOUCHED;
    pager->counters.evictions++;
    pager->counters.writebacks += dirty;
    wait_for_disk(pager, frame, dirty);

    pages_disturb(&pager->pages, pager->page_in[frame]);
    places[pager->page_in[frame]] = PLACE_DISK;
    places[page] = place_mapped(frame);
    pager->page_in[frame] = page;
    marks[frame] = marks_of(reference_kind(reference));
    if (shown != HITS_RECENCY) {
        kind->insert(policy, frame, page);
    }
}

/* What the loop over hits keeps in registers. */
typedef struct {
    Pager *pager;
    const Place *places;
    PageFlags *quiet;
    Marks *marks;
    void *policy;
    void (*hook)(void *policy, Frame frame);
    Recency recency;
    const Reference *references;
    uint64_t start; /* the time of the first of them */
} HitLoop;

SPECIALISED bool hits(HitLoop *loop, size_t index, Hits shown) {
    Reference reference = loop->references[index];
    Place place = loop->places[reference_page(reference)];
    if (__builtin_expect(!place_is_mapped(place), 0)) {
        return false;
    }
    Frame frame = place_frame(place);
    Marks *marks = &loop->marks[frame];
    bool seen = shown == HITS_ALL || shown == HITS_UNTIL_SATED ||
                (shown == HITS_SETTING_R && !marks_have(*marks, BIT_REFERENCED));
    marks_note(marks, reference_kind(reference));
    if (seen) {
        loop->pager->time = loop->start + index;
        loop->hook(loop->policy, frame);
    } else if (shown == HITS_RECENCY) {
        recency_use(&loop->recency, frame);
    }
    return true;
}

/* In groups of a fixed size, which spares most references the test for the end. */
SPECIALISED size_t count_hits(HitLoop *loop, size_t count, Hits shown) {
    size_t done = 0;
    for (; done + GROUP <= count; done += GROUP) {
#pragma GCC unroll 8
        for (size_t i = 0; i < GROUP; i++) {
            if (!hits(loop, done + i, shown)) {
                return done + i;
            }
        }
    }
    while (done < count && hits(loop, done, shown)) {
        done++;
    }
    return done;
}

/* After a hit, which has set R. */
SPECIALISED void note_quiet(HitLoop *loop, PageId page, Hits shown) {
    Pages *pages = &loop->pager->pages;
    Place place = loop->places[page];
    Frame frame = place_frame(place);
    bool dirty = marks_have(loop->marks[frame], BIT_MODIFIED);
    if (shown == HITS_RECENCY) {
        pages->quiet_places[page] = (QuietPlaces){{place, place, place}};
        pages->quiet_places[page].by_kind[ACCESS_STORE] = dirty ? place : 0;
    } else if (shown != HITS_UNTIL_SATED || loop->pager->kind->is_sated(loop->policy, frame)) {
        PageFlags flags = {.all = FOR_EVERY_KIND(QUIET)};
        flags.by_kind[ACCESS_STORE] = dirty ? QUIET : 0;
        pages->quiet[page] = flags;
    }
}

/* skip_flagged, for a Recency: a quiet reference still leaves its stamp. Every instruction here
 * shows in LRU's time, which is why it does not call place_frame. */
SPECIALISED const Reference *stamp_quiet(HitLoop *loop, const Reference *next,
                                         const Reference *end) {
    const uint32_t *by_reference = (const uint32_t *)loop->pager->pages.quiet_places;
    for (; end - next >= FLAG_GROUP; next += FLAG_GROUP) {
#pragma GCC unroll 16
        for (size_t i = 0; i < FLAG_GROUP; i++) {
            size_t place = by_reference[next[i]];
            if (__builtin_expect(place == 0, 0)) {
                return next + i;
            }
            recency_use(&loop->recency, place - 1);
        }
    }
    return next;
}

/* count_hits, which looks only at the references that are not known to be quiet. */
SPECIALISED size_t skip_hits(HitLoop *loop, size_t count, Hits shown) {
    const Reference *end = loop->references + count;
    for (const Reference *next = loop->references;; next++) {
        next = shown == HITS_RECENCY ? stamp_quiet(loop, next, end)
                                     : skip_flagged(loop->quiet, QUIET, next, end);
        size_t done = (size_t)(next - loop->references);
        if (next == end || !hits(loop, done, shown)) {
            return done;
        }
        note_quiet(loop, reference_page(*next), shown);
    }
}

static inline void show_hit(const HitLoop *loop, size_t index) {
    loop->pager->time = loop->start + index;
    loop->hook(loop->policy, place_frame(loop->places[reference_page(loop->references[index])]));
}

/* Of the `count` hits just made, shows the last on each page, in their order. */
static void show_last_hits(const HitLoop *loop, size_t count) {
    uint32_t lasts[LONGEST_RUN];
    size_t found = find_last_uses(loop->quiet, USED_LATER, loop->references, count, lasts);
    while (found > 0) {
        show_hit(loop, lasts[--found]);
    }
}

/* No less than the highest of a group, and quicker to find. */
static inline uint32_t union_of(const uint32_t *next_uses) {
    uint64_t bits = 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < FLAG_GROUP; i += 2) {
        uint64_t pair;
        memcpy(&pair, next_uses + i, sizeof pair);
        bits |= pair;
    }
    return (uint32_t)(bits | bits >> 32);
}

/* The same for a policy that sees the future: the last hits are those whose next use lies beyond.
 */
static void show_foreseen_hits(const HitLoop *loop, size_t count) {
    const Pager *pager = loop->pager;
    const uint32_t *next_uses = pager->next_uses.shared + (loop->start - pager->next_uses_start);
    const uint32_t end = (uint32_t)(loop->start + count - pager->dropped);
    for (size_t first = 0; first < count; first += FLAG_GROUP) {
        size_t length = smaller(FLAG_GROUP, count - first);
        if (length < FLAG_GROUP || union_of(next_uses + first) >= end) {
            for (size_t i = first; i < first + length; i++) {
                if (next_uses[i] >= end) {
                    show_hit(loop, i);
                }
            }
        }
    }
}

/* count_hits where a sweep has found the repeats: it looks only at the first and last uses. */
SPECIALISED size_t run_span(HitLoop *loop, const Repeats *repeats, size_t count, Hits shown) {
    const size_t first = repeats_position(repeats, loop->references);
    RepeatScan scan = repeats_firsts(repeats, first, first + count);
    size_t done;
    while ((done = repeats_next(&scan) - first) < count &&
           hits(loop, done, shown == HITS_RECENCY ? HITS_NONE : shown)) {
    }
    if (shown == HITS_RECENCY || shown == HITS_LAST) {
        scan = repeats_lasts(repeats, first, first + done);
        for (size_t last; (last = repeats_next(&scan) - first) < done;) {
            if (shown == HITS_LAST) {
                show_hit(loop, last);
            } else {
                hits(loop, last, shown);
            }
        }
    }
    return done;
}

/* Returns the first reference that faults, or `end`. */
SPECIALISED const Reference *run_hits(Pager *pager, Marks *marks, const Reference *next,
                                      const Reference *end, Hits shown, bool skips) {
    void *policy = pager->partitions[0].policy;
    HitLoop loop = {
        .pager = pager,
        .places = pager->pages.places,
        .quiet = pager->pages.quiet,
        .marks = marks,
        .policy = policy,
        .hook = shown == HITS_SETTING_R ? pager->kind->referenced : pager->kind->hit,
        .recency = shown == HITS_RECENCY ? *(Recency *)policy : (Recency){0},
        .references = next,
        .start = pager->time,
    };
    const Repeats *repeats = skips && shown != HITS_UNTIL_SATED ? pager->repeats : NULL;
    size_t count = repeats != NULL ? run_span(&loop, repeats, (size_t)(end - next), shown)
                   : skips         ? skip_hits(&loop, (size_t)(end - next), shown)
                                   : count_hits(&loop, (size_t)(end - next), shown);
    if (shown == HITS_RECENCY) {
        ((Recency *)policy)->clock = loop.recency.clock;
    } else if (shown == HITS_LAST && repeats == NULL) {
        (pager->kind->support == SUPPORT_FUTURE ? show_foreseen_hits : show_last_hits)(&loop,
                                                                                       count);
    }
    pager->time = loop.start + count;
    return next + count;
}

SPECIALISED bool run(Pager *pager, const Slice *slice, Hits shown, bool skips, Error *error) {
    bool may_replace = !pager->kind->varies_frames && pager->inputs->directory->process_count == 1;
    bool always_reads = pager->config->first_touch == FIRST_TOUCH_DISK;
    Marks *marks = pager->marks;
    const Partition *partition = &pager->partitions[0];
    const Reference *end = slice->references + slice->count;
    const Reference *next = slice->references;
    for (; next < end; next++) {
        /* Where most references fault, most runs of hits are empty. */
        if ((skips || place_is_mapped(pager->pages.places[reference_page(*next)])) &&
            (next = run_hits(pager, marks, next, end, shown, skips)) == end) {
            break;
        }
        if (!skips && end - next > PREFETCH_DISTANCE) {
            prefetch(&pager->pages.places[reference_page(next[PREFETCH_DISTANCE])]);
        }
        if (may_replace && partition->held == partition->free_slots.limit &&
            (always_reads || pager->pages.places[reference_page(*next)] != PLACE_UNTOUCHED)) {
            replace(pager, marks, *next, shown);
            pager->time++;
        } else if (!pager_fault(pager, &(Slice){next, NULL, 1, pager->time}, error)) {
            return false;
        }
    }
    return true;
}

static bool run_every_hit(Pager *pager, const Slice *slice, Error *error) {
    switch (pager->kind->hits) {
    case HITS_NONE:
        return run(pager, slice, HITS_NONE, false, error);
    case HITS_SETTING_R:
        return run(pager, slice, HITS_SETTING_R, false, error);
    case HITS_ALL:
    case HITS_UNTIL_SATED:
    case HITS_LAST:
        return run(pager, slice, HITS_ALL, false, error);
    case HITS_RECENCY:
        return run(pager, slice, HITS_RECENCY, false, error);
    case HITS_UNDECLARED:
        break;
    }
    return pager_run(pager, slice, error);
}

static bool run_skipping(Pager *pager, const Slice *slice, Error *error) {
    switch (pager->kind->hits) {
    case HITS_NONE:
        return run(pager, slice, HITS_NONE, true, error);
    case HITS_SETTING_R:
        return run(pager, slice, HITS_SETTING_R, true, error);
    case HITS_UNTIL_SATED:
        return run(pager, slice, HITS_UNTIL_SATED, true, error);
    case HITS_LAST:
        return run(pager, slice, HITS_LAST, true, error);
    default:
        return run(pager, slice, HITS_RECENCY, true, error);
    }
}

static bool skipping_pays(const Pager *pager) {
    return pager->kind->hits != HITS_UNDECLARED && pager->kind->hits != HITS_ALL &&
           pager->counters.faults * FEWEST_TO_SKIP < pager->time - pager->dropped;
}

/* Asks the host's cache for the places of the stride after next, and for what those of the next
 * stride lead to. */
static void prefetch_strides(const Pager *pager, const Reference *next, size_t count) {
    const Pages *pages = &pager->pages;
    const Recency *recency = pager->kind->hits == HITS_RECENCY ? pager->partitions[0].policy : NULL;
    for (size_t i = 0; i < STRIDE && i + STRIDE < count; i++) {
        prefetch(&pages->places[reference_page(next[i + STRIDE])]);
    }
    for (size_t i = 0; i < STRIDE && i < count; i++) {
        PageId page = reference_page(next[i]);
        Place place = pages->places[page];
        Frame frame = place_is_mapped(place) ? place_frame(place) : 0;
        prefetch(&pager->marks[frame]);
        if (recency != NULL) {
            prefetch(&recency->stamps[frame]);
        }
        if (page < pages->shadow_capacity) {
            prefetch(&pages->shadows[place_is_mapped(place) ? 0 : page]);
        }
    }
}

bool fast_faults_run(Pager *pager, const Slice *slice, Error *error) {
    for (size_t done = 0; done < slice->count;) {
        bool skips = skipping_pays(pager);
        bool strides = !skips && pager->resident >= MANY_FRAMES;
        Slice part =
            slice_part(slice, done, smaller(strides ? STRIDE : LONGEST_RUN, slice->count - done));
        done += part.count;
        if (skips) {
            pages_keep_quiet(&pager->pages, pager->kind->hits == HITS_RECENCY);
        } else if (strides) {
            prefetch_strides(pager, slice->references + done, slice->count - done);
        }
        if (!(skips ? run_skipping : run_every_hit)(pager, &part, error)) {
            return false;
        }
    }
    return true;
}
