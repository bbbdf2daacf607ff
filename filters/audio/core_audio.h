/* The channel layout of Apple's Core Audio, which CAF and AIFF hold. */
#ifndef FIRTREE_FILTERS_AUDIO_CORE_AUDIO_H
#define FIRTREE_FILTERS_AUDIO_CORE_AUDIO_H

#include "filters/audio/bytes.h"
#include "filters/audio/order.h"

/* All zero for a layout that is not known. ffmpeg names one of Apple's layouts, but keeps the
 * channels in WAV's order. */
ChannelOrder core_audio_order(Bytes *bytes, uint64_t at, bool by_ffmpeg);

#endif
