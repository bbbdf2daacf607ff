#include "draw/units.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>

/* Three digits, in the larger unit from 1000 on. */
static Figure figure_scaled(double value, const char *unit, const char *larger_unit)
{
    Figure figure;
    const bool large = fabs(value) >= 999.5;
    snprintf(figure.text, sizeof figure.text, fabs(value) < 999500 ? "%.3g %s" : "%.0f %s",
             large ? value / 1000 : value, large ? larger_unit : unit);
    return figure;
}

Figure figure_hertz(double hertz)
{
    return figure_scaled(hertz, "Hz", "kHz");
}

Figure figure_seconds(double seconds)
{
    return figure_scaled(seconds * 1000, "ms", "s");
}

Figure figure_decibels(double decibels)
{
    Figure figure;
    const char *const sign = decibels >= 0.05 ? "+" : decibels <= -0.05 ? "−" : "";
    snprintf(figure.text, sizeof figure.text, "%s%.1f dB", sign, fabs(decibels));
    return figure;
}

Figure figure_degrees(double degrees)
{
    Figure figure;
    snprintf(figure.text, sizeof figure.text, "%s%.0f°", degrees < -0.5 ? "−" : "", fabs(degrees));
    return figure;
}

Figure figure_count(unsigned count, const char *noun)
{
    Figure figure;
    snprintf(figure.text, sizeof figure.text, "%u %s%s", count, noun, count == 1 ? "" : "s");
    return figure;
}
