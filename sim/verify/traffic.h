/* Random traffic on the pins of the cycle model, under a referee: requests, fences, switches,
 * memory stalls, resets, changing and malformed PTEs, refused accesses and register accesses. Pins
 * that mean nothing on a clock carry noise. */
#pragma once

#include "model/mmu/mmu.h"
#include "model/mmu/observer.h"

/* What happened, so that a test can require that the traffic was worth running. */
typedef struct {
    uint64_t clocks;
    uint64_t judged[3];              /* responses checked against the specification, by Fault */
    uint64_t fences[STATE_FILL + 1]; /* by the state that they met */
    uint64_t kills[STATE_FILL + 1];  /* likewise */
    uint64_t by_mode[16];            /* translations, by satp.MODE, where it is an input */
    uint64_t during_overflow;        /* translations */
    uint64_t resets_in_walks;
    uint64_t conflicts; /* swaps that found their PTE changed */
    uint64_t register_accesses;
} TrafficCounts;

/* Adds to `counts`, up to the clock of a failure. The observer, unless NULL, sees every clock. A
 * shorter run from the same seed is the start of a longer one. */
bool traffic_run(const MmuConfig *config, uint64_t seed, uint64_t clocks,
                 const MmuObserver *observer, TrafficCounts *counts, Error *error);
