#include "cli/latency/print.h"

#include <inttypes.h>
#include <math.h>

#include "cli/json.h"

enum { DELAY_COUNT = 4 };

typedef struct {
    const char *label;
    const char *key;
    const char *milliseconds_key;
} DelayName;

static const DelayName names[DELAY_COUNT] = {
    {"round trip", "round_trip", "round_trip_ms"},
    {"loop itself", "loop", "loop_ms"},
    {"added", "added", "added_ms"},
    {"reported", "reported", "reported_ms"},
};

static int64_t delay_at(const Measurement *measurement, size_t index)
{
    const int64_t delays[DELAY_COUNT] = {(int64_t)measurement->echo.delay, measurement->loop,
                                         measurement->added, measurement->reported};
    return delays[index];
}

static double milliseconds_at(const Measurement *measurement, size_t index)
{
    return 1e3 * (double)delay_at(measurement, index) / measurement->rate;
}

static const char *polarity(const Echo *echo)
{
    return echo->gain < 0 ? "inverted" : "normal";
}

static double gain_db(const Echo *echo)
{
    return round(2000 * log10(fabs(echo->gain))) / 100 + 0.0; /* the sum turns -0 into 0 */
}

void measurement_print(const Measurement *measurement)
{
    printf("%s to %s, %u Hz, period %u\n", measurement->to, measurement->from, measurement->rate,
           measurement->period);
    for (size_t index = 0; index < DELAY_COUNT; index++) {
        printf("%-11s %7" PRId64 " frames %9.3f ms\n", names[index].label,
               delay_at(measurement, index), milliseconds_at(measurement, index));
    }
    printf("polarity    %s, peak %.1f dB\n", polarity(&measurement->echo),
           gain_db(&measurement->echo));
}

void measurement_print_json(const Measurement *measurement, const char *failure)
{
    Json json = {.stream = stdout};
    json_begin_object(&json, NULL);
    json_bool(&json, "ok", !failure);
    if (failure) {
        json_string(&json, "message", failure);
    }
    if (!measurement) {
        json_end_object(&json);
        return;
    }
    const Echo *echo = &measurement->echo;
    json_string(&json, "backend", measurement->backend->name);
    json_string(&json, "to", measurement->to);
    json_string(&json, "from", measurement->from);
    json_integer(&json, "rate", measurement->rate);
    json_integer(&json, "period", measurement->period);
    json_integer(&json, "xruns", measurement->xruns);
    json_bool(&json, "signal", echo->verdict != ECHO_NONE);
    if (echo->verdict == ECHO_FOUND) {
        for (size_t index = 0; index < DELAY_COUNT; index++) {
            json_integer(&json, names[index].key, delay_at(measurement, index));
            json_number(&json, names[index].milliseconds_key, milliseconds_at(measurement, index));
        }
        json_string(&json, "polarity", polarity(echo));
        json_number(&json, "peak_db", gain_db(echo));
        json_number(&json, "margin_db", round(echo->margin_db));
    }
    json_end_object(&json);
}
