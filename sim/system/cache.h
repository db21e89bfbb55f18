/* Results of slow tools, kept under XDG_CACHE_HOME/mmusim. */
#pragma once

#include "model/base/error.h"

/* A trim looks nowhere else, so a shelf that a release has used stays in this list. */
#define CACHE_SHELVES "versions|runtime|verilated|synthesis|timing|ice40|routing|layout|points"

/* These directories may not exist yet. */
const char *cache_root(void);
const char *cache_shelf_path(const char *shelf);

/* Works in `scratch`, whose path is safe for any tool. The directory `scratch`/keep is there
 * already; the plain files left in it become the entry. */
typedef bool (*CacheBuilder)(void *context, const char *scratch, Error *error);

/* Returns the path of the entry's directory, building it first if need be. Processes and
 * threads that race for one key build it once; a killed or failed build leaves no entry. The
 * path can hold any character, spaces too, and the entry stays until the command ends. */
const char *cache_fetch(const char *shelf, const char *key, CacheBuilder build, void *context,
                        Error *error);
