/* A replacement unit orders the ways of a TLB, or the frames in the tracker. Each has one module
 * in rtl/replace and one twin here. Valid bits live outside it: the owner takes an invalid entry
 * first, and asks for a victim only when there is none. The sets share the logic. */
#pragma once

#include "model/base/spec.h"
#include "model/replace/state_layout.h"
#include "model/workload/repeats.h"

typedef enum { OVERFLOW_WRAP, OVERFLOW_RENORM } Overflow;
typedef enum { SEARCH_SERIAL, SEARCH_TREE, SEARCH_SAMPLE } Search;
typedef enum { STORE_CHIP, STORE_MEMORY, STORE_TLB, STORE_SRAM } Store;
typedef enum { FULL_STALL, FULL_DROP } WhenFull;
typedef enum { FEED_ALL, FEED_MISS } Feed;

enum { MAX_TOUCH_QUEUE = 256, MAX_SAMPLE_SIZE = 256, MAX_LOG = 1 << 16, MAX_EVERY = 1 << 24 };

typedef struct UnitKind UnitKind;

typedef struct {
    const UnitKind *kind; /* NULL: no unit */
    uint32_t entries;     /* in each set */
    uint32_t sets;
    unsigned bits;
    Overflow overflow;
    Search search;    /* the hardware's: serial under search=sample, which is software's */
    uint32_t samples; /* the k of search=sample; otherwise 0 */
    Store store;      /* other than on chip, the tracker keeps the stamps without a unit */
    uint64_t tick;    /* references between ticks; 0 when the unit takes none */
    uint64_t seed;
    uint32_t queue; /* these three are lru-list's; 0 for any other kind */
    WhenFull full;
    Feed feed;
    uint32_t log, every; /* feed=log's; every=0 logs misses, and `feed` then says so */
} UnitConfig;

/* The first member of every twin. */
typedef struct {
    UnitConfig config;
    uint64_t toggles; /* changes of state bits so far */
    bool overflow;    /* the output of that name, to be read without a call */
    /* Set by a user's unit that broke the interface. It goes on answering in range. */
    const char *failure;
} Unit;

/* The ports of rtl/replace/replace_unit.v. At most one of touch, fill, invalidate, victim_request,
 * value_write and clock_write is high on a clock; tick may go with any, and acts after. */
typedef struct {
    bool touch, fill;
    bool invalidate; /* the entry forgets its history; where there is an order, it goes last */
    bool tick;
    bool victim_request; /* held, with `set`, up to the clock on which victim_valid is high */
    uint32_t set, index;
    bool value_write, clock_write; /* how software renormalises; ignored under wrap */
    uint64_t value;
} UnitInputs;

typedef struct {
    bool victim_valid; /* a combinational search answers on the clock of the request */
    uint32_t victim;   /* 0 unless victim_valid */
    bool overflow;     /* renorm only: the clock register must be reset before the next touch */
    /* The counter of (set, index), or of the entry that a serial search is looking at; 0 in units
     * without counters. */
    uint64_t value;
} UnitOutputs;

typedef struct {
    uint32_t set, index;
} UnitPlace;

struct UnitKind {
    const char *name;
    const char *summary;
    const Parameter *parameters;
    const char *module; /* in rtl/replace */
    /* What `faults` may rest a shortcut on. A unit that declares neither is run as it is. */
    bool exact_lru;
    bool counts_uses; /* `value` is the uses since the fill, and stops when `bits` are full */
    /* What the paths in fast/ rest on. A unit that declares none is clocked. */
    bool evicts_lowest_key;  /* it is Counters, and their search alone finds the victim */
    bool stamps_each_use;    /* it is Counters, and a touch only copies the advanced clock */
    unsigned flops_per_pair; /* it is a PairOrder, and so many flops hold the order of a pair */
    bool touches_once;       /* touching the entry that its set last had touched changes nothing */

    /* For Counters: their name in a StateField, the bits of each beyond `bits`, and the parameters
     * of replace_victim. */
    struct {
        const char *name;
        unsigned extra_bits;
        bool highest, go_round;
    } counters;
    bool ticks_on_fetch;      /* its tick comes with each fetch, and acts before the use */
    uint32_t max_entries;     /* in a set, for the twin */
    uint32_t max_rtl_entries; /* for co-simulation and synthesis */

    Unit *(*create)(const UnitConfig *config); /* unit_create sets the config and resets it */
    void (*destroy)(Unit *unit);               /* optional: free() */
    void (*reset)(Unit *unit);
    void (*touch)(Unit *unit, uint32_t set, uint32_t index);
    void (*fill)(Unit *unit, uint32_t set, uint32_t index);
    void (*invalidate)(Unit *unit, uint32_t set, uint32_t index);
    /* Optional. A tick on the clock of another event goes through unit_clock, for exact toggles. */
    void (*tick)(Unit *unit);

