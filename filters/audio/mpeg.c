#include "filters/audio/mpeg.h"

enum { ID3_HEAD = 10, ID3_HAS_FOOT = 0x10, OLD_ID3_BYTES = 128, SYNC = 0xFFE0 };

uint64_t id3_skip(Bytes *bytes, uint64_t at)
{
    uint8_t head[ID3_HEAD];
    if (!bytes_match(bytes, at, "ID3") || bytes_read(bytes, at, head, ID3_HEAD) < ID3_HEAD) {
        return at;
    }
    uint64_t size = 0;
    for (size_t index = 6; index < ID3_HEAD; index++) {
        size = size << 7 | (head[index] & 0x7F);
    }
    return at + ID3_HEAD + size + (head[5] & ID3_HAS_FOOT ? ID3_HEAD : 0);
}

/* The first frame may hold "Xing" or "Info", flags, and counts of the frames and the bytes. */
uint64_t mpeg_stated_end(Bytes *bytes, uint64_t at)
{
    enum { BOTH_COUNTS = 3 };
    static const uint8_t offsets[] = {13, 21, 36}; /* by the version and the channels */
    const uint64_t frame = id3_skip(bytes, at);
    for (size_t index = 0; index < sizeof offsets; index++) {
        const uint64_t mark = frame + offsets[index];
        if ((bytes_match(bytes, mark, "Xing") || bytes_match(bytes, mark, "Info")) &&
            (bytes_number(bytes, mark + 4, 4, ORDER_BIG) & BOTH_COUNTS) == BOTH_COUNTS) {
            const uint64_t size = bytes_number(bytes, mark + 12, 4, ORDER_BIG);
            return size > offsets[index] ? frame + size : 0;
        }
    }
    return 0;
}

uint64_t mpeg_next(Bytes *bytes, uint64_t end)
{
    const uint64_t next = end + (bytes_match(bytes, end, "TAG") ? OLD_ID3_BYTES : 0);
    return (bytes_number(bytes, id3_skip(bytes, next), 2, ORDER_BIG) & SYNC) == SYNC ? next : 0;
}
