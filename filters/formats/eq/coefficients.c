/* "Filter: ON IIR Order 2 Coefficients b0 b1 b2 a0 a1 a2" */
#include <math.h>

#include "filters/formats/eq/lines.h"
#include "filters/formats/eq/recursion.h"
#include "filters/text/words.h"

bool read_coefficients(Place *place, const char *at)
{
    double order = 0;
    if (!take_word(&at, "Order") || !take_number(&at, &order) || order != floor(order) ||
        order < 1 || order > RECURSION_MAX_ORDER || !take_word(&at, "Coefficients")) {
        return PLACE_ERROR(place, "IIR takes \"Order\", from 1 to %d, and then \"Coefficients\"",
                           RECURSION_MAX_ORDER);
    }
    double b[RECURSION_MAX_ORDER + 1] = {0};
    double a[RECURSION_MAX_ORDER + 1] = {0};
    const size_t each = (size_t)order + 1;
    size_t count = 0;
    while (count < 2 * each && take_number(&at, count < each ? &b[count] : &a[count - each])) {
        count++;
    }
    if (count < 2 * each || !at_end(at) || a[0] == 0) {
        return PLACE_ERROR(place, "this order takes %zu coefficients, b and then a, with a0 not 0",
                           2 * each);
    }
    PLACE_WARNING(place, "coefficients hold for one sample rate, and are taken to be for %u Hz",
                  place->script->rate);
    return recursion_add(place, &(Recursion){b, each, a, each});
}
