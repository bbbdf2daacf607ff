#include "filters/audio/flac.h"

#include <stdlib.h>

#include "filters/speakers.h"
#include "filters/text/text.h"

enum { COMMENTS = 4, LAST_BLOCK = 0x80, MOST_BLOCKS = 1024, MOST_COMMENTS = 4096 };

/* A vendor's name, a count and then the comments. Each text follows its length. */
static bool comments_search(Bytes *bytes, uint64_t at, uint64_t end, uint32_t *mask)
{
    at += 4 + bytes_number(bytes, at, 4, ORDER_LITTLE) + 4;
    for (int count = 0; count < MOST_COMMENTS && at < end; count++) {
        const uint64_t length = bytes_number(bytes, at, 4, ORDER_LITTLE);
        char comment[64] = "";
        bytes_read(bytes, at + 4, comment, length < sizeof comment ? (size_t)length : 0);
        const char *value = text_after(comment, SPEAKERS_FLAC_COMMENT);
        if (value) {
            *mask = (uint32_t)strtoul(value, NULL, 16);
            return true;
        }
        at += 4 + length;
    }
    return false;
}

uint32_t flac_speakers(Bytes *bytes, uint64_t at, uint32_t channels)
{
    uint32_t mask = speakers_of_flac(channels);
    at += 4;
    uint64_t kind = 0;
    for (int count = 0; count < MOST_BLOCKS && !(kind & LAST_BLOCK); count++) {
        kind = bytes_number(bytes, at, 1, ORDER_BIG);
        const uint64_t end = at + 4 + bytes_number(bytes, at + 1, 3, ORDER_BIG);
        if ((kind & ~LAST_BLOCK) == COMMENTS && comments_search(bytes, at + 4, end, &mask)) {
            break;
        }
        at = end;
    }
    return mask;
}
