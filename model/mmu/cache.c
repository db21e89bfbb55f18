#include "model/mmu/cache.h"

#include <stdlib.h>
#include <string.h>

#include "model/base/arena.h"
#include "model/base/bits.h"
#include "model/base/text.h"
#include "model/design/config.h"

enum { LINE_SHIFT = 6, MOST_BYTES = 1 << 30, MOST_WAYS = 1024 };

/* line << 2 | DIRTY | VALID. Each set is in order of use, newest first. */
enum { VALID = 1, DIRTY = 2 };

struct Caches {
    Stage stage;
    Stage *memory;
    Counters *counters;
    CacheConfig config;
    unsigned entry;
    uint64_t *tags[MAX_CACHE_LEVELS];
    Arena arena;
};

static bool parse_shape(char *text, CacheShape *shape, Error *error) {
    const char *size = strsep(&text, "/");
    const char *ways = strsep(&text, "@");
    uint64_t bytes = 0;
    if (text == NULL || !text_to_size(size, &bytes) || !text_to_count(ways, &shape->ways) ||
        !text_to_count(text, &shape->cycles)) {
        return FAIL(error, STATUS_INPUT,
                    "give size/ways@cycles for each level, as in 32K/8@4:1M/16@14, or none");
    }
    if (bytes > MOST_BYTES || shape->ways > MOST_WAYS || shape->cycles > MAX_LATENCY) {
        return FAIL(error, STATUS_INPUT, "a level is limited to 1G, %d ways and %d cycles",
                    MOST_WAYS, MAX_LATENCY);
    }
    shape->sets = shape->ways > 0 ? bytes / (shape->ways << LINE_SHIFT) : 0;
    return (shape->sets > 0 && shape->sets * shape->ways << LINE_SHIFT == bytes) ||
           FAIL(error, STATUS_INPUT, "%s is not whole sets of %s lines of 64 bytes", size, ways);
}

bool cache_config_parse(const char *text, CacheConfig *config, Error *error) {
    *config = (CacheConfig){0};
    char *copy = alloc_string(text);
    bool ok = true;
    for (char *rest = strcmp(text, "none") != 0 ? copy : NULL; ok && rest != NULL;) {
        CacheShape *level = &config->levels[config->count];
        ok = (config->count++ < MAX_CACHE_LEVELS ||
              FAIL(error, STATUS_INPUT, "the limit is %d levels", MAX_CACHE_LEVELS)) &&
             parse_shape(strsep(&rest, ":"), level, error) &&
             (config->count == 1 || level->cycles >= level[-1].cycles ||
              FAIL(error, STATUS_INPUT,
                   "a level's cycles are the whole time of a hit there, so they cannot be fewer "
                   "than those of the level before"));
    }
    free(copy);
    if (!ok) {
        error_prefix(error, "--cache %s", text);
    }
    return ok;
}

static inline uint64_t set_index(const CacheShape *shape, uint64_t line) {
    return is_power_of_two(shape->sets) ? line & (shape->sets - 1) : line % shape->sets;
}

static inline uint64_t *set_of(const Caches *caches, unsigned level, uint64_t line) {
    const CacheShape *shape = &caches->config.levels[level];
    return caches->tags[level] + set_index(shape, line) * shape->ways;
}

/* Makes the line the newest of its set. On a miss, `*evicted` is the tag that made room. */
static inline bool touch(Caches *caches, unsigned level, uint64_t line, bool write,
                         uint64_t *evicted) {
    uint64_t *set = set_of(caches, level, line);
    uint64_t wanted = line << 2 | VALID;
    uint64_t moved = 0;
    bool hit = false;
    for (uint64_t way = 0; !hit && way < caches->config.levels[level].ways; way++) {
        uint64_t tag = set[way];
        set[way] = moved;
        moved = tag;
        hit = (tag & ~(uint64_t)DIRTY) == wanted;
    }
    set[0] = (hit ? moved : wanted) | (write ? DIRTY : 0);
    *evicted = hit ? 0 : moved;
    return hit;
}

/* Returns the level that had the line, or their number. A write-back follows the fetch that caused
 * it; being a whole line, it fetches nothing. */
static unsigned find(Caches *caches, unsigned level, uint64_t line, bool write) {
    uint64_t evicted = 0;
    if (level >= caches->config.count || touch(caches, level, line, write, &evicted)) {
        return level;
    }
    unsigned found = find(caches, level + 1, line, false);
    while ((evicted & DIRTY) != 0 && ++level < caches->config.count) {
        touch(caches, level, evicted >> 2, true, &evicted);
    }
    return found;
}

void caches_use(Caches *caches, const CacheUse *uses, size_t count) {
    const CacheShape first = caches->config.levels[0];
    uint64_t *tags = caches->tags[0];
    for (const CacheUse *use = uses; use < uses + count; use++) {
        uint64_t line = use->address >> LINE_SHIFT;
        uint64_t *newest = tags + set_index(&first, line) * first.ways;
        if ((*newest & ~(uint64_t)DIRTY) == (line << 2 | VALID)) {
            *newest |= use->store * (uint64_t)DIRTY;
            continue;
        }
        for (unsigned missed = find(caches, 0, line, use->store); missed > 0; missed--) {
            caches->counters->cache_misses[missed - 1]++;
        }
    }
}

static StageReply serve(Stage *stage, const StageRequest *request) {
    Caches *caches = (Caches *)stage;
    StageReply reply = stage_access(caches->memory, *request);
    unsigned count = caches->config.count;
    if (reply.fault != FAULT_NONE || caches->entry >= count) {
        caches->counters->uncached_accesses++;
        return reply;
    }
    unsigned level =
        find(caches, caches->entry, request->address >> LINE_SHIFT, request->kind != MEM_READ);
    if (level < count) {
        reply.cycles = caches->config.levels[level].cycles;
        reply.served_by = stage;
    } else {
        reply.cycles += caches->config.levels[count - 1].cycles;
        caches->counters->uncached_accesses++;
    }
    return reply;
}

/* The empty ways of a set are its last. */
static void drop_from_set(uint64_t *set, uint64_t ways, uint64_t first, uint64_t lines) {
    uint64_t kept = 0;
    for (uint64_t way = 0; way < ways && set[way] != 0; way++) {
        uint64_t tag = set[way];
        set[way] = 0;
        if ((tag >> 2) - first >= lines) {
            set[kept++] = tag;
        }
    }
}

void caches_drop(Caches *caches, uint64_t address, uint64_t bytes) {
    uint64_t first = address >> LINE_SHIFT;
    uint64_t lines = bytes >> LINE_SHIFT;
    for (unsigned level = 0; level < caches->config.count; level++) {
        const CacheShape *shape = &caches->config.levels[level];
        for (uint64_t i = 0; i < lines && i < shape->sets; i++) {
            drop_from_set(set_of(caches, level, first + i), shape->ways, first, lines);
        }
    }
}

Caches *caches_create(const CacheConfig *config, unsigned entry, Stage *memory,
                      Counters *counters) {
    Caches *caches = NEW(Caches);
    *caches = (Caches){{serve}, memory, counters, *config, .entry = entry};
    for (unsigned level = 0; level < config->count; level++) {
        const CacheShape *shape = &config->levels[level];
        caches->tags[level] = ARENA_NEW(&caches->arena, uint64_t, shape->sets * shape->ways);
    }
    return caches;
}

void caches_destroy(Caches *caches) {
    if (caches != NULL) {
        arena_release(&caches->arena);
        free(caches);
    }
}

Stage *caches_stage(Caches *caches) {
    return &caches->stage;
}
