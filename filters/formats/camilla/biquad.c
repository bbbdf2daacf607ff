#include "filters/formats/camilla/biquad.h"

#include <math.h>

enum { MOST_ORDER = 64, MOST_BANDS = 256, STEEPEST_SLOPE = 12 };

/* CamillaDSP leaves a band out whose gain or Q is below this. */
static const double negligible = 0.001;

static bool add(const Fields *fields, Section section)
{
    return !fields->pipeline->failed &&
           pipeline_note(fields->pipeline, script_add_section(&fields->place, section));
}

static double angle_at(const Fields *fields, const char *key, double frequency)
{
    Pipeline *pipeline = fields->pipeline;
    const uint32_t rate = pipeline->script.rate;
    if (2 * frequency >= rate && !pipeline->failed) {
        pipeline->needs_own_rate = pipeline->own_rate > rate;
        pipeline_fail(pipeline, fields_find(fields, key),
                      "\"%s\" must be below %u Hz, half of the sample rate", key, rate / 2);
    }
    return 2 * M_PI * frequency / rate;
}

static double take_angle(const Fields *fields, const char *key)
{
    return angle_at(fields, key, fields_positive(fields, key));
}

static double checked_db(const Fields *fields, double db)
{
    pipeline_note(fields->pipeline,
                  fields->pipeline->failed || script_check_gain(&fields->place, db));
    return db;
}

static double take_db(const Fields *fields, const char *key)
{
    return checked_db(fields, fields_number(fields, key));
}

/* The bilinear transforms of (top[0] + top[1] s + ...) / (bottom[0] + ...), where s is 1 at a
 * quarter of the rate. */
static Section first_order(const double top[2], const double bottom[2])
{
    return section_normalised((double[]){top[0] + top[1], top[0] - top[1], 0},
                              (double[]){bottom[0] + bottom[1], bottom[0] - bottom[1], 0});
}

static Section second_order(const double top[3], const double bottom[3])
{
    return section_normalised(
        (double[]){top[0] + top[1] + top[2], 2 * (top[0] - top[2]), top[0] - top[1] + top[2]},
        (double[]){bottom[0] + bottom[1] + bottom[2], 2 * (bottom[0] - bottom[2]),
                   bottom[0] - bottom[1] + bottom[2]});
}

/* Q wins where the other way to give the width is there too. */
static double take_q(const Fields *fields, const char *other, double angle, double db)
{
    const Node *width = other ? fields_find(fields, other) : NULL;
    if (fields_find(fields, "q") || !width) {
        return fields_positive(fields, "q");
    }
    const double value = fields_positive(fields, other);
    if (!text_equal(other, "slope")) {
        return section_q_of_octaves(value, angle);
    }
    if (value > STEEPEST_SLOPE) {
        pipeline_fail(fields->pipeline, width, "\"slope\" may be at most %d", STEEPEST_SLOPE);
    }
    return section_q_of_slope(value / STEEPEST_SLOPE, db);
}

typedef struct {
    const char *name;
    SectionShape shape;
    bool has_gain;
    bool has_q;
    const char *other_width;
} Cookbook;

static bool add_cookbook(const Fields *fields, const Cookbook *type)
{
    const double angle = take_angle(fields, "freq");
    const double db = type->has_gain ? take_db(fields, "gain") : 0;
    const double q = type->has_q ? take_q(fields, type->other_width, angle, db) : 1;
    return add(fields, section_design(type->shape, angle, db, q));
}

static bool add_first_order_shelf(const Fields *fields, bool high)
{
    const double t = tan(take_angle(fields, "freq") / 2);
    const double a = pow(10, take_db(fields, "gain") / 40);
    return add(fields, high ? first_order((double[]){a * t, a * a}, (double[]){a * t, 1})
                            : first_order((double[]){a * a * t, a}, (double[]){t, a}));
}

static bool add_first_order_all_pass(const Fields *fields)
{
    const double t = tan(take_angle(fields, "freq") / 2);
    return add(fields, first_order((double[]){t, -1}, (double[]){t, 1}));
}

