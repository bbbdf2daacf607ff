#include "cli/arguments.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/help.h"
#include "cli/message.h"

int usage_error(const Command *command, const char *format, ...)
{
    char text[REPORT_TEXT];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    message_error("%s", text);
    fprintf(stderr, "Try 'firtree %s%s--help'.\n", command ? command->name : "",
            command ? " " : "");
    return EXIT_USAGE;
}

/* Names are never abbreviated, so that a new option cannot break a script. */
static const Option *option_find(const Command *command, const char *name, size_t length,
                                 size_t *offset)
{
    for (const OptionGroup *group = command->groups; group->options; group++) {
        for (const Option *option = group->options; option->name; option++) {
            if (strlen(option->name) == length && strncmp(option->name, name, length) == 0) {
                *offset = group->offset + option->offset;
                return option;
            }
        }
    }
    return NULL;
}

/* Reads the option at `*index`, and steps over its value. Returns an exit status. */
static int option_parse(const Command *command, char **argv, int *index, char *settings)
{
    const char *word = argv[*index];
    const size_t length = strcspn(word, "=");
    size_t offset = 0;
    const Option *option =
        word[1] == '-' ? option_find(command, word + 2, length - 2, &offset) : NULL;
    if (!option) {
        return usage_error(command, "%s has no option %.*s", command->name, (int)length, word);
    }
    const char *text = word[length] ? word + length + 1 : NULL;
    if (!option->value && text) {
        return usage_error(command, "--%s takes no value", option->name);
    }
    if (option->value && !text) {
        text = argv[++*index];
        if (!text || strncmp(text, "--", 2) == 0) {
            return usage_error(command, "--%s needs a value (%s)", option->name, option->value);
        }
    }
    Report takes = {0};
    if (!option->read(option, text, settings + offset, &takes)) {
        return usage_error(command, "--%s takes %s, not '%s'", option->name, takes.error,
                           text ? text : "");
    }
    return EXIT_SUCCESS;
}

/* The names of the operands from number `index` on, or "". */
static const char *operand_names(const char *names, size_t index)
{
    for (; index > 0; index--) {
        names += strcspn(names, " ");
        names += *names == ' ';
    }
    return names;
}

static bool help_wanted(int argc, char **argv)
{
    for (int index = 1; index < argc && strcmp(argv[index], "--") != 0; index++) {
        if (strcmp(argv[index], "--help") == 0 || strcmp(argv[index], "-h") == 0) {
            return true;
        }
    }
    return false;
}

static int operands_check(const Command *command, const Arguments *arguments, bool many)
{
    const char *form = many ? command->many_form : command->operands ? command->operands : "";
    const char *names = operand_names(form, many ? 2 : 0);
    for (size_t index = 0; !many && index < arguments->count; index++) {
        if (!*operand_names(names, index)) {
            return usage_error(command, "'%s' is one argument too many", arguments->all[index]);
        }
    }
    const char *missing = operand_names(names, arguments->count);
    if (*missing && *missing != '[') {
        return usage_error(command, "missing %s: firtree %s %s", missing, command->name, form);
    }
    return EXIT_SUCCESS;
}

static bool opens_form(const char *word, const char *form)
{
    const size_t length = strcspn(word, "=");
    return form && strncmp(word, form, length) == 0 && form[length] == ' ';
}

/* The options keep their order, behind the operands. */
static void operand_add(Arguments *arguments, char **argv, int index)
{
    char *word = argv[index];
    char **place = argv + 1 + arguments->count;
    memmove(place + 1, place, (size_t)(argv + index - place) * sizeof *argv);
    *place = word;
    if (arguments->count < COMMAND_MAX_OPERANDS) {
        arguments->operands[arguments->count] = word;
    }
    arguments->count++;
}

bool command_parse(const Command *command, int argc, char **argv, void *settings,
                   Arguments *arguments)
{
    *arguments = (Arguments){.all = (const char *const *)argv + 1};
    if (help_wanted(argc, argv)) {
        help_print_command(command);
        return false;
    }
    bool many = false;
    bool options_ended = false;
    for (int index = 1; index < argc && arguments->status == EXIT_SUCCESS; index++) {
        const char *word = argv[index];
        if (!options_ended && strcmp(word, "--") == 0) {
            options_ended = true;
        } else if (!options_ended && word[0] == '-' && word[1]) {
            arguments->status = option_parse(command, argv, &index, settings);
            many |= opens_form(word, command->many_form);
        } else {
            operand_add(arguments, argv, index);
        }
    }
    if (arguments->status == EXIT_SUCCESS) {
        arguments->status = operands_check(command, arguments, many);
    }
    return arguments->status == EXIT_SUCCESS;
}
