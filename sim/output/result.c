#include "sim/output/result.h"

#include <stdlib.h>
#include <string.h>

#include "model/base/text.h"
#include "sim/output/notes.h"

static const Field reading_keys[] = {
#define TRACE_KEY(TYPE, member, help, ...) KEY(TraceReading, member, TYPE, __VA_ARGS__),
#include "sim/output/result.def"
};

static const Field price_keys[] = {
#define PRICE_KEY(TYPE, member, help, ...) KEY(Prices, member, TYPE, __VA_ARGS__),
#include "sim/output/result.def"
};

enum { ENGINES_ALL = 0, ENGINES_MMU = PART_MMU };
enum { ROWS_TOTAL = PART_TOTAL, ROWS_PROCESS = PART_PROCESS, ROWS_BOTH = PART_STATS };

static const Field stat_keys[] = {
#define STAT_NOTES(name, parts) KEY(Result, name, TEXT, .role = (parts))
#define STAT_TEXT(name, parts) FIELD(Result, stats.name, TEXT, #name, .role = (parts))
#define STAT_REAL(name, parts) FIELD(Result, stats.name, REAL, #name, .role = (parts))
#define STAT_COUNT(name, parts) FIELD(Result, stats.name, COUNT, #name, .role = (parts))
#define STAT_ID(name, parts) STAT_COUNT(name, (parts) | KEY_ANY_COUNT)
#define FIGURE(type, name, engines, rows, help) STAT_##type(name, ENGINES_##engines | ROWS_##rows),
#define COUNTER(name, engines, rows, help) FIGURE(COUNT, name, engines, rows, help)
#define CYCLES(cause, name, help)                                                         \
    FIELD(Result, stats.counters.cycles[CYCLES_##cause], COUNT, "cycle_breakdown." #name, \
          .role = PART_MMU | PART_TOTAL),
#include "model/design/counters.def"
};

static const Field other_keys[] = {
#define RESULT_KEY(TYPE, member, help, parts) KEY(Result, member, TYPE, .role = (parts)),
#include "sim/output/result.def"
};

static Field keys[SETTING_COUNT + COUNT_OF(reading_keys) + COUNT_OF(stat_keys) +
                  2 * COUNT_OF(price_keys) + COUNT_OF(other_keys)];

const FieldTable reading_fields = FIELD_TABLE(NULL, TraceReading, reading_keys);
FieldTable result_fields = {.fields = keys, .struct_size = sizeof(Result)};
const KeySet result_keys[] = {{&result_fields, .has = result_has}, {0}};

static void add_keys(const Field *fields, size_t count, size_t offset, const char *prefix,
                     int parts) {
    for (size_t i = 0; i < count; i++) {
        Field *key = &keys[result_fields.count++];
        *key = fields[i];
        key->offset += offset;
        key->role |= parts;
        bool is_design = key->offset == offsetof(Result, design_name);
        key->name = text_keep("%s%s", prefix, is_design ? "design" : key->name);
    }
}

static void add_setting(SettingId id, int role) {
    Field setting = design_settings[id];
    setting.fallback = NULL;
    setting.role = role | (setting_applies(&design_settings[id], ENGINE_FAULTS) ? 0 : PART_MMU);
    add_keys(&setting, 1, offsetof(Result, design), "", PART_DESIGN);
}

__attribute__((constructor)) static void put_keys_together(void) {
    add_setting(SETTING_policy, 0);
    add_setting(SETTING_frames, KEY_IF_KNOWN);
    add_setting(SETTING_page_size, KEY_IF_KNOWN);
    for (SettingId id = SETTING_tlb; id < SETTING_tlb_policy; id++) {
        add_setting(id, 0);
        add_setting(id - SETTING_tlb + SETTING_tlb_policy, 0);
    }
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        if (design_settings[id].role <= ROLE_OTHER && id != SETTING_page_size) {
            add_setting(id, 0);
        }
    }
    /* The trace's notes, which come last, join the result's own. */
    add_keys(reading_keys, COUNT_OF(reading_keys) - 1, offsetof(Result, reading), "", PART_TRACE);
    add_keys(stat_keys, COUNT_OF(stat_keys), 0, "", 0);
    add_keys(price_keys, COUNT_OF(price_keys), offsetof(Result, prices), "", PART_PRICES);
    add_keys(price_keys, COUNT_OF(price_keys), offsetof(Result, tlb_prices), "tlb_",
             PART_TLB_PRICES);
    add_keys(other_keys, COUNT_OF(other_keys), 0, "", 0);
}

