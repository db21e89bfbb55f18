#include "sim/verify/shapes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/base/text.h"
#include "model/mmu/pte.h"

const Shape core_shapes[CORE_SHAPES] = {
    [SHAPE_PLAIN] = {.mode = MODE_SV48,
                     .asid_bits = 8,
                     .dtlb = {4},
                     .tracker = {6, 0, "lru-counter"}},
    [SHAPE_FULL] = {.mode = MODE_SV57,
                    .asid_bits = 16,
                    .itlb = {3, 0, "plru"},
                    .dtlb = {6, 3, "lru-counter:bits=16"},
                    .l2tlb = {20, 5, "aging:bits=4:tick=7"},
                    .walk_cache = 5,
                    .tracker = {5, 0, "lru-matrix"},
                    .probe = true},
    [SHAPE_TRAPPING] = {.mode = MODE_SV39,
                        .traps_accessed = true,
                        .traps_dirty = true,
                        .dtlb = {4, 1, "fifo"},
                        .walk_cache = 1,
                        .tracker = {7, 0, "lru-counter:bits=6:store=memory"},
                        .frame_level = 1},
    [SHAPE_STAMPS_IN_TLB] = {.mode = MODE_SV39,
                             .asid_bits = 2,
                             .itlb = {2, 0, "clock"},
                             .dtlb = {6, 3, "srrip"},
                             .tracker = {8, 0, "lru-counter:bits=7:overflow=renorm:store=tlb"}},
    [SHAPE_RENORM] = {.mode = MODE_SV48,
                      .asid_bits = 4,
                      .traps_dirty = true,
                      .dtlb = {6, 3, "lru-counter:bits=5:overflow=renorm"},
                      .l2tlb = {8, 4, "lru-counter:bits=4:overflow=renorm:search=tree"},
                      .tracker = {5, 0, "lru-counter:bits=6:overflow=renorm"}},
    [SHAPE_BARE] = {.mode = MODE_SV48, .asid_bits = 1, .dtlb = {2}, .walk_cache = 2, .probe = true},
    [SHAPE_BY_SIZE] = {.mode = MODE_SV57,
                       .asid_bits = 3,
                       .dtlb = {6, 3, "lru-counter:bits=16"},
                       .l2tlb = {8, 2, "aging:bits=4:tick=7"},
                       .tracker = {6, 0, "lru-counter:bits=9:store=tlb"},
                       .frame_level = 1,
                       .probe = true,
                       .by_size = true,
                       .arrays_not_reset = true},
    [SHAPE_ARRAYS] = {.mode = MODE_SV48,
                      .asid_bits = 3,
                      .itlb = {2},
                      .itlb_huge = {1},
                      .dtlb = {4, 2, "aging:bits=3:tick=7"},
                      .dtlb_huge = {4, 2, "aging:bits=3:tick=7"},
                      .l2tlb = {12, 3, "lru-counter:bits=6:overflow=renorm"},
                      .l2tlb_latency = 3,
                      .walk_cache_levels = {0, 3, 2, 1},
                      .tracker = {6, 0, "lru-counter:bits=9:store=tlb"},
                      .probe = true,
                      .by_size = true},
    [SHAPE_LIST_IN_SRAM] = {.dtlb = {4}, .tracker = {7, 0, "lru-list:queue=3:full=drop"}},
    [SHAPE_LIST_IN_MEMORY] = {.dtlb = {2, 0, "lfu:bits=3"},
                              .l2tlb = {4, 2, "fifo"},
                              .walk_cache = 2,
                              .tracker = {6, 0, "lru-list:store=memory:queue=1:feed=miss"},
                              .arrays_not_reset = true,
                              .core = "kill+stamps=0x80000018"},
    [SHAPE_FOR_A_CORE] = {.mode = MODE_SV57,
                          .asid_bits = 4,
                          .itlb = {2, 0, "aging:bits=3:tick=5"},
                          .dtlb = {4, 2, "lru-counter:bits=4:overflow=renorm"},
                          .l2tlb = {8, 4, "lru-counter:bits=5:overflow=renorm"},
                          .walk_cache = 2,
                          .tracker = {6, 0, "lru-counter:bits=5:overflow=renorm:store=tlb"},
                          .core = "kill+cause+modes+freeze+frames=0x80001000+stamps=0x9ffffff8"},
    [SHAPE_STAMPS_IN_SRAM] = {.dtlb = {4},
                              .tracker = {7, 0, "lru-counter:bits=6:overflow=renorm:store=sram"}},
    [SHAPE_REGISTERED] = {.itlb = {4, 0, "lru-matrix"},
                          .dtlb = {8, 4, "lru-triangle"},
                          .tracker = {5, 0, "lru-counter:bits=5:overflow=renorm"},
                          .core = "freeze",
                          .registered = true,
                          .gated = true,
                          .arrays_not_reset = true},
    [SHAPE_LOG] = {.dtlb = {2},
                   .l2tlb = {4, 2, "fifo"},
                   .l2tlb_latency = 2,
                   .tracker = {7, 0, "log=5"},
                   .probe = true,
                   .core = "kill"},
};

