/* A subcommand of `firtree`. Its help, manual and completion are all made from this. */
#ifndef FIRTREE_CLI_COMMAND_H
#define FIRTREE_CLI_COMMAND_H

#include "cli/options.h"

enum { EXIT_USAGE = 2, COMMAND_MAX_OPERANDS = 3 };

typedef struct {
    const char *name;
    const char *operands;        /* "FILTER IN OUT"; one in brackets may be left out */
    const char *summary;         /* one line, without a full stop */
    const char *description;     /* paragraphs, with '\n' between them; they are wrapped later */
    const char *const *examples; /* whole command lines, then NULL */
    const OptionGroup *groups;   /* then {0} */
    int (*run)(int argc, char **argv); /* argv[0] is the name. Returns the exit status. */
} Command;

typedef struct {
    const char *operands[COMMAND_MAX_OPERANDS]; /* NULL where left out */
    int status;
} Arguments;

/* Every command, then NULL. */
extern const Command *const commands[];

/* Stores options in `settings`, which holds their defaults. False, after help or a usage error,
 * means that the command should return `arguments->status`. */
bool command_parse(const Command *command, int argc, char **argv, void *settings,
                   Arguments *arguments);

/* Says what is wrong and where the help is. `command` may be NULL. Returns EXIT_USAGE. */
__attribute__((format(printf, 2, 3))) int usage_error(const Command *command, const char *format,
                                                      ...);

#endif
