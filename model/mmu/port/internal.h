#pragma once

#include "model/mmu/port.h"
#include "model/mmu/port/hints.h"
#include "model/mmu/port/span.h"
#include "model/mmu/wires.h"

/* What the tracker's twin counts for itself. */
typedef struct {
    uint64_t sram_reads, sram_writes, touch_stalls, touch_drops;
} TrackerCounts;

typedef struct {
    uint64_t hits; /* towards the next overflow that they cause */
    uint64_t overflows;
    Counters cost; /* of one */
} DroppedHits;

struct Port {
    Mmu *mmu;
    Stage *memory;
    PortOptions options;
    bool every_clock; /* it is clocked, or observed */
    MmuInputs pins;   /* they keep their last values, as a core's would */
    MmuWires wires;
    Hints hints;
    Span span;
    /* Its units take no ticks, cannot overflow, and hear of a use on its clock; a tracker is one.
     */
    bool is_simple;
    bool is_direct; /* it is simple, with one level of TLBs, for 4K pages, and no walk cache */
    StageReply link_reply; /* to the list's access that has begun; its cycles count down */

    Counters counters; /* but for the toggles, which the model keeps */
    uint64_t toggles_at_reset[UNIT_COUNT];
    TrackerCounts tracked_at_reset;
    bool renormalises; /* some unit can overflow */
    DroppedHits dropped;
    uint32_t *logged; /* read from the log, and not yet taken; NULL with no log */
    uint32_t logged_count;

    uint64_t completed;                /* references, since the port was made */
    uint64_t tick_due[PIN_UNIT_COUNT]; /* the reference that brings each unit's next tick */
    unsigned fetch_ticks;              /* a bit for each unit that ticks on every fetch */
    uint64_t next_tick;                /* the earliest of them */

    uint64_t reference;
    bool stopped;
    Error failure;
};

static inline Intent port_intent(const Port *port, AccessKind kind) {
    const MmuInputs *pins = &port->pins;
    return (Intent){kind == ACCESS_STORE, kind == ACCESS_FETCH, pins->user, pins->sum, pins->mxr};
}

/* Each drives the pins until the MMU is at rest, and leaves an overflow raised. `ticks` is the
 * req_tick pin. */
Translation drive_request(Port *port, const Access *access, unsigned ticks);
void drive_fence(Port *port, const Fence *fence);
uint64_t drive_register(Port *port, const RegisterAccess *access);
void drive_to_rest(Port *port);

/* Shows the pins to the observer, before the edge. */
static inline void drive_observer(Port *port, const MmuOutputs *outputs) {
    const MmuObserver *observer = port->options.observer;
    if (observer != NULL && !port->stopped) {
        port->stopped = !observer->clock(observer->context, port->mmu, &port->pins, outputs,
                                         port->reference, &port->failure);
    }
}

/* For port_observed_burst, with no tick among the references. */
size_t observed_hits(Port *port, const Reference *references, const uint64_t *vaddrs, size_t count,
                     uint64_t first);

/* Before a wait state: it will change nothing, so that the rest of them show the same pins. */
bool observed_is_still(const Port *port);

/* The fast path. It learns from the clock of each response that is no fault. */
void burst_learn(Port *port, const Access *access);
/* With a tracker, a hint is kept only if it names one frame that the entry can stamp. */
void burst_remember(Port *port, const Access *access, Hint hint, bool names_frame);
size_t burst_hits(Port *port, const Reference *references, const uint32_t *next_uses, size_t count);

/* With `entries`, it must learn of every translation, in a span or not. */
void span_init(Port *port);
void span_learn(Span *span, PageId page, uint32_t way, uint32_t frame);

/* In place of drive_request and drive_fence. Each may decline, by returning false. */
bool direct_request(Port *port, const Access *access, Translation *translation);
bool direct_fence(Port *port, const Fence *fence);

/* On a clock with mmu_is_linking. It puts memory's reply on the pins when that is due. */
void list_work_reply(Port *port);

typedef enum { WORK_FREELY, WORK_BESIDE_WALK, WORK_UNTIL_ROOM } ListWork;

/* Gives the list up to `most` clocks with no touch, and returns how many it worked for. */
uint64_t list_work(Port *port, uint64_t most, ListWork how);

/* The clocks of a run of hits on these frames, and the stalls among them. */
void list_work_hits(Port *port, const UnitPlace *frames, size_t count);

/* For stamps in SRAM. A hit's frame has been touched before; a search adds its clocks. */
void sram_work_hit(Port *port, uint32_t frame);
uint32_t sram_work_search(Port *port, uint64_t *cycles);

/* For a log: how many of these hits may run before it could be full, their effect on it, and the
 * handler that moves its entries to `logged`. */
size_t log_work_room(const Port *port, size_t hits);
void log_work_hits(Port *port, const UnitPlace *frames, size_t count);
void log_work_read(Port *port);

/* The operating system's handler for the overflow pin: rewrites a unit's stamps as their ranks. */
void renormalise(Port *port, UnitId id);
