/* Data caches, a stage in front of memory: physical, with 64-byte lines, LRU, write-back and
 * write-allocate. They hold only tags, so the words always come from the stage behind. An access
 * touches only the line of its first byte. */
#pragma once

#include "model/base/error.h"
#include "model/design/counters.h"
#include "model/mmu/stage.h"

typedef struct {
    uint64_t sets, ways;
    uint64_t cycles; /* the whole time of a hit here */
} CacheShape;

typedef struct {
    CacheShape levels[MAX_CACHE_LEVELS];
    unsigned count;
} CacheConfig;

/* Reads "32K/8@4:1M/16@14", or "none". */
bool cache_config_parse(const char *text, CacheConfig *config, Error *error);

typedef struct Caches Caches;

/* The stage's requests first meet the level `entry`, from 0. */
Caches *caches_create(const CacheConfig *config, unsigned entry, Stage *memory, Counters *counters);
void caches_destroy(Caches *caches);
Stage *caches_stage(Caches *caches);

typedef struct {
    uint64_t address;
    bool store;
} CacheUse;

/* The program's own loads and stores, whose time is not the MMU's. */
void caches_use(Caches *caches, const CacheUse *uses, size_t count);

/* Forgets the lines of a frame whose contents have been replaced. */
void caches_drop(Caches *caches, uint64_t address, uint64_t bytes);
