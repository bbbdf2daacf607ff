#include "filters/audio/ogg.h"

#include <string.h>

/* Positions in a page, after RFC 3533. */
enum { FLAGS = 5, GRANULE = 6, SERIAL = 14, SEQUENCE = 18, CHECKSUM = 22, SEGMENTS = 26, HEAD };
enum { FIRST_PAGE = 2, LAST_PAGE = 4, MOST_SEGMENTS = 255, PIECE_BYTES = 8192 };

typedef struct {
    uint8_t head[HEAD + MOST_SEGMENTS];
    uint64_t at;
    uint64_t end;
} Page;

static uint32_t field(const Page *page, size_t at)
{
    const uint8_t *digits = page->head + at;
    return digits[0] | digits[1] << 8 | digits[2] << 16 | (uint32_t)digits[3] << 24;
}

void ogg_start(OggLink *link, uint64_t at)
{
    const uint32_t polynomial = 0x04C11DB7;
    *link = (OggLink){.end = at};
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t sum = byte << 24;
        for (int bit = 0; bit < 8; bit++) {
            sum = sum << 1 ^ (sum >> 31 ? polynomial : 0);
        }
        link->checksums[byte] = sum;
    }
}

static uint32_t checksum_add(const OggLink *link, uint32_t sum, const uint8_t *bytes, size_t count)
{
    for (size_t index = 0; index < count; index++) {
        sum = sum << 8 ^ link->checksums[sum >> 24 ^ bytes[index]];
    }
    return sum;
}

/* Whether a whole and unharmed page stands at `page->at`. */
static bool page_read(const OggLink *link, Bytes *bytes, Page *page)
{
    const size_t count = bytes_read(bytes, page->at, page->head, sizeof page->head);
    if (count < HEAD || count < (size_t)HEAD + page->head[SEGMENTS] ||
        memcmp(page->head, "OggS", 4) != 0) {
        return false;
    }
    const size_t head = HEAD + page->head[SEGMENTS];
    page->end = page->at + head;
    for (size_t segment = HEAD; segment < head; segment++) {
        page->end += page->head[segment];
    }
    const uint32_t stated = field(page, CHECKSUM);
    memset(page->head + CHECKSUM, 0, 4);
    uint32_t sum = checksum_add(link, 0, page->head, head);
    uint8_t piece[PIECE_BYTES];
    for (uint64_t at = page->at + head; at < page->end; at += sizeof piece) {
        const size_t wanted = page->end - at < sizeof piece ? page->end - at : sizeof piece;
        sum = checksum_add(link, sum, piece, bytes_read(bytes, at, piece, wanted));
    }
    return sum == stated && page->end <= bytes->size;
}

static void page_count(OggLink *link, const Page *page)
{
    if (link->pages == 0) {
        link->serial = field(page, SERIAL);
    }
    if (field(page, SERIAL) == link->serial) {
        /* A recording of a radio stream has a gap between its headers and its first audio. */
        link->has_holes |= link->gaps_count && field(page, SEQUENCE) != link->sequence + 1;
        link->gaps_count |= field(page, GRANULE) != 0 && field(page, GRANULE) != UINT32_MAX;
        link->sequence = field(page, SEQUENCE);
        link->closed = page->head[FLAGS] & LAST_PAGE;
        link->pages++;
    }
    link->past_beginnings |= !(page->head[FLAGS] & FIRST_PAGE);
    link->end = page->end;
}

uint64_t ogg_reach(OggLink *link, Bytes *bytes, uint64_t until)
{
    while (!link->ended && link->end < until) {
        Page page = {.at = link->end};
        while (page.at < BYTES_ENDLESS && !page_read(link, bytes, &page)) {
            page.at = bytes_find(bytes, page.at + 1, BYTES_ENDLESS, "OggS");
            link->gaps_count = true;
            /* After its last page, a page that cannot be read was the start of another link. */
            link->has_holes |= link->closed && bytes_match(bytes, link->end, "OggS");
        }
        if (page.at == BYTES_ENDLESS) {
            link->ended = true;
        } else if (link->past_beginnings && page.head[FLAGS] & FIRST_PAGE) {
            link->ended = true;
            link->next = page.at;
        } else {
            page_count(link, &page);
        }
    }
    return link->end < until ? link->end : until;
}

ChannelOrder ogg_order(Bytes *bytes, uint64_t at, uint32_t channels)
{
    enum { OPUS_FAMILY = 18, AS_VORBIS = 1 };
    const uint64_t packet = at + HEAD + bytes_number(bytes, at + SEGMENTS, 1, ORDER_LITTLE);
    if (channels > SPEAKERS_MOST_USUAL ||
        (bytes_match(bytes, packet, "OpusHead") &&
         bytes_number(bytes, packet + OPUS_FAMILY, 1, ORDER_LITTLE) > AS_VORBIS)) {
        return (ChannelOrder){0};
    }
    ChannelOrder order = {.speakers.mask = speakers_usual(channels)};
    const uint8_t *places = speakers_ogg_places(channels);
    if (places) {
        order.placed = channels;
        memcpy(order.places, places, channels);
    }
    return order;
}