static const Shape further_shapes[CHOSEN_SHAPES - CORE_SHAPES] = {
    {.mode = MODE_SV57,
     .asid_bits = 2,
     .itlb = {2, 0, "lru-counter:overflow=renorm"},
     .dtlb = {2},
     .dtlb_huge = {2},
     .l2tlb = {8, 2, "plru"},
     .l2tlb_latency = 2,
     .walk_cache_levels = {0, 1, 0, 2, 2},
     .tracker = {5, 0, "log=4/3"},
     .probe = true,
     .core = "kill+cause+modes"},
    {.dtlb = {1},
     .l2tlb = {3, 3, "lru-counter:bits=4:overflow=renorm"},
     .l2tlb_latency = 4,
     .tracker = {4, 0, "lru-counter:bits=4:store=sram"},
     .frame_level = 1,
     .registered = true,
     .core = "kill+freeze"},
    /* These two also hold the units that no shape above has. */
    {.itlb = {3, 0, "refbit"},
     .dtlb = {6, 3, "random"},
     .l2tlb = {8, 4, "mfu:bits=3:search=tree"},
     .tracker = {5, 0, "lru-list:queue=2"},
     .registered = true},
    {.itlb = {5, 0, "lru-stack"},
     .dtlb = {6, 3, "lru-rank"},
     .l2tlb = {8, 4, "lru-instruction:bits=5"},
     .tracker = {4, 0, "lru-list:store=memory:queue=3:full=drop"}},
    /* So small that its levels often disagree about a page. */
    {.itlb = {1},
     .dtlb = {1},
     .l2tlb = {4, 2, "fifo"},
     .l2tlb_latency = 2,
     .walk_cache = 2,
     .tracker = {3, 0, "lru-counter:overflow=renorm:store=tlb"},
     .probe = true,
     .by_size = true},
    /* It takes more bits to name a set than the number of a frame has; and its tracker ticks. */
    {.dtlb = {1},
     .l2tlb = {1024, 1, "refbit"},
     .l2tlb_latency = 2,
     .tracker = {3, 0, "lru-instruction:bits=5"},
     .frame_level = 2},
};

static uint32_t ways_of(LevelShape level) {
    return level.ways != 0 ? level.ways : level.entries;
}

static const char *policy_of(LevelShape level) {
    return level.policy != NULL ? level.policy : "lru";
}

static UnitConfig unit_of(LevelShape level) {
    UnitConfig unit = {0};
    Error error;
    if (strncmp(policy_of(level), "log=", 4) == 0) { /* "log=4", or "log=4/3" with every=3 */
        char *rest;
        uint32_t log = (uint32_t)strtoul(level.policy + 4, &rest, 10);
        return frame_log_config(level.entries, log,
                                (uint32_t)strtoul(rest + (*rest == '/'), NULL, 10));
    }
    if (level.entries > 0 &&
        !unit_config_parse(policy_of(level), ways_of(level), level.entries / ways_of(level), 1,
                           NULL, &unit, &error)) {
        fprintf(stderr, "%s\n", error.message);
        abort();
    }
    return unit;
}

static TlbConfig tlb_of(LevelShape level) {
    bool optimal = strcmp(policy_of(level), "opt") == 0;
    return (TlbConfig){level.entries, ways_of(level), optimal ? (UnitConfig){0} : unit_of(level),
                       .optimal = optimal};
}

