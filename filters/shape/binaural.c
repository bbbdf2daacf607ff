#include "filters/shape/binaural.h"

#include <stdio.h>
#include <string.h>

enum { HESUVI_CHANNELS = EARS * STANDS };

bool surround_of(const LoadOptions *options, Surround *surround)
{
    static const Surround usual[] = {
        {1, {STAND_CENTRE}},
        {2, {STAND_LEFT, STAND_RIGHT}},
        {3, {STAND_LEFT, STAND_RIGHT, STAND_CENTRE}},
        {4, {STAND_LEFT, STAND_RIGHT, STAND_BACK_LEFT, STAND_BACK_RIGHT}},
        {5, {STAND_LEFT, STAND_RIGHT, STAND_CENTRE, STAND_BACK_LEFT, STAND_BACK_RIGHT}},
        {6,
         {STAND_LEFT, STAND_RIGHT, STAND_CENTRE, STAND_CENTRE, STAND_BACK_LEFT, STAND_BACK_RIGHT}},
        {8,
         {STAND_LEFT, STAND_RIGHT, STAND_CENTRE, STAND_CENTRE, STAND_BACK_LEFT, STAND_BACK_RIGHT,
          STAND_SIDE_LEFT, STAND_SIDE_RIGHT}},
    };
    const uint32_t inputs = options->inputs ? options->inputs : BINAURAL_MOST_INPUTS;
    for (size_t index = 0; index < sizeof usual / sizeof *usual; index++) {
        if (usual[index].inputs == inputs) {
            *surround = usual[index];
            return true;
        }
    }
    return false;
}

/* Whether nothing that the user said gives the channels another meaning. */
static bool may_be_hesuvi(const Taps *taps, const LoadOptions *options)
{
    if (taps->inputs || taps->impulse_count != HESUVI_CHANNELS) {
        return false;
    }
    if (options->outputs) {
        return options->outputs <= EARS && options->inputs * options->outputs != HESUVI_CHANNELS;
    }
    return !options->keep_channels && !options->more_file_count && !options->pick_count;
}

/* Without a matrix, 14 channels that the inputs divide have a second reading. */
static void tell_guess(const Taps *taps, const LoadOptions *options, bool as_hesuvi, Report *report)
{
    const uint32_t inputs = options->inputs ? options->inputs : HESUVI_CHANNELS;
    const uint32_t outputs = inputs == HESUVI_CHANNELS ? inputs : HESUVI_CHANNELS / inputs;
    if (options->outputs || HESUVI_CHANNELS % inputs) {
        return;
    }
    if (as_hesuvi) {
        report_warning(report, taps_path(taps), 0,
                       "its 14 channels are taken as HeSuVi's, from loudspeakers to two ears; for "
                       "a plain matrix, add --matrix %ux%u",
                       inputs, outputs);
    } else if (inputs < HESUVI_CHANNELS) {
        report_warning(report, taps_path(taps), 0,
                       "its 14 channels are taken as a plain matrix of %u by %u; as HeSuVi's they "
                       "would need stereo, 5.1 or 7.1",
                       inputs, outputs);
    }
}

bool hesuvi_route(Taps *taps, const LoadOptions *options, Report *report)
{
    static const uint8_t channels[STANDS][EARS] = {
        [STAND_LEFT] = {0, 1},        [STAND_SIDE_LEFT] = {2, 3}, [STAND_BACK_LEFT] = {4, 5},
        [STAND_CENTRE] = {6, 13},     [STAND_RIGHT] = {8, 7},     [STAND_SIDE_RIGHT] = {10, 9},
        [STAND_BACK_RIGHT] = {12, 11}};
    if (!may_be_hesuvi(taps, options)) {
        return true;
    }
    Surround surround;
    const bool placed = surround_of(options, &surround);
    tell_guess(taps, options, placed, report);
    if (!placed) {
        return true;
    }
    taps->inputs = surround.inputs;
    taps->outputs = EARS;
    for (uint32_t path = 0; path < EARS * surround.inputs; path++) {
        const uint32_t input = path / EARS;
        const uint32_t ear = path % EARS;
        if (!taps_connect(taps, input, ear, channels[surround.stands[input]][ear], report)) {
            return false;
        }
    }
    char format[TAPS_NAME];
    memcpy(format, taps->format, sizeof format);
    snprintf(taps->format, sizeof taps->format, "HeSuVi, %.55s", format);
    return true;
}
