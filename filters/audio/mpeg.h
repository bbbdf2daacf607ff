/* ID3 tags, and MP3 files that have been joined end to end. */
#ifndef FIRTREE_FILTERS_AUDIO_MPEG_H
#define FIRTREE_FILTERS_AUDIO_MPEG_H

#include "filters/audio/bytes.h"

/* The position after any ID3 tag of version 2 that starts there. */
uint64_t id3_skip(Bytes *bytes, uint64_t at);

/* Where the MP3 file that starts there says that it ends, or 0. The decoder stops there. */
uint64_t mpeg_stated_end(Bytes *bytes, uint64_t at);

/* Where another starts after that end, or 0. */
uint64_t mpeg_next(Bytes *bytes, uint64_t end);

#endif
