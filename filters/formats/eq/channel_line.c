/* "Channel: L R" and "Copy: L=L+0.5*R R=-6dB*L" */
#include <math.h>

#include "filters/formats/eq/lines.h"
#include "filters/text/words.h"

static bool take_name(const Place *place, const char **at, char name[CHANNEL_NAME])
{
    const char *start = text_skip_blanks(*at);
    const size_t length = strcspn(start, " \t,;=+-*#");
    if (length == 0) {
        return PLACE_ERROR(place, "a channel is missing before \"%.*s\"", EXCERPT(start));
    }
    if (length >= CHANNEL_NAME) {
        return PLACE_ERROR(place, "a channel's name may have at most %d bytes", CHANNEL_NAME - 1);
    }
    memcpy(name, start, length);
    name[length] = 0;
    *at = start + length;
    return true;
}

bool read_channel(Place *place, const char *at)
{
    if (at_end(at)) {
        return PLACE_ERROR(place, "Channel takes names such as L and R, numbers, or \"all\"");
    }
    if (!script_add(place, COMMAND_SELECT_NONE)) {
        return false;
    }
    while (!at_end(at += strspn(at, " \t,;"))) {
        Command *command = script_add(place, COMMAND_SELECT);
        if (!command || !take_name(place, &at, command->channel)) {
            return false;
        }
    }
    return true;
}

/* "R", "0.5*R", "-6dB*R", "2" for the second channel, or "0" for silence, with no source. */
static bool take_term(const Place *place, const char **at, Command *term)
{
    const char *start = text_skip_blanks(*at);
    const char *rest = start;
    double number = 0;
    if (!take_number(&rest, &number)) {
        term->gain = take_mark(at, '-') ? -1 : 1;
        return take_name(place, at, term->source);
    }
    const bool in_db = take_word(&rest, "dB");
    if (take_mark(&rest, '*')) {
        term->gain = in_db ? pow(10, number / 20) : number;
        *at = rest;
        return script_check_gain(place, 20 * log10(fmax(fabs(term->gain), 1))) &&
               take_name(place, at, term->source);
    }
    if (number == 0 && !in_db) {
        *at = rest;
        return true;
    }
    if (rest != start + strspn(start, "0123456789")) {
        return PLACE_ERROR(place, "\"%.*s\" adds a constant, which no filter can do",
                           EXCERPT(start));
    }
    term->gain = 1;
    return take_name(place, at, term->source);
}

static bool take_assignment(const Place *place, const char **at)
{
    char channel[CHANNEL_NAME] = "";
    if (!take_name(place, at, channel)) {
        return false;
    }
    if (!take_mark(at, '=')) {
        return PLACE_ERROR(place, "Copy takes assignments, as in \"L=L+0.5*R R=-6dB*L\"");
    }
    do {
        Command *term = script_add(place, COMMAND_COPY_TERM);
        if (!term) {
            return false;
        }
        memcpy(term->channel, channel, CHANNEL_NAME);
        if (!take_term(place, at, term)) {
            return false;
        }
    } while (take_mark(at, '+'));
    return !take_mark(at, '-') ||
           PLACE_ERROR(place, "terms are joined by +, so write a difference as \"L+-1*R\"");
}

bool read_copy(Place *place, const char *at)
{
    do {
        if (!take_assignment(place, &at)) {
            return false;
        }
    } while (!at_end(at));
    return script_add(place, COMMAND_COPY);
}
