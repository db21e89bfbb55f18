/* Pages in and out: the plain statement of what a reference does. */
#include "model/os/free_frames.h"
#include "model/os/huge_pages.h"
#include "model/os/log_reader.h"
#include "model/os/pager.h"

void pager_count_resident(Pager *pager, PageId page, int change) {
    uint32_t owner = pager_process_of(pager, page);
    ProcessRecord *process = &pager->processes[owner];
    frame_time_extend(&process->residence, process->resident, pager_process_time(pager, owner));
    frame_time_extend(&pager->residence, pager->resident, pager->time);
    frame_time_extend(&pager->space_time, pager->resident, disk_clock(&pager->disk, pager->time));
    process->resident += (uint32_t)change;
    pager->resident += (uint32_t)change;
    if (pager->huge.mode != HUGE_NEVER) {
        region_of(&pager->regions, page)->resident += (uint32_t)change;
    }
}

unsigned pager_bits(const Pager *pager, Frame frame) {
    const HugePage *huge = huge_page_of(pager, pager->page_in[frame]);
    unsigned bits = huge != NULL ? huge->copied_bits[frame - huge->leaf.first] : 0;
    EACH_MAPPING(mapping, &pager->pages, pager->page_in[frame]) {
        bits |= pager->hardware->kind->bits(pager->hardware, mapping, frame);
    }
    return bits;
}

void pager_clear(Pager *pager, Frame frame, PageBit bit) {
    pages_disturb(&pager->pages, pager->page_in[frame]);
    HugePage *huge = huge_page_of(pager, pager->page_in[frame]);
    if (huge != NULL) {
        huge_copy_bit(pager, huge, frame, bit);
    }
    EACH_MAPPING(mapping, &pager->pages, pager->page_in[frame]) {
        pager->hardware->kind->clear(pager->hardware, mapping, frame, bit);
    }
}

void pager_count_write(Pager *pager, Frame frame) {
    pager->counters.writebacks++;
    pager->counters.file_writes += pages_is_file_backed(&pager->pages, pager->page_in[frame]);
}

void pager_hand_over(Pager *pager, Frame frame, bool accessed) {
    Partition *partition = pager_partition_at(pager, frame);
    Slot slot = pager->frames[frame].slot;
    pager->frames[frame].state = FRAME_HELD;
    partition->held++;
    pages_disturb(&pager->pages, pager->page_in[frame]);
    if (pager->inputs->judge_victims) {
        recency_add(&partition->true_order, slot);
    }
    pager->unaccessed = accessed ? NO_PAGE : pager->page_in[frame];
    pager->kind->insert(partition->policy, slot, pager->page_in[frame]);
    pager->unaccessed = NO_PAGE;
}

void pager_withdraw(Pager *pager, Frame frame, Removal why) {
    Partition *partition = pager_partition_at(pager, frame);
    Slot slot = pager->frames[frame].slot;
    pager->kind->remove(partition->policy, slot, why);
    partition->held--;
    if (pager->inputs->judge_victims) {
        recency_remove(&partition->true_order, slot);
    }
}

void pager_evict(Pager *pager, Frame frame, Removal why) {
    Partition *partition = pager_partition_at(pager, frame);
    FrameRecord *record = &pager->frames[frame];
    pager->counters.evictions++;
    if (pager->inputs->judge_victims) {
        pager->counters.lru_victims += recency_oldest(&partition->true_order) == record->slot;
    }
    pager_withdraw(pager, frame, why);
    huge_split(pager, pager->page_in[frame]);

    unsigned bits = 0;
    EACH_MAPPING(mapping, &pager->pages, pager->page_in[frame]) {
        bits |= pager->hardware->kind->unmap(pager->hardware, mapping, frame);
    }
    record->evicted_dirty = (bits & BIT_MODIFIED) != 0;
    record->evicted_in_warmup = pager->warming_up;
    record->evicted_by = (uint16_t)pager->current;
    if (record->evicted_dirty) {
        pager_count_write(pager, frame);
        disk_queue_write(&pager->disk, pager->time, frame);
    }
    record->state = FRAME_FREE;
    pager_count_resident(pager, pager->page_in[frame], -1);
    free_set_return(&partition->free_slots, record->slot);
    free_frames_add(pager, frame);
}

static uint64_t work_so_far(const Hardware *hardware) {
    return hardware->kind->work != NULL ? hardware->kind->work(hardware) : 0;
}

void pager_evict_chosen(Partition *partition, Slot slot) {
    Pager *pager = partition->pager;
    uint64_t work_before = work_so_far(pager->hardware);
    pager->counters.victims++;
    pager_evict(pager, partition->frame_at[slot], REMOVED_VICTIM);
    pager->eviction_work += work_so_far(pager->hardware) - work_before;
}

