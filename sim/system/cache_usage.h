/* What the cache holds and who is using it, so that it can be kept to a size. */
#pragma once

#include <stdint.h>

#include "model/base/error.h"

#define CACHE_LIMIT_VARIABLE "MMUSIM_CACHE_LIMIT"
#define DEFAULT_CACHE_LIMIT "4G"

/* In bytes, from the environment; UINT64_MAX for "none". */
bool cache_limit(uint64_t *limit, Error *error);

/* Keeps the entry, which need not exist yet, from every process's trim until this one's own. */
void cache_hold(const char *key);

/* Marks an entry as just used. A path that is not in the cache is passed over. */
void cache_note_use(const char *path, bool is_new);

/* For the end of a command: it lets go of all that this process holds. If the process used the
 * cache and that is over the limit, it removes the least recently used entries that nobody holds.
 */
void cache_trim(uint64_t limit);
