#include "sim/cli/catalog.h"

#include <inttypes.h>
#include <string.h>

#include "model/base/text.h"
#include "model/design/counters.h"
#include "model/machine/watch.h"
#include "model/mmu/config.h"
#include "model/os/page_tables.h"
#include "model/policy/policy.h"
#include "model/workload/recording.h"
#include "model/workload/reduction.h"
#include "sim/cosim/user_twin.h"
#include "sim/design/machines.h"
#include "sim/trace/format.h"
#include "sim/trace/text/lines.h"
#include "sim/trace/trace.h"

static const Field parameter_fields[] = {
    KEY(ParameterRow, name, TEXT, ),
    FIELD(ParameterRow, fallback, TEXT, "default", ),
    KEY(ParameterRow, values, TEXT, ),
    KEY(ParameterRow, help, TEXT, ),
};
static const Field entry_fields[] = {
    KEY(Entry, kind, TEXT, ),
    KEY(Entry, name, TEXT, ),
    KEY(Entry, support, TEXT, ),
    KEY(Entry, summary, TEXT, ),
    KEY(Entry, group, TEXT, .role = KEY_IF_KNOWN),
};
static const KeySet parameter_keys[] = {KEYS(ParameterRow, parameter_fields), {0}};
const KeySet entry_keys[] = {
    KEYS(Entry, entry_fields), {.list = "parameters", .offset = offsetof(Entry, parameters)}, {0}};

const char *amount_text(uint64_t amount) {
    const char *suffixes[] = {"", "K", "M", "G"};
    size_t scale = 0;
    for (; scale + 1 < COUNT_OF(suffixes) && amount > 0 && amount % 1024 == 0; scale++) {
        amount /= 1024;
    }
    return text_keep("%" PRIu64 "%s", amount, suffixes[scale]);
}

static void add(Entries *entries, Entry entry, const Parameter *parameters) {
    ParameterRow *list = NULL;
    size_t count = 0;
    size_t capacity = 0;
    for (const Parameter *at = parameters; at != NULL && at->name != NULL; at++) {
        const char *range = text_keep("%.15g to %.15g", at->least, at->most);
        list = arena_grow(&entries->arena, list, &capacity, count + 1, sizeof *list);
        list[count++] = (ParameterRow){
            at->name, at->fallback, at->type == PARAMETER_CHOICE ? at->choices : range, at->help};
    }
    entry.parameters = ROWS(parameter_keys, list, count);
    entries->items = arena_grow(&entries->arena, entries->items, &entries->capacity,
                                entries->count + 1, sizeof entry);
    entries->items[entries->count++] = entry;
}

static void add_plain(Entries *entries, const char *kind, const char *group, const char *name,
                      const char *summary) {
    add(entries, (Entry){kind, name, summary, .group = group}, NULL);
}

static void add_policies(Entries *entries) {
    for (const PolicyKind *const *at = policy_kinds; *at != NULL; at++) {
        const char *support = support_name((*at)->support);
        add(entries, (Entry){"policy", (*at)->name, (*at)->summary, .support = support},
            (*at)->parameters);
    }
}

static void add_units(Entries *entries) {
    for (const UnitKind *const *at = unit_kinds; *at != NULL; at++) {
        add(entries, (Entry){"unit", (*at)->name, .summary = (*at)->summary}, (*at)->parameters);
    }
}

static void add_formats(Entries *entries) {
    for (const TraceFormat *const *at = trace_formats; *at != NULL; at++) {
        add_plain(entries, "format", NULL, (*at)->name, (*at)->summary);
    }
}

static void add_machines(Entries *entries) {
    const char *name = NULL;
    const char *summary = NULL;
    for (size_t i = 0; machine_at(i, &name, &summary); i++) {
        add_plain(entries, "machine", NULL, name, summary);
    }
}

static void add_backings(Entries *entries) {
    for (Backing backing = 0; backing < BACKING_COUNT; backing++) {
        FieldText name = field_format(&design_settings[SETTING_backing], (FieldValue){backing});
        double microseconds = (double)backing_cycles(backing, 1000) / 1000;
        add_plain(entries, "backing", NULL, text_intern(name.text),
                  text_keep("%g us a page", microseconds));
    }
}

static const char *model_and_rtl(uint64_t in_model, uint64_t in_rtl) {
    return text_keep("%s; %s in RTL", amount_text(in_model), amount_text(in_rtl));
}

static const char *unit_limits(const UnitKind *kind) {
    return model_and_rtl(kind->max_entries, kind->max_rtl_entries);
}

