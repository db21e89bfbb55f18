/* MMU configurations for tests, written as a user would type them. */
#pragma once

#include "model/base/rng.h"
#include "model/mmu/config.h"

typedef struct {
    uint32_t entries, ways; /* 0 ways: fully associative */
    const char *policy;     /* NULL: lru */
} LevelShape;

/* Zeroed fields give 4K frames, Sv39, no ASID bits, Svadu, and no optional part. */
typedef struct {
    LevelShape itlb, dtlb, l2tlb, tracker, itlb_huge, dtlb_huge;
    PagingMode mode;
    unsigned asid_bits;
    uint32_t l2tlb_latency, walk_cache, walk_cache_levels[MAX_LEVELS];
    unsigned frame_level;
    bool traps_accessed, traps_dirty, probe, by_size;
    bool registered, gated, arrays_not_reset;
    const char *core; /* as for --core; may be NULL */
} Shape;

/* Aborts if a policy does not parse. The result is not checked. */
MmuConfig shape_config(const Shape *shape);

void shape_describe(const Shape *shape, char *text, size_t size);

/* A few small shapes that between them elaborate all the RTL outside rtl/replace. */
enum {
    SHAPE_PLAIN,
    SHAPE_FULL,
    SHAPE_TRAPPING,
    SHAPE_STAMPS_IN_TLB,
    SHAPE_RENORM,
    SHAPE_BARE,
    SHAPE_BY_SIZE,
    SHAPE_ARRAYS,
    SHAPE_LIST_IN_SRAM,
    SHAPE_LIST_IN_MEMORY,
    SHAPE_FOR_A_CORE,
    SHAPE_STAMPS_IN_SRAM,
    SHAPE_REGISTERED,
    SHAPE_LOG,
    CORE_SHAPES
};
extern const Shape core_shapes[CORE_SHAPES];

/* With a few more, which set the parameters and pair the parts that the core shapes do not, and
 * bring in every unit. `verify` builds each of them, so each adds seconds to its first run. */
enum { CHOSEN_SHAPES = CORE_SHAPES + 6 };

/* The chosen shapes, and then random ones in which the policies take turns. */
Shape shape_numbered(unsigned number);
