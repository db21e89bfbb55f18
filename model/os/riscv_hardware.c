#include "model/os/riscv_hardware.h"

#include <assert.h>
#include <stdlib.h>

#include "model/base/alloc.h"
#include "model/design/huge.h"
#include "model/mmu/pte.h"
#include "model/mmu/wires.h"

#define USER_LEAF (PTE_V | PTE_R | PTE_W | PTE_X | PTE_U)

static void destroy(Hardware *hardware) {
    RiscvHardware *self = (RiscvHardware *)hardware;
    if (self->port != NULL) {
        port_destroy(self->port);
    }
    caches_destroy(self->caches);
    page_tables_release(&self->tables);
    asids_release(&self->asids);
    free(self);
}

/* Flushing on each switch is having one ASID for all. */
static void switch_to(Hardware *hardware, uint32_t process) {
    RiscvHardware *self = (RiscvHardware *)hardware;
    bool reused = asids_claim(&self->asids, process);
    uint16_t asid = asids_of(&self->asids, process);
    if (reused) {
        bool by_asid = self->config->on_switch == SWITCH_ASID;
        port_fence(self->port, &(Fence){.by_asid = by_asid, .asid = asid});
        self->counters->asid_reuses += by_asid;
    }
    uint64_t root = page_tables_root(&self->tables, process);
    port_set_context(self->port, &(Context){.root = root, .asid = asid, .user = true});
}

/* False if no TLB can hold the page, since its process has no ASID. */
static bool find_asid(const RiscvHardware *self, PageId page, uint16_t *asid) {
    uint32_t process = self->tables.directory->pages[page].process;
    bool held = asids_held_by(&self->asids, process);
    *asid = held ? asids_of(&self->asids, process) : 0;
    return held;
}

static void fence(Hardware *hardware, PageId page) {
    RiscvHardware *self = (RiscvHardware *)hardware;
    Fence one = {true, true, .vaddr = page_tables_address(&self->tables, page)};
    if (find_asid(self, page, &one.asid)) {
        port_fence(self->port, &one);
    }
}

static bool in_tlb(Hardware *hardware, PageId page) {
    RiscvHardware *self = (RiscvHardware *)hardware;
    uint16_t asid;
    return find_asid(self, page, &asid) &&
           port_probe(self->port, page_tables_address(&self->tables, page), asid);
}

static void write_pte(RiscvHardware *self, PageId page, uint64_t value) {
    uint64_t old = page_tables_write(&self->tables, self->tables.leaves[page].address, value);
    uint64_t changed = self->tables.uncharged ? 0 : old ^ value;
    self->counters->support_writes += changed == PTE_A;
    self->counters->accessed_toggles += (changed & PTE_A) != 0;
}

/* The fault of a valid PTE asks software to set A or D. Only for D may a TLB hold the old one. */
static void serve_ad_trap(RiscvHardware *self, PageId page, bool store) {
    const uint64_t *pte = page_tables_leaf(&self->tables, page);
    self->counters->ad_traps++;
    write_pte(self, page, *pte | PTE_A | (store ? PTE_D : 0));
    if (store) {
        fence(&self->hardware, page);
    }
}

/* The program's own accesses, once they have been translated. Fetches have a cache of their own. */
static void use_caches(RiscvHardware *self, const Slice *slice, size_t first, size_t count) {
    enum { GROUP = 256 };
    assert(slice->offsets != NULL);
    for (size_t end = first + count; first < end; first += GROUP) {
        const Slice group = slice_part(slice, first, smaller(GROUP, end - first));
        /* Gathered with no branch, since the kinds cannot be predicted. */
        uint8_t data[GROUP];
        size_t data_count = 0;
#pragma GCC unroll 4
        for (size_t i = 0; i < group.count; i++) {
            data[data_count] = (uint8_t)i;
            data_count += reference_kind(group.references[i]) != ACCESS_FETCH;
        }
        CacheUse uses[GROUP];
        for (size_t i = 0; i < data_count; i++) {
            Reference reference = group.references[data[i]];
            uint64_t frame = page_tables_paddr(&self->tables, reference_page(reference));
            uses[i] = (CacheUse){frame + group.offsets[data[i]],
                                 reference_kind(reference) == ACCESS_STORE};
        }
        caches_use(self->caches, uses, data_count);
    }
}

