/* The kernel's machine-dependent half for the RISC-V MMU. It knows the MMU only by PTEs in memory,
 * faults, fences and registers. */
#pragma once

#include "model/mmu/cache.h"
#include "model/mmu/port.h"
#include "model/os/asids.h"
#include "model/os/frame_policy.h"
#include "model/os/hardware.h"
#include "model/os/inputs.h"
#include "model/os/page_tables.h"

typedef struct {
    Hardware hardware;
    const MachineConfig *config;
    MmuConfig mmu;
    Port *port;
    PageTables tables;
    Caches *caches; /* NULL with none */
    Asids asids;
    Counters *counters;
    bool
        hits_share_caches; /* a hit may bring the tracker's traffic to them, so none is run ahead */
    bool uses_accessed;    /* otherwise pages are mapped with A set, and it is never cleared */
    bool
        coasts; /* hits that would change no PTE pass the TLBs and caches by, and are not counted */

    bool walks_are_alike; /* each takes the same time, and ends at the page's own PTE */

    const Repeats *repeats;    /* with costs, of the references that it is given; or NULL */
    const uint32_t *next_uses; /* from the time below on, for an optimal TLB; or NULL */
    uint64_t next_uses_start;
} RiscvHardware;

/* It counts its work in `counters`. */
RiscvHardware *riscv_hardware_create(const MachineConfig *config, const MmuConfig *mmu,
                                     const MachineInputs *inputs, Support support,
                                     Counters *counters, Error *error);

/* Fails if the observer has stopped the run, or a user's unit has broken its interface. */
bool riscv_hardware_check(const RiscvHardware *self, Error *error);
