/* Parameters that several policies take. */
#pragma once

#include "model/base/spec.h"
#include "model/replace/unit.h"

/* The longest time that a parameter may give, in references. */
#define LONGEST_TIME 1e15

/* The pager reads this one. */
#define TICK_PARAMETER                                                    \
    {                                                                     \
        "tick", PARAMETER_COUNT, NULL, 1, LONGEST_TIME, NULL,             \
            "references between ticks; ten times the frames unless given" \
    }

#define INSERT_PARAMETER \
    { "insert", PARAMETER_COUNT, "1", 0, 1, NULL, "R of a page that has just been loaded" }

#define WINDOW_PARAMETER                                                        \
    {                                                                           \
        "window", PARAMETER_COUNT, "10000", 1, LONGEST_TIME, NULL,              \
            "the working set's window, in references of the page's own process" \
    }

#define CORRELATED_PARAMETER                                                        \
    {                                                                               \
        "correlated", PARAMETER_COUNT, "0", 0, LONGEST_TIME, NULL,                  \
            "a reference this soon after the page's last is not counted as another" \
    }

#define HISTORY_PARAMETER(fallback)                                 \
    {                                                               \
        "history", PARAMETER_REAL, fallback, 0, 16, NULL,           \
            "evicted pages remembered, as a multiple of the frames" \
    }

/* Every SUPPORT_TRAP policy takes these, and the pager reads them. */
#define LOG_PARAMETERS                                                             \
    {"feed",                                                                       \
     PARAMETER_CHOICE,                                                             \
     "trap",                                                                       \
     0,                                                                            \
     0,                                                                            \
     "trap|log",                                                                   \
     "hits come by a trap each, or from a log of frames"},                         \
        {"log", PARAMETER_COUNT, "256", 1, MAX_LOG, NULL, "entries of the log"}, { \
        "every", PARAMETER_COUNT, NULL, 1, MAX_EVERY, NULL,                        \
            "log every Nth reference; each TLB miss unless given"                  \
    }

extern const Parameter log_parameters[]; /* those alone */

/* A real parameter times the frames that the policy manages, which leave out a pool and other
 * partitions. It is rounded down; the nudge keeps 0.29 of 100 from being 28. */
static inline uint32_t share_of_frames(const Spec *spec, const char *name, uint32_t frames) {
    return (uint32_t)(spec_real(spec, name) * frames + 1e-6);
}
