#include "filters/audio/extent.h"

#include <string.h>

enum {
    GUESS_MARGIN = 1 << 17,
    LONGEST_LATE_CHUNK = 1 << 26,
    STRAY_BYTES = 1024,
    PADDING_BYTES = 4096,
    MOST_LATE_CHUNKS = 16,
};

/* A program that cannot know a stream's length states about the most that it dares: sox 0x7F000000
 * or 0x7FFFF000, GStreamer 0x7FFF0000, arecord 0x80000000, and ffmpeg all ones. */
static bool size_is_a_guess(const Header *header)
{
    static const uint64_t guesses[] = {0x7F000000, UINT64_C(1) << 31, UINT64_C(1) << 32};
    bool near = header->size == BYTES_ENDLESS;
    for (size_t index = 0; index < sizeof guesses / sizeof *guesses; index++) {
        near |= header->field.width == 4 && header->size + GUESS_MARGIN > guesses[index] &&
                header->size < guesses[index] + GUESS_MARGIN;
    }
    return near;
}

static bool is_padding(Bytes *bytes, uint64_t at)
{
    static const char zeros[PADDING_BYTES];
    char rest[PADDING_BYTES + 1];
    const size_t count = bytes_read(bytes, at, rest, sizeof rest);
    return count <= STRAY_BYTES || (count <= PADDING_BYTES && memcmp(rest, zeros, count) == 0);
}

/* Samples can look like the start of a chunk, but hardly like one that is also short. */
static bool chunk_follows(const Header *header, Bytes *bytes, uint64_t end)
{
    Chunk chunk;
    return header->framing &&
           chunk_read(bytes, header->framing, chunk_after(bytes, header->framing, end), &chunk) &&
           chunk.size < LONGEST_LATE_CHUNK &&
           (header->size > 0 || bytes->piped || chunk.body + chunk.size <= bytes->size);
}

static bool tag_follows(Bytes *bytes, uint64_t end)
{
    return bytes_match(bytes, end, "ID3") || bytes_match(bytes, end + 1, "ID3") ||
           bytes_match(bytes, end, "APETAGEX");
}

static bool chunks_reach_the_end(const Header *header, Bytes *bytes, uint64_t at)
{
    Chunk chunk;
    for (int count = 0; count < MOST_LATE_CHUNKS && chunk_read(bytes, header->framing, at, &chunk);
         count++) {
        const uint64_t end = chunk.body + chunk.size;
        at = chunk_after(bytes, header->framing, end);
        if (end == bytes->size || at == bytes->size) {
            return true;
        }
    }
    return false;
}

/* A stream may close with tags, and with the header that its writer could not go back to. */
static uint64_t end_before_tags(const Header *header, Bytes *bytes)
{
    static const char *const names[] = {"LIST", "cue ", "id3 ", "ID3 ", "RIFF", "riff"};
    const uint64_t size = bytes->size;
    const uint64_t from =
        size - header->start > EXTENT_LOOK_AHEAD ? size - EXTENT_LOOK_AHEAD : header->start;
    uint64_t end = size;
    for (size_t index = 0; header->framing && index < sizeof names / sizeof *names; index++) {
        for (uint64_t at = from; (at = bytes_find(bytes, at, end, names[index])) < end; at++) {
            if (bytes_match(bytes, at + 8, "WAVEfmt ") ||
                bytes_match(bytes, at + 24, "wave\xF3\xAC") ||
                chunks_reach_the_end(header, bytes, at)) {
                end = at;
            }
        }
    }
    return end;
}

static void stated_end_judge(Extent *extent, const Header *header, Bytes *bytes)
{
    const uint64_t end = header->start + header->size;
    extent->followed = header->framing && bytes_match(bytes, end, header->framing->mark);
    const bool nothing_more = header->size ? is_padding(bytes, end) : end == bytes->size;
    if (nothing_more || extent->followed || chunk_follows(header, bytes, end) ||
        tag_follows(bytes, end)) {
        extent->state = END_KNOWN;
        extent->end = end;
    } else {
        extent->state = END_WITH_THE_BYTES;
        extent->understated = !size_is_a_guess(header) && !(bytes->piped && header->size == 0);
    }
}

uint64_t extent_reach(Extent *extent, const Header *header, Bytes *bytes, uint64_t until)
{
    const bool ends_soon = bytes_reach(bytes, until + EXTENT_LOOK_AHEAD) == bytes->size;
    const uint64_t stated_end = header->start + header->size;
    if (extent->state == END_AS_STATED && ends_soon && bytes->size < stated_end) {
        extent->cut_off = !size_is_a_guess(header) || bytes->size < header->start;
        extent->state = extent->cut_off ? END_KNOWN : END_WITH_THE_BYTES;
        extent->end = bytes->size > header->start ? bytes->size : header->start;
    } else if (extent->state == END_AS_STATED && until > stated_end) {
        stated_end_judge(extent, header, bytes);
    }
    if (extent->state == END_WITH_THE_BYTES && ends_soon) {
        extent->state = END_KNOWN;
        extent->end = end_before_tags(header, bytes);
    }
    return extent->state == END_KNOWN && extent->end < until ? extent->end : until;
}
