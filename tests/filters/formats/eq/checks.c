#include "tests/filters/formats/eq/checks.h"

#include "tests/filters/formats/eq/model.h"

enum { GRID = 241 };

Report report;

Taps *try_file(const char *path, LoadOptions options)
{
    memset(&report, 0, sizeof report);
    return filter_load(path, &options, &report);
}

Taps *load_file(const char *path, LoadOptions options)
{
    Taps *taps = try_file(path, options);
    if (!taps) {
        fail_msg("refused: %s", report.error);
        abort();
    }
    return taps;
}

Taps *load_text(const char *text, LoadOptions options)
{
    return load_file(scratch_text("eq.txt", text), options);
}

bool warned_of(const char *words)
{
    bool found = false;
    for (int i = 0; i < report.warning_count; i++) {
        found |= strstr(report.warnings[i], words) != NULL;
    }
    return found;
}

/* Horner's rule, on four interleaved parts for speed. */
double complex response_at(const float *taps, size_t length, double frequency)
{
    const double c = cos(8 * M_PI * frequency);
    const double s = -sin(8 * M_PI * frequency);
    double re[4] = {0};
    double im[4] = {0};
    for (size_t n = (length + 3) / 4 * 4; n; n -= 4) {
        for (size_t k = 0; k < 4; k++) {
            const double turned = re[k] * c - im[k] * s;
            im[k] = re[k] * s + im[k] * c;
            re[k] = turned + (n - 4 + k < length ? taps[n - 4 + k] : 0);
        }
    }
    double complex sum = 0;
    for (int k = 0; k < 4; k++) {
        sum += (re[k] + I * im[k]) * cexp(-2 * M_PI * I * frequency * k);
    }
    return sum;
}

double complex path_at(const Taps *taps, uint32_t input, uint32_t output, double hz)
{
    const Impulse *impulse = taps_find(taps, input, output);
    return impulse ? response_at(impulse->taps, impulse->length, hz / taps->rate) : 0;
}

double decibels(double complex gain)
{
    return 20 * log10(cabs(gain) + 1e-30);
}

double error_against_model(const Taps *taps, const char *path, double floor_db)
{
    double hz[GRID];
    for (size_t i = 0; i < GRID; i++) {
        hz[i] = 20 * pow(fmin(1000, 0.49 * taps->rate / 20), i / (GRID - 1.0));
    }
    double worst = 0;
    for (int pair = 0; pair < 4; pair++) {
        double complex wanted[GRID];
        model_response(path, pair / 2, pair % 2, taps->rate, hz, GRID, wanted);
        for (size_t i = 0; i < GRID; i++) {
            const double right = decibels(wanted[i]);
            const double got = decibels(path_at(taps, pair / 2, pair % 2, hz[i]));
            assert_false(isnan(right + got));
            worst = fmax(worst, right > floor_db ? fabs(got - right) : got - floor_db);
        }
    }
    return worst;
}

void assert_same_taps(const Taps *one, const Taps *other)
{
    assert_int_equal(one->path_count, other->path_count);
    for (const TapsPath *path = one->paths; path < one->paths + one->path_count; path++) {
        const Impulse *mine = &one->impulses[path->impulse];
        const Impulse *theirs = taps_find(other, path->input, path->output);
        assert_non_null(theirs);
        assert_int_equal(mine->length, theirs->length);
        assert_true(memcmp((const char *)mine->taps, (const char *)theirs->taps,
                           mine->length * sizeof(float)) == 0);
    }
}
