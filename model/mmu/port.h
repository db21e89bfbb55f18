/* The MMU one transaction at a time, as a core and its operating system use it. Each call returns
 * with the MMU at rest. The port gives the units their ticks, and runs the handler for a counter
 * overflow as soon as one is raised; the counters say what that took. */
#pragma once

#include "model/design/counters.h"
#include "model/mmu/mmu.h"
#include "model/mmu/observer.h"
#include "model/mmu/registers.h"
#include "model/mmu/stage.h"
#include "model/workload/reference.h"

typedef struct Port Port;

typedef struct {
    bool clocked; /* every clock on the pins; or hits, wait states and searches in bulk */
    const MmuObserver *observer; /* clocked only; may be NULL */
    /* What software waits for a fence and for a register, beyond the MMU's own clocks. */
    uint64_t fence_wait, register_wait;
    uint64_t flat_latency; /* of every access to memory, for an Access that has a `leaf` */
} PortOptions;

/* Fails for hardware that cannot be built. `memory` is the first stage behind it, and must outlive
 * the port. */
Port *port_create(const MmuConfig *config, Stage *memory, const PortOptions *options, Error *error);
void port_destroy(Port *port);
const Mmu *port_mmu(const Port *port);

/* Why the observer stopped the run, or NULL. The model carries on unobserved, so it is enough to
 * ask now and then, and at the end. */
const Error *port_failure(const Port *port);

/* Makes any port run clocked and observed from now on, until NULL is given. Not
 * for an optimal TLB. */
void port_observe(Port *port, const MmuObserver *observer);

/* What the observer is told from now on. */
void port_set_reference(Port *port, uint64_t reference);

typedef struct {
    uint64_t root; /* physical address of the top page table */
    uint16_t asid;
    bool user, sum, mxr;
} Context;

/* Takes no clock and fences nothing. */
void port_set_context(Port *port, const Context *context);

#define UNNAMED_PAGE UINT32_MAX

typedef struct {
    uint64_t vaddr;
    AccessKind kind;
    /* How port_burst will name the page, or UNNAMED_PAGE. Within a context, the addresses under
     * one name must share a leaf PTE, and an aligned block of the size of a frame. */
    PageId page;
    bool retry;        /* the same reference again, after a fault: not another miss */
    uint32_t next_use; /* for an optimal TLB: when this virtual page comes up next */
    /* Optional, to spare the simulator the walk: the word in memory of a named page's PTE, which is
     * invalid or a 4K leaf. The pointers to it are sound and not global, the address is canonical,
     * and the TLBs hold no larger page. */
    uint64_t *leaf;
} Access;

typedef struct {
    Fault fault;
    uint64_t paddr;
} Translation;

Translation port_translate(Port *port, const Access *access);

/* Consumes references for as long as they are known to hit, with the effect of port_translate on
 * each, and returns how many. It knows the pages translated since the context was last set, so it
 * stops at another process's. It may stop anywhere (a clocked port always returns 0): give the next
 * reference to port_translate. `next_uses` may be NULL unless the TLB is optimal. */
size_t port_burst(Port *port, const Reference *references, const uint32_t *next_uses, size_t count);

/* The same for a port that is observed: each hit is a clock with its address on the pins. They are
 * numbered from `first`, as if by port_set_reference. */
bool port_is_observed(const Port *port);
size_t port_observed_burst(Port *port, const Reference *references, const uint64_t *vaddrs,
                           size_t count, uint64_t first);

/* In place of bursts, a span (model/workload/repeats.h) of the positions from `first` to at most
 * `end`, where no two pages have one leaf or one frame, and no two contexts one name for a page. It
 * may decline to begin. port_run_span takes hits, and returns the position where it stopped. If
 * `*may_translate`, and that reference will not fault, it may be given to port_translate and the
 * span run on. No other call may come before the span is ended. */
bool port_can_skip(const Port *port);
bool port_begin_span(Port *port, const Repeats *repeats, size_t first, size_t end);
size_t port_run_span(Port *port, bool *may_translate);
void port_end_span(Port *port);

/* Hits that it was not shown still bring overflows to a tracker that renormalises. */
void port_pass_hits(Port *port, uint64_t hits);

/* Shows a use to the tracker alone, which must not be one that the TLBs feed. */
void port_pass_use(Port *port, uint64_t paddr);

/* SFENCE.VMA. Zeroed, it fences everything. One by address leaves the walk cache alone. */
typedef struct {
    bool by_vaddr, by_asid;
    uint64_t vaddr;
    uint16_t asid;
} Fence;

void port_fence(Port *port, const Fence *fence);

/* The tracker's registers. */
uint64_t port_read(Port *port, RegisterName name, uint32_t frame);
void port_write(Port *port, RegisterName name, uint32_t frame, uint64_t value);
bool port_probe(Port *port, uint64_t vaddr, uint16_t asid);

/* A full log is read at once, and ends a burst. Take those entries before the next reference; if
 * there are none, taking reads the log now. They last until the next call on the port. */
bool port_log_trapped(const Port *port);
LoggedFrames port_take_log(Port *port);

/* Any register. Returns what was read. */
uint64_t port_register(Port *port, const RegisterAccess *access);

/* The overflow handler's register accesses and fences are counted as any others. Its trap, its
 * sorting and its own accesses to the table of stamps are for the caller to charge. */
Counters port_counters(const Port *port);
uint64_t port_misses(const Port *port); /* of the first level */
uint64_t port_cycles(const Port *port); /* the sum over the causes */

/* Ends a warm-up: the counters restart and the state stays. */
void port_reset_counters(Port *port);
