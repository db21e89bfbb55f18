/* Runs of references that are known to hit in the first level. It rests on what
 * tracker_hit_effect declares, and tests/mmu/test_skipping.c holds it to plain clocking. */
#include "model/mmu/port/internal.h"

void burst_remember(Port *port, const Access *access, Hint hint, bool names_frame) {
    PageId page =
        names_frame || port->mmu->config.tracker.kind == NULL ? access->page : UNNAMED_PAGE;
    if (port->span.entries != NULL) {
        span_learn(&port->span, page, hint.place.index, hint.frame.index);
    }
    if (page != UNNAMED_PAGE && !port->span.replaces_bursts) {
        hints_add(&port->hints,
                  tlb_entry_at(&port->mmu->tlbs[hint.tlb], hint.place.set, hint.place.index),
                  reference_make(page, access->kind), hint);
    }
}

void burst_learn(Port *port, const Access *access) {
    const MmuWires *wires = &port->wires;
    UnitId id = wires->chosen[0];
    const Tlb *tlb = &port->mmu->tlbs[id];
    /* Pages of two sizes can overlap, and a new one may hide a smaller one. */
    const TlbLookup *lookup = &wires->lookups[0];
    bool resized = lookup->hit && lookup->leaf.level != wires->leaf.level;
    if (wires->control.write && (resized || (tlb->cam.levels & low_mask(wires->leaf.level)) != 0)) {
        hints_drop_all(&port->hints);
    }
    burst_remember(
        port, access,
        (Hint){.place = {lookup->set, lookup->way}, .frame.index = wires->tracked.frame, .tlb = id},
        wires->tracked.touch && !wires->spans_frames);
}

enum { RUN_LENGTH = 1024 };

/* What each unit must be touched with. They do not see one another, so each can take its whole
 * run at once. */
typedef struct {
    UnitPlace data[RUN_LENGTH], fetched[RUN_LENGTH], frames[RUN_LENGTH];
    size_t fetch_count;
} Runs;

/* Inlined for each value of `split`. Places are written whether or not they will count, which is
 * quicker than a branch on the kind of reference. */
static inline size_t gather(const Hints *known, const Reference *references, size_t count,
                            bool split, Runs *runs) {
    const Hints hints = *known;
    size_t done = 0;
    size_t fetches = 0;
#pragma GCC unroll 4
    for (; done < count; done++) {
        const Hint *hint = hints_find(&hints, references[done]);
        if (hint == NULL) {
            break;
        }
        runs->data[done - fetches] = hint->place;
        if (split) {
            runs->fetched[fetches] = hint->place;
            fetches += reference_kind(references[done]) == ACCESS_FETCH;
        }
        runs->frames[done] = hint->frame;
    }
    runs->fetch_count = fetches;
    return done;
}

static void touch_run(Unit *unit, const UnitPlace *places, size_t count) {
    if (count > 0 && unit != NULL) {
        unit_touch_run(unit, places, count);
    }
}

static void touch_frames(Port *port, const UnitPlace *frames, size_t count) {
    if (tracker_is_list(&port->mmu->config)) {
        list_work_hits(port, frames, count);
    } else if (tracker_has_stage(&port->mmu->config) && count > 0) {
        /* The unit runs one touch behind. */
        Tracker *tracker = &port->mmu->tracker;
        tracker_touch_unit(tracker, &port->mmu->config, frames[count - 1].index);
        touch_run(tracker->unit, frames, count - 1);
    } else if (tracker_is_log(&port->mmu->config)) {
        log_work_hits(port, frames, count);
    } else {
        touch_run(port->mmu->tracker.unit, frames, count);
    }
}

/* The usual case: the units are on chip, and cannot overflow. */
static size_t burst_of_touches(Port *port, const Reference *references, size_t count) {
    const Mmu *mmu = port->mmu;
    const Hints *hints = &port->hints;
    Unit *data = mmu->tlbs[mmu->asked[false][0]].unit;
    Unit *fetched = mmu->tlbs[mmu->asked[true][0]].unit;
    Runs runs;
    size_t done = 0;
    size_t length;
    do {
        length = count - done < RUN_LENGTH ? count - done : RUN_LENGTH;
        length = data != fetched ? gather(hints, references + done, length, true, &runs)
                                 : gather(hints, references + done, length, false, &runs);
        touch_run(data, runs.data, length - runs.fetch_count);
        touch_run(fetched, runs.fetched, runs.fetch_count);
        touch_frames(port, runs.frames, length);
        done += length;
    } while (length == RUN_LENGTH);
    return done;
}

