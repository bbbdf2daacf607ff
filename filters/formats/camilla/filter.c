#include "filters/formats/camilla/filter.h"

#include <math.h>

#include "filters/formats/camilla/biquad.h"
#include "filters/formats/camilla/conv.h"
#include "filters/formats/eq/recursion.h"

enum { METRES_A_SECOND = 343, MOST_COEFFICIENTS = 4096 };

static bool add_gain(const Fields *fields)
{
    fields_need(fields, "gain", NODE_SCALAR);
    const double gain = fields_gain(fields);
    Command *command = fields_add_command(fields, COMMAND_GAIN);
    if (command) {
        command->gain = gain;
    }
    return command;
}

typedef struct {
    double frames;
    Section all_pass; /* flat where there is no fraction */
} Delay;

static const Section flat = {.b0 = 1};

static Section first_order_all_pass(double coefficient)
{
    return (Section){.b0 = coefficient, .b1 = 1, .a1 = coefficient};
}

/* Up to version 3. A fraction f delays the bass by only f / (2 - f), but that is what was heard and
 * measured when the delay was set. */
static Delay split_as_before(double frames)
{
    const double fraction = frames - floor(frames);
    return (Delay){floor(frames), fraction < 1e-9 ? flat : first_order_all_pass(1 - fraction)};
}

/* Thiran's all-passes, of the second order where there is room for one. */
static Delay split_by_thiran(double frames)
{
    if (frames < 1.1) {
        return (Delay){0, frames < 0.1 ? flat : first_order_all_pass((1 - frames) / (1 + frames))};
    }
    double whole = floor(frames) - 1;
    whole -= frames - whole < 1.1;
    const double rest = frames - whole;
    const double a1 = 2 * (2 - rest) / (1 + rest);
    const double a2 = (2 - rest) * (1 - rest) / ((2 + rest) * (1 + rest));
    return (Delay){whole, {.b0 = a2, .b1 = a1, .b2 = 1, .a1 = a1, .a2 = a2}};
}

/* The order of the operations is CamillaDSP's, so that half a frame rounds the same way. */
static double take_frames(const Fields *fields)
{
    enum { MS, US, MM, SAMPLES };
    Pipeline *pipeline = fields->pipeline;
    const double amount = fields_number(fields, "delay");
    const size_t unit =
        fields_choice(fields, "unit", (const char *const[]){"ms", "us", "mm", "samples", NULL});
    if (unit == SAMPLES) {
        return amount == 0 || pipeline_holds_frames(pipeline) ? amount : 0;
    }
    const double frames = amount / (unit == US ? 1e6 : 1e3) * pipeline->script.rate;
    return unit == MM ? frames / METRES_A_SECOND : frames;
}

static bool add_delay(const Fields *fields)
{
    Pipeline *pipeline = fields->pipeline;
    const double frames = take_frames(fields);
    if (frames < 0 || frames >= FIRTREE_MAX_TAPS) {
        return pipeline_fail(pipeline, fields_find(fields, "delay"),
                             "a delay must be from 0 to the limit of %u frames", FIRTREE_MAX_TAPS);
    }
    const Delay delay = !fields_flag(fields, "subsample") ? (Delay){round(frames), flat}
                        : pipeline->before_version_4      ? split_as_before(frames)
                                                          : split_by_thiran(frames);
    Command *command = fields_add_command(fields, COMMAND_DELAY);
    if (command) {
        command->delay = (size_t)delay.frames;
    }
    return command && pipeline_note(pipeline, script_add_section(&fields->place, delay.all_pass));
}

/* A missing or empty list is the single 1. Gives the count. */
static size_t take_coefficients(const Fields *fields, const char *key, size_t most, double *values)
{
    const Node *list = fields_optional(fields, key, NODE_LIST);
    values[0] = 1;
    if (!list || !list->count ||
        (list->count > most &&
         !pipeline_fail(fields->pipeline, list,
                        "\"%s\" has more coefficients than the limit of %zu", key, most))) {
        return 1;
    }
    for (size_t index = 0; index < list->count; index++) {
        values[index] = node_number(fields->pipeline, list->items[index].value, key);
    }
    return list->count;
}

static bool add_difference_equation(const Fields *fields)
{
    double a[RECURSION_MAX_ORDER + 1];
    double b[MOST_COEFFICIENTS];
    Recursion recursion = {.a = a, .b = b};
    recursion.a_count = take_coefficients(fields, "a", RECURSION_MAX_ORDER + 1, a);
    recursion.b_count = take_coefficients(fields, "b", MOST_COEFFICIENTS, b);
    if (!camilla_takes_coefficients(fields)) {
        return false;
    }
    if (a[0] != 1) {
        PLACE_WARNING(&fields->place, "the first of \"a\" is taken as 1, as in CamillaDSP");
        a[0] = 1;
    }
    return pipeline_note(fields->pipeline, recursion_add(&fields->place, &recursion));
}

typedef struct {
    const char *name;
    const char *what;
    bool (*add)(const Fields *parameters);
} LinearType;

static const LinearType *linear_type(const char *name)
{
    static const LinearType types[] = {
        {"Biquad", "a Biquad", camilla_add_biquad},
        {"BiquadCombo", "a BiquadCombo", camilla_add_combo},
        {"Conv", "a Conv", camilla_add_conv},
        {"Delay", "a Delay", add_delay},
        {"DiffEq", "a DiffEq", add_difference_equation},
        {"Gain", "a Gain", add_gain},
    };
    for (size_t index = 0; index < sizeof types / sizeof *types; index++) {
        if (text_equal(name, types[index].name)) {
            return &types[index];
        }
    }
    return NULL;
}

bool camilla_add_filter(Pipeline *pipeline, const char *name, Node *definition)
{
    const Fields filter = fields_of(pipeline, definition, NULL, "a filter");
    const char *type = fields_type(&filter);
    const Node *map = fields_optional(&filter, "parameters", NODE_MAP);
    if (!fields_end(&filter)) {
        return false;
    }
    const LinearType *linear = linear_type(type);
    if (linear) {
        const Fields parameters = fields_of(pipeline, map, definition, linear->what);
        return linear->add(&parameters) && fields_end(&parameters);
    }
    if (text_equal(type, "Volume") || text_equal(type, "Dither")) {
        if (!definition->seen) {
            PLACE_WARNING(&filter.place, "the %s filter \"%.60s\" is passed over%s", type, name,
                          text_equal(type, "Volume") ? ", as if its fader stood at 0 dB" : "");
        }
        definition->seen = true;
        return true;
    }
    if (text_equal(type, "Loudness") || text_equal(type, "Limiter")) {
        return pipeline_fail(pipeline, fields_find(&filter, "type"),
                             "\"%.60s\" is a %s filter, which %s, so no fixed filter can stand for "
                             "it; take it out of the pipeline",
                             name, type,
                             text_equal(type, "Limiter") ? "is not linear"
                                                         : "follows the volume control");
    }
    return fields_unknown_type(&filter);
}
