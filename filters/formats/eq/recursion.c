#include "filters/formats/eq/recursion.h"

#include <math.h>
#include <string.h>

#include "filters/design/target.h"

enum { FIRST_LOOK = 256, SECTION_TERMS = 3 };

/* Writes the impulse response, and tells whether its last half is 160 dB under the whole. */
static bool dies_away(const Recursion *filter, float *taps, size_t length)
{
    long double past[RECURSION_MAX_ORDER + 1] = {
        0}; /* high orders lose many digits in direct form */
    double sums[2] = {0, 0};
    for (size_t n = 0; n < length; n++) {
        long double y = n < filter->b_count ? filter->b[n] : 0;
        for (size_t k = filter->a_count - 1; k > 0; k--) {
            past[k] = past[k - 1];
            y -= filter->a[k] * past[k];
        }
        past[0] = y / filter->a[0];
        if (!(fabsl(past[0]) < 1e10)) {
            return false;
        }
        taps[n] = (float)past[0];
        sums[n >= length / 2] += fabsf(taps[n]);
    }
    return sums[1] <= 1e-8 * sums[0];
}

/* Above the second order there are no sections to be had, so the response itself is kept. */
static bool add_response(const Place *place, const Recursion *filter)
{
    const Script *script = place->script;
    Taps *taps = taps_new(0, 0, script->rate, "", script->report);
    const size_t first_look = FIRST_LOOK * (1 + 2 * filter->b_count / FIRST_LOOK);
    bool going = taps && taps_add_impulse(taps, first_look, script->report);
    for (size_t length = first_look; going; length *= 2) {
        if (dies_away(filter, taps->impulses[0].taps, length)) {
            if (script->reader->options->phase == PHASE_LINEAR) {
                PLACE_WARNING(place, "coefficients above the second order keep their own phase");
            }
            going = taps_resize_impulse(taps, 0, length / 2, script->report);
            break;
        }
        going = length < target_longest(script->rate)
                    ? taps_resize_impulse(taps, 0, 2 * length, script->report)
                    : PLACE_ERROR(place, "these values make no stable filter");
    }
    if (!going) {
        taps_free(taps);
    }
    return going && script_add_taps(place, taps);
}

bool recursion_add(const Place *place, const Recursion *filter)
{
    if (filter->b_count > SECTION_TERMS || filter->a_count > SECTION_TERMS) {
        return add_response(place, filter);
    }
    double b[SECTION_TERMS] = {0};
    double a[SECTION_TERMS] = {0};
    memcpy(b, filter->b, filter->b_count * sizeof *b);
    memcpy(a, filter->a, filter->a_count * sizeof *a);
    return script_add_section(place, section_normalised(b, a));
}
