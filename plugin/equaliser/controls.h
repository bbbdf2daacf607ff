/* The equalisers' controls. A new one goes last, and so does a new field of the bands. */
#ifndef FIRTREE_PLUGIN_EQUALISER_CONTROLS_H
#define FIRTREE_PLUGIN_EQUALISER_CONTROLS_H

#include "plugin/control.h"

enum { EQUALISER_BANDS = 8 };

/* A band's ports, in order. */
enum { FIELD_TYPE, FIELD_FREQ, FIELD_GAIN, FIELD_Q, FIELD_COUNT };

enum {
    EQUALISER_GAIN = PORT_COMMON_END,
    EQUALISER_PHASE,
    EQUALISER_LENGTH,
    EQUALISER_FIRST_BAND,
    EQUALISER_LAST_Q = EQUALISER_FIRST_BAND + EQUALISER_BANDS * FIELD_COUNT - 1,
    EQUALISER_CURVE,
    EQUALISER_FIRST_ON,
    EQUALISER_FIRST_SLOPE = EQUALISER_FIRST_ON + EQUALISER_BANDS,
    EQUALISER_FIRST_CHANNEL = EQUALISER_FIRST_SLOPE + EQUALISER_BANDS,
    EQUALISER_LAST_CHANNEL = EQUALISER_FIRST_CHANNEL + EQUALISER_BANDS - 1,
    EQUALISER_END
};

enum {
    EQUALISER_FIRST_AUDIO = EQUALISER_LAST_Q + 1,
    EQUALISER_MONO_END = EQUALISER_FIRST_CHANNEL /* later ones for mono must skip the channels */
};

/* The numbers are those of the ports. */
typedef enum {
    CHANNEL_BOTH,
    CHANNEL_LEFT,
    CHANNEL_RIGHT,
    CHANNEL_MID,
    CHANNEL_SIDE,
    CHANNEL_COUNT
} Channel;

/* Bands count from 0 here, and from 1 in their symbols. */
#define BAND_PORT(band, field) (EQUALISER_FIRST_BAND + (band)*FIELD_COUNT + (field))

extern const Control equaliser_controls[EQUALISER_END];

#endif
