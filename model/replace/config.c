/* From what a user types to a unit's configuration, and on to its Verilog parameters. */
#include <inttypes.h>

#include "model/base/text.h"
#include "model/replace/twin.h"

static const UnitKind *find_kind(const char *text, const UnitKind *user_kind, Error *error) {
    char name[SPEC_MAX_NAME];
    spec_name(text, name);
    if (strcmp(name, "user") == 0) {
        if (user_kind == NULL) {
            error_set(error, STATUS_INPUT, "the unit 'user' needs --unit-rtl FILE");
        }
        return user_kind;
    }
    if (strcmp(name, lru_list_unit.name) == 0) {
        return &lru_list_unit;
    }
    const char *wanted = strcmp(name, "lru") == 0 ? "lru-matrix" : name;
    for (const UnitKind *const *kind = unit_kinds; *kind != NULL; kind++) {
        if (strcmp((*kind)->name, wanted) == 0) {
            return *kind;
        }
    }
    Suggestion suggestion = {.typed = name};
    suggestion_offer(&suggestion, "lru");
    char known[512] = "lru";
    for (const UnitKind *const *kind = unit_kinds; *kind != NULL; kind++) {
        suggestion_offer(&suggestion, (*kind)->name);
        text_append(known, sizeof known, ", %s", (*kind)->name);
    }
    if (suggestion.best != NULL) {
        error_set(error, STATUS_INPUT, "there is no replacement unit '%s'; did you mean '%s'?",
                  name, suggestion.best);
    } else {
        error_set(error, STATUS_INPUT, "there is no replacement unit '%s'; there are %s", name,
                  known);
    }
    return NULL;
}

static uint64_t count_if_taken(const Spec *spec, const char *name) {
    return spec_takes(spec, name) ? spec_count(spec, name) : 0;
}

static bool check_limits(const UnitConfig *config, Error *error) {
    const UnitKind *kind = config->kind;
    if (config->entries == 0 || config->sets == 0 || config->entries > kind->max_entries) {
        return FAIL(error, STATUS_INPUT, "%s orders 1 to %" PRIu32 " entries, not %" PRIu32,
                    kind->name, kind->max_entries, config->sets == 0 ? 0 : config->entries);
    }
    /* The ranks 1..entries must leave the clock room for one more use. */
    unsigned needed = ceil_log2((uint64_t)config->entries + 2);
    if (config->overflow == OVERFLOW_RENORM && config->bits < needed) {
        return FAIL(error, STATUS_INPUT,
                    "%s: overflow=renorm needs bits=%u or more to rank %" PRIu32 " entries, not %u",
                    kind->name, needed, config->entries, config->bits);
    }
    return true;
}

bool unit_config_parse(const char *text, uint32_t entries, uint32_t sets, uint64_t seed,
                       const UnitKind *user_kind, UnitConfig *config, Error *error) {
    const UnitKind *kind = find_kind(text, user_kind, error);
    Spec spec;
    if (kind == NULL || !spec_parse(text, kind->parameters, &spec, error)) {
        return false;
    }
    *config = (UnitConfig){
        .kind = kind,
        .entries = entries,
        .sets = sets,
        .bits = (unsigned)count_if_taken(&spec, "bits"),
        .overflow = (Overflow)count_if_taken(&spec, "overflow"),
        .search = (Search)count_if_taken(&spec, "search"),
        .store = (Store)count_if_taken(&spec, "store"),
        .seed = seed,
    };
    if (kind == &lru_list_unit) {
        config->store = spec_count(&spec, "store") == 0 ? STORE_SRAM : STORE_MEMORY;
        config->queue = (uint32_t)spec_count(&spec, "queue");
        config->full = (WhenFull)spec_count(&spec, "full");
        config->feed = (Feed)spec_count(&spec, "feed");
    }
    if (spec_takes(&spec, "tick")) {
        config->tick = spec_count_or(&spec, "tick", 10 * all_entries(config));
    }
    if (config->search == SEARCH_SAMPLE) {
        config->search = SEARCH_SERIAL;
        config->samples = (uint32_t)spec_count(&spec, "k");
    } else if (spec_takes(&spec, "k") && spec_given(&spec, "k")) {
        return FAIL(error, STATUS_INPUT, "%s: k is the size of a sample, so it needs search=sample",
                    kind->name);
    }
    if (config->search == SEARCH_TREE && config->store == STORE_SRAM) {
        return FAIL(error, STATUS_INPUT,
                    "%s: search=tree reads all stamps at once, and store=sram has one port",
                    kind->name);
    }
    return check_limits(config, error);
}

bool unit_config_check_rtl(const UnitConfig *config, Error *error) {
    const UnitKind *kind = config->kind;
    if (kind != NULL && config->store == STORE_CHIP && config->entries > kind->max_rtl_entries) {
        return FAIL(error, STATUS_INPUT,
                    "the Verilog of %s is built for at most %" PRIu32 " entries, not %" PRIu32,
                    kind->name, kind->max_rtl_entries, config->entries);
    }
    return true;
}

UnitRtlParameters unit_rtl_parameters(const UnitConfig *config) {
    extern const UnitKind random_unit;
    if (config->kind == NULL) {
        return (UnitRtlParameters){.entries = 1, .sets = 1, .bits = 1, .seed = 1};
    }
    return (UnitRtlParameters){
        .kind = unit_kind_code(config->kind),
        .entries = config->entries,
        .sets = config->sets,
        .bits = config->bits > 0 ? config->bits : 1,
        .renorm = config->overflow == OVERFLOW_RENORM,
        .tree_search = config->search == SEARCH_TREE,
        .seed = config->kind == &random_unit ? random_initial_state(config->seed) : 1,
    };
}
