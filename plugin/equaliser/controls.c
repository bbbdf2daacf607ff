#include "plugin/equaliser/controls.h"

#include "filters/design/bands.h"

#include <stddef.h>

static const char *const phase_labels[] = {"Minimum", "Linear", NULL};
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
};
