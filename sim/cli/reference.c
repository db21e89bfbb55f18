/* The manual's reference page, in Markdown. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/text.h"
#include "model/policy/policy.h"
#include "sim/cli/catalog.h"
#include "sim/cli/help.h"
#include "sim/system/cache_usage.h"

/* A pair of backquotes holds code, in which only a table's bar is special. All else is text. */
static void write_text(FILE *file, const char *text) {
    bool in_code = false;
    for (const char *at = text; *at != '\0'; at++) {
        bool is_fence = *at == '`' && (in_code || strchr(at + 1, '`') != NULL);
        bool within_word = *at == '_' && at > text && isalnum((unsigned char)at[-1]) &&
                           isalnum((unsigned char)at[1]);
        in_code ^= is_fence;
        if (*at == '|' || (!in_code && !is_fence && !within_word && strchr("\\`*_[<&~$", *at))) {
            fputc('\\', file);
        }
        fputc(*at, file);
    }
}

#define ROW(file, ...) write_row(file, (const char *const[]){__VA_ARGS__, NULL})
#define TABLE(file, ...) start_table(file, (const char *const[]){__VA_ARGS__, NULL})

static void write_row(FILE *file, const char *const *cells) {
    for (; *cells != NULL; cells++) {
        fputc('|', file);
        write_text(file, *cells);
    }
    fputs("|\n", file);
}

static void start_table(FILE *file, const char *const *headings) {
    fputc('\n', file);
    write_row(file, headings);
    for (; *headings != NULL; headings++) {
        fputs("|---", file);
    }
    fputs("|\n", file);
}

static void write_paragraph(FILE *file, const char *start, const char *text) {
    fprintf(file, "\n%s", start);
    write_text(file, text);
    fputc('\n', file);
}

static const char *code(const char *text) {
    return text != NULL ? text_keep("`%s`", text) : "";
}

static void write_commands(FILE *file) {
    fputs("\n## Commands\n", file);
    TABLE(file, "Command", "Gives");
    for (const Command *const *at = commands; *at != NULL; at++) {
        const char *operands = (*at)->operands;
        ROW(file, code(operands ? text_keep("%s %s", (*at)->name, operands) : (*at)->name),
            (*at)->summary);
    }
    fputs(
        "\nExit status: 0 done; 1 a mismatch or a failed check; 2 bad usage or input; 3 a tool is "
        "missing or failed.\n",
        file);
}

/* A TLB's limits depend on the command, and are under Limits. */
static const char *option_range(const Field *option) {
    bool is_number =
        option->type == FIELD_COUNT || option->type == FIELD_SIZE || option->type == FIELD_REAL;
    bool is_bounded = option->most != 0 && option->most < INT64_MAX;
    if (!is_number || (!is_bounded && option->least == 0)) {
        return "";
    }
    return text_keep("%s..%s", amount_text(option->least),
                     is_bounded ? amount_text(option->most) : "");
}

static void write_options(FILE *file, const FieldTable *group) {
    if (group->title != NULL) {
        write_paragraph(file, "### ",
                        text_keep("%s (%s)", group->title, help_commands_taking(group)));
        TABLE(file, "Option", "Default", "Range", "Meaning");
    }
    for (const Field *option = group->fields; option < group->fields + group->count; option++) {
        const char *usage = option->type == FIELD_FLAG
                                ? text_keep("`--%s`", option->name)
                                : text_keep("`--%s %s`", option->name, option->value);
        ROW(file, usage, code(option->fallback), option_range(option), option->help);
    }
}

/* Every policy that traps on each reference has these, so they are given once. */
static bool is_of_the_feed(const Entry *entry, const ParameterRow *parameter) {
    return entry->support == support_name(SUPPORT_TRAP) &&
           text_choice_index("feed|log|every", parameter->name) >= 0;
}

static const char *defaults_of(const Entry *entry, bool of_the_feed) {
    char text[256] = "";
    for (size_t i = 0; i < entry->parameters.count; i++) {
        const ParameterRow *parameter = rows_at(entry->parameters, i);
        if (is_of_the_feed(entry, parameter) == of_the_feed) {
            text_append(text, sizeof text, "%s`%s=%s`", text[0] != '\0' ? " " : "", parameter->name,
                        parameter->fallback != NULL ? parameter->fallback : "N");
        }
    }
    return text_intern(text);
}

typedef struct {
    const ParameterRow *parameter;
    const char *owners;
} SharedParameter;

typedef struct {
    SharedParameter *items;
    size_t count, capacity;
} SharedParameters;

static void share_parameter(SharedParameters *shared, const ParameterRow *parameter,
                            const Entry *entry) {
    bool is_unit = entry->support == NULL;
    const char *owner = is_unit ? text_keep("unit %s", entry->name) : entry->name;
    for (SharedParameter *at = shared->items; at < shared->items + shared->count; at++) {
        if (strcmp(at->parameter->name, parameter->name) == 0 &&
            strcmp(at->parameter->help, parameter->help) == 0 &&
            strcmp(at->parameter->values, parameter->values) == 0) {
            if (text_choice_index(at->owners, entry->name) < 0) {
                at->owners = text_keep("%s|%s", at->owners, owner);
            }
            return;
        }
    }
    LIST_ADD(shared) = (SharedParameter){parameter, owner};
}

enum { MOST_OWNERS_NAMED = 6 };

