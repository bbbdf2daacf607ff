#include "cli/help.h"

#include <string.h>

enum { WIDTH = 80, HELP_COLUMN = 26 };

/* Prints a paragraph of `length` bytes, where the cursor stands at `indent` already. */
static void paragraph_print(const char *text, size_t length, int indent)
{
    int column = indent;
    for (const char *end = text + length; text < end; text += strspn(text, " ")) {
        const int word = (int)strcspn(text, " \n");
        if (column > indent && column + 1 + word > WIDTH) {
            column = printf("\n%*s", indent, "") - 1;
        }
        column += printf("%s%.*s", column > indent ? " " : "", word, text);
        text += word;
    }
    putchar('\n');
}

void help_describe_option(const Option *option, char *text, size_t size)
{
    char choices[512] = "";
    if (option->choices) {
        choices_join(option->choices, choices, sizeof choices);
    }
    snprintf(text, size, "%s%s%s", option->help, *choices ? ": " : "", choices);
}

static void option_print(const Option *option)
{
    int column = printf("  --%s", option->name);
    if (option->value) {
        column += printf(" %s", option->value);
    }
    if (column + 2 > HELP_COLUMN) {
        putchar('\n');
        column = 0;
    }
    printf("%*s", HELP_COLUMN - column, "");
    char text[1024];
    help_describe_option(option, text, sizeof text);
    paragraph_print(text, strlen(text), HELP_COLUMN);
}

void help_print_command(const Command *command)
{
    printf("Usage: firtree %s [OPTION]...%s%s\n", command->name, command->operands ? " " : "",
           command->operands ? command->operands : "");
    if (command->many_form) {
        printf("   or: firtree %s [OPTION]... %s\n", command->name, command->many_form);
    }
    printf("\n%s.\n", command->summary);
    for (const char *text = command->description; text && *text; text += strspn(text, "\n")) {
        const size_t length = strcspn(text, "\n");
        putchar('\n');
        paragraph_print(text, length, 0);
        text += length;
    }
    for (const OptionGroup *group = command->groups; group->options; group++) {
        if (group->title) {
            printf("\n%s:\n", group->title);
        }
        for (const Option *option = group->options; option->name; option++) {
            option_print(option);
        }
    }
    for (const char *const *example = command->examples; example && *example; example++) {
        printf("%s  %s\n", example == command->examples ? "\nExamples:\n" : "", *example);
    }
}

void help_print_overview(FILE *stream, const Command *const *commands)
{
    fputs("Usage: firtree COMMAND [OPTION]... [ARGUMENT]...\n\n"
          "FIR convolution for files and live audio.\n\nCommands:\n",
          stream);
    for (const Command *const *command = commands; *command; command++) {
        fprintf(stream, "  %-10s%s\n", (*command)->name, (*command)->summary);
    }
    fputs("\n'firtree COMMAND --help' gives a command's options, and 'firtree --version' the\n"
          "version. The exit status is 0, 1 for a failure, or 2 for wrong usage.\n",
          stream);
}
