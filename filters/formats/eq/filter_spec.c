#include "filters/formats/eq/filter_spec.h"

#include <math.h>

#include "filters/text/words.h"

enum {
    NEEDS_GAIN = 1,
    SHELF = 2 | NEEDS_GAIN,
    CORNER = 4, /* with a Q or a slope, Fc is not the centre */
    LINKWITZ = 8
};

typedef struct FilterType {
    const char *names; /* between commas; a space in one may be left out, or be _ or - */
    SectionShape shape;
    unsigned traits;
    double usual_q; /* 0 where the line must give one */
} FilterType;

/* A name comes before any that it starts with. REW's "LS Q" and "HS Q" lie about their centre. */
static const FilterType types[] = {
    {"PK,PEQ,Modal,Peak,Peaking,Bell,Parametric", SECTION_BELL, NEEDS_GAIN, 0},
    {"LP1", SECTION_LOW_PASS_1, 0, 1},
    {"HP1", SECTION_HIGH_PASS_1, 0, 1},
    {"LP Q,LP,LPF,Low pass,High cut", SECTION_LOW_PASS, 0, M_SQRT1_2},
    {"HP Q,HP,HPF,High pass,Low cut", SECTION_HIGH_PASS, 0, M_SQRT1_2},
    {"BP,Band pass", SECTION_BAND_PASS, 0, M_SQRT1_2},
    {"NO,Notch Q,Notch", SECTION_NOTCH, 0, 30},
    {"AP,All pass", SECTION_ALL_PASS, 0, 0},
    {"LSC,LS Q,Low shelf", SECTION_LOW_SHELF, SHELF, 0},
    {"HSC,HS Q,High shelf", SECTION_HIGH_SHELF, SHELF, 0},
    {"LS", SECTION_LOW_SHELF, SHELF | CORNER, 0},
    {"HS", SECTION_HIGH_SHELF, SHELF | CORNER, 0},
    {"L-T", SECTION_HIGH_PASS, LINKWITZ, 0},
};

#define TYPE_NAME(type) (int)strcspn((type)->names, " ,"), (type)->names

static bool is_shelf(const FilterSpec *spec)
{
    return (spec->type->traits & SHELF) == SHELF;
}

static const char *after_name(const char *at, const char *name)
{
    bool parted = false;
    for (; at && *name && *name != ','; name++) {
        parted = parted || (*name == ' ' && *at == ' ');
        at = *name == ' ' ? at + strspn(at, " _-") : text_after(at, (const char[]){*name, '\0'});
    }
    double number = 0;
    const char *rest = at;
    const bool is_field = at && parted && name[-1] == 'Q' && take_number(&rest, &number);
    return at && !is_letter(*at) && !is_field ? at : NULL;
}

bool filter_spec_take_type(const char **at, FilterSpec *spec)
{
    *spec = (FilterSpec){.gain = NAN};
    for (size_t row = 0; !spec->type && row < sizeof types / sizeof *types; row++) {
        for (const char *name = types[row].names; name && !spec->type;) {
            spec->type =
                take_rest(at, after_name(text_skip_blanks(*at), name)) ? &types[row] : NULL;
            name = text_find(name, ",");
        }
    }
    const char *rest = *at + (**at == '_');
    double slope = 0;
    if (spec->type && is_shelf(spec) && take_number(&rest, &slope) && take_word(&rest, "dB")) {
        spec->slope = slope;
        *at = rest;
    }
    return spec->type;
}

bool filter_spec_of_cell(const char *cell, FilterSpec *spec)
{
    const bool known = filter_spec_take_type(&cell, spec);
    take_word(&cell, "EQ");
    take_word(&cell, "filter");
    return known && !*cell;
}

static bool check_spec(const Place *place, const FilterSpec *f)
{
    const FilterType *type = f->type;
    if (f->frequency <= 0) {
        return PLACE_ERROR(place, "%.*s needs a frequency above 0, as in \"Fc 100 Hz\"",
                           TYPE_NAME(type));
    }
    if (f->q < 0 || f->octaves < 0 || f->slope < 0) {
        return PLACE_ERROR(place, "a Q, a bandwidth or a slope cannot be negative");
    }
    if ((type->traits & NEEDS_GAIN) && isnan(f->gain)) {
        return PLACE_ERROR(place, "%.*s needs a gain, as in \"Gain -3 dB\"", TYPE_NAME(type));
    }
    if (!is_shelf(f) && type->usual_q == 0 && f->q == 0 && f->octaves == 0) {
        return PLACE_ERROR(place, "%.*s needs a width, as in \"Q 0.7\" or \"BW Oct 1\"",
                           TYPE_NAME(type));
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
static void settle_shelf(Place *place, FilterSpec *f)
{
    const double amplitude = pow(10, f->gain / 40);
    const double spread = amplitude + 1 / amplitude;
    const bool by_q = f->slope == 0 && f->q > 0;
    const Shelves shelves = place->script->reader->options->shelves;
    const bool by_corner =
        (f->type->traits & CORNER) && shelves != SHELVES_CENTRE && (by_q || f->slope > 0);
    double slope = f->slope > 0 ? f->slope / 12 : 0.9;
    if (by_q) {
        slope = 1 / ((1 / (f->q * f->q) - 2) / spread + 1);
    } else {
        f->q = section_q_of_slope(slope, f->gain);
    }
    if (by_corner) {
        const double shift = pow(10, fabs(f->gain) / (80 * slope));
        f->frequency *= f->type->shape == SECTION_LOW_SHELF ? shift : 1 / shift;
    }
    if (by_corner && by_q && shelves == SHELVES_UNSTATED && !place->shelves_warned) {
        place->shelves_warned = true;
        report_warning_need(
            place->script->report, NEED_SHELF_MEANING, place->text->path, place->line,
            "the shelves LS and HS take Fc as a corner, as in Equalizer APO, but %s the centre",
            place->from_rew ? "these may mean" : "AutoEq files from before May 2023 mean");
    }
}

/* Under a frequency that the rate cannot reach, only one side of the filter is left. */
static Section lower_side(const FilterSpec *f)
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

static Section make_section(Place *place, FilterSpec *f)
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
        f->q = section_q_of_octaves(f->octaves, angle);
    } else if (f->q == 0) {
        f->q = f->type->usual_q;
    }
    if (f->type->traits & LINKWITZ) {
        return section_linkwitz(angle, f->q, 2 * M_PI * f->new_frequency / rate, f->new_q);
    }
    return section_design(f->type->shape, angle, isnan(f->gain) ? 0 : f->gain, f->q);
}

bool filter_spec_add(Place *place, FilterSpec spec)
{
    return check_spec(place, &spec) && script_add_section(place, make_section(place, &spec));
}
