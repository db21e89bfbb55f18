/* Watches the pins of an MMU, and holds them to the specification and to the port protocols. */
#pragma once

#include "sim/verify/spec_walk.h"

enum { REFEREE_FRAMES = 64 }; /* higher frames share their accounts */

typedef struct {
    uint64_t unstamped[REFEREE_FRAMES]; /* touches that no stamp in memory has answered */
    /* The driver sets this when it changes a valid PTE with no fence. Translations are then not
     * judged until everything has been fenced. */
    bool stale;
    bool overtaken;       /* a fence has come since the walk in progress began */
    bool killed;          /* or a kill */
    uint64_t full_clocks; /* the bits of overflow_o that must stay */
    MmuOutputs waiting;   /* the last clock's outputs, if they held an access with no reply */
    uint64_t stalled;     /* clocks for which a request has been ready to go, and unanswered */
    uint64_t judged[3];   /* responses, by Fault */
} Referee;

/* Once a clock, when memory has served the access on `outputs`. */
bool referee_clock(Referee *referee, const MmuConfig *config, Guard *guard, const MmuInputs *inputs,
                   const MmuOutputs *outputs, Error *error);