/* Whose it is needs saying only where the name has several meanings. */
static const char *parameter_label(const SharedParameters *shared, const SharedParameter *one) {
    size_t namesakes = 0;
    for (size_t i = 0; i < shared->count; i++) {
        namesakes += strcmp(shared->items[i].parameter->name, one->parameter->name) == 0;
    }
    const char *label = code(one->parameter->name);
    char owner[64];
    if (namesakes == 2 && text_choice_at(one->owners, MOST_OWNERS_NAMED, owner, sizeof owner)) {
        return text_keep("%s otherwise", label);
    }
    for (unsigned i = 0; namesakes > 1 && text_choice_at(one->owners, i, owner, sizeof owner);
         i++) {
        label = text_keep("%s%s %s", label, i == 0 ? " of" : ",", owner);
    }
    return label;
}

static int by_name(const void *left, const void *right) {
    const SharedParameter *a = left;
    const SharedParameter *b = right;
    int order = strcmp(a->parameter->name, b->parameter->name);
    order = order != 0 ? order : (int)strlen(a->owners) - (int)strlen(b->owners);
    return order != 0 ? order : strcmp(a->owners, b->owners);
}

static void write_parameters(FILE *file) {
    Entries entries = {0};
    catalog_add(&entries, SECTION_POLICIES);
    catalog_add(&entries, SECTION_UNITS);
    SharedParameters shared = {0};
    for (const Entry *entry = entries.items; entry < entries.items + entries.count; entry++) {
        for (size_t i = 0; i < entry->parameters.count; i++) {
            share_parameter(&shared, rows_at(entry->parameters, i), entry);
        }
    }
    if (shared.count > 0) {
        qsort(shared.items, shared.count, sizeof *shared.items, by_name);
    }
    fputs("\n## Parameters\n", file);
    TABLE(file, "Parameter", "Values", "Meaning");
    for (const SharedParameter *at = shared.items; at < shared.items + shared.count; at++) {
        const char *values = at->parameter->values;
        const char *to = strstr(values, " to ");
        ROW(file, parameter_label(&shared, at),
            to != NULL ? text_keep("%.*s..%s", (int)(to - values), values, to + strlen(" to "))
                       : code(values),
            at->parameter->help);
    }
    free(shared.items);
    arena_release(&entries.arena);
}

static const struct {
    const char *title, *preface;
    const char *columns[5]; /* the name and the summary, then any defaults, then any support */
} sections[SECTION_COUNT] = {
    {"Frame policies",
     "[Parameters](#parameters) follow colons: `--policy aging:bits=4`. A default of `N` is worked "
     "out. R and M are a page's referenced and modified bits.",
     {"Policy", "Evicts", "Defaults", "Support"}},
    {"Replacement units",
     "For `--unit`, and `--tlb-policy`, which also takes `lru` and `opt`.",
     {"Unit", "Mechanism", "Defaults"}},
    {"Trace formats", NULL, {"Format", "Holds"}},
    {"Machines",
     "`mmusim list --machine NAME` prints one, with each value's source.",
     {"Machine", "Models"}},
    {"Backing stores", NULL, {"Store", "Latency"}},
    {"Limits", NULL, {"Of", "At most"}},
    {"Result keys",
     "A result also repeats its options, with `_` for `-`. Counts start after the warm-up. An "
     "unknown figure is `null`.",
     {"Key", "Meaning"}},
};

static void write_section(FILE *file, Section section) {
    fprintf(file, "\n## %s\n", sections[section].title);
    if (sections[section].preface != NULL) {
        fprintf(file, "\n%s\n", sections[section].preface);
    }
    Entries entries = {0};
    catalog_add(&entries, section);
    const char *feed = "";
    const char *const *columns = sections[section].columns;
    for (size_t i = 0; i < entries.count; i++) {
        const Entry *entry = &entries.items[i];
        bool starts_group = catalog_starts_group(&entries, i);
        if (starts_group) {
            write_paragraph(file, "", text_keep("%s:", entry->group));
        }
        if (starts_group || i == 0) {
            start_table(file, columns);
        }
        ROW(file, section == SECTION_LIMITS ? entry->name : code(entry->name), entry->summary,
            columns[2] != NULL ? defaults_of(entry, false) : NULL, entry->support);
        feed = feed[0] != '\0' ? feed : defaults_of(entry, true);
    }
    if (feed[0] != '\0') {
        write_paragraph(file, "Each policy whose support is a trap also takes ",
                        text_keep("%s.", feed));
    }
    arena_release(&entries.arena);
}

void help_write_reference(FILE *file) {
    fputs("# Reference\n\n`make reference` writes this page from the program's tables. `--help`, "
          "`man mmusim` and `mmusim list` print the same.\n",
          file);
    write_commands(file);
    fputs("\n`" CACHE_LIMIT_VARIABLE "`, a size or `none`, bounds the cache in "
          "`$XDG_CACHE_HOME/mmusim`. The default is " DEFAULT_CACHE_LIMIT ".\n",
          file);
    fputs(
        "\n## Options\n\nK, M and G are powers of 1024. Options under Paging, Latencies and MMU "
        "take lists, as `--frames` does, and every combination runs. Unless told, `study` chooses "
        "its own policies and memory sizes.\n",
        file);
    help_each_group(file, write_options);
    for (Section section = 0; section < SECTION_COUNT; section++) {
        write_section(file, section);
        if (section == SECTION_UNITS) {
            write_parameters(file);
        }
    }
}
