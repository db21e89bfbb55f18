/* Inside a machine: cuts the references into slices at each process switch and timer, and keeps
 * each process's books. */
#pragma once

#include "model/machine/machine.h"
#include "model/machine/watch.h"
#include "model/machine/windows.h"
#include "model/os/pager.h"
#include "model/os/riscv_hardware.h"

typedef struct LoadControl LoadControl;

struct Machine {
    MachineConfig config;
    MachineInputs inputs;
    FramePolicy policy;
    Pager pager;
    RiscvHardware *riscv;      /* the pager's hardware; NULL in ENGINE_FAULTS */
    LoadControl *load_control; /* may be NULL */

    uint32_t page_limit; /* a design that counted the pages beforehand can take no more */
    uint64_t next_tick;
    bool awaits_fetch;               /* a unit counts instructions, and there has been none */
    uint64_t evictions_before_ticks; /* set at the first */
    Watch watch;
    Windows windows; /* of a reduced trace, like the next */
    Estimated estimated;
    bool may_coast;
    Counters turn_start; /* the reading when the running process was last charged */
};

bool driver_run(Machine *machine, const Reference *references, const uint32_t *offsets,
                size_t count, Error *error);

/* Lets the time of hits that a reduced trace left out go by. */
void driver_pass_hits(Machine *machine, size_t hits);

void driver_mark_window(Machine *machine, WindowMark mark);

/* Does nothing if the process is running already. */
void driver_switch_to(Machine *machine, uint32_t process);

/* What has been counted since the warm-up, less any intervals held out. It brings each process's
 * books up to the present. */
Counters driver_totals(Machine *machine);