void pager_evict_victim(Partition *partition) {
    Pager *pager = partition->pager;
    uint64_t work_before = work_so_far(pager->hardware);
    Slot victim = pager->kind->victim(partition->policy);
    pager->counters.victim_cycles += work_so_far(pager->hardware) - work_before;
    pager_evict_chosen(partition, victim);
}

/* A policy that varies its frames does its choosing here. */
static void announce_fault(Partition *partition, PageId page) {
    Pager *pager = partition->pager;
    uint64_t work_before = work_so_far(pager->hardware) - pager->eviction_work;
    pager->kind->fault(partition->policy, page);
    pager->counters.victim_cycles +=
        work_so_far(pager->hardware) - pager->eviction_work - work_before;
}

static bool make_room(Partition *partition, PageId page, Error *error) {
    if (partition->held == 0) {
        huge_split_for_room(partition);
    }
    if (partition->held == 0 && free_set_count(&partition->free_slots) == 0) {
        return FAIL(error, STATUS_INPUT,
                    "after %llu references a page must come in, but all %u frames that it may use "
                    "are locked",
                    (unsigned long long)partition->pager->time, partition->free_slots.limit);
    }
    if (partition->pager->kind->fault != NULL) {
        announce_fault(partition, page);
    }
    if (free_set_count(&partition->free_slots) == 0) {
        pager_evict_victim(partition);
    }
    return true;
}

static bool check_fits(const Partition *partition, Error *error) {
    return free_set_count(&partition->free_slots) > 0 ||
           FAIL(error, STATUS_INPUT,
                "--first-touch mapped needs room for every page, and after %llu references all %u "
                "frames that the next may use are taken; give --memory all",
                (unsigned long long)partition->pager->time, partition->free_slots.limit);
}

static void give_slot(Partition *partition, Frame frame) {
    FrameRecord *record = &partition->pager->frames[frame];
    record->slot = free_set_take(&partition->free_slots) % MAX_FRAMES;
    record->partition = (uint16_t)(partition - partition->pager->partitions);
    partition->frame_at[record->slot] = frame;
}

/* Finds the page a slot and a frame, and maps it. The policy does not hold it yet. */
static bool bring_in(Pager *pager, PageId wanted, MapReason reason, Error *error) {
    PageId page = pages_original(&pager->pages, wanted);
    Partition *partition = pager_partition_for(pager, page);
    if (huge_page_of(pager, page) != NULL) {
        Frame frame = huge_claim(pager, page, reason);
        make_room(partition, page, error); /* there is room, but the policy must hear of it */
        give_slot(partition, frame);
        return true;
    }
    bool from_start = free_frames_origin(pager, page) == FROM_START;
    if ((from_start && !check_fits(partition, error)) || !make_room(partition, page, error)) {
        return false;
    }
    pager_count_resident(pager, page, 1);
    Frame frame;
    Mapping how = {reason, .modified = false};
    if (free_frames_origin(pager, page) == FROM_POOL) {
        frame = place_frame(pager->pages.places[page]);
        how.modified = free_frames_reclaim(pager, frame);
    } else {
        frame = free_frames_fill(pager, page);
    }
    give_slot(partition, frame);
    pager->page_in[frame] = page;
    pages_move(&pager->pages, page, place_mapped(frame));
    Mapping alias = {reason == MAP_FROM_START ? reason : MAP_ALIAS, .modified = false};
    EACH_MAPPING(mapping, &pager->pages, wanted) {
        if (!pager->hardware->kind->map(pager->hardware, mapping, frame,
                                        mapping == wanted ? how : alias, error)) {
            return false;
        }
    }
    return true;
}

static void notice_warmth(Pager *pager) {
    if (!pager->warm && pager->empty.fresh == pager->empty.limit &&
        (pager->huge.mode == HUGE_NEVER || free_set_count(&pager->empty) == 0)) {
        pager->warm = true;
        pager->warm_since = pager->time;
        pager->faults_before_warm = pager->counters.faults;
    }
}

bool pager_prepage(Pager *pager, PageId page, Error *error) {
    if (place_is_mapped(pager->pages.places[page])) {
        return true;
    }
    pager->counters.prepaged +=
        huge_page_of(pager, page) == NULL && free_frames_origin(pager, page) == FROM_DISK;
    if (!bring_in(pager, page, MAP_AHEAD, error)) {
        return false;
    }
    pager_hand_over(pager, place_frame(pager->pages.places[page]), false);
    notice_warmth(pager);
    return true;
}

/* The process's time passes even on a reference that its own policy is not shown. */
static void show_use_elsewhere(Pager *pager, Frame frame) {
    if (pager->kind->used_elsewhere == NULL || pager->hardware->has_log) {
        return;
    }
    Partition *own = &pager->partitions[pager->partition_count > 1 ? pager->current : 0];
    if (pager->frames[frame].state != FRAME_HELD || pager_partition_at(pager, frame) != own) {
        pager->kind->used_elsewhere(own->policy);
    }
}

