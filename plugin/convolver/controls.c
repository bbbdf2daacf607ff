#include "plugin/convolver/controls.h"

#include <stddef.h>
#include <stdio.h>
#include <string.h>

static const char *const off_label[] = {"Off", NULL};
static const char *const whole_label[] = {"Whole", NULL};
static const char *const normalise_labels[] = {"Off", "Peak", "Loudness", NULL};

static const char *const none_label[] = {"None", NULL};
static const char *const shelves_labels[] = {"Not stated", "Corner", "Centre", NULL};

/* Sessions hold places in these lists, so a new entry goes last. */
const uint32_t file_rates[] = {0,     8000,  16000, 22050,  24000,  32000,  44100,
                               48000, 88200, 96000, 176400, 192000, 352800, 384000};
static const char *const rate_labels[] = {
    "Not stated", "8 kHz",  "16 kHz",    "22.05 kHz", "24 kHz",    "32 kHz",  "44.1 kHz", "48 kHz",
    "88.2 kHz",   "96 kHz", "176.4 kHz", "192 kHz",   "352.8 kHz", "384 kHz", NULL};
const char *const file_formats[] = {NULL,       "FLOAT_LE",   "FLOAT64_LE",    "S8",
                                    "S16_LE",   "S24_LE",     "S24_4LE",       "S32_LE",
                                    "FLOAT_BE", "FLOAT64_BE", "S16_BE",        "S24_BE",
                                    "S24_4BE",  "S32_BE",     "decimal-comma", "csv"};
static const char *const format_labels[] = {
    "Not stated", "FLOAT_LE", "FLOAT64_LE",  "S8",          "S16_LE", "S24_LE",
    "S24_4LE",    "S32_LE",   "FLOAT_BE",    "FLOAT64_BE",  "S16_BE", "S24_BE",
    "S24_4BE",    "S32_BE",   "Decimal 0,5", "Columns 0,5", NULL};

enum {
    LAST_RATE = sizeof file_rates / sizeof *file_rates - 1,
    LAST_FORMAT = sizeof file_formats / sizeof *file_formats - 1,
    FINISHES = CONTROL_REBUILDS | CONTROL_FINISHES,
    REREADS = CONTROL_REBUILDS | CONTROL_REREADS
};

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
    [CONVOLVER_BLEND] = {"blend", "Blend", "Second file", 0, 50, 100, UNIT_PERCENT,
                         FINISHES | CONTROL_NEEDS_PAIR, NULL,
                         "The share of the second file, while both are loaded."},
    [CONVOLVER_ALIGN] = {"align", "Align", "Second file", 0, 0, 1, UNIT_NONE,
                         CONTROL_TOGGLE | CONTROL_REBUILDS | CONTROL_NEEDS_PAIR, NULL,
                         "Matches the second file's timing and polarity to the first's."},
    [CONVOLVER_LOW_CUT] =
        {"low_cut", "Low cut", "Tone", 10, 10, 2000, UNIT_HZ, FINISHES | CONTROL_LOGARITHMIC,
         off_label, "Takes the bass from the filter, by 12 dB an octave. It is off at its lowest."},
    [CONVOLVER_HIGH_CUT] =
        {"high_cut", "High cut", "Tone", 500, 22000, 22000, UNIT_HZ,
         FINISHES | CONTROL_LOGARITHMIC | CONTROL_OFF_AT_MOST, NULL,
         "Takes the treble from the filter, by 12 dB an octave. It is off at its highest."},
    [CONVOLVER_FILE_RATE] =
        {"file_rate", "File rate", "Reading", 0, 0, LAST_RATE, UNIT_NONE, REREADS | CONTROL_CHOICE,
         rate_labels,
         "The sample rate of a file that states none. The host's rate is assumed otherwise."},
    [CONVOLVER_FILE_FORMAT] = {"file_format", "File format", "Reading", 0, 0, LAST_FORMAT,
                               UNIT_NONE, REREADS | CONTROL_CHOICE, format_labels,
                               "The format of raw samples, or what doubtful commas in a text are."},
    [CONVOLVER_DEVICE] = {"device", "Device", "Reading", 0, 0, 64, UNIT_NONE,
                          REREADS | CONTROL_INTEGER, none_label,
                          "Which of the devices in an Equalizer APO file to play, counted from 1."},
    [CONVOLVER_SHELVES] = {"shelves", "Shelves", "Reading", 0, 0, 2, UNIT_NONE,
                           REREADS | CONTROL_CHOICE, shelves_labels,
                           "What the shelves LS and HS in an EQ file mean by their frequency."},
};

bool questions_name_device(const Questions *questions, int number, char name[DEVICE_BYTES])
{
    const char *at = number > 0 ? questions->devices : "";
    for (; number > 1 && *at; at++) {
        number -= *at == '\n';
    }
    snprintf(name, DEVICE_BYTES, "%.*s", (int)strcspn(at, "\n"), at);
    return name[0];
}