static CoreOptions core_of(const Shape *shape) {
    CoreOptions core = {0};
    Error error;
    if (shape->core != NULL && !core_options_parse(shape->core, &core, &error)) {
        fprintf(stderr, "%s\n", error.message);
        abort();
    }
    return core;
}

MmuConfig shape_config(const Shape *shape) {
    MmuConfig config = {
        .mode = shape->mode,
        .tlbs[UNIT_ITLB] = tlb_of(shape->itlb),
        .tlbs[UNIT_DTLB] = tlb_of(shape->dtlb),
        .tlbs[UNIT_L2TLB] = tlb_of(shape->l2tlb),
        .tlbs[UNIT_ITLB_HUGE] = tlb_of(shape->itlb_huge),
        .tlbs[UNIT_DTLB_HUGE] = tlb_of(shape->dtlb_huge),
        .walk_cache_entries = shape->walk_cache,
        .asid_bits = shape->asid_bits,
        .sets_accessed = !shape->traps_accessed,
        .sets_dirty = !shape->traps_dirty,
        .tracker = unit_of(shape->tracker),
        .frame_shift = level_shift(shape->frame_level),
        .index_by_size = shape->by_size,
        .tlb_probe = shape->probe,
        .core = core_of(shape),
        .touch = shape->registered ? TOUCH_REGISTERED : TOUCH_DIRECT,
        .clock_gating = shape->gated ? GATING_ON : GATING_OFF,
        .array_reset = shape->arrays_not_reset ? ARRAYS_NOT_RESET : ARRAYS_RESET,
    };
    memcpy(config.walk_cache_levels, shape->walk_cache_levels, sizeof config.walk_cache_levels);
    config.tlbs[UNIT_L2TLB].latency = shape->l2tlb_latency;
    return config;
}

void shape_describe(const Shape *shape, char *text, size_t size) {
    const char *names[] = {"itlb", "dtlb", "l2tlb", "tracker", "itlb-huge", "dtlb-huge"};
    const LevelShape levels[] = {shape->itlb,    shape->dtlb,      shape->l2tlb,
                                 shape->tracker, shape->itlb_huge, shape->dtlb_huge};
    snprintf(text, size, "sv%u", mode_address_bits(shape->mode));
    for (size_t i = 0; i < COUNT_OF(levels); i++) {
        if (levels[i].entries > 0) {
            text_append(text, size, ", %s %u/%u %s", names[i], levels[i].entries,
                        ways_of(levels[i]), policy_of(levels[i]));
        }
    }
    if (shape->l2tlb_latency > 1) {
        text_append(text, size, ", SRAM of latency %u", shape->l2tlb_latency);
    }
    if (shape->walk_cache > 0) {
        text_append(text, size, ", walk cache %u", shape->walk_cache);
    }
    for (unsigned level = 1; level < MAX_LEVELS; level++) {
        if (shape->walk_cache_levels[level] > 0) {
            text_append(text, size, ", %u pointers of level %u", shape->walk_cache_levels[level],
                        level);
        }
    }
    if (shape->core != NULL) {
        text_append(text, size, ", %s", shape->core);
    }
    if (shape->by_size) {
        text_append(text, size, ", indexed by size");
    }
    text_append(text, size, "%s%s%s", shape->registered ? ", touch registered" : "",
                shape->gated ? ", gated" : "", shape->arrays_not_reset ? ", no array reset" : "");
}

static const char *const tlb_policies[] = {
    "fifo",
    "random",
    "refbit",
    "clock",
    "aging:tick=5",
    "lru-counter",
    "lru-matrix",
    "lru-stack",
    "plru",
    "lru-triangle",
    "lru-rank",
    "lfu:bits=3",
    "mfu:bits=4:search=tree",
    "srrip",
    "aging:bits=2:tick=1:search=tree",
    "lru-counter:bits=3",
    "lru-counter:bits=6:overflow=renorm",
    "lru-instruction:bits=5",
    "lru-instruction:search=tree",
};

