/* The table of commands, in the order of the help. */
#include "cli/command.h"

/* clang-format off */
const Command *const commands[] = {
    NULL,
};
/* clang-format on */
