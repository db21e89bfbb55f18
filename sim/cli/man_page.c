
#include "sim/cli/help.h"
#include "sim/system/cache_usage.h"

static void write_roff(FILE *file, const char *text) {
    fputs("\\&", file); /* so that a leading dot is not a request */
    for (; *text != '\0'; text++) {
        switch (*text) {
        case '-':
            fputs("\\-", file);
            break;
        case '\\':
            fputs("\\e", file);
            break;
        case '\'':
            fputs("\\(aq", file);
            break;
        default:
            fputc(*text, file);
        }
    }
}

static void write_command(FILE *file, const Command *command) {
    fprintf(file, ".SS mmusim %s [OPTION...] ", command->name);
    write_roff(file, command->operands != NULL ? command->operands : "");
    fputc('\n', file);
    write_roff(file, command->description);
    fputs("\n.PP\n.RS\n.EX\n", file);
    for (size_t i = 0; command->examples[i] != NULL; i++) {
        write_roff(file, command->examples[i]);
        fputc('\n', file);
    }
    fputs(".EE\n.RE\n", file);
}

static void write_group(FILE *file, const FieldTable *group) {
    if (group->title != NULL) {
        fprintf(file, ".SS %s (%s)\n", group->title, help_commands_taking(group));
    }
    for (const Field *option = group->fields; option < group->fields + group->count; option++) {
        fputs(".TP\n\\fB\\-\\-", file);
        write_roff(file, option->name);
        fputs("\\fR \\fI", file);
        write_roff(file, option->type != FIELD_FLAG ? option->value : "");
        fputs("\\fR\n", file);
        write_roff(file, help_for_option(option));
        fputc('\n', file);
    }
}

void help_write_man_page(FILE *file) {
    fputs(".TH MMUSIM 1 \"\" \"mmusim " MMUSIM_VERSION "\"\n.nh\n.ad l\n.SH NAME\n"
          "mmusim \\- what LRU support costs in hardware, and how many faults it saves\n"
          ".SH SYNOPSIS\n.B mmusim\n.I COMMAND\n[OPTION...]\n.SH DESCRIPTION\n"
          "mmusim is a cycle model of a RISC\\-V MMU and its pager, co\\-simulated against\n"
          "Verilog. For each replacement policy it reports hardware cost beside faults.\n"
          ".SH COMMANDS\n",
          file);
    for (size_t i = 0; commands[i] != NULL; i++) {
        write_command(file, commands[i]);
    }
    fputs(".SH OPTIONS\n", file);
    help_each_group(file, write_group);
    fputs(".SH EXIT STATUS\n.TP\n0\nDone.\n.TP\n1\nA mismatch or a failed check.\n"
          ".TP\n2\nBad usage or input.\n.TP\n3\nA tool is missing or failed.\n"
          ".SH ENVIRONMENT\n.TP\n.B " CACHE_LIMIT_VARIABLE "\nThe size of the cache, or none; by "
          "default " DEFAULT_CACHE_LIMIT ". As a command ends, it removes the least recently used "
          "entries beyond that.\n"
          ".SH FILES\n.TP\n.I $XDG_CACHE_HOME/mmusim\n"
          "The cache of Verilated models, synthesis results and the points of studies; by default "
          "under\n.IR ~/.cache .\n"
          "It is safe to delete.\n"
          ".SH SEE ALSO\nThe manual, in\n.I share/doc/mmusim\nunder the installation prefix.\n",
          file);
}
