/* Holds a user's unit to the rules of its interface. It has no twin to be right or wrong against,
 * so it is compared with itself: as `run` drives it, with commands only, and as hardware does. */
#pragma once

#include "sim/verify/testbed.h"

typedef struct {
    const UnitConfig *config;
    uint64_t seed, cycles;
    const char *wave; /* where a fault's waveform goes; NULL for none */
    WaveFormat format;
    /* Set by the run. */
    uint64_t cycles_run;
    uint64_t cycle; /* of a fault, from the last power-on */
    bool wrote_wave;
    Error unwritten; /* otherwise */
} UnitTrial;

/* The module by itself, under random commands. A broken rule is STATUS_MISMATCH. */
bool unit_check_rules(UnitTrial *trial, Error *error);

/* Pages at random, with the testbed's tracker for the frames. Unlike the random traffic it keeps
 * the owner's side of the interface, and asks for a victim only when no frame is free. */
void unit_check_as_tracker(Testbed *bed, uint64_t seed, uint64_t cycles);
