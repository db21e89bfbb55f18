/* Turns any Verilog top into a shared object, kept in the cache. rtl_model.h runs one. */
#pragma once

#include "model/mmu/config.h"
#include "sim/system/rtl_sources.h"

typedef enum { SIMULATOR_VERILATOR, SIMULATOR_SYSTEMC } Simulator;
typedef enum { COVERAGE_NONE, COVERAGE_LINE, COVERAGE_ALL /* and toggles */ } Coverage;

enum { WIDEST_TRACED_SIGNAL = 1 << 17 };

/* Only `sources` and `top` are required. The cache key covers all that shapes the result. */
typedef struct {
    const RtlSources *sources; /* every .v is read, as rtl/PATH; any may include any .vh by name */
    const char *top;
    const char *wrapper; /* more Verilog, which may hold the top */
    const RtlParameter *parameters;
    size_t parameter_count;
    const char *const *options; /* more words for Verilator, such as -DNAME; ends with NULL */
    Simulator simulator;
    Coverage coverage;
    bool waves;
    bool quick_build;       /* little optimisation: for runs of under a million clocks */
    void (*on_build)(void); /* called when it is not in the cache, before the wait */
} RtlBuild;

/* The allocated path of the shared object. Safe when threads or processes race. */
const char *verilate(const RtlBuild *build, Error *error);
