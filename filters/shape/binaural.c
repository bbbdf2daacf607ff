#include "filters/shape/binaural.h"

#include <stdio.h>
#include <string.h>

#include "filters/speakers.h"

enum { HESUVI_CHANNELS = EARS * STANDS };

bool surround_of(const LoadOptions *options, Surround *surround)
{
    static const struct {
        uint32_t speaker;
        Stand stand;
    } places[BINAURAL_MOST_INPUTS] = {
        {SPEAKER_L, STAND_LEFT},       {SPEAKER_R, STAND_RIGHT},
        {SPEAKER_C, STAND_CENTRE},     {SPEAKER_LFE, STAND_CENTRE},
        {SPEAKER_RL, STAND_BACK_LEFT}, {SPEAKER_RR, STAND_BACK_RIGHT},
        {SPEAKER_SL, STAND_SIDE_LEFT}, {SPEAKER_SR, STAND_SIDE_RIGHT}};
    const uint32_t inputs = options->inputs ? options->inputs : BINAURAL_MOST_INPUTS;
    /* Some programs call the one channel of a mono file its left. */
    const uint32_t mask =
        options->speakers && inputs > 1 ? options->speakers : speakers_usual(inputs);
    *surround = (Surround){.two_pairs_behind = (mask & SPEAKER_RL) && (mask & SPEAKER_SL)};
    for (size_t index = 0; index < BINAURAL_MOST_INPUTS; index++) {
        if (mask & places[index].speaker) {
            surround->stands[surround->inputs++] = places[index].stand;
        }
    }
    return surround->inputs == inputs && __builtin_popcount(mask) == (int)inputs;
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
    if (options->outputs || HESUVI_CHANNELS % inputs) {
        return;
    }
    if (as_hesuvi) {
        report_warning_need(report, NEED_MATRIX_SIZE, taps_path(taps), 0,
                            "its 14 channels are taken as HeSuVi's, from loudspeakers to two ears");
    } else if (inputs < HESUVI_CHANNELS) {
        report_warning(report, taps_path(taps), 0,
                       "its 14 channels are taken as a plain matrix of %u by %u; as HeSuVi's they "
                       "would need loudspeakers of 7.1",
                       inputs, HESUVI_CHANNELS / inputs);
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