static uint64_t address_at(const RiscvHardware *self, const Slice *slice, size_t index) {
    return page_tables_address(&self->tables, reference_page(slice->references[index])) +
           (slice->offsets != NULL ? slice->offsets[index] : 0);
}

/* Makes the access at `index`. False if the page is absent. */
static bool translate(RiscvHardware *self, const Slice *slice, size_t index, bool retry) {
    Reference reference = slice->references[index];
    PageId page = reference_page(reference);
    uint64_t *pte = page_tables_leaf(&self->tables, page);
    if (pte == NULL && !page_tables_reach(&self->tables, page)) {
        return false; /* map will refuse it */
    }
    uint64_t time = slice->time + index;
    Access access = {
        .vaddr = address_at(self, slice, index),
        .kind = reference_kind(reference),
        .page = page,
        .retry = retry,
        .next_use = self->next_uses != NULL ? self->next_uses[time - self->next_uses_start] : 0,
        .leaf = self->walks_are_alike ? pte : NULL,
    };
    port_set_reference(self->port, time + 1);
    self->hardware.touches++; /* of the two attempts, only one can succeed */
    Translation translation = port_translate(self->port, &access);
    if (pte == NULL || (*pte & PTE_V) == 0) {
        assert(translation.fault == FAULT_PAGE);
        return false;
    }
    if (translation.fault != FAULT_NONE) {
        serve_ad_trap(self, page, access.kind == ACCESS_STORE);
        access.retry = true;
        translation = port_translate(self->port, &access);
    }
    assert(translation.fault == FAULT_NONE &&
           translation.paddr == page_tables_paddr(&self->tables, page) +
                                    (access.vaddr & low_mask(self->mmu.frame_shift)));
    if (self->caches != NULL) {
        use_caches(self, slice, index, 1);
    }
    return true;
}

/* Whether the reference's PTE is valid, and has the A and D that it needs. */
static bool is_marked(const RiscvHardware *self, Reference reference) {
    const uint64_t *pte = page_tables_leaf(&self->tables, reference_page(reference));
    uint64_t needed = PTE_V | PTE_A | (reference_kind(reference) == ACCESS_STORE ? PTE_D : 0);
    return pte != NULL && (*pte & needed) == needed;
}

static size_t coast(RiscvHardware *self, const Slice *slice) {
    size_t done = 0;
    for (; done < slice->count; done++) {
        Reference reference = slice->references[done];
        if (!is_marked(self, reference)) {
            if (!translate(self, slice, done, false)) {
                break;
            }
        } else if (self->mmu.tracker.kind != NULL) {
            self->hardware.touches++;
            port_pass_use(self->port, page_tables_paddr(&self->tables, reference_page(reference)));
        }
    }
    return done;
}

static bool log_has_filled(RiscvHardware *self) {
    if (self->hardware.has_log) {
        self->hardware.log_is_full = port_log_trapped(self->port);
    }
    return self->hardware.log_is_full;
}

static LoggedFrames take_log(Hardware *hardware) {
    hardware->log_is_full = false;
    return port_take_log(((RiscvHardware *)hardware)->port);
}

static void finish_hits(RiscvHardware *self, const Slice *slice, size_t *done, size_t hits) {
    if (self->caches != NULL) {
        use_caches(self, slice, *done, hits);
    }
    self->hardware.touches += hits;
    *done += hits;
}

static bool may_fault(const RiscvHardware *self, Reference reference) {
    const uint64_t *pte = page_tables_leaf(&self->tables, reference_page(reference));
    return self->config->ad == AD_TRAP ? !is_marked(self, reference)
                                       : pte == NULL || (*pte & PTE_V) == 0;
}

