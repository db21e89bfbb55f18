#include <assert.h>
#include <stdlib.h>

#include "model/base/alloc.h"
#include "model/mmu/port/internal.h"

/* Gives a next tick to each unit that has none ahead of it. */
static void schedule_ticks(Port *port) {
    port->next_tick = UINT64_MAX;
    for (UnitId id = 0; id < PIN_UNIT_COUNT; id++) {
        const UnitConfig *unit = mmu_config_unit(&port->mmu->config, id);
        uint64_t *due = &port->tick_due[id];
        if (*due == port->completed &&
            (unit == NULL || unit->tick == 0 || __builtin_add_overflow(*due, unit->tick, due))) {
            *due = UINT64_MAX;
        }
        port->next_tick = smaller(*due, port->next_tick);
    }
}

static unsigned ticks_of_next_reference(const Port *port) {
    unsigned ticks = 0;
    if (port->next_tick == port->completed + 1) {
        for (UnitId id = 0; id < PIN_UNIT_COUNT; id++) {
            ticks |= (unsigned)(port->tick_due[id] == port->next_tick) << id;
        }
    }
    return ticks;
}

Port *port_create(const MmuConfig *config, Stage *memory, const PortOptions *options,
                  Error *error) {
    if (!mmu_config_check(config, error)) {
        return NULL;
    }
    if (options->clocked && config->tlbs[UNIT_DTLB].optimal) {
        error_set(error, STATUS_INPUT,
                  "TLB: opt knows the future, so it has no hardware to clock; use `run`");
        return NULL;
    }
    Port *port = NEW(Port);
    port->mmu = mmu_create(config);
    port->memory = memory;
    port->options = *options;
    port->every_clock = options->clocked;
    port->logged = tracker_is_log(config) ? NEW_ARRAY(uint32_t, config->tracker.log) : NULL;
    hints_init(&port->hints, port->mmu->tlbs);
    port->pins.rst_n = true;
    port->pins.satp_mode = SATP_SV39 + config->mode;
    for (UnitId id = 0; id < PIN_UNIT_COUNT; id++) {
        const UnitConfig *unit = mmu_config_unit(config, id);
        port->renormalises |= unit != NULL && unit->overflow == OVERFLOW_RENORM;
        port->fetch_ticks |= (unsigned)(unit != NULL && unit->kind->ticks_on_fetch) << id;
    }
    schedule_ticks(port);
    port->is_simple = port->next_tick == UINT64_MAX && port->fetch_ticks == 0 &&
                      !port->renormalises && !config->tlbs[UNIT_DTLB].optimal &&
                      tracker_hit_effect(config) == HIT_TOUCHES && !tracker_has_stage(config);
    port->is_direct = port->is_simple && port->mmu->level_count == 1 &&
                      port->mmu->present >> PIN_UNIT_COUNT == 0 &&
                      config->frame_shift == PAGE_SHIFT && mmu_config_pointers(config) == 0;
    span_init(port);
    return port;
}

void port_destroy(Port *port) {
    if (port != NULL) {
        hints_release(&port->hints);
        mmu_destroy(port->mmu);
        free(port->logged);
        free(port->span.entries);
        free(port);
    }
}

const Mmu *port_mmu(const Port *port) {
    return port->mmu;
}

const Error *port_failure(const Port *port) {
    return port->stopped ? &port->failure : NULL;
}

void port_observe(Port *port, const MmuObserver *observer) {
    assert(!port->mmu->config.tlbs[UNIT_DTLB].optimal);
    port->options.observer = observer;
    port->every_clock = observer != NULL || port->options.clocked;
}

void port_set_reference(Port *port, uint64_t reference) {
    port->reference = reference;
}

void port_set_context(Port *port, const Context *context) {
    port->pins.satp_ppn = context->root >> PAGE_SHIFT & low_mask(PPN_BITS);
    port->pins.satp_asid = context->asid;
    port->pins.user = context->user;
    port->pins.sum = context->sum;
    port->pins.mxr = context->mxr;
    hints_drop_all(&port->hints);
}

static void handle_overflows(Port *port) {
    if (port->logged != NULL && tracker_overflow(&port->mmu->tracker, &port->mmu->config)) {
        log_work_read(port);
    }
    if (port->renormalises) {
        for (unsigned raised = mmu_overflow(port->mmu); raised != 0; raised &= raised - 1) {
            renormalise(port, (UnitId)lowest_one(raised));
        }
    }
}

