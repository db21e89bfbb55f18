/* Drives the pins, and counts what they show. Every clock is charged here, but for a burst's. */
#include "model/mmu/port/internal.h"

__attribute__((noinline)) static void observed_clock(Port *port) {
    mmu_evaluate(port->mmu, &port->pins, &port->wires);
    drive_observer(port, &port->wires.outputs);
    mmu_commit(port->mmu, &port->pins, &port->wires);
}

static inline void clock_once(Port *port) {
    if (mmu_is_linking(port->mmu)) {
        list_work_reply(port);
    }
    if (port->every_clock) {
        observed_clock(port);
    } else {
        mmu_step(port->mmu, &port->pins, &port->wires);
    }
    port->pins.mem_ready = port->pins.mem_error = port->pins.mem_conflict = false;
}

/* For clocks that are taken in bulk. */
static inline uint64_t let_list_work(Port *port, uint64_t most, ListWork how) {
    bool works = tracker_is_working(&port->mmu->tracker) && !port->every_clock;
    return works ? list_work(port, most, how) : 0;
}

/* Nothing but the list moves until memory replies. */
static inline bool waits_for_memory(const Mmu *mmu) {
    return mmu_walker_has_port(mmu) || mmu_is_stamping(mmu);
}

/* An access counts whether or not memory accepts it. */
static inline void count_access(Counters *counters, const StageRequest *request,
                                const StageReply *reply) {
    uint64_t changed = request->wdata ^ request->expected;
    if (request->kind == MEM_READ) {
        counters->cycles[CYCLES_PTE_READ] += reply->cycles + 1;
        counters->pte_reads++;
    } else if (request->kind == MEM_SWAP) {
        counters->cycles[CYCLES_PTE_WRITE] += reply->cycles + 1;
        counters->pte_writes++;
        counters->accessed_writes += changed == PTE_A;
        counters->accessed_toggles += (changed & PTE_A) != 0;
    } else {
        counters->cycles[CYCLES_STAMP] += reply->cycles + 1;
        counters->stamp_writes++;
        counters->stamp_toggles +=
            reply->fault == FAULT_NONE ? count_ones(reply->word ^ request->wdata) : 0;
    }
}

static inline bool descends_alone(Mmu *mmu, const MmuWires *wires, StageReply reply) {
    WalkStep step = walker_step(&mmu->walker, &mmu->config, wires->intent, reply);
    if (step.descend) {
        mmu_advance_walk(mmu, wires->key, &step, reply, false);
    }
    return step.descend;
}

static inline void clock_wait_states(Port *port, uint64_t left) {
    bool still = false;
    for (; !still && (port->every_clock || mmu_is_fencing(port->mmu)) && left > 0; left--) {
        still = port->options.observer != NULL && observed_is_still(port);
        clock_once(port);
    }
    for (; still && left > 0; left--) {
        drive_observer(port, &port->wires.outputs);
    }
}

/* A reply's cycles are wait states, in which only a fence goes on; then comes the clock of the
 * reply. While an unobserved walk descends, only the walker is clocked. */
static void clock_access(Port *port) {
    MmuInputs *pins = &port->pins;
    bool walks_alone = !port->every_clock && port->mmu->control.phase == PHASE_WALK;
    StageRequest request;
    StageReply reply;
    uint64_t clocks = 0;
    do {
        request = mmu_memory_request(port->mmu, pins);
        reply = port->memory->access(port->memory, &request);
        count_access(&port->counters, &request, &reply);
        clocks += reply.cycles + 1;
    } while (walks_alone && descends_alone(port->mmu, &port->wires, reply));
    let_list_work(port, clocks - 1, WORK_BESIDE_WALK);
    clock_wait_states(port, reply.cycles);
    stage_reply_to_pins(request.kind, reply, pins);
    clock_once(port);
}

/* Unobserved, and with nothing else that a clock could move, only the stamp writer is clocked. */
static bool stamps_alone(Port *port) {
    Mmu *mmu = port->mmu;
    StampWriter *writer = &mmu->tracker.writer;
    if (!writer->full || mmu->config.tracker.store != STORE_MEMORY || port->every_clock ||
        !control_is_idle(mmu->control) || mmu->tlbs[UNIT_L2TLB].sram.latency > 0) {
        return false;
    }
    StageRequest request = stamp_writer_request(writer, &mmu->config);
    StageReply reply = port->memory->access(port->memory, &request);
    count_access(&port->counters, &request, &reply);
    stamp_writer_written(writer);
    return true;
}

void drive_to_rest(Port *port) {
    if (!mmu_is_busy(port->mmu) || stamps_alone(port)) {
        return;
    }
    bool stalled = port->mmu->tracker.list.queue.waiting;
    uint64_t *cycles = &port->counters.cycles[stalled ? CYCLES_TOUCH_STALL : CYCLES_STAMP];
    *cycles += stalled ? let_list_work(port, UINT64_MAX, WORK_UNTIL_ROOM) : 0;
    mmu_decode(port->mmu, &port->pins, &port->wires);
    while (mmu_is_busy(port->mmu)) {
        if (waits_for_memory(port->mmu)) {
            clock_access(port);
        } else {
            ++*(mmu_is_fencing(port->mmu) ? &port->counters.cycles[CYCLES_FENCE] : cycles);
            clock_once(port);
        }
    }
}

