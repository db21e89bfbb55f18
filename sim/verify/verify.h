/* `mmusim verify`: the directed cases and the random traffic, on each of a few configurations. */
#pragma once

#include "sim/cosim/user_unit.h"
#include "sim/output/rows.h"
#include "sim/system/parallel.h"

typedef struct {
    const char *rtl, *configurations, *only, *wave;
    const char *const *unit_sizes;
    uint64_t seed, cycles;

    UserUnitSettings unit;
    ParallelSettings parallel;
    OutputSettings output;
    const char *const *inputs; /* never written over */
} VerifySettings;

extern const FieldTable verify_options;

/* Prints what ran. A fault is STATUS_MISMATCH; JSON and CSV are printed even then. */
bool verify_and_print(const VerifySettings *settings, Error *error);

/* The same checks of the MMU, with no report and no waveform. */
bool verify_quietly(const VerifySettings *settings, Error *error);
