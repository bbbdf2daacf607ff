#include "plugin/equaliser/controls.h"

#include "filters/design/bands.h"

#include <stddef.h>

static const char *const phase_labels[] = {"Minimum", "Linear", NULL};
static const char *const curve_labels[] = {"Digital", "Analogue", NULL};
static const char *const channel_labels[] = {"Both", "Left", "Right", "Mid", "Side", NULL};
static const char *const slope_labels[] = {
    "6 dB/oct",  "12 dB/oct", "18 dB/oct", "24 dB/oct", "30 dB/oct", "36 dB/oct",
    "42 dB/oct", "48 dB/oct", "54 dB/oct", "60 dB/oct", "66 dB/oct", "72 dB/oct",
    "78 dB/oct", "84 dB/oct", "90 dB/oct", "96 dB/oct", NULL};
static const char *const type_labels[] = {
    [BAND_OFF] = "Off",
    [BAND_BELL] = "Bell",
    [BAND_LOW_SHELF] = "Low shelf",
    [BAND_HIGH_SHELF] = "High shelf",
    [BAND_HIGH_PASS] = "High-pass",
    [BAND_LOW_PASS] = "Low-pass",
    [BAND_NOTCH] = "Notch",
    NULL,
};

#define BAND(n, hz)                                                                                 \
    {"type_" #n,  "Type " #n,                                                                       \
     "Band " #n,  0,                                                                                \
     1,           6,                                                                                \
     UNIT_NONE,   CONTROL_CHOICE | CONTROL_REBUILDS,                                                \
     type_labels, "The shape of the band."},                                                        \
        {"freq_" #n, "Frequency " #n,                                                               \
         "Band " #n, 10,                                                                            \
         hz,         22000,                                                                         \
         UNIT_HZ,    CONTROL_LOGARITHMIC | CONTROL_REBUILDS,                                        \
         NULL,       "The band's centre or corner."},                                               \
        {"gain_" #n, "Gain " #n, "Band " #n,       -24,  0,                                         \
         24,         UNIT_DB,    CONTROL_REBUILDS, NULL, "The boost or cut of a bell or a shelf."}, \
    {                                                                                               \
        "q_" #n, "Q " #n, "Band " #n, 0.1F, 0.707F, 20, UNIT_NONE,                                  \
            CONTROL_LOGARITHMIC | CONTROL_REBUILDS, NULL, "Higher is narrower, or more resonant."   \
    }

#define ON(n)                                                                                      \
    {                                                                                              \
        "on_" #n, "On " #n, "Band " #n, 0, 1, 1, UNIT_NONE, CONTROL_TOGGLE | CONTROL_REBUILDS,     \
            NULL, "Switches the band off and on again. It keeps its settings."                     \
    }

#define SLOPE(n)                                                                                   \
    {                                                                                              \
        "slope_" #n, "Slope " #n, "Band " #n, BAND_SLOPE_STEP, 12, BAND_STEEPEST, UNIT_NONE,       \
            CONTROL_CHOICE | CONTROL_REBUILDS, slope_labels,                                       \
            "How steeply a high-pass or a low-pass falls."                                         \
    }

#define CHANNEL(n)                                                                                 \
    {                                                                                              \
        "channel_" #n, "Channel " #n, "Band " #n, CHANNEL_BOTH, CHANNEL_BOTH, CHANNEL_SIDE,        \
            UNIT_NONE, CONTROL_CHOICE | CONTROL_REBUILDS, channel_labels,                          \
            "What the band acts on. Mid is what left and right share, and side is their "          \
            "difference."                                                                          \
    }

#define EACH_BAND(row) row(1), row(2), row(3), row(4), row(5), row(6), row(7), row(8)

const Control equaliser_controls[EQUALISER_END] = {
    [EQUALISER_GAIN] = {"gain", "Output gain", "Output", -24, 0, 24, UNIT_DB, 0, NULL,
                        "The level after the bands."},
    [EQUALISER_PHASE] = {"phase", "Phase", "Output", 0, 0, 1, UNIT_NONE,
                         CONTROL_CHOICE | CONTROL_REBUILDS, phase_labels,
                         "Minimum phase has no delay. Linear phase delays by half its length."},
    [EQUALISER_LENGTH] = {"length", "Linear length", "Output", 10, 200, 1000, UNIT_MS,
                          CONTROL_LOGARITHMIC | CONTROL_REBUILDS, NULL,
                          "A longer linear-phase filter follows low and narrow bands better."},
    BAND(1, 50),
    BAND(2, 120),
    BAND(3, 250),
    BAND(4, 500),
    BAND(5, 1000),
    BAND(6, 2500),
    BAND(7, 5000),
    BAND(8, 10000),
    [EQUALISER_CURVE] =
        {"curve", "Curve", "Output", 0, 0, 1, UNIT_NONE, CONTROL_CHOICE | CONTROL_REBUILDS,
         curve_labels,
         "Digital bands are squeezed in the top octave. Analogue ones keep their shape there."},
    [EQUALISER_FIRST_ON] = EACH_BAND(ON),
    [EQUALISER_FIRST_SLOPE] = EACH_BAND(SLOPE),
    [EQUALISER_FIRST_CHANNEL] = EACH_BAND(CHANNEL),
};
