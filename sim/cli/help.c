#include "sim/cli/help.h"

#include <string.h>

#include "model/base/text.h"
#include "sim/cli/settings.h"

enum { LINE_WIDTH = 96, HELP_COLUMN = 30 };

void help_write_wrapped(FILE *file, const char *text, int column, int indent) {
    if (column > indent) {
        column = 0;
        fputc('\n', file);
    }
    column += fprintf(file, "%*s", indent - column, "");
    for (bool first = true; *text != '\0'; first = false) {
        int length = (int)strcspn(text, " ");
        if (!first && column + 1 + length > LINE_WIDTH) {
            column = fprintf(file, "\n%*s", indent, "") - 1;
        } else if (!first) {
            column += fprintf(file, " ");
        }
        column += fprintf(file, "%.*s", length, text);
        text += length;
        text += strspn(text, " ");
    }
    fputc('\n', file);
}

const FieldTable *help_group_at(const Command *command, size_t index) {
    size_t own = 0;
    while (command->groups[own] != NULL) {
        own++;
    }
    if (index < own) {
        return command->groups[index];
    }
    return index == own ? &common_options : NULL;
}

static bool command_takes_group(const Command *command, const FieldTable *group) {
    for (size_t i = 0; help_group_at(command, i) != NULL; i++) {
        if (help_group_at(command, i) == group) {
            return true;
        }
    }
    return false;
}

void help_each_group(FILE *file, void (*visit)(FILE *file, const FieldTable *group)) {
    for (size_t i = 0; commands[i] != NULL; i++) {
        const FieldTable *group = NULL;
        for (size_t j = 0; (group = help_group_at(commands[i], j)) != NULL; j++) {
            size_t first = 0;
            while (first < i && !command_takes_group(commands[first], group)) {
                first++;
            }
            if (first == i) {
                visit(file, group);
            }
        }
    }
}

const char *help_commands_taking(const FieldTable *group) {
    const char *names = NULL;
    for (size_t i = 0; commands[i] != NULL; i++) {
        if (command_takes_group(commands[i], group)) {
            names = names ? text_keep("%s, %s", names, commands[i]->name) : commands[i]->name;
        }
    }
    return names;
}

const char *help_for_option(const Field *option) {
    return option->fallback == NULL ? option->help
                                    : text_keep("%s (default %s)", option->help, option->fallback);
}

void help_write_overview(FILE *file) {
    fputs("mmusim: what each kind of LRU support costs in hardware, and how many faults it saves\n"
          "\nUsage: mmusim COMMAND [OPTION...]\n\nCommands:\n",
          file);
    for (size_t i = 0; commands[i] != NULL; i++) {
        help_write_wrapped(file, commands[i]->summary, fprintf(file, "  %s ", commands[i]->name),
                           15);
    }
    fputs("\nExamples:\n", file);
    for (size_t i = 0; commands[i] != NULL; i++) {
        fprintf(file, "  %s\n", commands[i]->examples[0]);
    }
    fputs("\n'mmusim COMMAND --help' lists a command's options; 'mmusim --version' gives the "
          "version.\nExit status: 0 done; 1 a mismatch or a failed check; 2 bad usage or input;\n"
          "3 a tool is missing or failed.\n",
          file);
}

static void write_group(FILE *file, const FieldTable *group) {
    if (group->title != NULL) {
        fprintf(file, "\n%s:\n", group->title);
    }
    for (const Field *option = group->fields; option < group->fields + group->count; option++) {
        int column = fprintf(file, "  --%s ", option->name);
        if (option->type != FIELD_FLAG) {
            column += fprintf(file, "%s ", option->value);
        }
        help_write_wrapped(file, help_for_option(option), column, HELP_COLUMN);
    }
}

void help_write_command(FILE *file, const Command *command) {
    fprintf(file, "Usage: mmusim %s [OPTION...] %s\n\n", command->name,
            command->operands != NULL ? command->operands : "");
    help_write_wrapped(file, command->description, 0, 0);
    fputs("\nExamples:\n", file);
    for (size_t i = 0; command->examples[i] != NULL; i++) {
        fprintf(file, "  %s\n", command->examples[i]);
    }
    for (size_t i = 0; help_group_at(command, i) != NULL; i++) {
        write_group(file, help_group_at(command, i));
    }
}
