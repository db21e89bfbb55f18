#include <string.h>

#include "sim/cli/command.h"

/* In the order that help shows them. NAME stands for NAME_command. */
#define EACH_COMMAND(X) \
    X(faults)           \
    X(run)              \
    X(cosim)            \
    X(verify)           \
    X(cost)             \
    X(study)            \
    X(info)             \
    X(convert)          \
    X(record)           \
    X(gen)              \
    X(working_set)      \
    X(list)

#define DECLARE(name) extern const Command name##_command;
#define ADDRESS(name) &name##_command,

EACH_COMMAND(DECLARE)

const Command *const commands[] = {EACH_COMMAND(ADDRESS) NULL};

const Command *command_find(const char *name) {
    for (size_t i = 0; commands[i] != NULL; i++) {
        if (strcmp(commands[i]->name, name) == 0) {
            return commands[i];
        }
    }
    return NULL;
}

bool command_reads_traces(const Command *command) {
    return command->operands != NULL && strstr(command->operands, "TRACE") != NULL;
}