/* Makes the accesses of a span from `*done` on. False if the port would not begin one. */
static bool run_span(RiscvHardware *self, const Slice *slice, size_t *done) {
    const size_t start = repeats_position(self->repeats, slice->references);
    if (!port_begin_span(self->port, self->repeats, start + *done, start + slice->count)) {
        return false;
    }
    for (;; ++*done) {
        bool may_translate;
        size_t hits = port_run_span(self->port, &may_translate) - start - *done;
        finish_hits(self, slice, done, hits);
        if (!may_translate || may_fault(self, slice->references[*done])) {
            port_end_span(self->port);
            return true;
        }
        translate(self, slice, *done, false);
    }
}

static size_t observed_burst(RiscvHardware *self, const Slice *slice, size_t first, size_t count) {
    enum { GROUP = 32 }; /* a miss wastes the addresses after it */
    size_t done = 0;
    for (size_t hits = GROUP; hits == GROUP && !log_has_filled(self); done += hits) {
        const Slice group = slice_part(slice, first + done, smaller(count - done, GROUP));
        uint64_t vaddrs[GROUP];
        for (size_t i = 0; i < group.count; i++) {
            vaddrs[i] = address_at(self, &group, i);
        }
        hits =
            port_observed_burst(self->port, group.references, vaddrs, group.count, group.time + 1);
    }
    return done;
}

static void run_burst(RiscvHardware *self, const Slice *slice, size_t *done) {
    const uint32_t *next_uses =
        self->next_uses != NULL ? self->next_uses + (slice->time - self->next_uses_start) + *done
                                : NULL;
    size_t most = self->hits_share_caches ? 1 : slice->count - *done;
    finish_hits(self, slice, done,
                port_is_observed(self->port)
                    ? observed_burst(self, slice, *done, most)
                    : port_burst(self->port, slice->references + *done, next_uses, most));
}

static size_t make_accesses(Hardware *hardware, const Slice *slice) {
    RiscvHardware *self = (RiscvHardware *)hardware;
    if (self->coasts) {
        return coast(self, slice);
    }
    size_t done = 0;
    for (; !log_has_filled(self) && done < slice->count; done++) {
        if (self->repeats == NULL || !run_span(self, slice, &done)) {
            run_burst(self, slice, &done);
        }
        if (log_has_filled(self) || done == slice->count || !translate(self, slice, done, false)) {
            break;
        }
    }
    return done;
}

static void retry(Hardware *hardware, const Slice *faulted) {
    translate((RiscvHardware *)hardware, faulted, 0, true);
    log_has_filled((RiscvHardware *)hardware);
}

static uint64_t first_bits(const RiscvHardware *self, Mapping how) {
    /* Where A and D trap, the handler of this fault spares the retry another. */
    bool spares_trap =
        self->config->ad == AD_TRAP && how.reason != MAP_ALIAS && how.reason != MAP_FROM_START;
    bool accessed =
        !self->uses_accessed || how.reason == MAP_AHEAD || how.referenced || spares_trap;
    bool dirty = how.modified || (spares_trap && how.reason == MAP_FOR_STORE);
    return (accessed ? PTE_A : 0) | (dirty ? PTE_D : 0);
}

/* No fence: the MMU never caches an invalid PTE. */
static void write_leaf(RiscvHardware *self, PageId page, Frame frame, Mapping how) {
    uint64_t paddr = core_frame_base(&self->mmu.core) + ((uint64_t)frame << self->mmu.frame_shift);
    if (self->caches != NULL && how.reason != MAP_ALIAS && !self->coasts) {
        unsigned shift = self->tables.leaves[page].huge ? level_shift(1) : self->mmu.frame_shift;
        caches_drop(self->caches, paddr, UINT64_C(1) << shift);
    }
    write_pte(self, page, pte_make(paddr, USER_LEAF | first_bits(self, how)));
    self->tables.uncharged = false;
}

