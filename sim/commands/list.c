#include <stdlib.h>
#include <string.h>

#include "model/base/text.h"
#include "sim/cli/catalog.h"
#include "sim/cli/help.h"
#include "sim/commands/shared.h"
#include "sim/design/machines.h"

enum { SUMMARY_COLUMN = 18 };

static void print_row(const Entry *row) {
    const char *summary =
        row->support != NULL ? text_keep("[%s] %s", row->support, row->summary) : row->summary;
    help_write_wrapped(stdout, summary, printf("  %s ", row->name),
                       row->group != NULL ? 2 * SUMMARY_COLUMN : SUMMARY_COLUMN);
    for (size_t i = 0; i < row->parameters.count; i++) {
        const ParameterRow *parameter = rows_at(row->parameters, i);
        int column = printf("%*s:%s=%s ", SUMMARY_COLUMN, "", parameter->name,
                            parameter->fallback != NULL ? parameter->fallback : "N");
        help_write_wrapped(stdout, parameter->help, column, 2 * SUMMARY_COLUMN);
    }
}

static void print_section(const char *title, const Entries *rows, size_t first, bool names_only) {
    if (!names_only) {
        printf("%s%s:\n", first > 0 ? "\n" : "", title);
    }
    for (size_t i = first; i < rows->count; i++) {
        if (names_only) {
            puts(rows->items[i].name);
        } else {
            if (catalog_starts_group(rows, i)) {
                putchar('\n');
                help_write_wrapped(stdout, text_keep("%s:", rows->items[i].group), 0, 0);
            }
            print_row(&rows->items[i]);
        }
    }
}

typedef struct {
    bool names;
    const char *machine;
} ListSettings;

static const Field list_fields[] = {
    FIELD(ListSettings, names, FLAG, "names", .help = "only the names, one a line"),
    FIELD(ListSettings, machine, FILE, "machine", "NAME|FILE",
          .help = "print a machine's file, with the source of each value"),
};

static const FieldTable list_options = FIELD_TABLE("Listing", ListSettings, list_fields);

typedef struct {
    const char *option, *value;
} SettingRow;

static const Field setting_fields[] = {KEY(SettingRow, option, TEXT, ),
                                       KEY(SettingRow, value, TEXT, )};
static const KeySet setting_keys[] = {KEYS(SettingRow, setting_fields), {0}};

static bool print_machine(const char *name, const OutputSettings *output, Error *error) {
    Preset preset;
    char *text = NULL;
    if (!machine_read(name, &preset, &text, error)) {
        return false;
    }
    SettingRow rows[SETTING_COUNT];
    size_t count = 0;
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        rows[count] = (SettingRow){design_settings[id].name, preset.lists[id]};
        count += preset.lists[id] != NULL;
    }
    if (output_is_table(output)) {
        fputs(text, stdout);
    } else {
        rows_print(output, ROWS(setting_keys, rows, count), NULL, NULL);
    }
    free(text);
    return true;
}

static bool run(const Arguments *arguments, Error *error) {
    ListSettings settings;
    ARGUMENTS_FILL(arguments, list_options, &settings);
    OutputSettings output = command_output(arguments);
    size_t count = 0;
    const char *const *wanted = arguments_operands(arguments, &count);
    if (count > 1 || (count == 1 && text_choice_index(SECTION_NAMES, wanted[0]) < 0)) {
        return FAIL(error, STATUS_INPUT,
                    "list takes one of policies, units, formats, machines, backings, limits and "
                    "keys, not '%s'",
                    wanted[count - 1]);
    }
    if (settings.machine != NULL) {
        return count == 0 && !settings.names
                   ? print_machine(settings.machine, &output, error)
                   : FAIL(error, STATUS_INPUT,
                          "--machine prints one machine, so it takes no other list and no --names");
    }
    Entries rows = {0};
    for (Section section = 0; section < SECTION_COUNT; section++) {
        size_t first = rows.count;
        if (count == 1 ? (int)section != text_choice_index(SECTION_NAMES, wanted[0])
                       : section > SECTION_MACHINES) {
            continue;
        }
        catalog_add(&rows, section);
        if (output_is_table(&output)) {
            print_section(catalog_title(section), &rows, first, settings.names);
        }
    }
    if (!output_is_table(&output)) {
        rows_print(&output, ROWS(entry_keys, rows.items, rows.count), NULL, NULL);
    }
    arena_release(&rows.arena);
    return true;
}

const Command list_command = {
    .name = "list",
    .operands = "[" SECTION_NAMES "]",
    .summary = "the policies, units, formats and machines on offer; limits; result keys",
    .description =
        "Lists what can be named in --policy, --tlb-policy, --unit, --format and --machine, with "
        "each parameter at its default. If asked, it lists the backing stores, the limits, or the "
        "keys of a result with their meanings.",
    .groups = {&list_options, &output_options},
    .examples = {"mmusim list", "mmusim list policies --json", "mmusim list --machine skylake",
                 "mmusim list keys"},
    .run = run,
};