bool result_has(const Field *field, const void *result) {
    return ((unsigned)field->role & ~((const Result *)result)->parts) < KEY_NEXT_BIT;
}

Result result_blank(void) {
    Result result = {.design.memory = UNKNOWN_COUNT};
    fields_reset(&result_fields, &result);
    return result;
}

Result *results_append(Results *results, const Result *result) {
    return memcpy(&LIST_ADD(results), result, sizeof *result);
}

void result_set_design(Result *result, const MachineConfig *design) {
    result->parts |= PART_DESIGN | (design->engine != ENGINE_FAULTS ? PART_MMU : 0);
    result->design = *design;
    TlbChoice *tlbs = result->design.tlbs;
    result->design.tlb_policy = tlbs[UNIT_DTLB].policy;
    if (tlbs[UNIT_ITLB].shape.entries == 0) {
        result->design.tlb = tlbs[UNIT_DTLB].shape;
        tlbs[UNIT_DTLB].shape = (Geometry){0};
    } else if (strcmp(tlbs[UNIT_ITLB].policy, tlbs[UNIT_DTLB].policy) != 0) {
        result->design.tlb_policy =
            text_keep("%s/%s", tlbs[UNIT_ITLB].policy, tlbs[UNIT_DTLB].policy);
    }
    for (UnitId id = UNIT_ITLB; id < UNIT_COUNT; id++) {
        tlbs[id].policy = tlbs[id].shape.entries > 0 ? tlbs[id].policy : NULL;
    }
}

void result_set_reading(Result *result, const TraceReading *reading) {
    result->parts |= PART_TRACE;
    result->reading = *reading;
    result_note(result, reading->notes);
    if ((result->parts & PART_MMU) != 0 && design_has_caches(&result->design) &&
        strstr(reading->numbers, "pages") != NULL) {
        result_note(result, "the trace holds page numbers, so the caches saw only the first line "
                            "of each page; they need byte addresses, as from gen --addresses");
    }
}

void result_set_stats(Result *result, const MachineStats *stats, unsigned part) {
    result->parts |= part;
    result->stats = machine_stats_plain(stats);
    result->needs_dropped_hits = stats->needs_dropped_hits;
    for (const Field *key = stat_keys; key < stat_keys + COUNT_OF(stat_keys); key++) {
        if (!result_has(key, result) && key->offset != offsetof(Result, notes)) {
            field_set(key, result, field_default(key));
        }
    }
    for (size_t i = 0; i < stats->notes.count; i++) {
        result_note(result, stats->notes.items[i]);
    }
}

void result_note(Result *result, const char *sentence) {
    if (sentence != NULL) {
        note("%s", sentence);
        result->notes = result->notes != NULL ? text_keep("%s. %s", result->notes, sentence)
                                              : text_intern(sentence);
    }
}

bool design_varies(const Field *setting, const void *design) {
    return setting->role <= ROLE_OTHER &&
           ((const MachineConfig *)design)->varied[setting - design_settings];
}

const char *design_varied_settings(const MachineConfig *design) {
    FieldText label = machine_config_label(design);
    return label.text[0] != '\0' ? text_intern(label.text + strlen(", ")) : NULL;
}

void result_set_varied(Result *result, const MachineConfig *design) {
    for (const Field *at = design_settings; at < design_settings + SETTING_COUNT; at++) {
        if (design_varies(at, design)) {
            field_set(at, &result->design, field_get(at, design));
            result->design.varied[at - design_settings] = true;
        }
    }
    result->varied_settings = design_varied_settings(design);
}

bool prices_are_extrapolated(const void *result) {
    return ((const Result *)result)->prices.area_source == PRICE_EXTRAPOLATED;
}

bool tlb_prices_are_extrapolated(const void *result) {
    return ((const Result *)result)->tlb_prices.area_source == PRICE_EXTRAPOLATED;
}