/* Units with the same limits share a row. Interned texts are equal if their addresses are. */
static void add_unit_limits(Entries *entries, const char *group) {
    size_t first = entries->count;
    for (const UnitKind *const *kind = unit_kinds; *kind != NULL; kind++) {
        size_t row = first;
        while (row < entries->count && entries->items[row].summary != unit_limits(*kind)) {
            row++;
        }
        if (row < entries->count) {
            entries->items[row].name = text_keep("%s, %s", entries->items[row].name, (*kind)->name);
        } else {
            add_plain(entries, "limit", group, (*kind)->name, unit_limits(*kind));
        }
    }
}

static void add_limits(Entries *entries) {
    static const char traces[] = "Traces";
    static const char runs[] = "Runs";
    static const struct {
        const char *group, *name;
        uint64_t most;
    } limits[] = {
        {traces, "traces in a run", MAX_TRACES},
        {traces, "distinct pages", MAX_PAGES},
        {traces, "processes", MAX_PROCESSES},
        {traces, "bytes in a line", MAX_LINE_LENGTH},
        {traces, "bytes in an access", MAX_ACCESS_SIZE},
        {traces, "references for opt, --profile and study", MAX_RECORDED_REFERENCES},
        {traces, "pages of --reduce", MAX_REDUCTION_PAGES},
        {runs, "designs in a sweep", MAX_DESIGNS},
        {runs, "intervals", MAX_INTERVALS},
        {runs, "page tables", MAX_PAGE_TABLES},
        {runs, "cache levels", MAX_CACHE_LEVELS},
    };
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        add_plain(entries, "limit", limits[i].group, limits[i].name, amount_text(limits[i].most));
    }
    add_plain(entries, "limit", runs, "TLB entries",
              model_and_rtl(MAX_TLB_ENTRIES, MAX_RTL_TLB_ENTRIES));
    const char *units = "Ways of a TLB, or frames, that a unit can order in flops";
    add_unit_limits(entries, units);
    add_plain(entries, "limit", units, "user", amount_text(MAX_USER_ENTRIES));
}

typedef struct {
    const char *group, *name, *help;
} KeyHelp;

#define GROUP_ALL "Paging, in `faults`, `run` and `cosim`"
#define GROUP_MMU "Translation, in `run` and `cosim`"

/* A key with no group is in that of the row before it. */
static const KeyHelp key_helps[] = {
#define COUNTER(name, engines, rows, help) {GROUP_##engines, #name, help},
#define FIGURE(type, name, engines, rows, help) COUNTER(name, engines, rows, help)
#define CYCLES(cause, name, help) {"In `cycle_breakdown`, which adds up to `cycles`", #name, help},
#include "model/design/counters.def"
#define HEADING(text) {.group = (text)},
#define TRACE_KEY(TYPE, member, help, ...) {NULL, #member, help},
#define PRICE_KEY TRACE_KEY
#define RESULT_KEY TRACE_KEY
#include "sim/output/result.def"
};

/* The keys of a group lie scattered, in the order of the results. */
static void add_keys(Entries *entries) {
    const char *groups[COUNT_OF(key_helps)];
    const char *latest = NULL;
    for (size_t i = 0; i < COUNT_OF(key_helps); i++) {
        latest = key_helps[i].group != NULL ? text_intern(key_helps[i].group) : latest;
        groups[i] = latest;
    }
    for (size_t first = 0; first < COUNT_OF(key_helps); first++) {
        const char *group = groups[first];
        for (size_t i = first; group != NULL && i < COUNT_OF(key_helps); i++) {
            const KeyHelp *key = &key_helps[i];
            if (groups[i] == group && key->help != NULL) {
                bool is_design = strcmp(key->name, "design_name") == 0;
                add_plain(entries, "key", group, is_design ? "design" : key->name, key->help);
            }
            groups[i] = groups[i] == group ? NULL : groups[i];
        }
    }
}

static const struct {
    const char *title;
    void (*add)(Entries *entries);
} sections[SECTION_COUNT] = {
    {"Frame policies (--policy), with the support that each needs", add_policies},
    {"Replacement units (--unit, and --tlb-policy, which also takes lru and opt)", add_units},
    {"Trace formats (--format)", add_formats},
    {"Machines (--machine); list --machine NAME prints one", add_machines},
    {"Backing stores (--backing)", add_backings},
    {"Limits, besides those of options and parameters", add_limits},
    {"Result keys, besides the options that a result repeats", add_keys},
};

void catalog_add(Entries *entries, Section section) {
    sections[section].add(entries);
}

const char *catalog_title(Section section) {
    return sections[section].title;
}

bool catalog_starts_group(const Entries *entries, size_t index) {
    const char *group = entries->items[index].group;
    return group != NULL && (index == 0 || entries->items[index - 1].group != group);
}
