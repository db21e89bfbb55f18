/* Workloads built in memory, and machines run over them. */
#pragma once

#include "model/base/rng.h"
#include "model/machine/machine.h"
#include "sim/output/result.h"
#include "tests/support/foresight.h"
#include "tests/support/testing.h"

/* Zeroed is empty. */
typedef struct {
    PageDirectory directory;
    Recording recording;
    Foresight foresight;
    bool sealed;
} Scenario;

void scenario_release(Scenario *scenario);

PageId scenario_page(Scenario *scenario, uint64_t process, uint64_t number);
void scenario_access(Scenario *scenario, PageId page, AccessKind kind);
void scenario_event(Scenario *scenario, PagingEventKind kind, PageId page, PageId target);

/* From words such as "3" (a load by process 0), "3w" (a store), "1:3" (by process 1), "3*20" (20
 * times), "lock=3", "unlock=3", "file=3" and "share=1:3=0:7". */
Scenario scenario_of(const char *script);

typedef struct {
    unsigned references, processes;
    unsigned pages; /* of each process */
    bool events;    /* a few shared and file-backed pages, and at most two locked at once */
} ScenarioShape;

/* With phases, loops and repeats, so that policies differ. */
Scenario scenario_random(Rng *rng, ScenarioShape shape);

MachineConfig scenario_design(Engine engine, const char *policy, uint32_t frames);

/* Each completes `inputs` with the scenario, which also serves as its own profile. */
Machine *scenario_machine(Scenario *scenario, const MachineConfig *design, MachineInputs inputs);
Machine *scenario_try_machine(Scenario *scenario, const MachineConfig *design, MachineInputs inputs,
                              Error *error);
/* The notes and the rows of processes last until the next run. */
MachineStats scenario_run_in_batches(Scenario *scenario, const MachineConfig *design,
                                     MachineInputs inputs, size_t batch_size);
MachineStats scenario_run(Scenario *scenario, const MachineConfig *design);
MachineStats scenario_run_script(const char *script, const MachineConfig *design);

/* The first figure of paging in such a row on which two runs differ, or NULL. */
const char *scenario_paging_difference(const MachineStats *a, const MachineStats *b, unsigned part);

/* Requires that the design, or its run of the script, is refused as bad input with this cause. */
void scenario_refused(const char *script, const MachineConfig *design, const char *cause);
