/* "Filter: ON IIR Order 2 Coefficients b0 b1 b2 a0 a1 a2" */
#include <math.h>

#include "filters/design/target.h"
#include "filters/formats/eq/commands.h"
#include "filters/text/words.h"

enum { MAX_ORDER = 32, FIRST_LOOK = 256 };

typedef struct {
    size_t order;
    double b[MAX_ORDER + 1];
    double a[MAX_ORDER + 1];
} Recursion;

/* Writes the impulse response, and tells whether its last half is 160 dB under the whole. */
static bool dies_away(const Recursion *filter, float *taps, size_t length)
{
    long double past[MAX_ORDER + 1] = {0}; /* high orders lose many digits in direct form */
    double sums[2] = {0, 0};
    for (size_t n = 0; n < length; n++) {
        long double y = n <= filter->order ? filter->b[n] : 0;
        for (size_t k = filter->order; k > 0; k--) {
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
    bool going = taps && taps_add_impulse(taps, FIRST_LOOK, script->report);
    for (size_t length = FIRST_LOOK; going; length *= 2) {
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

bool read_coefficients(Place *place, const char *at)
{
    double order = 0;
    if (!take_word(&at, "Order") || !take_number(&at, &order) || order != floor(order) ||
        order < 1 || order > MAX_ORDER || !take_word(&at, "Coefficients")) {
        return PLACE_ERROR(place, "IIR takes \"Order\", from 1 to %d, and then \"Coefficients\"",
                           MAX_ORDER);
    }
    Recursion filter = {.order = (size_t)order};
    const size_t each = filter.order + 1;
    size_t count = 0;
    while (count < 2 * each &&
           take_number(&at, count < each ? &filter.b[count] : &filter.a[count - each])) {
        count++;
    }
    if (count < 2 * each || !at_end(at) || filter.a[0] == 0) {
        return PLACE_ERROR(place, "this order takes %zu coefficients, b and then a, with a0 not 0",
                           2 * each);
    }
    PLACE_WARNING(place, "coefficients hold for one sample rate, and are taken to be for %u Hz",
                  place->script->rate);
    if (filter.order > 2) {
        return add_response(place, &filter);
    }
    return script_add_section(place, section_normalised(filter.b, filter.a));
}
