#include "filters/design/curve.h"

#include <math.h>
#include <stdlib.h>

static int compare_points(const void *one, const void *other)
{
    const CurvePoint *a = one;
    const CurvePoint *b = other;
    if (a->frequency != b->frequency) {
        return a->frequency < b->frequency ? -1 : 1;
    }
    return (a->order > b->order) - (a->order < b->order);
}

void curve_sort(Curve *curve)
{
    if (curve->count > 1) {
        qsort(curve->points, curve->count, sizeof(CurvePoint), compare_points);
    }
}

void curve_free(Curve *curve)
{
    free(curve->points);
    *curve = (Curve){0};
}

double curve_gain_db(const Curve *curve, double frequency)
{
    const CurvePoint *low = curve->points;
    const CurvePoint *high = low + curve->count - 1;
    if (frequency <= low->frequency || frequency >= high->frequency) {
        return frequency <= low->frequency ? low->gain : high->gain;
    }
    while (high - low > 1) {
        const CurvePoint *middle = low + (high - low) / 2;
        if (middle->frequency <= frequency) {
            low = middle;
        } else {
            high = middle;
        }
    }
    /* 0 Hz is no number of octaves away, so the line from it is straight against hertz. */
    const double share = low->frequency > 1e-9 ? log(frequency / low->frequency) /
                                                     log(high->frequency / low->frequency)
                                               : frequency / high->frequency;
    return low->gain + share * (high->gain - low->gain);
}

bool curve_is_level(const Curve *curve)
{
    for (size_t i = 1; i < curve->count; i++) {
        if (curve->points[i].gain != curve->points[0].gain) {
            return false;
        }
    }
    return true;
}
