/* What --help prints. */
#ifndef FIRTREE_CLI_HELP_H
#define FIRTREE_CLI_HELP_H

#include <stdio.h>

#include "cli/command.h"

void help_print_overview(FILE *stream, const Command *const *commands);
void help_print_command(const Command *command);

/* An option's help, followed by its choices. */
void help_describe_option(const Option *option, char *text, size_t size);

#endif