static bool add_general_notch(const Fields *fields)
{
    const double zero = tan(take_angle(fields, "freq_z") / 2);
    const double pole = tan(take_angle(fields, "freq_p") / 2);
    const double q = fields_positive(fields, "q_p");
    const double gain = fields_flag(fields, "normalize_at_dc") ? pole * pole / (zero * zero) : 1;
    return add(fields, second_order((double[]){gain * zero * zero, 0, gain},
                                    (double[]){pole * pole, pole / q, 1}));
}

/* Unlike section_linkwitz(), it is exact halfway between the two frequencies. */
static bool add_linkwitz(const Fields *fields)
{
    double from = take_angle(fields, "freq_act");
    double to = take_angle(fields, "freq_target");
    const double from_q = fields_positive(fields, "q_act");
    const double to_q = fields_positive(fields, "q_target");
    const double middle = (from + to) / 2;
    from *= tan(middle / 2) / middle;
    to *= tan(middle / 2) / middle;
    return add(fields, second_order((double[]){from * from, from / from_q, 1},
                                    (double[]){to * to, to / to_q, 1}));
}

bool camilla_takes_coefficients(const Fields *fields)
{
    Pipeline *pipeline = fields->pipeline;
    if (!pipeline->own_rate && !pipeline->named_for_rate && !pipeline->failed) {
        PLACE_WARNING(&fields->place,
                      "coefficients hold for one sample rate, and are taken to be for %u Hz, as "
                      "\"devices\" gives no \"samplerate\"",
                      pipeline->script.rate);
    }
    return pipeline_holds_frames(pipeline);
}

static bool add_free(const Fields *fields)
{
    Section section;
    section.b0 = fields_number(fields, "b0");
    section.b1 = fields_number(fields, "b1");
    section.b2 = fields_number(fields, "b2");
    section.a1 = fields_number(fields, "a1");
    section.a2 = fields_number(fields, "a2");
    return camilla_takes_coefficients(fields) && add(fields, section);
}

bool camilla_add_biquad(const Fields *fields)
{
    static const Cookbook cookbook[] = {
        {"Peaking", SECTION_BELL, true, true, "bandwidth"},
        {"Lowshelf", SECTION_LOW_SHELF, true, true, "slope"},
        {"Highshelf", SECTION_HIGH_SHELF, true, true, "slope"},
        {"Notch", SECTION_NOTCH, false, true, "bandwidth"},
        {"Bandpass", SECTION_BAND_PASS, false, true, "bandwidth"},
        {"Allpass", SECTION_ALL_PASS, false, true, "bandwidth"},
        {"Lowpass", SECTION_LOW_PASS, false, true, NULL},
        {"Highpass", SECTION_HIGH_PASS, false, true, NULL},
        {"LowpassFO", SECTION_LOW_PASS_1, false, false, NULL},
        {"HighpassFO", SECTION_HIGH_PASS_1, false, false, NULL},
    };
    const char *type = fields_type(fields);
    for (size_t index = 0; index < sizeof cookbook / sizeof *cookbook; index++) {
        if (text_equal(type, cookbook[index].name)) {
            return add_cookbook(fields, &cookbook[index]);
        }
    }
    return text_equal(type, "LowshelfFO")          ? add_first_order_shelf(fields, false)
           : text_equal(type, "HighshelfFO")       ? add_first_order_shelf(fields, true)
           : text_equal(type, "AllpassFO")         ? add_first_order_all_pass(fields)
           : text_equal(type, "GeneralNotch")      ? add_general_notch(fields)
           : text_equal(type, "LinkwitzTransform") ? add_linkwitz(fields)
           : text_equal(type, "Free")              ? add_free(fields)
                                                   : fields_unknown_type(fields);
}

