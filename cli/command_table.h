#ifndef FIRTREE_CLI_COMMAND_TABLE_H
#define FIRTREE_CLI_COMMAND_TABLE_H

#include "cli/command.h"

/* Every command in the order of the help, then NULL. */
extern const Command *const commands[];

#endif
