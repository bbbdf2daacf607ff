/* What the header of a WAV, RF64, W64, AIFF, IFF, CAF or AU file says of its samples. */
#ifndef FIRTREE_FILTERS_AUDIO_HEADER_H
#define FIRTREE_FILTERS_AUDIO_HEADER_H

#include "filters/audio/bytes.h"
#include "filters/audio/order.h"

/* How a container frames its chunks. */
typedef struct {
    char mark[5];  /* the container's first bytes */
    uint8_t first; /* the position of its first chunk */
    uint8_t name_bytes;
    uint8_t size_bytes;
    ByteOrder order;
    bool size_counts_head;
    uint8_t alignment;
} Framing;

typedef struct {
    char name[5];
    uint64_t body; /* its position */
    uint64_t size; /* at most BYTES_ENDLESS */
} Chunk;

/* Where the header gives the size of the samples, to which it adds `extra`. */
typedef struct {
    uint64_t at;
    size_t width;
    ByteOrder order;
    uint64_t extra;
} SizeField;

typedef struct {
    const Framing *framing; /* NULL for AU, which has no chunks */
    uint64_t start;         /* of the samples; 0 where none were found */
    uint64_t size;          /* as stated */
    SizeField field;
    bool never_closed;
    bool holds_floats; /* by its extensible format, which libsndfile overlooks in W64 */
    ChannelOrder order;
} Header;

/* Of a file that starts at `base`. */
Header header_read(Bytes *bytes, uint64_t base);

/* Whether another header follows this empty one, as in a W64 stream from sox. */
bool header_is_repeated(const Header *header, Bytes *bytes);

/* False where what stands there cannot be a chunk. */
bool chunk_read(Bytes *bytes, const Framing *framing, uint64_t at, Chunk *chunk);

/* Where the next chunk starts, after a body that ends at `end`. Some writers leave out the pad. */
uint64_t chunk_after(Bytes *bytes, const Framing *framing, uint64_t end);

#endif
