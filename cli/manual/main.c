/* Run by the build: `manual man|bash|zsh|fish`. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/arguments.h"
#include "cli/manual/manual.h"

static const struct {
    const char *name;
    void (*print)(void);
} kinds[] = {
    {"man", man_page_print},
    {"bash", bash_completion_print},
    {"zsh", zsh_completion_print},
    {"fish", fish_completion_print},
};

int main(int argc, char **argv)
{
    for (size_t index = 0; argc == 2 && index < sizeof kinds / sizeof *kinds; index++) {
        if (strcmp(argv[1], kinds[index].name) == 0) {
            kinds[index].print();
            return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
        }
    }
    fputs("Usage: manual man|bash|zsh|fish\n", stderr);
    return EXIT_USAGE;
}
