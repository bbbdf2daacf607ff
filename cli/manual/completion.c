#include <stdio.h>
#include <string.h>

#include "cli/command_table.h"
#include "cli/manual/manual.h"
#include "filters/preset.h"

typedef void OptionPrinter(const Command *command, const Option *option);

static void options_each(const Command *command, OptionPrinter *print)
{
    static const Option help = {.name = "help", .help = "Show the options"};
    for (const OptionGroup *group = command->groups; group->options; group++) {
        for (const Option *option = group->options; option->name; option++) {
            print(command, option);
        }
    }
    print(command, &help);
}

static bool takes_file(const Option *option)
{
    return option->value &&
           (strcmp(option->value, "FILE") == 0 || strcmp(option->value, "FOLDER") == 0);
}

static bool takes_filter(const Command *command)
{
    return command->operands && strstr(command->operands, "FILTER");
}

static void words_print(const char *const *words)
{
    for (const char *const *word = words; word && *word; word++) {
        printf("%s%s", word == words ? "" : " ", *word);
    }
}

static void presets_print(void)
{
    for (size_t index = 0; preset_at(index); index++) {
        printf("%s%s", index ? " " : "", preset_at(index)->name);
    }
}

/* Prints text that stands within single quotes, with a backslash before any of `special`. */
static void quoted_print(const char *text, const char *special)
{
    for (; *text; text++) {
        if (*text == '\'') {
            fputs("'\\''", stdout);
        } else {
            printf("%s%c", strchr(special, *text) ? "\\" : "", *text);
        }
    }
}

static void bash_name_print(const Command *command, const Option *option)
{
    (void)command;
    printf(" --%s", option->name);
}

static void bash_value_print(const Command *command, const Option *option)
{
    if (takes_file(option)) {
        printf("    '%s --%s') files=1 ;;\n", command->name, option->name);
    } else if (option->value) {
        printf("    '%s --%s') words='", command->name, option->name);
        words_print(option->choices);
        puts("' ;;");
    }
}

void bash_completion_print(void)
{
    puts("# shellcheck shell=bash\n"
         "_firtree() {\n"
         "    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}\n"
         "    local command=${COMP_WORDS[1]} words='' files=''\n"
         "    [[ $word != = ]] || word=''\n"
         "    [[ $before != = ]] || before=${COMP_WORDS[COMP_CWORD - 2]}\n"
         "    ((COMP_CWORD > 1)) || command=help\n"
         "    case \"$command $before\" in");
    for (const Command *const *command = commands; *command; command++) {
        options_each(*command, bash_value_print);
    }
    puts("    *) case \"$command $word\" in");
    for (const Command *const *command = commands; *command; command++) {
        printf("        '%s -'*) words='", (*command)->name);
        options_each(*command, bash_name_print);
        puts("' ;;");
        if (takes_filter(*command)) {
            printf("        '%s '*) files=1 words='", (*command)->name);
            presets_print();
            puts("' ;;");
        }
    }
    fputs("        'help '*) words='--help --version", stdout);
    for (const Command *const *command = commands; *command; command++) {
        printf(" %s", (*command)->name);
    }
    puts("' ;;\n"
         "        esac ;;\n"
         "    esac\n"
         "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n"
         "    if [[ -n $files ]]; then\n"
         "        compopt -o default -o filenames 2>/dev/null\n"
         "        ((${#COMPREPLY[@]} == 0)) ||\n"
         "            mapfile -t -O ${#COMPREPLY[@]} COMPREPLY < <(compgen -f -- \"$word\")\n"
         "    fi\n"
         "}\n"
         "complete -F _firtree firtree");
}

static void zsh_option_print(const Command *command, const Option *option)
{
    (void)command;
    printf(" \\\n    '*--%s%s[", option->name, option->value ? "=" : "");
    quoted_print(option->help, "[]\\");
    putchar(']');
    if (option->value) {
        putchar(':');
        quoted_print(option->value, ":\\");
        fputs(takes_file(option) ? ":_files" : option->choices ? ":(" : ": ", stdout);
        words_print(option->choices);
        fputs(option->choices ? ")" : "", stdout);
    }
    putchar('\'');
}

void zsh_completion_print(void)
{
    fputs("#compdef firtree\nlocal -a presets=(", stdout);
    presets_print();
    puts(") subcommands=(");
    for (const Command *const *command = commands; *command; command++) {
        printf("  '%s:", (*command)->name);
        quoted_print((*command)->summary, "\\");
        puts("'");
    }
    puts(")\n"
         "if ((CURRENT == 2)) || [[ $words[2] == help ]]; then\n"
         "  _describe command subcommands\n"
         "  return\n"
         "fi\n"
         "shift words\n"
         "((CURRENT--))\n"
         "case $words[1] in");
    for (const Command *const *command = commands; *command; command++) {
        printf("%s)\n  _arguments -S", (*command)->name);
        options_each(*command, zsh_option_print);
        if (takes_filter(*command)) {
            fputs(" \\\n    '1:filter:{compadd -a presets; _files}' '*:file:_files'", stdout);
        }
        puts(" ;;");
    }
    puts("esac");
}

static void fish_option_print(const Command *command, const Option *option)
{
    printf("complete -c firtree -n '__fish_seen_subcommand_from %s' -l %s", command->name,
           option->name);
    if (takes_file(option)) {
        fputs(" -r -F", stdout);
    } else if (option->value) {
        fputs(" -x -a '", stdout);
        words_print(option->choices);
        putchar('\'');
    }
    fputs(" -d '", stdout);
    quoted_print(option->help, "\\");
    puts("'");
}

void fish_completion_print(void)
{
    for (const Command *const *command = commands; *command; command++) {
        printf("complete -c firtree -n __fish_use_subcommand -f -a %s -d '", (*command)->name);
        quoted_print((*command)->summary, "\\");
        puts("'");
        options_each(*command, fish_option_print);
        if (takes_filter(*command)) {
            printf("complete -c firtree -n '__fish_seen_subcommand_from %s' -a '",
                   (*command)->name);
            presets_print();
            puts("'");
        }
    }
}
