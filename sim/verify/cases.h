/* The directed cases. Most are faults that other MMUs and simulators have shipped. */
#pragma once

#include "sim/verify/shapes.h"
#include "sim/verify/testbed.h"

typedef struct {
    const char *name;
    void (*run)(Testbed *bed); /* which has just been started, with TESTBED_LATENCY */
    uint32_t shapes;           /* a bit for each core shape that it is written for */
} Case;

#define ON(shape) (UINT32_C(1) << SHAPE_##shape)
#define ON_EVERY_CORE_SHAPE ((UINT32_C(1) << CORE_SHAPES) - 1)
#define CASE(function, shapes) \
    { #function, function, shapes }

/* A file of cases/ each. This ends with NULL, and a group with a case that has no name. */
extern const Case *const case_groups[];

static inline bool case_suits(const Case *directed, uint64_t shape) {
    return shape < CORE_SHAPES && directed->shapes >> shape & 1;
}

/* `comparer` is as for a Testbed. */
bool case_run(const Case *directed, const MmuConfig *config, Comparer *comparer, Error *error);