/* Ends a reference that has brought its page in. */
static void admit(Pager *pager, PageId page) {
    Frame frame = place_frame(pager->pages.places[page]);
    huge_show_bits(pager, huge_page_of(pager, page));
    pager_hand_over(pager, frame, true);
    show_use_elsewhere(pager, frame);
    pager->time++;
    notice_warmth(pager);
    free_frames_run_daemon(pager);
}

bool pager_fault(Pager *pager, const Slice *faulted, Error *error) {
    PageId page = reference_page(faulted->references[0]);
    bool store = reference_kind(faulted->references[0]) == ACCESS_STORE;
    log_reader_run(pager);
    Origin origin = free_frames_origin(pager, page);
    pager->counters.faults++;
    pager->counters.cold_faults += pager->pages.places[page] == PLACE_UNTOUCHED;
    pager->counters.soft_faults += origin == FROM_POOL;
    pager->counters.zero_faults += origin == FROM_ZERO;
    MapReason reason = store ? MAP_FOR_STORE : MAP_FOR_LOAD;
    if (!huge_promote_if_due(pager, page, reason, error) || !bring_in(pager, page, reason, error)) {
        return false;
    }
    pager->hardware->kind->retry(pager->hardware, faulted);
    pager->last_faulted = place_frame(pager->pages.places[page]);
    admit(pager, page);
    return true;
}

/* Whether a reference to the page will not fault, although the policy has yet to get it. */
static bool is_mapped_unused(const Pager *pager, PageId page) {
    Place place = pager->pages.places[page];
    return !place_is_mapped(place) &&
           (huge_page_of(pager, page) != NULL || free_frames_origin(pager, page) == FROM_START);
}

/* Runs such a reference. */
static bool find_mapped(Pager *pager, const Slice *first_use, Error *error) {
    PageId page = reference_page(first_use->references[0]);
    if ((huge_page_of(pager, page) == NULL &&
         !huge_promote_if_due(pager, page, MAP_FROM_START, error)) ||
        !bring_in(pager, page, MAP_FROM_START, error)) {
        return false;
    }
    pager->hardware->kind->access(pager->hardware, first_use);
    admit(pager, page);
    return true;
}

/* Shows hits to whatever in software may see them. */
static void show_hits(Pager *pager, const Reference *references, size_t count) {
    const PolicyKind *kind = pager->kind;
    bool logged = pager->hardware->has_log;
    void (*hook)(void *, Frame) = logged ? NULL : kind->hit != NULL ? kind->hit : kind->referenced;
    if (hook == NULL && !pager->inputs->judge_victims) {
        pager->time += count;
        return;
    }
    for (size_t i = 0; i < count; i++, pager->time++) {
        Frame frame = place_frame(pager->pages.places[reference_page(references[i])]);
        const FrameRecord *record = &pager->frames[frame];
        Partition *partition = pager_partition_at(pager, frame);
        if (record->state == FRAME_HELD && pager->inputs->judge_victims) {
            recency_use(&partition->true_order, record->slot);
        }
        if (record->state == FRAME_HELD && hook != NULL) {
            hook(partition->policy, record->slot);
        }
        if (pager->huge_pages > 0) {
            huge_show_bits(pager, huge_page_of(pager, reference_page(references[i])));
        }
        show_use_elsewhere(pager, frame);
    }
}

/* It looks only a little way, since a fault may come first. */
static size_t before_first_use(const Pager *pager, const Slice *slice) {
    enum { MOST = 256 };
    size_t count = 0;
    while (count < slice->count && count < MOST &&
           !is_mapped_unused(pager, reference_page(slice->references[count]))) {
        count++;
    }
    return count;
}

bool pager_run(Pager *pager, const Slice *slice, Error *error) {
    bool hits_may_evict =
        pager->kind->varies_frames && pager->kind->hit != NULL && !pager->hardware->has_log;
    for (size_t done = 0; done < slice->count;) {
        Slice part = slice_part(slice, done, hits_may_evict ? 1 : slice->count - done);
        if (pager->config->first_touch == FIRST_TOUCH_MAPPED || pager->huge_pages > 0) {
            part.count = before_first_use(pager, &part);
        }
        size_t hits = pager->hardware->kind->access(pager->hardware, &part);
        show_hits(pager, part.references, hits);
        done += hits;
        if (!pager->hardware->log_is_full && (hits < part.count || part.count == 0)) {
            Slice absent = slice_part(slice, done++, 1);
            if (!(part.count > 0 ? pager_fault : find_mapped)(pager, &absent, error)) {
                return false;
            }
        }
        if (pager->hardware->log_is_full) {
            log_reader_run(pager);
        }
    }
    return true;
}
