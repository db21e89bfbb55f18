/* The Verilated rtl/mmu.v for one MmuConfig, and its comparison with the cycle model. */
#pragma once

#include "model/mmu/mmu.h"
#include "sim/cosim/rtl_model.h"

/* Zeroed is the built-in RTL under plain Verilator. */
typedef struct {
    const char *rtl_directory; /* in place of the built-in RTL */
    const char *user_unit;     /* the Verilog of the unit named "user" */
    int seed;                  /* see rtl_model_create */
    Simulator simulator;       /* this and the rest: see RtlBuild */
    Coverage coverage;
    bool waves, quick_build;
    void (*on_build)(void);
} RtlMmuOptions;

typedef struct RtlMmu RtlMmu;

/* It has been reset, and so is in step with a new Mmu. */
RtlMmu *rtl_mmu_create(const MmuConfig *config, const RtlMmuOptions *options, Error *error);
void rtl_mmu_destroy(RtlMmu *rtl);

/* Gives the RTL one clock. Before the edge that ends it, every output pin must equal `outputs`, and
 * all replacement state that of `model`: so call it between mmu_outputs and mmu_clock. A difference
 * is STATUS_MISMATCH, with the pin, or the field and row, and both values. */
bool rtl_mmu_compare(RtlMmu *rtl, const Mmu *model, const MmuInputs *inputs,
                     const MmuOutputs *outputs, Error *error);

/* The same in two halves, so that the model can run some clocks ahead. An Expectation is a copy of
 * its pins and state on one clock, for this RTL alone; free() it. */
typedef struct Expectation Expectation;

Expectation *rtl_mmu_new_expectation(const RtlMmu *rtl);
void rtl_mmu_expect(RtlMmu *rtl, const Mmu *model, const MmuOutputs *outputs,
                    Expectation *expected);
bool rtl_mmu_check(RtlMmu *rtl, const MmuInputs *inputs, const Expectation *expected, Error *error);

/* The port that differed in the last comparison, or NULL. */
const char *rtl_mmu_differing_port(const RtlMmu *rtl);

/* One clock with no comparison. `outputs`, unless NULL, receives the pins. */
bool rtl_mmu_clock(RtlMmu *rtl, const MmuInputs *inputs, MmuOutputs *outputs, Error *error);

/* Signals that mean nothing to the MMU, but show in its waveforms from the next clock on. */
void rtl_mmu_label(RtlMmu *rtl, uint64_t cycle, uint64_t reference, bool mismatch);

/* For coverage, snapshots and waveforms. In coverage files the sources are named rtl/PATH. */
RtlModel *rtl_mmu_model(const RtlMmu *rtl);