static bool map(Hardware *hardware, PageId page, Frame frame, Mapping how, Error *error) {
    RiscvHardware *self = (RiscvHardware *)hardware;
    self->tables.uncharged = how.reason == MAP_FROM_START;
    if ((page_tables_leaf(&self->tables, page) == NULL || self->tables.leaves[page].huge) &&
        !page_tables_extend(&self->tables, page, false, error)) {
        return false;
    }
    write_leaf(self, page, frame, how);
    return true;
}

static unsigned bits(const Hardware *hardware, PageId page, Frame frame) {
    (void)frame;
    uint64_t pte = *page_tables_leaf(&((const RiscvHardware *)hardware)->tables, page);
    return ((pte & PTE_A) != 0 ? BIT_REFERENCED : 0) | ((pte & PTE_D) != 0 ? BIT_MODIFIED : 0);
}

static unsigned unmap(Hardware *hardware, PageId page, Frame frame) {
    RiscvHardware *self = (RiscvHardware *)hardware;
    unsigned last = bits(hardware, page, frame);
    write_pte(self, page, 0);
    fence(hardware, page);
    return last;
}

static void clear(Hardware *hardware, PageId page, Frame frame, PageBit bit) {
    (void)frame;
    RiscvHardware *self = (RiscvHardware *)hardware;
    const uint64_t *pte = page_tables_leaf(&self->tables, page);
    uint64_t flag = bit == BIT_REFERENCED ? PTE_A : PTE_D;
    if ((*pte & flag) == 0) {
        return;
    }
    write_pte(self, page, *pte & ~flag);
    /* A hidden reference misleads the policy; a hidden store would lose data. */
    if (bit == BIT_MODIFIED || self->config->ref_clear == REF_CLEAR_FLUSH) {
        fence(hardware, page);
    }
}

/* A fence with an address orders only leaves, so a walk cache loses the pointer that this leaf
 * replaces only to a fence of the whole address space. */
static bool map_huge(Hardware *hardware, HugeLeaf *leaf, Mapping how, Error *error) {
    RiscvHardware *self = (RiscvHardware *)hardware;
    self->tables.uncharged = how.reason == MAP_FROM_START;
    if (!page_tables_extend(&self->tables, leaf->page, true, error)) {
        return false;
    }
    uint64_t pointer = *page_tables_leaf(&self->tables, leaf->page);
    leaf->table = pte_paddr(pointer);
    write_leaf(self, leaf->page, leaf->first, how);
    Fence all = {.by_asid = true};
    if (pointer != 0 && mmu_config_pointers(&self->mmu) > 0 &&
        find_asid(self, leaf->page, &all.asid)) {
        port_fence(self->port, &all);
    }
    return pointer != 0 || page_tables_reserve(&self->tables, &leaf->table, error);
}

static void join_huge(Hardware *hardware, const HugeLeaf *leaf, PageId page) {
    page_tables_join(&((RiscvHardware *)hardware)->tables, page, leaf->page);
}

static unsigned unmap_huge(Hardware *hardware, const HugeLeaf *leaf) {
    unsigned last = bits(hardware, leaf->page, leaf->first);
    write_pte((RiscvHardware *)hardware, leaf->page, pte_make(leaf->table, PTE_V));
    fence(hardware, leaf->page);
    return last;
}

static uint64_t read_register(Hardware *hardware, RegisterName name, Frame frame) {
    RiscvHardware *self = (RiscvHardware *)hardware;
    if (name == REGISTER_VALUE && tracker_writes_stamps(&self->mmu)) {
        return memory_read(self->tables.memory,
                           core_stamp_base(&self->mmu.core) + sizeof(uint64_t) * frame);
    }
    return port_read(self->port, name, frame);
}

static void command(Hardware *hardware, RegisterName name, Frame frame) {
    hardware->touches++;
    port_write(((RiscvHardware *)hardware)->port, name, frame, 0);
}

