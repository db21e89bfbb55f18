/* The modules that a frame policy's support adds to the MMU, wired as in rtl/mmu.v. */
#include <stdlib.h>

#include "model/base/alloc.h"
#include "model/mmu/pte_update.h"
#include "model/replace/state_writer.h"
#include "sim/cosim/user_unit.h"
#include "sim/cost/pricing/parts.h"
#include "sim/cost/pricing/unit_cost.h"

static Block accessed_block(const MmuConfig *config, UnitId id) {
    (void)id;
    return (Block){
        .module = "pte_update",
        .parameters = {{"SetsAccessed", config->sets_accessed}, {"SetsDirty", config->sets_dirty}},
    };
}

static bool show_accessed(Meter *meter, const MmuSignals *now, UnitId id, Error *error) {
    (void)id;
    uint64_t pte = now->inputs->mem_rdata;
    PteUpdate update = pte_update(&now->mmu->config, pte, now->wires.intent.store);
    const PortValue ports[] = {
        {"accessed_i", (pte & PTE_A) != 0},
        {"dirty_i", (pte & PTE_D) != 0},
        {"store_i", now->wires.intent.store},
        {"fault_o", update.fault},
        {"write_o", update.write},
    };
    return meter_clock(meter, ports, COUNT_OF(ports), error);
}

const PartKind accessed_part = {.block = accessed_block, .show = show_accessed};

#define PORT_NAME(field, port, bits) #port " "
#define ALWAYS_IDLE MMU_SRAM_PINS(PORT_NAME) "state_o frame_o "

#define TRACKER_SRAM "g_sram.u_sram"

static Block tracker_block(const MmuConfig *config, UnitId id) {
    (void)id;
    UnitRtlParameters rtl = unit_rtl_parameters(&config->tracker);
    const UserSource *verilog = user_unit_source(config->tracker.kind);
    return (Block){
        .module = "tracker",
        .parameters = {{"Entries", rtl.entries},
                       {"FrameShift", config->frame_shift},
                       {"FrameBase", core_frame_base(&config->core)},
                       {"StampBase", core_stamp_base(&config->core)},
                       {"Freezes", config->core.overflow_freezes},
                       {"Store", config->tracker.store},
                       {"Kind", rtl.kind},
                       {"Bits", rtl.bits},
                       {"Renorm", rtl.renorm},
                       {"TreeSearch", rtl.tree_search},
                       {"Seed", rtl.seed},
                       {"Log", config->tracker.log},
                       {"Every", config->tracker.every},
                       {"Queue", config->tracker.queue},
                       {"Drop", config->tracker.full == FULL_DROP},
                       {"FeedMiss", config->tracker.feed == FEED_MISS},
                       {"Registered", tracker_has_stage(config)},
                       {"ClockGating", 0},
                       {"ArrayReset", 1}},
        .idle_ports = tracker_stamps_in_tlb(config) ? ALWAYS_IDLE : ALWAYS_IDLE "touch_o stamp_o",
        .state_bits = verilog == NULL ? tracker_state_bits(config) : 0,
        .user_unit = verilog,
        .memories[MEMORY_TRACKER] = {TRACKER_SRAM, tracker_sram_words(config) > 0,
                                     tracker_sram_words(config), tracker_sram_width(config)},
    };
}

static bool show_tracker(Meter *meter, const MmuSignals *now, UnitId id, Error *error) {
    (void)id;
    const MmuConfig *config = &now->mmu->config;
    const Tracker *tracker = &now->mmu->tracker;
    const TrackerInputs *in = &now->wires.tracker;
    if (tracker->unit != NULL && tracker->unit->failure != NULL) {
        return FAIL(error, STATUS_INPUT, "%s", tracker->unit->failure);
    }
    StageRequest access = {0};
    if (tracker_writes_stamps(config)) {
        access = stamp_writer_request(&tracker->writer, config);
    } else if (tracker->list.in_memory) {
        access = link_request(config, list_tracker_wanted(&tracker->list));
    }
    const PortValue ports[] = {
        {"translated_i", in->translated},
        {"ppn_i", leaf_paddr(now->wires.leaf, now->inputs->req_vaddr) >> PAGE_SHIFT},
        {"spans_frames_i", in->spans_frames},
        {"filled_i", in->filled},
        {"tick_i", in->tick},
        {"reg_valid_i", in->reg_valid},
        {"reg_write_i", in->reg.write},
        {"reg_name_i", in->reg.name},
        {"reg_index_i", in->reg.index},
        {"reg_wdata_i", in->reg.wdata},
        {"leaving_i", in->leaving.valid},
        {"leaving_frame_i", in->leaving.frame},
        {"leaving_stamp_i", in->leaving.stamp},
        {"walking_i", in->walking},
        {"mem_ready_i", in->replied},
        {"mem_rdata_i", in->mem_rdata},
        {TRACKER_SRAM MEMORY_DATA_PORT, tracker->sram.rdata},
        {"touch_o", now->wires.tracked.touch},
        {"reg_ready_o", now->wires.tracked.reg_ready},
        {"reg_rdata_o", now->wires.tracked.reg_rdata},
        {"overflow_o", tracker_overflow(tracker, config)},
        {"stamp_o", stamp_writer_next(&tracker->writer, &config->tracker)},
        {"busy_o", tracker_is_busy(tracker)},
        {"mem_valid_o", tracker->writer.full || mmu_is_linking(now->mmu)},
        {"mem_write_o", access.kind == MEM_WRITE},
        {"mem_address_o", access.address},
        {"mem_wdata_o", access.wdata},
    };
    if (meter->bench.state_bits > 0) {
        StateLayout layout = {0};
        tracker_lay_out(tracker, config, &layout);
        state_pack(&layout, meter->state);
    }
    return meter_clock(meter, ports, COUNT_OF(ports), error);
}

