#include "filters/formats/eq/chain.h"

#include <math.h>

#include "filters/design/fit.h"
#include "filters/memory.h"

/* Rough costs against one section over one frame. */
enum { LANDMARK_WORK = 8, CURVE_WORK = 50, TRANSFORM_WORK = 100, FIT_WORK = 600 };

static const double MOST_WORK = 2e10;

bool designer_afford(Designer *designer, double work)
{
    designer->work += work;
    return designer->work <= MOST_WORK ||
           report_error(designer->script->report, designer->path, 0,
                        "this EQ passes the limit on design work: it has too many filters that "
                        "ring too long");
}

static const Step *step_at(const Designer *designer, size_t chain)
{
    return chain ? &designer->flow->steps[chain - 1] : NULL;
}

/* The work of finding a target's gain at one frequency, and at all of its landmarks. */
static double gain_work(const Target *target)
{
    return (double)LANDMARK_WORK * target->section_count + (double)CURVE_WORK * target->curve_count;
}

static double survey_work(const Target *target)
{
    double landmarks = 3 * TARGET_GRID;
    for (size_t i = 0; i < target->curve_count; i++) {
        landmarks += target->curves[i].count;
    }
    return landmarks * gain_work(target);
}

static void warn_of_notches(const Designer *designer, const Target *target)
{
    for (size_t i = 0; i < target->section_count; i++) {
        if (section_is_notch(&target->sections[i])) {
            report_warning(designer->script->report, designer->path, 0,
                           "in linear phase a notch follows its curve only down to %d dB",
                           FIT_NOTCH_DB);
            return;
        }
    }
}

static bool follow_gain(Designer *designer, const Target *target, Signal *signal)
{
    /* Each length that is tried takes a survey, and four bins a tap. */
    const double tap_work = FIT_WORK + 4 * gain_work(target);
    if (!designer_afford(designer, 20 * survey_work(target) + tap_work * target->rate)) {
        return false;
    }
    const double longest = fmin((double)target_longest(target->rate),
                                target->rate + (MOST_WORK - designer->work) / tap_work);
    Fit fit;
    if (!fit_shortest(target, designer->linear, (size_t)longest, &fit)) {
        return memory_ran_out(designer->script->report);
    }
    *signal = fit.signal;
    designer->work += tap_work * (fit.close_enough ? (double)signal->length : longest);
    warn_of_notches(designer, target);
    if (!fit.close_enough) {
        const long hundredths = lround(100 * fit.error_db); /* %f would follow the host's locale */
        report_warning(designer->script->report, designer->path, 0,
                       "the curve is too sharp to follow at %.0f Hz, where the filter is off by "
                       "%ld.%02ld dB",
                       fit.error_frequency, hundredths / 100, hundredths % 100);
    }
    return true;
}

static bool ring(Designer *designer, const Target *target, bool added_to_others, Signal *signal)
{
    Ringing ringing = signal_plan_ringing(target, added_to_others);
    if (!designer_afford(designer,
                         2.0 * target->section_count * (signal->length + ringing.length))) {
        return false;
    }
    if (!signal_ring(signal, target, &ringing)) {
        return memory_ran_out(designer->script->report);
    }
    if (ringing.cut_short) {
        report_warning(designer->script->report, designer->path, 0,
                       "a filter is so low or so narrow that it still rings after %.0f s, where it "
                       "is cut off",
                       signal->length / target->rate);
    }
    return true;
}

static bool follow_target(Designer *designer, const Target *target, bool added_to_others,
                          ChainResponse *response)
{
    if (!designer_afford(designer, 3 * survey_work(target))) {
        return false;
    }
    if (target_levels(target).peak_db + target->lift_db > SCRIPT_MAX_DB) {
        return report_error(designer->script->report, designer->path, 0,
                            "the gains add up to more than %d dB", SCRIPT_MAX_DB);
    }
    if (designer->linear && target->section_count + target->curve_count) {
        const bool done = follow_gain(designer, target, &response->signal);
        response->centre = response->signal.length / 2;
        return done;
    }
    /* Sections need no fitting: run over the curves' response, they give their own phase. */
    Target curves = *target;
    Target sections = *target;
    curves.section_count = sections.curve_count = 0;
    curves.lift_db += target_levels(&sections).peak_db;
    const bool begun = curves.curve_count ? follow_gain(designer, &curves, &response->signal)
                                          : signal_impulse(&response->signal) ||
                                                memory_ran_out(designer->script->report);
    return begun && ring(designer, target, added_to_others, &response->signal);
}

/* Sorts a chain into a target. What is the same at all frequencies is returned as a gain. */
static double gather(const Designer *designer, size_t chain, Section *sections, Curve *curves,
                     Target *target)
{
    double gain = 1;
    for (const Step *s = step_at(designer, chain); s; s = step_at(designer, s->before)) {
        const Command *command = s->command;
        if (command->kind == COMMAND_SECTION && !section_is_flat(&command->section)) {
            sections[target->section_count++] = command->section;
        } else if (command->kind == COMMAND_CURVE && curve_is_level(&command->curve)) {
            gain *= pow(10, command->curve.points[0].gain / 20);
        } else if (command->kind == COMMAND_CURVE) {
            curves[target->curve_count++] = command->curve;
        }
    }
    return gain;
}

static bool convolve(Designer *designer, const Step *step, Signal *signal)
{
    const size_t length = signal->length + step->impulse->length - 1;
    if (length > FIRTREE_MAX_TAPS) {
        return report_error(designer->script->report, step->command->path, step->command->line,
                            "with this the filter passes the limit of %u taps", FIRTREE_MAX_TAPS);
    }
    return designer_afford(designer, (double)TRANSFORM_WORK * length) &&
           (signal_convolve(signal, step->impulse->taps, step->impulse->length) ||
            memory_ran_out(designer->script->report));
}

bool chain_design(Designer *designer, const Term *term, bool added_to_others,
                  ChainResponse *response)
{
    size_t count = 0;
    for (const Step *s = step_at(designer, term->chain); s; s = step_at(designer, s->before)) {
        count++;
    }
    Report *report = designer->script->report;
    Section *sections = memory_take(count, sizeof(Section), report);
    Curve *curves = memory_take(count, sizeof(Curve), report);
    Target target = {.rate = designer->script->rate, .sections = sections, .curves = curves};
    bool going = sections && curves;
    const double gain = going ? gather(designer, term->chain, sections, curves, &target) : 0;
    target.lift_db = 20 * log10(fabs(gain * term->gain));
    going = going && follow_target(designer, &target, added_to_others, response);
    free(sections);
    free(curves);

    for (size_t n = 0; going && n < response->signal.length; n++) {
        response->signal.samples[n] *= gain;
    }
    for (const Step *s = step_at(designer, term->chain); s; s = step_at(designer, s->before)) {
        going = going && (!s->impulse || convolve(designer, s, &response->signal));
    }
    return going;
}
