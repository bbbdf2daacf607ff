#include "cli/options.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Returns what follows a finite decimal number, or NULL. */
static const char *number_read(const char *text, double *number)
{
    char *end = NULL;
    *number = strtod(text, &end);
    const size_t length = (size_t)(end - text);
    const bool decimal = strspn(text, "+-.0123456789eE") >= length;
    return length > 0 && decimal && isfinite(*number) ? end : NULL;
}

/* The unit may be left out. */
static bool number_in_range(const Option *option, const char *text, const char *unit,
                            double *number)
{
    const char *rest = number_read(text, number);
    return rest && (!*rest || (unit && strcasecmp(rest + (*rest == ' '), unit) == 0)) &&
           *number >= option->least && *number <= option->most;
}

bool option_flag(const Option *option, const char *text, void *field, Report *takes)
{
    (void)option, (void)text, (void)takes;
    *(bool *)field = true;
    return true;
}

bool option_text(const Option *option, const char *text, void *field, Report *takes)
{
    (void)option;
    *(const char **)field = text;
    return *text || report_error(takes, NULL, 0, "some text");
}

bool option_list(const Option *option, const char *text, void *field, Report *takes)
{
    TextList *list = field;
    if (list->count == TEXT_LIST_MAX) {
        return report_error(takes, NULL, 0, "at most %d values", TEXT_LIST_MAX);
    }
    return option_text(option, text, &list->items[list->count++], takes);
}

bool option_count(const Option *option, const char *text, void *field, Report *takes)
{
    double number = 0;
    if (!number_in_range(option, text, NULL, &number) || number != floor(number)) {
        return report_error(takes, NULL, 0, "a whole number from %.0f to %.0f", option->least,
                            option->most);
    }
    *(uint32_t *)field = (uint32_t)number;
    return true;
}

bool option_decibels(const Option *option, const char *text, void *field, Report *takes)
{
    return number_in_range(option, text, "dB", field) ||
           report_error(takes, NULL, 0, "a number from %.10g to %.10g dB", option->least,
                        option->most);
}

bool option_choice(const Option *option, const char *text, void *field, Report *takes)
{
    for (int index = 0; option->choices[index]; index++) {
        if (strcasecmp(text, option->choices[index]) == 0) {
            *(int *)field = index;
            return true;
        }
    }
    char choices[512];
    choices_join(option->choices, choices, sizeof choices);
    return report_error(takes, NULL, 0, "%s", choices);
}

bool option_duration(const Option *option, const char *text, void *field, Report *takes)
{
    (void)option;
    double amount = 0;
    const char *unit = number_read(text, &amount);
    if (unit && amount >= 0) {
        unit += *unit == ' ';
        const bool milliseconds = strcasecmp(unit, "ms") == 0;
        const bool in_seconds = milliseconds || strcasecmp(unit, "s") == 0;
        if (in_seconds || (!*unit && amount == floor(amount))) {
            *(Duration *)field = (Duration){true, in_seconds, milliseconds ? amount / 1e3 : amount};
            return true;
        }
    }
    return report_error(takes, NULL, 0, "a time such as 5ms or 1.5s, or a whole number of frames");
}

uint32_t duration_frames(Duration duration, double rate)
{
    const double rounding_slack = 1e-6; /* 9 ms at 48 kHz comes to a hair under 432 */
    const double frames =
        duration.in_seconds ? duration.amount * rate + rounding_slack : duration.amount;
    return (uint32_t)fmin(frames, UINT32_MAX);
}

void choices_join(const char *const *choices, char *text, size_t size)
{
    text[0] = '\0';
    for (size_t index = 0; choices[index]; index++) {
        const char *joint = choices[index + 1] ? ", " : " or ";
        const size_t used = strlen(text);
        snprintf(text + used, size - used, "%s%s", index ? joint : "", choices[index]);
    }
}