/* The same with entries in the arrays for huge pages, where only the hint knows which unit is
 * touched. */
static size_t burst_by_array(Port *port, const Reference *references, size_t count) {
    const Mmu *mmu = port->mmu;
    const Hints hints = port->hints;
    UnitPlace runs[UNIT_COUNT][RUN_LENGTH];
    size_t done = 0;
    size_t length;
    do {
        size_t lengths[UNIT_COUNT] = {0};
        for (length = 0; length < RUN_LENGTH && done < count; length++, done++) {
            const Hint *hint = hints_find(&hints, references[done]);
            if (hint == NULL) {
                break;
            }
            runs[hint->tlb][lengths[hint->tlb]++] = hint->place;
            runs[UNIT_TRACKER][length] = hint->frame;
        }
        for (UnitId id = FIRST_TLB; id < UNIT_COUNT; id++) {
            touch_run(mmu->tlbs[id].unit, runs[id], lengths[id]);
        }
        touch_frames(port, runs[UNIT_TRACKER], length);
    } while (length == RUN_LENGTH);
    return done;
}

static void stamp(Port *port, UnitId id, const Hint *hint) {
    Mmu *mmu = port->mmu;
    StampWriter *writer = &mmu->tracker.writer;
    if (mmu->stamps[id].entry_count > 0) {
        TlbStampsInputs use = {true, true,
                               tlb_entry_at(&mmu->tlbs[id], hint->place.set, hint->place.index),
                               .stamp = stamp_writer_next(writer, &mmu->config.tracker)};
        tlb_stamps_clock(&mmu->stamps[id], &use, (LeavingStamp){0});
    }
    stamp_writer_clock(writer, &mmu->config.tracker,
                       &(StampWriterInputs){.touch = true, .frame = hint->frame.index});
    if (writer->full) {
        drive_to_rest(port);
    }
}

/* It stops after an overflow. */
static size_t burst_one_by_one(Port *port, const Reference *references, const uint32_t *next_uses,
                               size_t count) {
    Mmu *mmu = port->mmu;
    Unit *tracker = mmu->tracker.unit;
    for (size_t i = 0; i < count; i++) {
        const Hint *hint = hints_find(&port->hints, references[i]);
        if (hint == NULL) {
            return i;
        }
        UnitId id = hint->tlb;
        Tlb *tlb = &mmu->tlbs[id];
        tlb->next_use = tlb->unit == NULL ? next_uses[i] : 0;
        tlb_use(tlb, hint->place.set, hint->place.index, false);
        if (tracker_writes_stamps(&mmu->config)) {
            stamp(port, id, hint);
        } else if (tracker_stamps_in_sram(&mmu->config)) {
            sram_work_hit(port, hint->frame.index);
        } else if (tracker != NULL) {
            tracker_touch_unit(&mmu->tracker, &mmu->config, hint->frame.index);
        } else {
            touch_frames(port, &hint->frame, 1);
        }
        if ((tlb->unit != NULL && tlb->unit->overflow) ||
            tracker_overflow(&mmu->tracker, &mmu->config)) {
            return i + 1;
        }
    }
    return count;
}

size_t burst_hits(Port *port, const Reference *references, const uint32_t *next_uses,
                  size_t count) {
    const MmuConfig *config = &port->mmu->config;
    HitEffect effect = tracker_hit_effect(config);
    port->span.replaces_bursts = false;
    if (effect == HIT_UNDECLARED || count == 0 || hints_find(&port->hints, references[0]) == NULL) {
        return 0;
    }
    count = effect == HIT_LOGS ? log_work_room(port, count) : count;
    bool usual = effect != HIT_STAMPS && !port->renormalises && !config->tlbs[UNIT_DTLB].optimal;
    const Tlb *tlbs = port->mmu->tlbs;
    bool uses_arrays = (tlbs[UNIT_ITLB_HUGE].cam.levels | tlbs[UNIT_DTLB_HUGE].cam.levels) != 0;
    size_t done = !usual        ? burst_one_by_one(port, references, next_uses, count)
                  : uses_arrays ? burst_by_array(port, references, count)
                                : burst_of_touches(port, references, count);
    port->counters.cycles[CYCLES_LOOKUP] += done;
    return done;
}
