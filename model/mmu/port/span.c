/* Skips the references that repeat a page of their span (model/workload/repeats.h). It rests on
 * unit_can_skip, and tests/pager/test_repeats.c holds it to plain clocking. */
#include "model/base/alloc.h"
#include "model/mmu/port/internal.h"

/* The TLB is searched in mid-span, so its search must have no flops that show the order then. */
void span_init(Port *port) {
    const Mmu *mmu = port->mmu;
    const Tlb *tlb = &mmu->tlbs[UNIT_DTLB];
    if (port->is_simple && mmu->asked[true][0] == UNIT_DTLB && !tlb->has_huge_array &&
        tlb->ways <= UINT16_MAX && unit_can_skip(&tlb->unit->config) &&
        tlb->unit->config.kind->search_step == NULL &&
        (mmu->tracker.unit == NULL || unit_can_skip(&mmu->tracker.unit->config))) {
        port->span.entries = NEW_ARRAY(SpanEntry, tlb->ways);
        /* With an entry to spare, a miss never evicts one of the span's pages. */
        port->span.most_pages = smaller(tlb->ways, MAX_SPAN_PAGES);
    }
}

bool port_can_skip(const Port *port) {
    return port->span.entries != NULL;
}

bool port_begin_span(Port *port, const Repeats *repeats, size_t first, size_t end) {
    const Unit *tracker = port->mmu->tracker.unit;
    uint64_t time = repeats->time + first;
    if (port->every_clock ||
        !unit_can_skip_now(port->mmu->tlbs[UNIT_DTLB].unit, time, end - first) ||
        (tracker != NULL && !unit_can_skip_now(tracker, time, end - first))) {
        return false;
    }
    Span *span = &port->span;
    span->repeats = repeats;
    span->number++;
    span->replaces_bursts = true;
    span->firsts = repeats_firsts(repeats, first, end);
    span->first = span->next = first;
    span->page_count = span->translated = span->touched = 0;
    return true;
}

void span_learn(Span *span, PageId page, uint32_t way, uint32_t frame) {
    span->slots[page % SPAN_SLOTS] = (uint16_t)way;
    span->entries[way] = (SpanEntry){page, frame, span->repeats != NULL ? span->number : 0};
    if (span->repeats != NULL) {
        span->touched += repeats_sum(span->repeats, span->next, span->next + 1);
        span->next++;
        span->page_count++;
        span->translated++;
    }
}

/* Whether a leaf allows the access and needs no change, even without SUM and MXR. */
static inline bool hits_with(uint8_t flags, AccessKind kind, uint8_t user) {
    static const uint8_t enough[] = {
        [ACCESS_LOAD] = PTE_R, [ACCESS_STORE] = PTE_W | PTE_D, [ACCESS_FETCH] = PTE_X};
    return (flags & (enough[kind] | PTE_U)) == (enough[kind] | user);
}

size_t port_run_span(Port *port, bool *may_translate) {
    Span *span = &port->span;
    const Tlb *tlb = &port->mmu->tlbs[UNIT_DTLB];
    const Repeats *repeats = span->repeats;
    const uint8_t user = port->pins.user ? PTE_U : 0;
    const size_t room = span->most_pages - span->page_count;
    RepeatScan firsts = span->firsts;
    TimedUse ways[MAX_SPAN_PAGES];
    TimedUse frames[MAX_SPAN_PAGES];
    size_t count = 0;
    uint64_t touched = 0;
    size_t position;
    *may_translate = false;
    while ((position = repeats_next(&firsts)) < firsts.end) {
        Reference reference = repeats->references[position];
        PageId page = reference_page(reference);
        uint32_t way = span->slots[page % SPAN_SLOTS];
        SpanEntry *entry = &span->entries[way];
        bool is_new = entry->span != span->number;
        if (entry->page != page || !bitset_has(tlb->cam.valid, way) || count == room ||
            !hits_with(tlb->leaves[way].flags, reference_kind(reference), user)) {
            /* A page of the span keeps its slot to the end. */
            *may_translate = count < room && (is_new || (entry->page ^ page) % SPAN_SLOTS != 0);
            break;
        }
        /* With no branch on whether another kind of access came first. */
        ways[count] = (TimedUse){way, repeats->time + position + 1};
        frames[count] = (TimedUse){entry->frame, ways[count].time};
        touched += repeats_sum(repeats, position, position + 1) & -(uint64_t)is_new;
        count += is_new;
        entry->span = span->number;
    }
    span->firsts = firsts;
    span->next = position;
    span->page_count += count;
    span->touched += touched;
    unit_first_uses(tlb->unit, ways, count, repeats->time + position);
    if (port->mmu->tracker.unit != NULL) {
        unit_first_uses(port->mmu->tracker.unit, frames, count, repeats->time + position);
    }
    return position;
}

void port_end_span(Port *port) {
    Span *span = &port->span;
    const Repeats *repeats = span->repeats;
    TimedUse ways[MAX_SPAN_PAGES];
    TimedUse frames[MAX_SPAN_PAGES];
    RepeatScan lasts = repeats_lasts(repeats, span->first, span->next);
    for (size_t i = 0; i < span->page_count; i++) {
        size_t position = repeats_next(&lasts);
        uint32_t way = span->slots[reference_page(repeats->references[position]) % SPAN_SLOTS];
        ways[i] = (TimedUse){way, repeats->time + position + 1};
        frames[i] = (TimedUse){span->entries[way].frame, ways[i].time};
    }
    RepeatCosts skipped =
        repeat_costs_unpack(repeats_sum(repeats, span->first, span->next) - span->touched);
    unit_last_uses(port->mmu->tlbs[UNIT_DTLB].unit, ways, span->page_count, skipped);
    if (port->mmu->tracker.unit != NULL) {
        unit_last_uses(port->mmu->tracker.unit, frames, span->page_count, skipped);
    }
    size_t hits = span->next - span->first - span->translated;
    port->counters.cycles[CYCLES_LOOKUP] += hits;
    port->counters.translations += hits;
    port->completed += hits;
    span->repeats = NULL;
}
