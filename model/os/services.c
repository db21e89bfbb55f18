/* A policy's frames are the slots of its partition. */
#include "model/policy/services.h"

#include <assert.h>

#include "model/base/prefetch.h"
#include "model/mmu/pte.h"
#include "model/os/pager.h"

PageId os_page_in(const Partition *partition, Frame frame) {
    return partition->pager->page_in[partition->frame_at[frame]];
}

uint64_t os_page_number(const Partition *partition, PageId page) {
    return partition->pager->inputs->directory->pages[page].number;
}

uint32_t os_page_process(const Partition *partition, PageId page) {
    return pager_process_of(partition->pager, page);
}

uint64_t os_time(const Partition *partition) {
    return partition->pager->time;
}

uint64_t os_process_time(const Partition *partition, uint32_t process) {
    return pager_process_time(partition->pager, process);
}

uint32_t os_current_process(const Partition *partition) {
    return partition->pager->current;
}

Arena *os_arena(Partition *partition) {
    return &partition->arena;
}

Rng *os_rng(Partition *partition) {
    return &partition->pager->rng;
}

bool os_has_free_frame(const Partition *partition) {
    return free_set_count(&partition->free_slots) > 0;
}

uint32_t *os_shadow(Partition *partition, PageId page) {
    Pages *pages = &partition->pager->pages;
    if (page >= pages->shadow_capacity) {
        pages->shadows =
            alloc_grow(pages->shadows, &pages->shadow_capacity, pages->count, sizeof(uint32_t));
    }
    return &pages->shadows[page];
}

uint32_t os_page_count(const Partition *partition) {
    assert(partition->pager->kind->needs_directory);
    return partition->pager->inputs->directory->page_count;
}

bool os_manages(const Partition *partition, PageId page) {
    return pager_partition_for(partition->pager, page) == partition;
}

const Recording *os_profile(const Partition *partition) {
    assert(partition->pager->kind->needs_profile);
    return partition->pager->inputs->profile;
}

static inline bool has_bit(const Partition *partition, Slot slot, PageBit bit) {
    const Pager *pager = partition->pager;
    return pager->marks != NULL ? marks_have(pager->marks[slot], bit)
                                : (pager_bits(pager, partition->frame_at[slot]) & bit) != 0;
}

bool os_referenced(const Partition *partition, Frame frame) {
    assert(partition->pager->kind->support == SUPPORT_REFERENCE_BIT);
    return has_bit(partition, frame, BIT_REFERENCED);
}

uint32_t os_keep_referenced(const Partition *partition, Frame *frames, uint32_t count) {
    const Marks *marks = partition->pager->marks;
    for (uint32_t i = 0; marks != NULL && i < count; i++) {
        prefetch(&marks[frames[i]]);
    }
    assert(partition->pager->kind->support == SUPPORT_REFERENCE_BIT);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        Frame frame = frames[kept] = frames[i];
        kept += has_bit(partition, frame, BIT_REFERENCED);
    }
    return kept;
}

bool os_modified(const Partition *partition, Frame frame) {
    return has_bit(partition, frame, BIT_MODIFIED);
}

void os_want_hits(Partition *partition, Frame frame) {
    Pager *pager = partition->pager;
    if (pager->pages.quiet != NULL) { /* then slots are frames */
        pages_disturb(&pager->pages, pager->page_in[frame]);
    }
}

void os_clear_referenced(Partition *partition, Frame frame) {
    assert(partition->pager->kind->support == SUPPORT_REFERENCE_BIT);
    if (partition->pager->marks != NULL) {
        marks_clear(&partition->pager->marks[frame], BIT_REFERENCED);
        os_want_hits(partition, frame);
    } else {
        pager_clear(partition->pager, partition->frame_at[frame], BIT_REFERENCED);
    }
}

void os_charge_scan(Partition *partition, uint64_t entries) {
    partition->pager->counters.scans += entries;
}

void os_charge_lookup(Partition *partition, Frame frame) {
    Pager *pager = partition->pager;
    unsigned levels = mode_levels(pager->config->mode);
    for (unsigned level = 1; pager->config->page_size >> level_shift(level) != 0; level++) {
        levels--;
    }
    /* With no sharing any page has one mapping, which spares the host a cache miss. */
    PageId page = pager->pages.traits != NULL ? os_page_in(partition, frame) : 0;
    EACH_MAPPING(mapping, &pager->pages, page) {
        pager->counters.scans += 1 + levels;
    }
}

bool os_reads_log(const Partition *partition) {
    return partition->pager->reads_log;
}

void os_charge_trap(Partition *partition) {
    partition->pager->counters.reference_traps++;
}

void os_clean(Partition *partition, Frame frame) {
    if (!os_modified(partition, frame)) {
        return;
    }
    Pager *pager = partition->pager;
    Frame physical = partition->frame_at[frame];
    pager_clear(pager, physical, BIT_MODIFIED);
    pager_count_write(pager, physical);
    pager->counters.cleanings++;
    disk_queue_write(&pager->disk, pager->time, physical);
}

void os_release(Partition *partition, Frame frame) {
    assert(partition->pager->kind->varies_frames);
    pager_evict_chosen(partition, frame);
}

uint64_t os_take_count(Partition *partition, Frame frame) {
    Hardware *hardware = partition->pager->hardware;
    assert(partition->pager->policy->tracker.kind->counts_uses);
    uint64_t count = hardware->kind->read(hardware, REGISTER_VALUE, partition->frame_at[frame]);
    if (count > 0) {
        hardware->kind->command(hardware, REGISTER_INVALIDATE, partition->frame_at[frame]);
    }
    return count;
}

bool os_in_tlb(Partition *partition, Frame frame) {
    const Pager *pager = partition->pager;
    assert(pager->kind->probes_tlb);
    EACH_MAPPING(mapping, &pager->pages, os_page_in(partition, frame)) {
        if (pager->hardware->kind->in_tlb(pager->hardware, mapping)) {
            return true;
        }
    }
    return false;
}

uint32_t os_next_use(const Partition *partition) {
    const Pager *pager = partition->pager;
    assert(pager->kind->support == SUPPORT_FUTURE);
    return pager->unaccessed == NO_PAGE
               ? pager->next_uses.shared[pager->time - pager->next_uses_start]
               : pager->next_uses.event;
}
