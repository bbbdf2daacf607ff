/* "Filter 1: ON PK Fc 100 Hz Gain -3 dB Q 2", as Equalizer APO reads it and as REW writes it. */
#include <math.h>

#include "filters/formats/eq/commands.h"
#include "filters/text/words.h"

enum {
    NEEDS_GAIN = 1,
    SHELF = 2 | NEEDS_GAIN,
    CORNER = 4, /* with a Q or a slope, Fc is not the centre */
    LINKWITZ = 8
};

typedef struct {
    const char *name;
    SectionShape shape;
    unsigned traits;
    double usual_q; /* 0 where the line must give one */
} Type;

/* "LP1" comes before "LP", which would match its start. */
static const Type types[] = {
    {"PK", SECTION_BELL, NEEDS_GAIN, 0},
    {"PEQ", SECTION_BELL, NEEDS_GAIN, 0},
    {"Modal", SECTION_BELL, NEEDS_GAIN, 0},
    {"LP1", SECTION_LOW_PASS_1, 0, 1},
    {"HP1", SECTION_HIGH_PASS_1, 0, 1},
    {"LP", SECTION_LOW_PASS, 0, M_SQRT1_2},
    {"LPQ", SECTION_LOW_PASS, 0, M_SQRT1_2},
    {"HP", SECTION_HIGH_PASS, 0, M_SQRT1_2},
    {"HPQ", SECTION_HIGH_PASS, 0, M_SQRT1_2},
    {"BP", SECTION_BAND_PASS, 0, M_SQRT1_2},
    {"NO", SECTION_NOTCH, 0, 30},
    {"Notch", SECTION_NOTCH, 0, 30},
    {"AP", SECTION_ALL_PASS, 0, 0},
    {"All pass", SECTION_ALL_PASS, 0, 0},
    {"LS", SECTION_LOW_SHELF, SHELF | CORNER, 0},
    {"HS", SECTION_HIGH_SHELF, SHELF | CORNER, 0},
    {"LSC", SECTION_LOW_SHELF, SHELF, 0},
    {"HSC", SECTION_HIGH_SHELF, SHELF, 0},
    {"L-T", SECTION_HIGH_PASS, LINKWITZ, 0},
};

/* What is not given is 0, but for the gain, which is then NaN. */
typedef struct {
    const Type *type;
    double frequency, gain, q, octaves, slope;
    double new_frequency, new_q; /* of a Linkwitz transform */
    bool thousands;              /* the mark in Fc was taken to part thousands */
} Fields;

static bool is_shelf(const Fields *fields)
{
    return (fields->type->traits & SHELF) == SHELF;
}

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
static const char *take_field(const char **at, Fields *fields)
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

/* REW's types "LP Q" and "LS 6dB" go on after their first word. */
static void take_end_of_type(const char **at, Fields *fields)
{
    const char *rest = *at;
    double number = 0;
    if (take_word(&rest, "Q")) {
        *at = take_number(&rest, &number) ? *at : rest;
    } else if (is_shelf(fields) && take_number(&rest, &number) && take_word(&rest, "dB")) {
        fields->slope = number;
        *at = rest;
    }
}

