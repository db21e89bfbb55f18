#include "model/design/space.h"

#include <stdlib.h>
#include <string.h>

#include "model/base/text.h"

bool setting_named(const char *name, SettingId *id, Error *error) {
    Suggestion suggestion = {.typed = name};
    for (*id = 0; *id < SETTING_COUNT; ++*id) {
        if (strcmp(design_settings[*id].name, name) == 0) {
            return true;
        }
        suggestion_offer(&suggestion, design_settings[*id].name);
    }
    error_set(error, STATUS_INPUT, "a design has no setting '%s'", name);
    if (suggestion.best != NULL) {
        text_append(error->message, sizeof error->message, "; did you mean %s?", suggestion.best);
    }
    return false;
}

bool design_space_set(DesignSpace *space, const char *name, const char *text, Error *error) {
    SettingId id = 0;
    if (!setting_named(name, &id, error) || !field_check_list(&design_settings[id], text, error)) {
        return false;
    }
    SettingId rival = setting_rival(space->lists, id);
    if (rival != SETTING_COUNT) {
        space->lists[rival] = NULL;
    }
    space->lists[id] = text_intern(text);
    return true;
}

bool design_space_add(DesignSpace *space, const char *name, const char *text, Error *error) {
    SettingId id = 0;
    if (!setting_named(name, &id, error)) {
        return false;
    }
    if (space->lists[id] != NULL && strcmp(space->lists[id], text) != 0) {
        return FAIL(error, STATUS_INPUT, "--%s is given twice, as '%s' and as '%s'", name,
                    space->lists[id], text);
    }
    SettingId rival = setting_rival(space->lists, id);
    if (rival != SETTING_COUNT) {
        return FAIL(error, STATUS_INPUT, "--%s and --%s exclude each other",
                    design_settings[rival].name, name);
    }
    return design_space_set(space, name, text, error);
}

void designs_append(Designs *designs, const MachineConfig *design) {
    LIST_ADD(designs) = *design;
}

static bool check_count(size_t count, Error *error) {
    return count <= MAX_DESIGNS ||
           FAIL(error, STATUS_INPUT, "a sweep is limited to %d designs; shorten a list",
                MAX_DESIGNS);
}

/* Replaces each design by one for each item of the list. */
static bool multiply(Designs *designs, SettingId id, const char *text, Error *error) {
    const Field *setting = &design_settings[id];
    Designs product = {0};
    FieldList list = {0};
    uint64_t step = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < designs->count; i++) {
        MachineConfig design = designs->items[i];
        uint64_t own_step = id == SETTING_memory ? design.page_size : 1;
        if (step != own_step) {
            step = own_step;
            free(list.items);
            ok = field_parse_list(setting, text, step, &list, error);
        }
        ok = ok && check_count(product.count + list.count, error);
        design.varied[id] = list.count > 1;
        design.about_tlbs |= setting->role == ROLE_TLB || setting->role == ROLE_TLB_POLICY;
        design.curve_length = setting->role == ROLE_FRAMES ? (uint32_t)list.count : 1;
        for (size_t j = 0; ok && j < list.count; j++) {
            field_set(setting, &design, list.items[j]);
            designs_append(&product, &design);
        }
    }
    free(list.items);
    free(designs->items);
    *designs = product;
    return ok;
}

static bool multiply_all(const DesignSpace *space, Engine engine, Designs *designs, Error *error) {
    const char *const *lists = space->lists;
    MachineConfig defaults = {.engine = engine, .user_unit = space->user_unit, .curve_length = 1};
    fields_reset(&all_design_options, &defaults);
    *designs = (Designs){0};
    designs_append(designs, &defaults);
    bool ok =
        engine == ENGINE_FAULTS || !lists[SETTING_tlb] || !lists[SETTING_itlb] ||
        !lists[SETTING_dtlb] ||
        FAIL(error, STATUS_INPUT,
             "--tlb has no place beside both --itlb and --dtlb; a TLB behind them is --l2tlb");
    for (SettingRole role = ROLE_READING; role <= ROLE_FRAMES; role++) {
        for (SettingId id = 0; ok && id < SETTING_COUNT; id++) {
            const Field *setting = &design_settings[id];
            if (setting->role == role && lists[id] != NULL && setting_applies(setting, engine)) {
                ok = multiply(designs, id, lists[id], error);
            }
        }
    }
    for (size_t i = 0; ok && i < designs->count; i++) {
        ok = machine_config_settle(&designs->items[i], error);
    }
    return ok;
}

static void choose_machine(DesignSpace *space, const Preset *preset) {
    preset_fill(preset, space->lists);
    space->lists[SETTING_machine] = preset->name;
    if (space->lists[SETTING_first_touch] == NULL) {
        space->lists[SETTING_first_touch] = "zero";
    }
}

/* Each machine in turn, under the settings with roles up to `last`. */
static bool expand(const DesignSpace *space, Engine engine, SettingRole last, Designs *designs,
                   Error *error) {
    size_t machines = space->presets.count;
    *designs = (Designs){0};
    bool ok = machines > 0 || space->lists[SETTING_machine] == NULL ||
              FAIL(error, STATUS_INPUT, "the machine has not been read");
    for (size_t i = 0; ok && (i == 0 || i < machines); i++) {
        DesignSpace one = *space;
        if (machines > 0) {
            choose_machine(&one, &space->presets.items[i]);
            if (one.has_trace && !one.lists[SETTING_frames] && !one.lists[SETTING_memory]) {
                one.lists[SETTING_memory] = "all";
            }
        }
        for (SettingId id = 0; id < SETTING_COUNT; id++) {
            one.lists[id] = design_settings[id].role <= last ? one.lists[id] : NULL;
        }
        Designs part;
        ok = multiply_all(&one, engine, &part, error) &&
             check_count(designs->count + part.count, error);
        for (size_t j = 0; ok && j < part.count; j++) {
            part.items[j].varied[SETTING_machine] = machines > 1;
            designs_append(designs, &part.items[j]);
        }
        free(part.items);
    }
    return ok;
}

bool design_space_expand(const DesignSpace *space, Engine engine, Designs *designs, Error *error) {
    return expand(space, engine, ROLE_FRAMES, designs, error);
}

size_t designs_run_end(const Designs *designs, size_t first, SettingRole last) {
    size_t end = first + 1;
    while (end < designs->count &&
           machine_config_compare(&designs->items[first], &designs->items[end], last) == 0) {
        end++;
    }
    return end;
}

bool design_space_readings(const DesignSpace *space, Engine engine, Designs *readings,
                           Error *error) {
    return expand(space, engine, ROLE_READING, readings, error);
}

void design_space_narrow(DesignSpace *space, const MachineConfig *reading) {
    for (size_t i = 0; i < space->presets.count; i++) {
        if (strcmp(space->presets.items[i].name, reading->machine) == 0) {
            space->presets = (Presets){&space->presets.items[i], 1};
            choose_machine(space, space->presets.items);
        }
    }
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        const Field *setting = &design_settings[id];
        if (setting->role == ROLE_READING && id != SETTING_machine) {
            space->lists[id] = text_intern(field_format(setting, field_get(setting, reading)).text);
        }
    }
}
