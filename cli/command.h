/* A subcommand of `firtree`. Its help, manual and completion are all made from this. */
#ifndef FIRTREE_CLI_COMMAND_H
#define FIRTREE_CLI_COMMAND_H

#include "cli/options.h"

typedef struct {
    const char *name;
    const char *operands; /* "FILTER IN OUT"; one in brackets may be left out */
    /* NULL, or a second form, whose option lets the last operand be repeated:
     * "--into FOLDER FILTER IN..." */
    const char *many_form;
    const char *summary;         /* one line, without a full stop */
    const char *description;     /* paragraphs, with '\n' between them; they are wrapped later */
    const char *const *examples; /* whole command lines, then NULL */
    const OptionGroup *groups;   /* then {0} */
    int (*run)(int argc, char **argv); /* argv[0] is the name. Returns the exit status. */
} Command;

#endif