static bool read_fields(const Place *place, const char *at, Fields *fields)
{
    take_end_of_type(&at, fields);
    bool warned = false;
    while (!at_end(at)) {
        const char *start = at;
        const char *form = take_field(&at, fields);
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

static bool check_fields(const Place *place, const Fields *f)
{
    const Type *type = f->type;
    if (f->frequency <= 0) {
        return PLACE_ERROR(place, "%s needs a frequency above 0, as in \"Fc 100 Hz\"", type->name);
    }
    if (f->q < 0 || f->octaves < 0 || f->slope < 0) {
        return PLACE_ERROR(place, "a Q, a bandwidth or a slope cannot be negative");
    }
    if ((type->traits & NEEDS_GAIN) && isnan(f->gain)) {
        return PLACE_ERROR(place, "%s needs a gain, as in \"Gain -3 dB\"", type->name);
    }
    if (!is_shelf(f) && type->usual_q == 0 && f->q == 0 && f->octaves == 0) {
        return PLACE_ERROR(place, "%s needs a width, as in \"Q 0.7\" or \"BW Oct 1\"", type->name);
    }
    if ((type->traits & LINKWITZ) && (f->new_frequency <= 0 || f->new_q <= 0)) {
        return PLACE_ERROR(place, "L-T needs a target, as in \"Fp 30 Hz Qp 0.5\"");
    }
    if (f->thousands && f->frequency > fmax(24000, place->script->rate / 2.0)) {
        return PLACE_ERROR(place,
                           "Equalizer APO takes three digits after the mark as thousands, which "
                           "makes Fc %.0f Hz; write fewer decimals",
                           f->frequency);
    }
    if (f->thousands && !place->from_rew) {
        PLACE_WARNING(place,
                      "Fc is taken as %.0f Hz, as Equalizer APO takes three digits after "
                      "the mark as thousands",
                      f->frequency);
    }
    return !(type->traits & NEEDS_GAIN) || script_check_gain(place, f->gain);
}

/* Leaves a shelf as a centre and a Q. */
static void settle_shelf(Place *place, Fields *f)
{
    const double amplitude = pow(10, f->gain / 40);
    const double spread = amplitude + 1 / amplitude;
    const bool by_q = f->slope == 0 && f->q > 0;
    const bool by_corner = (f->type->traits & CORNER) && (by_q || f->slope > 0);
    double slope = f->slope > 0 ? f->slope / 12 : 0.9;
    if (by_q) {
        slope = 1 / ((1 / (f->q * f->q) - 2) / spread + 1);
    } else {
        f->q = 1 / sqrt(spread * (1 / slope - 1) + 2);
    }
    if (by_corner) {
        const double shift = pow(10, fabs(f->gain) / (80 * slope));
        f->frequency *= f->type->shape == SECTION_LOW_SHELF ? shift : 1 / shift;
    }
    if (by_corner && by_q && !place->shelves_warned) {
        place->shelves_warned = true;
        PLACE_WARNING(place, "the shelves LS and HS take Fc as a corner, as in Equalizer APO; %s",
                      place->from_rew ? "if it is their centre, write LSC and HSC"
                                      : "AutoEq files from before May 2023 mean the centre, so in "
                                        "those change LS to LSC and HS to HSC");
    }
}

/* Under a frequency that the rate cannot reach, only one side of the filter is left. */
static Section lower_side(const Fields *f)
{
    switch (f->type->shape) {
    case SECTION_LOW_SHELF:
        return (Section){.b0 = pow(10, f->gain / 20)};
    case SECTION_HIGH_PASS:
    case SECTION_HIGH_PASS_1:
    case SECTION_BAND_PASS:
        return (Section){.b0 = 0};
    default:
        return (Section){.b0 = 1};
    }
}

static Section make_section(Place *place, Fields *f)
{
    const double rate = place->script->rate;
    if (is_shelf(f)) {
        settle_shelf(place, f);
    }
    const double angle = 2 * M_PI * f->frequency / rate;
    if (angle >= M_PI) {
        PLACE_WARNING(place, "%.0f Hz is not under half the sample rate, so this filter is only %s",
                      f->frequency, lower_side(f).b0 == 0 ? "silence" : "its gain in the bass");
        return lower_side(f);
    }
    if (f->octaves > 0 && !is_shelf(f)) {
        f->q = 1 / (2 * sinh(M_LN2 / 2 * f->octaves * angle / sin(angle)));
    } else if (f->q == 0) {
        f->q = f->type->usual_q;
    }
    if (f->type->traits & LINKWITZ) {
        return section_linkwitz(angle, f->q, 2 * M_PI * f->new_frequency / rate, f->new_q);
    }
    return section_design(f->type->shape, angle, isnan(f->gain) ? 0 : f->gain, f->q);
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
    Fields fields = {.gain = NAN};
    for (size_t i = 0; !fields.type && i < sizeof types / sizeof *types; i++) {
        fields.type = take_word(&at, types[i].name) ? &types[i] : NULL;
    }
    if (!fields.type) {
        return PLACE_ERROR(place, "\"%.*s\" does not start with a known type of filter",
                           EXCERPT(at));
    }
    return read_fields(place, at, &fields) && check_fields(place, &fields) &&
           script_add_section(place, make_section(place, &fields));
}
