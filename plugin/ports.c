#include "plugin/ports.h"

#include "filters/design/bands.h"
#include "plugin/names.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

const Variant variants[VARIANT_COUNT] = {
    {URI_MONO, "firtree Convolver Mono", FAMILY_CONVOLVER, 1, 1, CONVOLVER_END},
    {URI_MONO_TO_STEREO, "firtree Convolver Mono to Stereo", FAMILY_CONVOLVER, 1, 2, CONVOLVER_END},
    {URI_STEREO, "firtree Convolver Stereo", FAMILY_CONVOLVER, 2, 2, CONVOLVER_END},
    {URI_EQ_MONO, "firtree Equaliser Mono", FAMILY_EQUALISER, 1, 1, EQUALISER_END},
    {URI_EQ_STEREO, "firtree Equaliser Stereo", FAMILY_EQUALISER, 2, 2, EQUALISER_END},
};

static const char *const off_label[] = {"Off", NULL};
static const char *const whole_label[] = {"Whole", NULL};
static const char *const phase_labels[] = {"Minimum", "Linear", NULL};
static const char *const normalise_labels[] = {"Off", "Peak", "Loudness", NULL};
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

#define SHAPING_SWITCH(symbol, name, description)                                                  \
    {                                                                                              \
        symbol, name, "Shape", 0, 0, 1, UNIT_NONE, CONTROL_TOGGLE | CONTROL_REBUILDS, NULL,        \
            description                                                                            \
    }

static const Control common[PORT_COMMON_END] = {
    [PORT_FREEWHEEL] = {"freewheel", "Freewheel", NULL, 0, 0, 1, UNIT_NONE, CONTROL_TOGGLE, NULL,
                        "Set by the host during an export, so that changes apply at once."},
    [PORT_ENABLED] = {"enabled", "Enabled", NULL, 0, 1, 1, UNIT_NONE, CONTROL_TOGGLE, NULL,
                      "When off, the input passes through, delayed by the reported latency."},
};

static const Control convolver[CONVOLVER_END] = {
    [CONVOLVER_WET] = {"wet", "Wet", "Mix", LEVEL_OFF_DB, 0, 24, UNIT_DB, 0, off_label,
                       "The level of the filtered signal."},
    [CONVOLVER_DRY] = {"dry", "Dry", "Mix", LEVEL_OFF_DB, LEVEL_OFF_DB, 24, UNIT_DB, 0, off_label,
                       "The level of the input, delayed by the reported latency."},
    [CONVOLVER_MAX_DELAY] = {"max_delay", "Max delay", "Engine", 0, 0, 200, UNIT_MS,
                             CONTROL_REBUILDS, NULL,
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

static const Control equaliser[EQUALISER_END] = {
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

const Variant *variant_find(const char *uri)
{
    for (size_t i = 0; i < VARIANT_COUNT; i++) {
        if (strcmp(variants[i].uri, uri) == 0) {
            return &variants[i];
        }
    }
    return NULL;
}

const Control *variant_control(const Variant *variant, uint32_t port)
{
    if (port < PORT_FREEWHEEL || port >= variant->first_audio) {
        return NULL;
    }
    if (port < PORT_COMMON_END) {
        return &common[port];
    }
    return variant->family == FAMILY_CONVOLVER ? &convolver[port] : &equaliser[port];
}

float control_limit(const Control *control, float value)
{
    if (isnan(value)) {
        return control->usual;
    }
    if (control->flags & CONTROL_TOGGLE) {
        return value > 0 ? 1 : 0;
    }
    const float limited = fminf(fmaxf(value, control->least), control->most);
    return control->flags & CONTROL_CHOICE ? roundf(limited) : limited;
}
