/* Reads a command's line into its settings. */
#ifndef FIRTREE_CLI_ARGUMENTS_H
#define FIRTREE_CLI_ARGUMENTS_H

#include "cli/command.h"

enum { EXIT_USAGE = 2, COMMAND_MAX_OPERANDS = 3 };

typedef struct {
    const char *operands[COMMAND_MAX_OPERANDS]; /* NULL where left out */
    const char *const *all;                     /* of them, for a form that takes any number */
    size_t count;
    int status;
} Arguments;

/* Stores options in `settings`, which holds their defaults. False, after help or a usage error,
 * means that the command should return `arguments->status`. The operands are moved to the front
 * of `argv`. */
bool command_parse(const Command *command, int argc, char **argv, void *settings,
                   Arguments *arguments);

/* Says what is wrong and where the help is. `command` may be NULL. Returns EXIT_USAGE. */
__attribute__((format(printf, 2, 3))) int usage_error(const Command *command, const char *format,
                                                      ...);

#endif
