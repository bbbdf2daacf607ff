/* Which loudspeaker each channel is for. A set of them is a WAV channel mask, and channels always
 * stand in the order of its bits, whatever order their file had. */
#ifndef FIRTREE_FILTERS_SPEAKERS_H
#define FIRTREE_FILTERS_SPEAKERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    SPEAKER_L = 1 << 0,
    SPEAKER_R = 1 << 1,
    SPEAKER_C = 1 << 2,
    SPEAKER_LFE = 1 << 3,
    SPEAKER_RL = 1 << 4,
    SPEAKER_RR = 1 << 5,
    SPEAKER_RC = 1 << 8,
    SPEAKER_SL = 1 << 9,
    SPEAKER_SR = 1 << 10,
    SPEAKER_KINDS = 18,
    SPEAKERS_MOST_USUAL = 8, /* channels */
};

/* All zero where a file does not say. */
typedef struct {
    uint32_t mask;
    bool ambisonic; /* B-format, which has no mask */
} Speakers;

/* What so many channels are taken for: L R C, quad, 5.0, 5.1, 6.1, and 7.1 for the first eight of
 * any more. Ogg has only these. */
uint32_t speakers_usual(uint32_t channels);

/* A FLAC file may name its own in this comment. Without it, they are those below. */
#define SPEAKERS_FLAC_COMMENT "WAVEFORMATEXTENSIBLE_CHANNEL_MASK="
uint32_t speakers_of_flac(uint32_t channels);

/* Whether a mask says no more than the number of channels does, or is 0. */
bool speakers_are_usual(uint32_t mask, uint32_t channels);

/* The channel of one loudspeaker, from 0, or -1. With only one pair behind, "rear" and "side" both
 * mean that pair. */
int speakers_place(uint32_t mask, uint32_t speaker);

/* For each channel of an Ogg file, its place in the usual order. NULL where those are the same. */
const uint8_t *speakers_ogg_places(uint32_t channels);

/* As "L R LFE". */
void speakers_name(uint32_t mask, char *text, size_t size);

#endif
