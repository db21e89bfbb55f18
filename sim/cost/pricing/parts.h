/* The modules of an MMU that are priced, and how to find each in the cycle model. */
#pragma once

#include "model/machine/design_check.h"
#include "model/mmu/wires.h"
#include "sim/cost/pricing/block_cost.h"
#include "sim/cost/pricing/series.h"

/* The cycle model on one clock, before the edge. */
typedef struct {
    const Mmu *mmu;
    const MmuInputs *inputs;
    MmuWires wires;
} MmuSignals;

/* `id` says which TLB, for the kinds of part that each TLB has. */
typedef struct {
    Block (*block)(const MmuConfig *config, UnitId id);
    bool (*show)(Meter *meter, const MmuSignals *now, UnitId id, Error *error);
    /* All of a Series but how to measure; it may point into `config`. NULL: it does not grow. */
    Series (*series)(const MmuConfig *config, UnitId id);
    void (*resize)(MachineConfig *design, UnitId id, uint32_t size);
} PartKind;

extern const PartKind accessed_part; /* the walker's decision to set A */
extern const PartKind tracker_part;
extern const PartKind stamps_part; /* in a TLB's entries, for store=tlb */
extern const PartKind tlb_unit_part;
extern const PartKind whole_part;

/* Whether the TLB has a stamps_part. */
bool tlb_holds_stamps(const MmuConfig *config, UnitId id);

/* Roughly, the flops of its TLBs and walk caches. */
uint64_t whole_part_bits(const MmuConfig *config);

/* Refuses an MMU that has no RTL, or is too large to synthesize whatever its tracker. */
bool whole_part_check(const MachineConfig *design, Error *error);

typedef struct {
    const PartKind *kind;
    UnitId id;
    MachineConfig design;
    const Flow *flow;
    const Workload *workload;  /* may be NULL */
    const MachineStats *stats; /* of the design on the whole trace, if it has been run */
} Part;

bool part_figures(const Part *part, Figures *figures, Error *error);
