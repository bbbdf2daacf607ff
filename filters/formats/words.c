#include "filters/formats/words.h"

#include <math.h>
#include <string.h>

static const double largest_gain = 1e6;

bool words_ended(const Words *words)
{
    const char *at = text_skip_blanks(words->at);
    return !*at || *at == '#';
}

static bool take_number(Words *words, double *number)
{
    words->at = text_skip_blanks(words->at);
    const char *end = text_number(words->at, true, number);
    if (!end || (*end && !strchr(" \t#", *end))) {
        return false;
    }
    words->at = end;
    return true;
}

uint32_t words_count(Words *words, const char *what, uint32_t least, uint32_t most)
{
    double number = 0;
    if (!words->failed && take_number(words, &number) && number == floor(number) &&
        number >= least && number <= most) {
        return (uint32_t)number;
    }
    words->failed = true;
    report_error(words->report, words->path, words->line,
                 "the %s must be a whole number within the limits of %u to %u", what, least, most);
    return 0;
}

double words_gain(Words *words)
{
    double gain = 0;
    if (!words->failed && take_number(words, &gain) && fabs(gain) <= largest_gain) {
        return gain;
    }
    words->failed = true;
    report_error(words->report, words->path, words->line,
                 "the gain must be a plain factor, such as 0.5, of at most a million");
    return 0;
}

/* Returns what is wrong, or NULL. */
static const char *take_name(Words *words, char *name, size_t size)
{
    const char *at = text_skip_blanks(words->at);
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
    words->at = quote ? at + 1 : at;
    return length ? NULL : "is missing";
}

void words_name(Words *words, const char *what, char *name, size_t size)
{
    name[0] = '\0';
    const char *fault = words->failed ? NULL : take_name(words, name, size);
    if (fault) {
        words->failed = true;
        report_error(words->report, words->path, words->line, "the %s %s", what, fault);
    }
}