    /* What a request would get on this clock: the victim, or NO_VICTIM_YET. */
    uint32_t (*victim)(const Unit *unit, uint32_t set);
    /* Optional: the edge that ends a clock with victim_request high, or low. */
    void (*search_step)(Unit *unit, uint32_t set);
    void (*search_idle)(Unit *unit);

    /* Optional: the `value` output, and the effect of value_write or clock_write. */
    uint64_t (*value)(const Unit *unit, const UnitInputs *inputs);
    void (*write)(Unit *unit, const UnitInputs *inputs);

    uint64_t (*state_bits)(const UnitConfig *config);
    void (*lay_out)(const Unit *unit, StateLayout *layout); /* adds the fields of state_o */
    void (*describe)(const Unit *unit, uint32_t set, uint32_t index, char *text, size_t size);
};

#define NO_VICTIM_YET UINT32_MAX

/* Ends with NULL. */
extern const UnitKind *const unit_kinds[];

/* Not among them: they serve only as the frame tracker, and have no hooks. */
extern const UnitKind lru_list_unit, frame_log_unit;
UnitConfig frame_log_config(uint32_t frames, uint32_t log, uint32_t every);

/* For the frame policies of the same names; the last is that of lfu and mfu. */
extern const Parameter lru_counter_parameters[], lru_instruction_parameters[],
    lru_list_parameters[], frequency_parameters[];

/* Reads "lru-counter:bits=8" ("lru" is lru-matrix), or refuses it and names the limit. The name
 * "user" stands for `user_kind`, which may be NULL. */
bool unit_config_parse(const char *text, uint32_t entries, uint32_t sets, uint64_t seed,
                       const UnitKind *user_kind, UnitConfig *config, Error *error);

/* Refuses a unit that the twin can model but that is too large to co-simulate or synthesize. */
bool unit_config_check_rtl(const UnitConfig *config, Error *error);

/* The value of replace_unit's Kind parameter: 0 for NULL, and KindUser for one not in the table. */
unsigned unit_kind_code(const UnitKind *kind);

/* The parameters of replace_unit. Those that a kind ignores have fixed values. */
typedef struct {
    uint32_t kind, entries, sets, bits, renorm, tree_search, seed;
} UnitRtlParameters;

UnitRtlParameters unit_rtl_parameters(const UnitConfig *config);

Unit *unit_create(const UnitConfig *config);
void unit_destroy(Unit *unit);
void unit_reset(Unit *unit);

/* One clock at a time, as the RTL. */
UnitOutputs unit_outputs(const Unit *unit, const UnitInputs *inputs);
void unit_clock(Unit *unit, const UnitInputs *inputs);

/* A touch of each place in turn. */
void unit_touch_run(Unit *unit, const UnitPlace *places, size_t count);

typedef struct {
    uint32_t index;
    uint64_t time;
} TimedUse;

/* For a span (model/workload/repeats.h), in which each page has an entry of its own, and the unit
 * gets just a touch or fill for each first use. `time` references have gone before it. */
bool unit_can_skip(const UnitConfig *config);
bool unit_can_skip_now(const Unit *unit, uint64_t time, size_t count);
/* Touches entries that have been filled and that the span has not yet used, and skips the touches
 * between and after them, up to `time`. The uses are in the order of time, as in the next. */
void unit_first_uses(Unit *unit, const TimedUse *uses, size_t count, uint64_t time);
/* At its end, for every entry that it used. */
void unit_last_uses(Unit *unit, const TimedUse *uses, size_t count, RepeatCosts skipped);

/* A whole victim search at once, with the same state and toggles as when clocked. `*cycles` is
 * how many clocks victim_request would have been high: 1 for a combinational search. */
uint32_t unit_search(Unit *unit, uint32_t set, uint32_t *cycles);

/* Every flop, laid out as the module's state_o, lowest bit first, in zeroed `words`. */
uint64_t unit_state_bits(const UnitConfig *config);
void unit_lay_out(const Unit *unit, StateLayout *layout);
void unit_pack_state(const Unit *unit, uint32_t *words);

static inline size_t unit_state_words(const UnitConfig *config) {
    return (unit_state_bits(config) + 31) / 32;
}

/* The clock register of an lru-counter. */
uint64_t lru_counter_clock(const Unit *unit);

/* One entry's state for people, such as a matrix row "0111" or a time stamp. */
void unit_describe(const Unit *unit, uint32_t set, uint32_t index, char *text, size_t size);
