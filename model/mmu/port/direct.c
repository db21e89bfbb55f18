/* A miss or a fence in one step, with the counts and the state that its clocks would leave. It is
 * for an MMU that is_simple, and tests/pager/test_repeats.c holds it to plain clocking. */
#include "model/mmu/port/internal.h"

bool direct_fence(Port *port, const Fence *fence) {
    Mmu *mmu = port->mmu;
    if (!port->is_direct || port->every_clock || !fence->by_vaddr ||
        !vaddr_is_canonical(mmu->config.mode, fence->vaddr)) {
        return false;
    }
    Key key = key_make(&mmu->config, fence->vaddr, fence->asid);
    for (unsigned left = mmu->present; left != 0; left &= left - 1) {
        cam_fence(&mmu->tlbs[lowest_one(left)].cam, key, (TagFence){true, true, fence->by_asid});
    }
    port->counters.cycles[CYCLES_FENCE] += 1 + port->options.fence_wait;
    port->counters.software_cycles += port->options.fence_wait;
    return true;
}

/* Leaves the leaf as it was read in `walker`. */
static Fault walk(Port *port, const Access *access, Walker *walker) {
    const MmuConfig *config = &port->mmu->config;
    Counters *counters = &port->counters;
    const uint64_t clocks = port->options.flat_latency + 1;
    *walker = (Walker){.pte = *access->leaf};
    counters->walks++;
    counters->pte_reads += mode_levels(config->mode);
    counters->cycles[CYCLES_PTE_READ] += mode_levels(config->mode) * clocks;
    WalkStep step = walker_check_pte(walker, config, port_intent(port, access->kind), walker->pte);
    if (step.fault == FAULT_NONE && !step.done) {
        *access->leaf = walker_updated_pte(walker, access->kind == ACCESS_STORE);
        uint64_t changed = *access->leaf ^ walker->pte;
        counters->cycles[CYCLES_PTE_WRITE] += clocks;
        counters->pte_writes++;
        counters->accessed_writes += changed == PTE_A;
        counters->accessed_toggles += (changed & PTE_A) != 0;
    }
    return step.fault;
}

static void evict(Port *port, Tlb *tlb, TlbLookup *lookup) {
    uint32_t clocks = 1;
    lookup->way = tlb_search(tlb, lookup->set, &clocks);
    cam_remove(&tlb->cam, tlb_entry_at(tlb, lookup->set, lookup->way));
    port->counters.cycles[CYCLES_TLB_VICTIM] += clocks;
    port->counters.tlb_evictions++;
}

__attribute__((flatten)) bool direct_request(Port *port, const Access *access,
                                             Translation *translation) {
    if (!port->is_direct || port->every_clock || access->leaf == NULL) {
        return false;
    }
    Mmu *mmu = port->mmu;
    const Intent intent = port_intent(port, access->kind);
    const UnitId id = mmu->asked[intent.fetch][0];
    Tlb *tlb = &mmu->tlbs[id];
    const Key key = key_make(&mmu->config, access->vaddr, port->pins.satp_asid);
    TlbLookup lookup;
    tlb_lookup(tlb, access->vaddr, key, 0, false, &lookup);
    if (lookup.hit && !permission_allows(lookup.leaf.flags, intent)) {
        return false;
    }
    port->counters.cycles[CYCLES_LOOKUP]++;
    Leaf leaf = lookup.leaf;
    if (lookup.hit) {
        tlb_use(tlb, lookup.set, lookup.way, false);
    }
    if (!lookup.hit || (intent.store && (leaf.flags & PTE_D) == 0)) {
        port->counters.misses[id] += !lookup.hit && !access->retry;
        Walker walker;
        *translation = (Translation){walk(port, access, &walker), 0};
        if (translation->fault != FAULT_NONE) {
            return true;
        }
        if (lookup.full) {
            evict(port, tlb, &lookup);
        }
        if (!lookup.hit) {
            tlb_use(tlb, lookup.set, lookup.way, true);
        }
        leaf = walker_leaf(&walker, intent.store);
        tlb_write(tlb, &lookup, key, leaf);
        port->counters.cycles[CYCLES_TLB_FILL]++;
    }
    *translation = (Translation){FAULT_NONE, leaf_paddr(leaf, access->vaddr)};
    uint32_t frame = tracker_frame_of(&mmu->config, translation->paddr);
    if (frame != NOT_A_FRAME) {
        tracker_touch_unit(&mmu->tracker, &mmu->config, frame);
    }
    burst_remember(port, access,
                   (Hint){.place = {lookup.set, lookup.way}, .frame.index = frame, .tlb = id},
                   frame != NOT_A_FRAME);
    return true;
}
