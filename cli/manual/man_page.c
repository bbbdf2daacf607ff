#include <stdio.h>

#include "cli/command_table.h"
#include "cli/help.h"
#include "cli/manual/manual.h"
#include "filters/preset.h"

/* Prints text for roff, and ends the line. A line break in it starts a paragraph. */
static void roff_line(const char *text)
{
    fputs("\\&", stdout);
    for (; *text; text++) {
        switch (*text) {
        case '\\':
            fputs("\\e", stdout);
            break;
        case '-':
            fputs("\\-", stdout);
            break;
        case '\'':
            fputs("\\(aq", stdout);
            break;
        case '\n':
            fputs("\n.PP\n\\&", stdout);
            break;
        default:
            putchar(*text);
        }
    }
    putchar('\n');
}

static void item_print(const char *term, const char *meaning)
{
    fputs(".TP\n.B ", stdout);
    roff_line(term);
    roff_line(meaning);
}

static void usage_print(const Command *command)
{
    printf(".B firtree %s\n[\\fIOPTION\\fR]...%s\\fI%s\\fR\n", command->name,
           command->operands ? " " : "", command->operands ? command->operands : "");
    if (command->many_form) {
        printf(".br\n.B firtree %s\n[\\fIOPTION\\fR]...\n", command->name);
        roff_line(command->many_form);
    }
}

static void options_print(const OptionGroup *group)
{
    if (group->title) {
        printf(".SS %s\n", group->title);
    }
    for (const Option *option = group->options; option->name; option++) {
        char term[128];
        char meaning[1024];
        snprintf(term, sizeof term, "--%s%s%s", option->name, option->value ? " " : "",
                 option->value ? option->value : "");
        help_describe_option(option, meaning, sizeof meaning);
        item_print(term, meaning);
    }
}

static void command_print(const Command *command)
{
    printf(".SH firtree %s\n", command->name);
    usage_print(command);
    puts(".PP");
    char summary[256];
    snprintf(summary, sizeof summary, "%s.", command->summary);
    roff_line(summary);
    if (command->description) {
        puts(".PP");
        roff_line(command->description);
    }
    for (const OptionGroup *group = command->groups; group->options; group++) {
        options_print(group);
    }
    if (command->examples) {
        puts(".SS Examples\n.nf");
        for (const char *const *example = command->examples; *example; example++) {
            roff_line(*example);
        }
        puts(".fi");
    }
}

void man_page_print(void)
{
    puts(".TH FIRTREE 1 \"\" \"firtree " FIRTREE_VERSION "\"\n.nh\n.ad l\n"
         ".SH NAME\nfirtree \\- FIR convolution for files and live audio\n.SH SYNOPSIS");
    for (const Command *const *command = commands; *command; command++) {
        usage_print(*command);
        puts(".br");
    }
    puts(".B firtree \\-\\-version\n.SH DESCRIPTION");
    roff_line("firtree runs audio through impulse responses and equalisers, with no delay. FILTER "
              "is a filter file or the name of a preset.\n"
              "Options may stand anywhere, as --name VALUE or --name=VALUE, and -- ends them. "
              "Every command takes --help.");
    for (const Command *const *command = commands; *command; command++) {
        command_print(*command);
    }
    puts(".SH PRESETS");
    for (size_t index = 0; preset_at(index); index++) {
        item_print(preset_at(index)->name, preset_at(index)->description);
    }
    puts(".SH ENVIRONMENT");
    item_print("FIRTREE_CPU", "Caps the kernel level: c, sse2, avx2, avx512 or neon");
    puts(".SH EXIT STATUS");
    roff_line("0 for success, 1 for a failure, 2 for wrong usage.");
}
