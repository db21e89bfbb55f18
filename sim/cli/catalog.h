/* What the program offers besides commands and options, for `list` and the manual's reference. */
#pragma once

#include "model/base/arena.h"
#include "sim/output/rows.h"

#define SECTION_NAMES "policies|units|formats|machines|backings|limits|keys"

typedef enum {
    SECTION_POLICIES,
    SECTION_UNITS,
    SECTION_FORMATS,
    SECTION_MACHINES,
    SECTION_BACKINGS,
    SECTION_LIMITS,
    SECTION_KEYS,
    SECTION_COUNT,
} Section;

typedef struct {
    const char *name, *fallback, *values, *help;
} ParameterRow;

typedef struct {
    const char *kind, *name, *summary;
    const char *support; /* of a policy */
    const char *group;   /* the heading of a limit or a key */
    Rows parameters;     /* of ParameterRow */
} Entry;

/* Start from zeros, and release the arena. */
typedef struct {
    Arena arena;
    Entry *items;
    size_t count, capacity;
} Entries;

extern const KeySet entry_keys[];

void catalog_add(Entries *entries, Section section);
const char *catalog_title(Section section);
bool catalog_starts_group(const Entries *entries, size_t index);

/* As a user may type it: 64M, or 100000. */
const char *amount_text(uint64_t amount);
