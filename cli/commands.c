/* The table of commands, in the order of the help. */
#include "cli/command.h"

extern const Command convert_command;

/* clang-format off */
const Command *const commands[] = {
    &convert_command,
    NULL,
};
/* clang-format on */
