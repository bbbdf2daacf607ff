/* "Filter 1: ON PK Fc 100 Hz Gain -3 dB Q 2", as Equalizer APO reads it and as REW writes it. */
#include <math.h>

#include "filters/formats/eq/filter_spec.h"
#include "filters/formats/eq/lines.h"
#include "filters/text/words.h"

static bool take_hertz(const char **at)
{
    return take_word(at, "Hz") || take_word(at, "H z"); /* as in APO's own demo */
}

static bool has_three_digits(const char *at)
{
    return strspn(at, "0123456789") == 3;
}

/* REW parts thousands with a point, a comma or a no-break space, as the locale has it. */
static bool take_frequency(const char **at, double *frequency, bool *thousands)
{
    const char *start = text_skip_blanks(*at);
    if (!take_number(at, frequency)) {
        return false;
    }
    const size_t whole = strspn(start, "0123456789");
    double rest = 0;
    if (*at == start + whole && **at == ' ' && has_three_digits(*at + 1) &&
        take_number(at, &rest)) {
        *frequency = 1000 * *frequency + rest;
    } else if (take_word(at, "kHz")) {
        *frequency *= 1000;
        return true;
    } else if (whole && *at == start + whole + 4 && strchr(".,", start[whole]) &&
               has_three_digits(start + whole + 1)) {
        *frequency = round(1000 * *frequency);
        *thousands = true;
    }
    return take_hertz(at);
}

/* Gives the form that a field should have had, or NULL if it is right or none of ours. */
static const char *take_field(const char **at, FilterSpec *fields)
{
    double unused = 0;
    if (take_word(at, "Fc")) {
        return take_frequency(at, &fields->frequency, &fields->thousands) ? NULL : "Fc 100 Hz";
    }
    if (take_word(at, "Gain")) {
        return take_number(at, &fields->gain) && take_word(at, "dB") ? NULL : "Gain -3 dB";
    }
    if (take_word(at, "Q")) {
        return take_number(at, &fields->q) ? NULL : "Q 0.7";
    }
    if (take_word(at, "BW")) {
        return take_word(at, "Oct") && take_number(at, &fields->octaves) ? NULL : "BW Oct 0.5";
    }
    if (take_word(at, "Fp")) {
        const bool given = take_number(at, &fields->new_frequency);
        take_hertz(at);
        return given ? NULL : "Fp 30 Hz";
    }
    if (take_word(at, "Qp")) {
        return take_number(at, &fields->new_q) ? NULL : "Qp 0.5";
    }
    if (take_word(at, "T60") && take_word(at, "target") && take_number(at, &unused)) {
        take_word(at, "ms");
    }
    return NULL;
}

/* As in "Fc 100 Hz (was Fc 120 Hz)", or where two lines have run together. */
static bool repeats_field(const char *at, unsigned *seen)
{
    static const char *const names[] = {"Fc", "Gain", "Q", "BW"};
    for (unsigned index = 0; index < sizeof names / sizeof *names; index++) {
        if (take_word(&at, names[index])) {
            const bool repeated = *seen & 1U << index;
            *seen |= 1U << index;
            return repeated;
        }
    }
    return false;
}

static bool read_fields(const Place *place, const char *at, FilterSpec *fields)
{
    bool warned = false;
    for (unsigned seen = 0; !at_end(at);) {
        const char *start = at;
        const char *form = repeats_field(at, &seen) ? NULL : take_field(&at, fields);
        if (form || (at != start && !strchr(" \t#;,", *at) && !is_letter(*at)) ||
            (*at == ',' && text_is_digit(at[1]))) {
            return PLACE_ERROR(place, "cannot read \"%.*s\"; the form is \"%s\"", EXCERPT(start),
                               form ? form : "Fc 100 Hz Gain -3 dB Q 0.7");
        }
        if (at == start) {
            if (!warned) {
                PLACE_WARNING(place, "\"%.*s\" is not understood, and is ignored", EXCERPT(at));
            }
            warned = true;
            at = text_skip_blanks(at);
            at += strcspn(at, " \t");
        }
        at += strspn(at, ";,");
    }
    return true;
}

bool read_filter(Place *place, const char *at)
{
    if (take_word(&at, "OFF")) {
        return true;
    }
    if (!take_word(&at, "ON")) {
        return PLACE_ERROR(place, "a filter starts with ON or OFF");
    }
    if (take_word(&at, "None")) {
        return true;
    }
    if (take_word(&at, "IIR")) {
        return read_coefficients(place, at);
    }
    FilterSpec fields;
    if (!filter_spec_take_type(&at, &fields)) {
        return PLACE_ERROR(place, "\"%.*s\" does not start with a known type of filter",
                           EXCERPT(at));
    }
    return read_fields(place, at, &fields) && filter_spec_add(place, fields);
}