static const char *const tracker_policies[] = {
    "lru-counter:search=tree",
    "lru-matrix",
    "lru-counter:store=memory",
    "lru-stack",
    "lru-counter:store=tlb",
    "lru-triangle",
    "lru-counter:bits=7:overflow=renorm:store=memory",
    "lru-rank",
    "lfu:bits=4",
    "lru-counter:bits=4:store=tlb",
    "mfu",
    "lru-instruction:bits=7",
    "lru-counter:bits=8:overflow=renorm",
    "lru-counter:bits=4:store=sram",
    "lru-counter:bits=7:overflow=renorm:store=sram",
    "log=4/3",
    "log=1",
    "log=9/1",
    "lru-list:queue=1",
    "lru-list:store=memory:queue=3",
    "lru-list:feed=miss:queue=2",
    "lru-list:store=memory:queue=2:full=drop",
    NULL,
};

static LevelShape random_tlb(Rng *rng, unsigned turn, unsigned most_set_bits) {
    static const uint32_t way_counts[] = {1, 2, 3, 4, 5, 6, 8, 12};
    uint32_t ways = way_counts[rng_below(rng, COUNT_OF(way_counts))];
    return (LevelShape){ways << rng_below(rng, most_set_bits + 1), ways,
                        tlb_policies[turn % COUNT_OF(tlb_policies)]};
}

static LevelShape random_huge_array(Rng *rng, LevelShape beside) {
    LevelShape huge = random_tlb(rng, 0, 2);
    huge.policy = beside.policy;
    bool possible = beside.entries > 0 && strstr(beside.policy, "renorm") == NULL;
    return possible && rng_below(rng, 3) == 0 ? huge : (LevelShape){0};
}

static const char *const core_choices[] = {
    NULL,
    "kill",
    "kill+cause+modes+freeze",
    NULL,
    "modes+frames=0xc0000000",
    "cause+freeze+stamps=0x80000010",
    "kill+modes+frames=0xfffff000000000+stamps=0",
};

Shape shape_numbered(unsigned number) {
    if (number < CHOSEN_SHAPES) {
        return number < CORE_SHAPES ? core_shapes[number] : further_shapes[number - CORE_SHAPES];
    }
    Rng rng = {number};
    Shape shape = {.mode = (PagingMode)(number % 3)};
    shape.asid_bits = (unsigned)rng_below(&rng, MAX_ASID_BITS + 1);
    shape.traps_accessed = rng_below(&rng, 4) == 0;
    shape.traps_dirty = rng_below(&rng, 4) == 0;
    shape.dtlb = random_tlb(&rng, number, 1);
    if (number % 10 == 9) { /* more entries than fit in a word, in sets that straddle words */
        shape.dtlb.entries = 80;
        shape.dtlb.ways = 5;
    }
    if (rng_below(&rng, 2) == 0) {
        shape.itlb = random_tlb(&rng, number + 5, 1);
    }
    if (rng_below(&rng, 2) == 0) {
        shape.l2tlb = random_tlb(&rng, number + 11, 3);
    }
    shape.walk_cache = rng_below(&rng, 2) == 0 ? 0 : 1 + (uint32_t)rng_below(&rng, 8);
    shape.tracker.policy = tracker_policies[number % COUNT_OF(tracker_policies)];
    shape.tracker.entries = shape.tracker.policy != NULL ? 1 + (uint32_t)rng_below(&rng, 20) : 0;
    shape.frame_level = rng_below(&rng, 2) == 0 ? 0 : (unsigned)rng_below(&rng, 3);
    shape.probe = rng_below(&rng, 2) == 0;
    shape.by_size = rng_below(&rng, 2) == 0;
    shape.itlb_huge = random_huge_array(&rng, shape.itlb);
    shape.dtlb_huge = random_huge_array(&rng, shape.dtlb);
    if (shape.walk_cache == 0 && rng_below(&rng, 2) == 0) {
        for (unsigned level = 1; level < mode_levels(shape.mode); level++) {
            shape.walk_cache_levels[level] = (uint32_t)rng_below(&rng, 4);
        }
    }
    shape.core = core_choices[number % COUNT_OF(core_choices)];
    if (shape.l2tlb.entries > 0 && rng_below(&rng, 2) == 0) {
        shape.l2tlb_latency = 2 + (uint32_t)rng_below(&rng, 3);
    }
    shape.registered = rng_below(&rng, 2) == 0;
    shape.gated = rng_below(&rng, 2) == 0;
    shape.arrays_not_reset = rng_below(&rng, 2) == 0;
    return shape;
}
