#include "filters/design/target.h"

#include <math.h>

#include "filters/design/fft.h"

enum { RUN = 128 };

static const double LOWEST = 20;
static const double HIGHEST = 20000;

double target_gain_db(const Target *target, double frequency)
{
    double db = 0;
    if (target->section_count) {
        const double half = M_PI * frequency / target->rate;
        const double sine = target->analogues ? 0 : sin(half);
        double power = 1;
        for (size_t i = 0; i < target->section_count; i++) {
            power *= target->analogues ? analogue_power(&target->analogues[i], 4 * half * half)
                                       : section_power(&target->sections[i], sine * sine);
            if (power > 1e100 || power < 1e-100 || i + 1 == target->section_count) {
                db += 10 * log10(power);
                power = 1;
            }
        }
    }
    for (size_t i = 0; i < target->curve_count; i++) {
        db += curve_gain_db(&target->curves[i], frequency);
    }
    return fmax(db, TARGET_SILENCE_DB);
}

/* Each section goes over a run of bins, which lets the compiler use vectors. */
static void sample_run(const Target *target, const double *places, double *restrict powers)
{
    for (size_t i = 0; target->analogues && i < target->section_count; i++) {
        const Analogue analogue = target->analogues[i];
        for (size_t k = 0; k < RUN; k++) {
            powers[k] *= analogue_power(&analogue, places[k]);
        }
    }
    for (size_t i = 0; !target->analogues && i < target->section_count; i++) {
        const Section section = target->sections[i];
        for (size_t k = 0; k < RUN; k++) {
            powers[k] *= section_power(&section, places[k]);
        }
    }
}

void target_sample_sections(const Target *target, size_t size, double *bins)
{
    for (size_t first = 0; first <= size / 2; first += RUN) {
        double places[RUN];
        double powers[RUN];
        for (size_t k = 0; k < RUN; k++) {
            const double half = M_PI * (double)(first + k) / (double)size;
            const double root = target->analogues ? 2 * half : sin(half);
            places[k] = root * root;
            powers[k] = 1;
        }
        sample_run(target, places, powers);
        for (size_t k = 0; k < RUN && first + k <= size / 2; k++) {
            bins[2 * (first + k)] = sqrt(powers[k]);
            bins[2 * (first + k) + 1] = 0;
        }
    }
}

static double top_of_band(const Target *target)
{
    return fmin(HIGHEST, 0.49 * target->rate);
}

bool target_covers(const Target *target, double frequency)
{
    return frequency >= LOWEST && frequency <= top_of_band(target);
}

void target_landmarks(const Target *target, void (*visit)(void *context, double frequency),
                      void *context)
{
    const double top = top_of_band(target);
    for (int i = 0; i < TARGET_GRID; i++) {
        visit(context, LOWEST * pow(top / LOWEST, (double)i / TARGET_GRID));
    }
    visit(context, top);
    visit(context, 0);
    visit(context, target->rate / 2);
    for (size_t i = 0; i < target->section_count; i += 1 + target->section_count / TARGET_GRID) {
        visit(context, section_zero_angle(&target->sections[i]) * target->rate / (2 * M_PI));
        visit(context, section_pole_angle(&target->sections[i]) * target->rate / (2 * M_PI));
    }
    for (const Curve *curve = target->curves; curve && curve < target->curves + target->curve_count;
         curve++) {
        for (size_t i = 0; i < curve->count; i++) {
            visit(context, fmin(curve->points[i].frequency, target->rate / 2));
        }
    }
}

typedef struct {
    const Target *target;
    TargetLevels levels;
} Survey;

static void note_level(void *context, double frequency)
{
    Survey *survey = context;
    const double db = target_gain_db(survey->target, frequency);
    survey->levels.peak_db = fmax(survey->levels.peak_db, db);
    if (target_covers(survey->target, frequency)) {
        survey->levels.least_db = fmin(survey->levels.least_db, db);
    }
}

TargetLevels target_levels(const Target *target)
{
    Survey survey = {target, {TARGET_SILENCE_DB, 0, INFINITY}};
    target_landmarks(target, note_level, &survey);
    TargetLevels levels = survey.levels;
    /* Taps of 24 bits cannot hold more than 120 dB to the tolerance. */
    levels.floor_db = fmax(fmin(levels.peak_db, -target->lift_db) - 60, levels.peak_db - 120);
    const bool saw_all = target->section_count < TARGET_GRID;
    levels.least_db = saw_all ? fmax(levels.least_db, levels.floor_db) : levels.floor_db;
    return levels;
}

size_t target_longest(double rate)
{
    return fft_size_for((size_t)fmin(32 * rate, 1 << 22));
}
