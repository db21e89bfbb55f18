/* What the table of commands says about itself: help, the man page, the manual's reference and
 * shell completion. */
#pragma once

#include <stdio.h>

#include "sim/cli/command.h"

void help_write_overview(FILE *file);
void help_write_command(FILE *file, const Command *command);
void help_write_man_page(FILE *file);
void help_write_reference(FILE *file); /* docs/reference.md */
void help_write_bash_completion(FILE *file);

/* Writes `text` from `column` on, breaking lines at spaces and indenting them to `indent`. */
void help_write_wrapped(FILE *file, const char *text, int column, int indent);

/* The command's groups and then the common one; NULL past that. */
const FieldTable *help_group_at(const Command *command, size_t index);

/* Visits each group once, in the order in which the commands first take them. */
void help_each_group(FILE *file, void (*visit)(FILE *file, const FieldTable *group));

/* The commands that take the group: "run, cosim". */
const char *help_commands_taking(const FieldTable *group);

/* The option's help with its default. */
const char *help_for_option(const Field *option);
