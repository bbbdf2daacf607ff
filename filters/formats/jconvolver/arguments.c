#include "filters/formats/jconvolver/arguments.h"

#include <math.h>
#include <string.h>

static const double largest_gain = 1e6;

bool arguments_ended(const Arguments *arguments)
{
    const char *at = text_skip_blanks(arguments->at);
    return !*at || *at == '#';
}

static bool take_number(Arguments *arguments, double *number)
{
    arguments->at = text_skip_blanks(arguments->at);
    const char *end = text_number(arguments->at, true, number);
    if (!end || (*end && !strchr(" \t#", *end))) {
        return false;
    }
    arguments->at = end;
    return true;
}

uint32_t arguments_count(Arguments *arguments, const char *what, uint32_t least, uint32_t most)
{
    double number = 0;
    if (!arguments->failed && take_number(arguments, &number) && number == floor(number) &&
        number >= least && number <= most) {
        return (uint32_t)number;
    }
    arguments->failed = true;
    report_error(arguments->report, arguments->path, arguments->line,
                 "the %s must be a whole number within the limits of %u to %u", what, least, most);
    return 0;
}

double arguments_gain(Arguments *arguments)
{
    double gain = 0;
    if (!arguments->failed && take_number(arguments, &gain) && fabs(gain) <= largest_gain) {
        return gain;
    }
    arguments->failed = true;
    report_error(arguments->report, arguments->path, arguments->line,
                 "the gain must be a plain factor, such as 0.5, of at most a million");
    return 0;
}

/* Returns what is wrong, or NULL. */
static const char *take_name(Arguments *arguments, char *name, size_t size)
{
    const char *at = text_skip_blanks(arguments->at);
    const char quote = *at == '"' || *at == '\'' ? *at++ : '\0';
    size_t length = 0;
    for (; *at && (quote ? *at != quote : *at != ' ' && *at != '\t'); at++) {
        if (*at == '\\' && quote != '\'' && at[1]) {
            at++;
        }
        if (length + 1 == size) {
            return "is too long";
        }
        name[length++] = *at;
        name[length] = '\0';
    }
    if (quote && !*at) {
        return "lacks its closing quote";
    }
    arguments->at = quote ? at + 1 : at;
    return length ? NULL : "is missing";
}

void arguments_name(Arguments *arguments, const char *what, char *name, size_t size)
{
    name[0] = '\0';
    const char *fault = arguments->failed ? NULL : take_name(arguments, name, size);
    if (fault) {
        arguments->failed = true;
        report_error(arguments->report, arguments->path, arguments->line, "the %s %s", what, fault);
    }
}
