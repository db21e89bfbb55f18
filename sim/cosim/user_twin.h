/* A twin with no C of its own: each hook clocks the user's Verilated module. */
#pragma once

#include "model/replace/unit.h"
#include "sim/system/rtl_sources.h"
#include "sim/system/user_source.h"

enum { MAX_USER_ENTRIES = 4096 };

typedef struct {
    UnitKind kind;
    char *path; /* of the last --unit-rtl, which names the unit in messages */
    UserSource source;
    RtlSources sources; /* that source, and the built-in modules, which it may use */
} UserKind;

/* What `kind` starts as. */
extern const UnitKind user_twin;

/* Builds a small instance and looks at its ports. */
bool user_twin_check(const UserKind *kind, Error *error);
