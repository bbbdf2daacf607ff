#include "filters/audio/header.h"

#include <string.h>

#include "filters/audio/core_audio.h"

enum { MOST_CHUNKS = 4096 };

static const Framing framings[] = {
    {"RIFF", 12, 4, 4, ORDER_LITTLE, false, 2}, {"RF64", 12, 4, 4, ORDER_LITTLE, false, 2},
    {"RIFX", 12, 4, 4, ORDER_BIG, false, 2},    {"FORM", 12, 4, 4, ORDER_BIG, false, 2},
    {"riff", 40, 16, 8, ORDER_LITTLE, true, 8}, {"caff", 8, 4, 8, ORDER_BIG, false, 1},
};

bool chunk_read(Bytes *bytes, const Framing *framing, uint64_t at, Chunk *chunk)
{
    const uint64_t head = framing->name_bytes + framing->size_bytes;
    uint64_t size =
        bytes_number(bytes, at + framing->name_bytes, framing->size_bytes, framing->order);
    if (framing->size_counts_head) {
        size = size > head ? size - head : 0;
    }
    *chunk = (Chunk){.body = at + head, .size = size < BYTES_ENDLESS ? size : BYTES_ENDLESS};
    bool named = bytes_read(bytes, at, chunk->name, 4) == 4 && chunk->body <= bytes->size;
    for (const char *letter = chunk->name; letter < chunk->name + 4; letter++) {
        named &= *letter >= ' ' && *letter <= '~';
    }
    return named;
}

uint64_t chunk_after(Bytes *bytes, const Framing *framing, uint64_t end)
{
    const uint64_t padded =
        (end + framing->alignment - 1) / framing->alignment * framing->alignment;
    Chunk next;
    const bool is_there =
        chunk_read(bytes, framing, padded, &next) && next.body + next.size <= bytes->size;
    return !is_there && chunk_read(bytes, framing, end, &next) ? end : padded;
}

static bool is_named(const Chunk *chunk, const char *name)
{
    return strcmp(chunk->name, name) == 0;
}

static void format_read(Bytes *bytes, const Chunk *chunk, Header *header)
{
    enum { EXTENSIBLE = 0xFFFE, EXTENSIBLE_BYTES = 40, FLOAT = 3, B_FORMAT = 0x0721 };
    const ByteOrder order = header->framing->order;
    if (chunk->size >= EXTENSIBLE_BYTES &&
        bytes_number(bytes, chunk->body, 2, order) == EXTENSIBLE) {
        Speakers *speakers = &header->order.speakers;
        header->holds_floats = bytes_number(bytes, chunk->body + 24, 4, order) == FLOAT;
        speakers->ambisonic = bytes_number(bytes, chunk->body + 28, 2, order) == B_FORMAT;
        speakers->mask =
            speakers->ambisonic ? 0 : (uint32_t)bytes_number(bytes, chunk->body + 20, 4, order);
    }
}

static void samples_found(Bytes *bytes, const Chunk *chunk, Header *header)
{
    const Framing *framing = header->framing;
    uint64_t before = 0; /* of the chunk's body */
    if (is_named(chunk, "SSND")) {
        before = 8 + bytes_number(bytes, chunk->body, 4, ORDER_BIG);
    } else if (strcmp(framing->mark, "caff") == 0) {
        before = 4;
    }
    header->start = chunk->body + before;
    const bool sized_by_ds64 = header->field.at && chunk->size == UINT32_MAX;
    if (!sized_by_ds64) {
        const size_t head =
            framing->size_counts_head ? framing->name_bytes + framing->size_bytes : 0;
        header->field = (SizeField){chunk->body - framing->size_bytes, framing->size_bytes,
                                    framing->order, before + head};
    }
}

static uint64_t size_read(Bytes *bytes, SizeField field)
{
    const uint64_t number = bytes_number(bytes, field.at, field.width, field.order);
    return number >= BYTES_ENDLESS ? BYTES_ENDLESS
           : number > field.extra  ? number - field.extra
                                   : 0;
}

static void chunks_read(Bytes *bytes, uint64_t at, Header *header)
{
    Chunk chunk;
    Chunk layout = {0};
    bool by_ffmpeg = false; /* which signs a CAF, and puts the layout first in an AIFF */
    for (int count = 0; count < MOST_CHUNKS && chunk_read(bytes, header->framing, at, &chunk);
         count++) {
        uint64_t end = chunk.body + chunk.size;
        if (is_named(&chunk, "fmt ")) {
            format_read(bytes, &chunk, header);
        } else if (is_named(&chunk, "ds64")) {
            header->field = (SizeField){chunk.body + 8, 8, ORDER_LITTLE, 0};
        } else if (is_named(&chunk, "chan") || is_named(&chunk, "CHAN")) {
            layout = chunk;
        } else if (is_named(&chunk, "COMM")) {
            by_ffmpeg = layout.body != 0;
        } else if (is_named(&chunk, "info") && chunk.size <= UINT16_MAX) {
            by_ffmpeg = bytes_find(bytes, chunk.body, end, "Lavf") < end;
        } else if (!header->start && (is_named(&chunk, "data") || is_named(&chunk, "SSND") ||
                                      is_named(&chunk, "BODY"))) {
            samples_found(bytes, &chunk, header);
            header->size = size_read(bytes, header->field);
            end = header->start + header->size;
            if (bytes->piped || header->size == 0) {
                break;
            }
        }
        at = chunk_after(bytes, header->framing, end);
    }
    if (layout.body) {
        header->order = core_audio_order(bytes, layout.body, by_ffmpeg);
    }
}

Header header_read(Bytes *bytes, uint64_t base)
{
    Header header = {0};
    const bool big_au = bytes_match(bytes, base, ".snd");
    if (big_au || bytes_match(bytes, base, "dns.")) {
        header.field = (SizeField){base + 8, 4, big_au ? ORDER_BIG : ORDER_LITTLE, 0};
        header.start = base + bytes_number(bytes, base + 4, 4, header.field.order);
        header.size = size_read(bytes, header.field);
    }
    for (size_t index = 0; index < sizeof framings / sizeof *framings; index++) {
        if (bytes_match(bytes, base, framings[index].mark)) {
            header.framing = &framings[index];
            chunks_read(bytes, base + header.framing->first, &header);
            /* These are the sizes that libsndfile writes first. */
            header.never_closed =
                header.size == 0 && bytes_number(bytes, base + 4, 4, header.framing->order) == 8;
        }
    }
    return header;
}

bool header_is_repeated(const Header *header, Bytes *bytes)
{
    return header->framing && header->start && header->size == 0 &&
           bytes_match(bytes, header->start, header->framing->mark);
}