static Series tracker_series(const MmuConfig *config, UnitId id) {
    (void)id;
    bool grows = config->tracker.kind != NULL && config->tracker.store == STORE_CHIP;
    return grows ? unit_series(&config->tracker) : (Series){0};
}

/* What is sized in frames might not fit in fewer, and has little bearing on a clock's energy. */
static void resize_frames(MachineConfig *design, UnitId id, uint32_t size) {
    (void)id;
    design->frames = size;
    design->free_pool = design->daemon_low = design->daemon_high = design->load_control = 0;
    design->first_touch = FIRST_TOUCH_ZERO;
    design->huge = "never";
    design->scope = SCOPE_GLOBAL;
    design->reclaim = design->prepage = false;
}

const PartKind tracker_part = {tracker_block, show_tracker, tracker_series, resize_frames};

bool tlb_holds_stamps(const MmuConfig *config, UnitId id) {
    return tracker_stamps_in_tlb(config) && tlb_places[id].level == 0 &&
           config->tlbs[id].entries > 0;
}

static Block stamps_block(const MmuConfig *config, UnitId id) {
    uint32_t entries = config->tlbs[id].entries;
    return (Block){
        .module = "tlb_stamps",
        .parameters = {{"Entries", entries},
                       {"Bits", config->tracker.bits},
                       {"FrameBits", index_bits(config->tracker.entries)},
                       {"ArrayReset", 1}},
        .idle_ports = "state_o",
        .state_bits = tlb_stamps_state_bits(entries, config->tracker.bits),
    };
}

/* Appends a port of `bits` that has been packed into an even number of words. */
static PortValue *add_wide(PortValue *next, const char *port, const uint32_t *words,
                           uint64_t bits) {
    for (uint64_t low = 0; low < bits; low += 64, words += 2) {
        *next++ = (PortValue){port, words[0] | (uint64_t)words[1] << 32};
    }
    return next;
}

/* The model works out what leaves only when something does, so that alone is compared. */
static bool show_stamps(Meter *meter, const MmuSignals *now, UnitId id, Error *error) {
    enum { NARROW_PORTS = 6 };
    const MmuConfig *config = &now->mmu->config;
    const Tlb *tlb = &now->mmu->tlbs[id];
    const TlbStampsInputs *in = &now->wires.stamps[id];
    uint32_t *words = NEW_ARRAY(uint32_t, tlb->cam.entry_count + 1);
    StateWriter frames = {words, 0};
    for (uint32_t entry = 0; entry < tlb->cam.entry_count; entry++) {
        state_write(&frames, tlb_stamps_frame(tlb, config, entry),
                    index_bits(config->tracker.entries));
    }
    PortValue *ports = NEW_ARRAY(PortValue, NARROW_PORTS + 2 * tlb->cam.entry_count);
    PortValue *next = add_wide(ports, "frames_i", words, frames.position);
    for (uint32_t word = 0; word < bitset_words(tlb->cam.entry_count); word++) {
        *next++ = (PortValue){"valid_i", tlb->cam.valid[word]};
    }
    *next++ = (PortValue){"use_i", in->use};
    *next++ = (PortValue){"tracked_i", in->tracked};
    *next++ = (PortValue){"entry_i", in->entry};
    *next++ = (PortValue){"stamp_i", in->stamp};
    *next++ = (PortValue){"take_i", in->take};
    *next++ = (PortValue){"leaving_o", now->wires.leaving[id].valid};
    StateLayout layout = {0};
    tlb_stamps_lay_out(&now->mmu->stamps[id], &layout);
    state_pack(&layout, meter->state);
    bool agrees = meter_clock(meter, ports, (size_t)(next - ports), error);
    free(ports);
    free(words);
    return agrees;
}

static uint64_t stamp_bits_at(const void *tracker, uint32_t size) {
    return tlb_stamps_state_bits(size, ((const UnitConfig *)tracker)->bits);
}

static Series stamps_series(const MmuConfig *config, UnitId id) {
    return (Series){.size = config->tlbs[id].entries,
                    .max_size = MAX_RTL_TLB_ENTRIES,
                    .state_bits = stamp_bits_at,
                    .shape = &config->tracker};
}

static void resize_stamps(MachineConfig *design, UnitId id, uint32_t size) {
    Geometry *tlb = &design->tlbs[id].shape;
    tlb->entries = tlb->ways = size;
}

const PartKind stamps_part = {stamps_block, show_stamps, stamps_series, resize_stamps};