static CycleCause cause_of(Control state, const MmuWires *wires) {
    const ControlOutputs *control = &wires->control;
    if (state.phase == PHASE_WALK) {
        return CYCLES_TOUCH_STALL; /* the list has the memory port */
    }
    if (state.phase == PHASE_EVICT) {
        return CYCLES_TLB_VICTIM;
    }
    if (state.phase == PHASE_FILL) {
        return control->write ? CYCLES_TLB_FILL : CYCLES_STAMP;
    }
    if (state.level > 0) {
        return CYCLES_L2_LOOKUP;
    }
    return wires->at_rest ? CYCLES_LOOKUP : CYCLES_STAMP;
}

static void clock_request(Port *port, const Access *access) {
    Counters *counters = &port->counters;
    const MmuWires *wires = &port->wires;
    Control state = port->mmu->control;
    if (state.phase == PHASE_WALK) {
        counters->cycles[CYCLES_TOUCH_STALL] +=
            let_list_work(port, port->link_reply.cycles, WORK_BESIDE_WALK);
    }
    clock_once(port);
    let_list_work(port, wires->clocks - 1, WORK_FREELY);
    counters->cycles[cause_of(state, wires)] += wires->clocks;
    if (wires->control.miss) {
        counters->misses[wires->asked[state.level]] += !access->retry;
    }
    if (wires->control.walk_start) {
        counters->walks++;
        counters->walk_cache_hits += wires->walk_cache_hit;
    }
    counters->tlb_evictions += state.phase == PHASE_EVICT && wires->control.evict;
}

__attribute__((flatten)) Translation drive_request(Port *port, const Access *access,
                                                   unsigned ticks) {
    const MmuWires *wires = &port->wires;
    port->pins.req_valid = true;
    port->pins.req_vaddr = access->vaddr;
    port->pins.req_kind = access->kind;
    port->pins.req_tick = ticks;
    port->mmu->tlbs[UNIT_DTLB].next_use = access->next_use;
    mmu_decode(port->mmu, &port->pins, &port->wires);
    do {
        if (waits_for_memory(port->mmu)) {
            clock_access(port);
        } else {
            clock_request(port, access);
        }
    } while (!wires->control.respond);
    Translation translation = {.fault = wires->control.fault};
    if (wires->translated) {
        translation.paddr = leaf_paddr(wires->leaf, access->vaddr);
        burst_learn(port, access);
    }
    port->pins.req_valid = false;
    port->pins.req_tick = 0;
    drive_to_rest(port);
    return translation;
}

static void charge_software(Port *port, CycleCause cause, uint64_t cycles) {
    port->counters.cycles[cause] += cycles;
    port->counters.software_cycles += cycles;
}

void drive_fence(Port *port, const Fence *fence) {
    charge_software(port, CYCLES_FENCE, port->options.fence_wait);
    port->pins.fence_valid = true;
    port->pins.fence_by_vaddr = fence->by_vaddr;
    port->pins.fence_by_asid = fence->by_asid;
    port->pins.fence_vaddr = fence->vaddr;
    port->pins.fence_asid = fence->asid;
    mmu_decode(port->mmu, &port->pins, &port->wires);
    clock_once(port);
    port->counters.cycles[CYCLES_FENCE]++;
    port->pins.fence_valid = false;
    drive_to_rest(port);
}

uint64_t drive_register(Port *port, const RegisterAccess *access) {
    bool searches =
        !access->write && access->unit == UNIT_TRACKER && access->name == REGISTER_VICTIM;
    CycleCause cause = searches ? CYCLES_FRAME_VICTIM : CYCLES_REGISTER;
    uint64_t *cycles = &port->counters.cycles[cause];
    charge_software(port, cause, port->options.register_wait);
    if (searches && !port->every_clock && port->mmu->tracker.unit != NULL) {
        if (touch_stage_is_full(port->mmu->tracker.stage)) {
            mmu_decode(port->mmu, &port->pins, &port->wires);
            clock_once(port);
            ++*cycles;
        }
        uint32_t clocks;
        uint32_t victim = unit_search(port->mmu->tracker.unit, 0, &clocks);
        *cycles += clocks;
        return victim;
    }
    if (searches && !port->every_clock && tracker_stamps_in_sram(&port->mmu->config)) {
        return sram_work_search(port, cycles);
    }
    if (searches) {
        *cycles += let_list_work(port, UINT64_MAX, WORK_FREELY);
    }
    port->pins.reg_valid = true;
    port->pins.reg_write = access->write;
    port->pins.reg_unit = access->unit;
    port->pins.reg_name = access->name;
    port->pins.reg_index = access->index;
    port->pins.reg_wdata = access->wdata;
    mmu_decode(port->mmu, &port->pins, &port->wires);
    do {
        clock_once(port);
        ++*cycles;
    } while (!port->wires.outputs.reg_ready);
    uint64_t value = port->wires.outputs.reg_rdata;
    port->pins.reg_valid = false;
    drive_to_rest(port);
    return value;
}
