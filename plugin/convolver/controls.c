#include "plugin/convolver/controls.h"

#include <stddef.h>

static const char *const off_label[] = {"Off", NULL};
static const char *const whole_label[] = {"Whole", NULL};
static const char *const normalise_labels[] = {"Off", "Peak", "Loudness", NULL};

#define SHAPING_SWITCH(symbol, name, description)                                                  \
    {                                                                                              \
        symbol, name, "Shape", 0, 0, 1, UNIT_NONE, CONTROL_TOGGLE | CONTROL_REBUILDS, NULL,        \
            description                                                                            \
    }

const Control convolver_controls[CONVOLVER_END] = {
    [CONVOLVER_WET] = {"wet", "Wet", "Mix", LEVEL_OFF_DB, 0, 24, UNIT_DB, 0, off_label,
                       "The level of the filtered signal."},
    [CONVOLVER_DRY] = {"dry", "Dry", "Mix", LEVEL_OFF_DB, LEVEL_OFF_DB, 24, UNIT_DB, 0, off_label,
                       "The level of the input, delayed by the reported latency."},
    [CONVOLVER_MAX_DELAY] = {"max_delay", "Max delay", "Engine", 0, 0, 200, UNIT_MS,
                             CONTROL_REBUILDS | CONTROL_KEEPS_TAPS, NULL,
                             "The delay that may be added to save CPU. The host is told of it."},
    [CONVOLVER_NORMALISE] =
        {"normalise", "Normalise", "Shape", 0, 0, 2, UNIT_NONE, CONTROL_CHOICE | CONTROL_REBUILDS,
         normalise_labels,
         "Scales the filter to a highest gain of 0 dB, or so that pink noise keeps its level."},
    [CONVOLVER_TRIM] = SHAPING_SWITCH("trim", "Trim", "Cuts the silence before the first sound."),
    [CONVOLVER_LENGTH] = {"length", "Length", "Shape", 0, 0, 20000, UNIT_MS, CONTROL_REBUILDS,
                          whole_label, "Ends the filter here with a fade. 0 keeps all of it."},
    [CONVOLVER_PRE_DELAY] = {"pre_delay", "Pre-delay", "Shape", 0, 0, 1000, UNIT_MS,
                             CONTROL_REBUILDS, NULL, "Silence before the filtered signal."},
    [CONVOLVER_REVERSE] = SHAPING_SWITCH("reverse", "Reverse", "Plays the filter backwards."),
    [CONVOLVER_MINIMUM_PHASE] = SHAPING_SWITCH(
        "minimum_phase", "Minimum phase", "Keeps the frequency response, with the least delay."),
    [CONVOLVER_PEAK_LATENCY] = SHAPING_SWITCH(
        "peak_latency", "Peak as latency",
        "Reports the delay of a linear-phase filter's peak, so that the host makes up for it."),
};