/* A Linkwitz-Riley filter is a Butterworth filter of half its order, twice. */
static bool add_crossover(const Fields *fields, bool high, size_t times)
{
    const double angle = take_angle(fields, "freq");
    const size_t whole_order = fields_whole(fields, "order", times, MOST_ORDER);
    if (whole_order % times) {
        return pipeline_fail(fields->pipeline, fields_find(fields, "order"),
                             "the order of a Linkwitz-Riley filter must be even");
    }
    const size_t order = whole_order / times;
    const size_t sections = (order + 1) / 2;
    for (size_t index = 0; index < times * sections; index++) {
        const size_t pole = 2 * (index % sections) + 1;
        const SectionShape shape = pole == order ? (high ? SECTION_HIGH_PASS_1 : SECTION_LOW_PASS_1)
                                                 : (high ? SECTION_HIGH_PASS : SECTION_LOW_PASS);
        const double q = 0.5 / sin(M_PI / 2 * (double)pole / (double)order);
        add(fields, section_design(shape, angle, 0, q));
    }
    return !fields->pipeline->failed;
}

static bool add_tilt(const Fields *fields)
{
    const double db = take_db(fields, "gain");
    const double per_hz = 2 * M_PI / fields->pipeline->script.rate;
    return add(fields, section_design(SECTION_LOW_SHELF, 110 * per_hz, -db / 2, 0.35)) &&
           add(fields, section_design(SECTION_HIGH_SHELF, 3500 * per_hz, db / 2, 0.35));
}

static bool add_five_points(const Fields *fields)
{
    static const struct {
        const char *frequency, *gain, *q;
        SectionShape shape;
    } points[] = {{"fls", "gls", "qls", SECTION_LOW_SHELF},
                  {"fp1", "gp1", "qp1", SECTION_BELL},
                  {"fp2", "gp2", "qp2", SECTION_BELL},
                  {"fp3", "gp3", "qp3", SECTION_BELL},
                  {"fhs", "ghs", "qhs", SECTION_HIGH_SHELF}};
    for (size_t index = 0; index < sizeof points / sizeof *points; index++) {
        const double db = take_db(fields, points[index].gain);
        const double q = fields_number(fields, points[index].q);
        fields_number(fields, points[index].frequency);
        if (fabs(q) > negligible && db != 0) {
            const double angle = take_angle(fields, points[index].frequency);
            add(fields, section_design(points[index].shape, angle, db, q));
        }
    }
    return !fields->pipeline->failed;
}

/* Bells that are as wide as they are apart, evenly in octaves between the two edges. */
static bool add_graphic(const Fields *fields)
{
    Pipeline *pipeline = fields->pipeline;
    const double lowest = fields_number_or(fields, "freq_min", 20);
    const double highest = fields_number_or(fields, "freq_max", 20000);
    const Node *gains = fields_need(fields, "gains", NODE_LIST);
    if (!gains || lowest <= 0 || highest <= lowest) {
        return pipeline_fail(pipeline, fields->map,
                             "\"freq_min\" must be above 0, and \"freq_max\" above that");
    }
    if (gains->count > MOST_BANDS) {
        return pipeline_fail(pipeline, gains, "there are more bands than the limit of %d",
                             MOST_BANDS);
    }
    for (size_t band = 0; band < gains->count; band++) {
        const double octaves = log2(highest / lowest) / (double)gains->count;
        const double db =
            checked_db(fields, node_number(pipeline, gains->items[band].value, "gains"));
        if (fabs(db) > negligible) {
            const double angle =
                angle_at(fields, "freq_max", lowest * exp2(((double)band + 0.5) * octaves));
            add(fields,
                section_design(SECTION_BELL, angle, db, section_q_of_octaves(octaves, angle)));
        }
    }
    return !pipeline->failed;
}

bool camilla_add_combo(const Fields *fields)
{
    const char *type = fields_type(fields);
    return text_equal(type, "ButterworthLowpass")      ? add_crossover(fields, false, 1)
           : text_equal(type, "ButterworthHighpass")   ? add_crossover(fields, true, 1)
           : text_equal(type, "LinkwitzRileyLowpass")  ? add_crossover(fields, false, 2)
           : text_equal(type, "LinkwitzRileyHighpass") ? add_crossover(fields, true, 2)
           : text_equal(type, "Tilt")                  ? add_tilt(fields)
           : text_equal(type, "FivePointPeq")          ? add_five_points(fields)
           : text_equal(type, "GraphicEqualizer")      ? add_graphic(fields)
                                                       : fields_unknown_type(fields);
}
