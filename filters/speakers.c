#include "filters/speakers.h"

#include <stdio.h>
#include <string.h>

enum {
    FRONT_PAIR = SPEAKER_L | SPEAKER_R,
    FRONT = FRONT_PAIR | SPEAKER_C,
    REAR_PAIR = SPEAKER_RL | SPEAKER_RR,
    SIDE_PAIR = SPEAKER_SL | SPEAKER_SR,
    REAR_TO_SIDE = SPEAKER_SL / SPEAKER_RL,
};

uint32_t speakers_usual(uint32_t channels)
{
    static const uint32_t masks[SPEAKERS_MOST_USUAL + 1] = {
        [1] = SPEAKER_C,
        [2] = FRONT_PAIR,
        [3] = FRONT,
        [4] = FRONT_PAIR | REAR_PAIR,
        [5] = FRONT | REAR_PAIR,
        [6] = FRONT | SPEAKER_LFE | REAR_PAIR,
        [7] = FRONT | SPEAKER_LFE | SPEAKER_RC | SIDE_PAIR,
        [8] = FRONT | SPEAKER_LFE | REAR_PAIR | SIDE_PAIR,
    };
    return masks[channels < SPEAKERS_MOST_USUAL ? channels : SPEAKERS_MOST_USUAL];
}

static uint32_t rear_as_side(uint32_t mask)
{
    return mask & SIDE_PAIR ? mask : (mask & ~REAR_PAIR) | (mask & REAR_PAIR) * REAR_TO_SIDE;
}

uint32_t speakers_of_flac(uint32_t channels)
{
    const uint32_t usual = speakers_usual(channels);
    return channels > 4 ? rear_as_side(usual) : usual;
}

bool speakers_are_usual(uint32_t mask, uint32_t channels)
{
    const uint32_t usual = speakers_usual(channels);
    return mask == 0 ||
           (channels <= SPEAKERS_MOST_USUAL && (mask == usual || mask == rear_as_side(usual)));
}

int speakers_place(uint32_t mask, uint32_t speaker)
{
    if (speaker & REAR_PAIR && !(mask & REAR_PAIR)) {
        speaker *= REAR_TO_SIDE;
    } else if (speaker & SIDE_PAIR && !(mask & SIDE_PAIR)) {
        speaker /= REAR_TO_SIDE;
    }
    return mask & speaker ? __builtin_popcount(mask & (speaker - 1)) : -1;
}

const uint8_t *speakers_ogg_places(uint32_t channels)
{
    static const uint8_t places[SPEAKERS_MOST_USUAL + 1][SPEAKERS_MOST_USUAL] = {
        [3] = {0, 2, 1},
        [5] = {0, 2, 1, 3, 4},
        [6] = {0, 2, 1, 4, 5, 3},
        [7] = {0, 2, 1, 5, 6, 4, 3},
        [8] = {0, 2, 1, 6, 7, 4, 5, 3},
    };
    return channels <= SPEAKERS_MOST_USUAL && places[channels][1] ? places[channels] : NULL;
}

void speakers_name(uint32_t mask, char *text, size_t size)
{
    static const char *const names[SPEAKER_KINDS] = {"L",   "R",   "C",   "LFE", "RL",  "RR",
                                                     "FLC", "FRC", "RC",  "SL",  "SR",  "TC",
                                                     "TFL", "TFC", "TFR", "TRL", "TRC", "TRR"};
    text[0] = '\0';
    for (int bit = 0; bit < SPEAKER_KINDS; bit++) {
        const size_t used = strlen(text);
        if (mask >> bit & 1) {
            snprintf(text + used, size - used, "%s%s", used ? " " : "", names[bit]);
        }
    }
}
