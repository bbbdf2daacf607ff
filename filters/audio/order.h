/* What a file says of its channels. */
#ifndef FIRTREE_FILTERS_AUDIO_ORDER_H
#define FIRTREE_FILTERS_AUDIO_ORDER_H

#include "filters/speakers.h"

typedef struct {
    Speakers speakers;
    uint32_t placed;               /* the channels in `places`; 0 where they are in order */
    uint8_t places[SPEAKER_KINDS]; /* of each of the file's channels, in the order of the mask */
} ChannelOrder;

#endif
