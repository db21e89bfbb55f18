/* All that is known of one design on one trace. Plain data, free to copy: its texts are interned.
 * The keys are the rows of settings.def, counters.def and result.def. */
#pragma once

#include <math.h>

#include "model/machine/stats.h"
#include "sim/output/rows.h"

/* Which keys a result has. A member whose part is absent is unknown. */
enum {
    PART_DESIGN = KEY_NEXT_BIT,
    PART_MMU = KEY_NEXT_BIT << 1, /* the engine has one */
    PART_TRACE = KEY_NEXT_BIT << 2,
    PART_STATS = KEY_NEXT_BIT << 3,
    PART_TOTAL = KEY_NEXT_BIT << 4 | PART_STATS, /* of a whole run */
    PART_PROCESS = KEY_NEXT_BIT << 5 | PART_STATS,
    PART_PRICES = KEY_NEXT_BIT << 6,
    PART_TLB_PRICES = KEY_NEXT_BIT << 7,
    PART_OPT = KEY_NEXT_BIT << 8,
    PART_COMPETITIVE = KEY_NEXT_BIT << 9,
    PART_CURVE = KEY_NEXT_BIT << 10,
    PART_STUDY = KEY_NEXT_BIT << 11 | PART_OPT,
    PART_RANKING = KEY_NEXT_BIT << 12 | PART_OPT,
};

#define UNKNOWN_CHOICE UINT32_MAX
#define PRICE_SOURCES "measured|extrapolated|hardware only|estimated"
enum { PRICE_MEASURED, PRICE_EXTRAPOLATED, PRICE_HARDWARE_ONLY, PRICE_ESTIMATED };

#define DECLARE_KEY(TYPE, member, ...) KEY_TYPE_##TYPE member;

/* How a trace was read. */
typedef struct {
#define TRACE_KEY DECLARE_KEY
#include "sim/output/result.def"
} TraceReading;

typedef struct {
#define PRICE_KEY DECLARE_KEY
#include "sim/output/result.def"
} Prices;

typedef struct {
    MachineConfig design; /* as options would give it: a first level that is not split is `tlb` */
    TraceReading reading;
    MachineStats stats;        /* with no notes and no processes */
    Prices prices, tlb_prices; /* of the frame policy's support, and of the TLB policies */
#define RESULT_KEY DECLARE_KEY
#include "sim/output/result.def"
    unsigned parts;
} Result;

typedef struct {
    Result *items;
    size_t count, capacity;
} Results;

/* Every member is unknown. Start from this, not from zeros. */
Result result_blank(void);
Result *results_append(Results *results, const Result *result);

void result_set_design(Result *result, const MachineConfig *design);
void result_set_varied(Result *result, const MachineConfig *design); /* only those settings */
void result_set_reading(Result *result, const TraceReading *reading);

/* After the design. `part` is PART_TOTAL, or PART_PROCESS for one of `stats->processes`. */
void result_set_stats(Result *result, const MachineStats *stats, unsigned part);

/* Says the sentence, unless it is NULL, on stderr and adds it to the notes. */
void result_note(Result *result, const char *sentence);

/* For arithmetic: NaN if it is unknown. */
static inline double count_to_real(uint64_t count) {
    return count != UNKNOWN_COUNT ? (double)count : NAN;
}

/* Unlike fmax, it keeps an unknown figure unknown. */
static inline double greater(double one, double other) {
    return isnan(one + other) ? NAN : fmax(one, other);
}

/* What sets the design apart in its sweep, for the key `varied_settings`; or NULL. */
const char *design_varied_settings(const MachineConfig *design);

extern const FieldTable reading_fields;
extern FieldTable result_fields; /* put together before main */
extern const KeySet result_keys[];

#define RESULT_ROWS(results) ROWS(result_keys, (results).items, (results).count)

/* Key sets for a Result within a row, and for the settings of a MachineConfig that are varied. */
bool result_has(const Field *field, const void *result);
bool design_varies(const Field *setting, const void *design);
#define RESULT_KEYS(Struct, member) \
    { &result_fields, offsetof(Struct, member), .has = result_has }
#define VARIED_KEYS(Struct, member) \
    { &all_design_options, offsetof(Struct, member), .has = design_varies }

/* For the columns of a row that starts with a Result. */
bool prices_are_extrapolated(const void *result);
bool tlb_prices_are_extrapolated(const void *result);