static uint64_t work(const Hardware *hardware) {
    const RiscvHardware *self = (const RiscvHardware *)hardware;
    return port_cycles(self->port) + self->counters->scans * self->config->scan_latency +
           self->counters->cycles[CYCLES_KERNEL_WRITE];
}

/* A stamp that is yet to be written waits in a TLB, or comes from a clock that only rises until it
 * runs out. */
static StampOutlook stamp_outlook(const Hardware *hardware) {
    const RiscvHardware *self = (const RiscvHardware *)hardware;
    const Mmu *mmu = port_mmu(self->port);
    uint64_t floor = mmu->tracker.writer.clock;
    uint64_t room = low_mask(self->mmu.tracker.bits) - floor;
    assert(!mmu->tracker.writer.full);
    for (size_t id = 0; id < COUNT_OF(mmu->stamps); id++) {
        const TlbStamps *held = &mmu->stamps[id];
        for (uint32_t entry = 0; entry < held->entry_count; entry++) {
            if (bitset_has(held->unwritten, entry) && held->stamps[entry] < floor) {
                floor = held->stamps[entry];
            }
        }
    }
    bool endless = room > UINT64_MAX - hardware->touches;
    return (StampOutlook){floor, endless ? UINT64_MAX : hardware->touches + room};
}

static const HardwareKind riscv_kind = {
    .destroy = destroy,
    .switch_to = switch_to,
    .access = make_accesses,
    .retry = retry,
    .map = map,
    .unmap = unmap,
    .bits = bits,
    .clear = clear,
    .in_tlb = in_tlb,
    .fence = fence,
    .map_huge = map_huge,
    .join_huge = join_huge,
    .unmap_huge = unmap_huge,
    .read = read_register,
    .command = command,
    .take_log = take_log,
    .work = work,
    .stamp_outlook = stamp_outlook,
};

RiscvHardware *riscv_hardware_create(const MachineConfig *config, const MmuConfig *mmu,
                                     const MachineInputs *inputs, Support support,
                                     Counters *counters, Error *error) {
    RiscvHardware *self = NEW(RiscvHardware);
    *self = (RiscvHardware){
        .hardware = {.kind = &riscv_kind, .has_log = tracker_is_log(mmu)},
        .config = config,
        .mmu = *mmu,
        .tables = page_tables_make(inputs->directory, mmu, config->memory_latency, counters),
        .asids = asids_make(config->on_switch == SWITCH_ASID ? mmu->asid_bits : 0),
        .counters = counters,
        .uses_accessed = support == SUPPORT_REFERENCE_BIT,
    };
    CacheConfig caches;
    if (cache_config_parse(config->cache, &caches, error) && caches.count > 0) {
        self->caches =
            caches_create(&caches, config->walk_enters - 1, self->tables.stage, counters);
        self->tables.stage = caches_stage(self->caches);
        self->hits_share_caches =
            tracker_hit_effect(mmu) != HIT_TOUCHES && mmu->tracker.store != STORE_SRAM;
    }
    self->walks_are_alike = self->caches == NULL && !has_huge_pages(config) && !inputs->plain;
    bool clocked = config->engine == ENGINE_CLOCKED;
    PortOptions options = {clocked, clocked ? inputs->observer : NULL, config->fence_latency - 1,
                           config->register_latency - 1, config->memory_latency};
    self->port = port_create(&self->mmu, self->tables.stage, &options, error);
    if (self->port == NULL) {
        destroy(&self->hardware);
        return NULL;
    }
    return self;
}

bool riscv_hardware_check(const RiscvHardware *self, Error *error) {
    for (UnitId id = 0; id < UNIT_COUNT; id++) {
        const Unit *unit = mmu_unit(port_mmu(self->port), id);
        if (unit != NULL && unit->failure != NULL) {
            return FAIL(error, STATUS_INPUT, "%s", unit->failure);
        }
    }
    const Error *failure = port_failure(self->port);
    if (failure != NULL) {
        *error = *failure;
    }
    return failure == NULL;
}
