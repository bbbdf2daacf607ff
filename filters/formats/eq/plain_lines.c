/* "Preamp: -6 dB", "Delay: 5 ms" and "GraphicEQ: 20 -1.5; 25 0" */
#include <math.h>

#include "filters/formats/eq/lines.h"
#include "filters/text/words.h"

bool read_preamp(Place *place, const char *at)
{
    double db = 0;
    const bool has_number = take_number(&at, &db);
    take_word(&at, "dB");
    if (!has_number || !at_end(at)) {
        return PLACE_ERROR(place, "Preamp takes one gain, as in \"Preamp: -6 dB\"");
    }
    Command *command = script_check_gain(place, db) ? script_add(place, COMMAND_GAIN) : NULL;
    if (command) {
        command->gain = pow(10, db / 20);
    }
    return command;
}

bool read_delay(Place *place, const char *at)
{
    double frames = -1;
    take_number(&at, &frames);
    const bool in_ms = take_word(&at, "ms");
    if (frames < 0 || !(in_ms || take_word(&at, "samples") || take_word(&at, "sample")) ||
        !at_end(at)) {
        return PLACE_ERROR(place, "Delay takes a time that is not negative, in ms or samples");
    }
    frames = round(in_ms ? frames * place->script->rate / 1000 : frames);
    if (frames >= FIRTREE_MAX_TAPS) {
        return PLACE_ERROR(place, "the delay passes the limit of %u taps", FIRTREE_MAX_TAPS);
    }
    Command *command = script_add(place, COMMAND_DELAY);
    if (command) {
        command->delay = (size_t)frames;
    }
    return command;
}

bool read_graphic(Place *place, const char *at)
{
    Command *command = script_add(place, COMMAND_CURVE);
    if (!command) {
        return false;
    }
    const bool decimal_comma = !memchr(at, '.', strcspn(at, "#"));
    double pair[2];
    int held = 0;
    for (bool parted = false; !at_end(at += strspn(at, " \t;,"));) {
        const char *rest = text_number(at, decimal_comma, &pair[held]);
        if (!rest || !strchr(" \t;,#", *rest)) {
            return PLACE_ERROR(place, "\"%.*s\" is not a number", EXCERPT(at));
        }
        if (parted) {
            return PLACE_ERROR(place, "the pair before \"%.*s\" lacks a number", EXCERPT(at));
        }
        held = !held;
        if (!held && !script_add_point(place, &command->curve, pair[0], pair[1])) {
            return false;
        }
        at = rest;
        parted = held && *text_skip_blanks(at) == ';';
    }
    if (!command->curve.count) {
        return PLACE_ERROR(place, "GraphicEQ takes pairs of Hz and dB, as in \"20 -1.5; 25 0\"");
    }
    if (held) {
        PLACE_WARNING(place,
                      "the last frequency has no gain, and is left out; is the file cut off?");
    }
    curve_sort(&command->curve);
    return true;
}
