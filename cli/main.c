#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/arguments.h"
#include "cli/command_table.h"
#include "cli/help.h"
#include "cli/message.h"

static int command_run(int argc, char **argv)
{
    for (const Command *const *command = commands; *command; command++) {
        if (strcmp(argv[0], (*command)->name) == 0) {
            return (*command)->run(argc, argv);
        }
    }
    return usage_error(NULL, "'%s' is not a command", argv[0]);
}

static int dispatch(int argc, char **argv)
{
    if (argc < 2) {
        help_print_overview(stderr, commands);
        return EXIT_USAGE;
    }
    if (strcmp(argv[1], "--version") == 0) {
        puts("firtree " FIRTREE_VERSION);
        return EXIT_SUCCESS;
    }
    if (strcmp(argv[1], "help") == 0 && argc > 2) {
        return command_run(2, (char *[]){argv[2], "--help", NULL});
    }
    if (strcmp(argv[1], "help") == 0 || strcmp(argv[1], "--help") == 0 ||
        strcmp(argv[1], "-h") == 0) {
        help_print_overview(stdout, commands);
        return EXIT_SUCCESS;
    }
    return command_run(argc - 1, argv + 1);
}

int main(int argc, char **argv)
{
    const int status = dispatch(argc, argv);
    if (status == EXIT_SUCCESS && (fflush(stdout) != 0 || ferror(stdout))) {
        return message_error("cannot write to standard output: %s", strerror(errno));
    }
    return status;
}