Translation port_translate(Port *port, const Access *access) {
    unsigned ticks =
        ticks_of_next_reference(port) | (access->kind == ACCESS_FETCH ? port->fetch_ticks : 0);
    Translation translation;
    if (!direct_request(port, access, &translation)) {
        translation = drive_request(port, access, ticks);
    }
    if (translation.fault == FAULT_NONE) {
        port->counters.translations++;
        port->completed++;
        if (ticks != 0) {
            schedule_ticks(port);
        }
    }
    handle_overflows(port);
    return translation;
}

/* It looks only a little way, since a miss may end the burst at once. */
static size_t before_fetch(const Reference *references, size_t count) {
    enum { MOST = 64 };
    size_t data = 0;
    while (data < count && data < MOST && reference_kind(references[data]) != ACCESS_FETCH) {
        data++;
    }
    return data;
}

static size_t before_tick(const Port *port, const Reference *references, size_t count) {
    count = smaller(count, port->next_tick - port->completed - 1);
    return port->fetch_ticks != 0 ? before_fetch(references, count) : count;
}

static size_t end_burst(Port *port, size_t done) {
    port->counters.translations += done;
    port->completed += done;
    handle_overflows(port);
    return done;
}

bool port_is_observed(const Port *port) {
    return port->options.observer != NULL;
}

size_t port_observed_burst(Port *port, const Reference *references, const uint64_t *vaddrs,
                           size_t count, uint64_t first) {
    count = before_tick(port, references, count);
    return end_burst(port, observed_hits(port, references, vaddrs, count, first));
}

size_t port_burst(Port *port, const Reference *references, const uint32_t *next_uses,
                  size_t count) {
    if (port->every_clock) {
        return 0;
    }
    count = before_tick(port, references, count);
    return end_burst(port, burst_hits(port, references, next_uses, count));
}

void port_fence(Port *port, const Fence *fence) {
    port->counters.fences++;
    if (!direct_fence(port, fence)) {
        drive_fence(port, fence);
    }
}

uint64_t port_register(Port *port, const RegisterAccess *access) {
    uint64_t value = drive_register(port, access);
    handle_overflows(port);
    return value;
}

uint64_t port_read(Port *port, RegisterName name, uint32_t frame) {
    return port_register(port, &(RegisterAccess){.name = name, .index = frame});
}

void port_write(Port *port, RegisterName name, uint32_t frame, uint64_t value) {
    port_register(port, &(RegisterAccess){true, UNIT_TRACKER, name, frame, value});
}

bool port_probe(Port *port, uint64_t vaddr, uint16_t asid) {
    return port_register(port, &(RegisterAccess){false, UNIT_TRACKER, REGISTER_PROBE, asid, vaddr});
}

static TrackerCounts tracker_counts(const Tracker *tracker) {
    return (TrackerCounts){tracker->sram.reads, tracker->sram.writes, tracker->list.queue.stalled,
                           tracker->list.queue.dropped};
}

Counters port_counters(const Port *port) {
    Counters counters = port->counters;
    TrackerCounts tracked = tracker_counts(&port->mmu->tracker);
    counters.sram_reads = tracked.sram_reads - port->tracked_at_reset.sram_reads;
    counters.sram_writes = tracked.sram_writes - port->tracked_at_reset.sram_writes;
    counters.touch_stalls = tracked.touch_stalls - port->tracked_at_reset.touch_stalls;
    counters.touch_drops = tracked.touch_drops - port->tracked_at_reset.touch_drops;
    for (UnitId id = 0; id < UNIT_COUNT; id++) {
        counters.toggles[id] = mmu_toggles(port->mmu, id) - port->toggles_at_reset[id];
    }
    return counters;
}

uint64_t port_misses(const Port *port) {
    return port->counters.misses[UNIT_ITLB] + port->counters.misses[UNIT_DTLB];
}

uint64_t port_cycles(const Port *port) {
    return counters_cycles(&port->counters);
}

void port_reset_counters(Port *port) {
    port->counters = (Counters){0};
    port->tracked_at_reset = tracker_counts(&port->mmu->tracker);
    for (UnitId id = 0; id < UNIT_COUNT; id++) {
        port->toggles_at_reset[id] = mmu_toggles(port->mmu, id);
    }
}
