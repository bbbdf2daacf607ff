#ifndef FIRTREE_FILTERS_AUDIO_FLAC_H
#define FIRTREE_FILTERS_AUDIO_FLAC_H

#include "filters/audio/bytes.h"

/* The channel mask of the FLAC file that starts there: that in its comments, or else FLAC's own. */
uint32_t flac_speakers(Bytes *bytes, uint64_t at, uint32_t channels);

#endif
