#include "cli/audio_speakers.h"

#include <endian.h>
#include <stdio.h>
#include <string.h>

static int container_of(const AudioType *type)
{
    return type->format & SF_FORMAT_TYPEMASK;
}

/* W64 could hold a layout for floats too, but libsndfile would then read them as integers. */
static bool is_w64_with_layout(const AudioType *type, AudioLayout layout)
{
    return container_of(type) == SF_FORMAT_W64 && type->is_integer &&
           audio_layout_names_speakers(layout);
}

bool audio_speakers_admit(const AudioType *type, AudioLayout layout, const char *path,
                          Report *report)
{
    const int container = container_of(type);
    const bool holds_no_mask =
        container == SF_FORMAT_OGG || (container == SF_FORMAT_W64 && !type->is_integer);
    if (layout.speakers.ambisonic && (holds_no_mask || container == SF_FORMAT_FLAC)) {
        report_warning(
            report, path, 0,
            "this type of file cannot be marked as Ambisonic B-format; .wav and .caf can");
    }
    /* Of a file that does not say, programs agree only on stereo, 5.1 and 7.1. */
    const bool understood = container == SF_FORMAT_OGG || layout.speakers.mask == 0 ||
                            layout.channels == 2 || layout.channels == 6 || layout.channels == 8;
    if (!holds_no_mask || layout.channels == 1 ||
        (understood && speakers_are_usual(layout.speakers.mask, layout.channels))) {
        return true;
    }
    char own[128];
    char usual[128];
    speakers_name(layout.speakers.mask, own, sizeof own);
    speakers_name(speakers_usual(layout.channels), usual, sizeof usual);
    if (container == SF_FORMAT_OGG && layout.channels <= SPEAKERS_MOST_USUAL) {
        return report_error(report, path, 0,
                            "the channels are %s, but in Ogg they would play as %s; name it .flac "
                            "or .wav",
                            own, usual);
    }
    report_warning(report, path, 0,
                   "this type of file will not say that its channels are %s; .wav and .caf do%s",
                   own,
                   container == SF_FORMAT_W64 ? ", and so does .w64 with --encoding pcm24" : "");
    return true;
}

/* Core Audio's layout is a tag, a mask and a count of descriptions. */
static void layout_chunk_add(SNDFILE *sound, const char *name, AudioLayout layout)
{
    enum { BY_MASK = 1 << 16, B_FORMAT = 107 << 16 };
    uint32_t words[] = {htobe32(layout.speakers.ambisonic ? B_FORMAT | layout.channels : BY_MASK),
                        htobe32(layout.speakers.mask), 0};
    SF_CHUNK_INFO chunk = {.id_size = 4, .datalen = sizeof words, .data = words};
    memcpy(chunk.id, name, chunk.id_size);
    sf_set_chunk(sound, &chunk);
}

void audio_speakers_state(SNDFILE *sound, const AudioType *type, AudioLayout layout)
{
    const int container = container_of(type);
    if (!audio_layout_names_speakers(layout)) {
        return;
    }
    if (container == SF_FORMAT_CAF || container == SF_FORMAT_AIFF) {
        layout_chunk_add(sound, container == SF_FORMAT_CAF ? "chan" : "CHAN", layout);
    } else if (layout.speakers.ambisonic &&
               (container == SF_FORMAT_WAVEX || container == SF_FORMAT_RF64)) {
        sf_command(sound, SFC_WAVEX_SET_AMBISONIC, NULL, SF_AMBISONIC_B_FORMAT);
    }
}

bool audio_speakers_need_amending(const AudioType *type, AudioLayout layout)
{
    const int container = container_of(type);
    const bool named = audio_layout_names_speakers(layout);
    if (container == SF_FORMAT_FLAC) {
        return named && layout.speakers.mask != speakers_of_flac(layout.channels);
    }
    /* Where there is no mask, libsndfile would make one up. */
    return is_w64_with_layout(type, layout) ||
           ((container == SF_FORMAT_WAVEX || container == SF_FORMAT_RF64) &&
            (named || layout.channels > 2));
}

int64_t audio_speakers_header_growth(const AudioType *type, AudioLayout layout)
{
    return is_w64_with_layout(type, layout) ? 2 + WAV_EXTENSION_BYTES : 0;
}

static uint32_t little_get(const uint8_t *at)
{
    uint32_t number = 0;
    memcpy(&number, at, sizeof number);
    return le32toh(number);
}

static void little_put(uint8_t *at, uint32_t number)
{
    number = htole32(number);
    memcpy(at, &number, sizeof number);
}

/* The block is a type, a size, the vendor's name, a count and the comments. */
static size_t flac_comment_add(uint8_t *block, size_t size, uint32_t mask)
{
    const size_t count_at = size >= 8 ? 8 + (size_t)little_get(block + 4) : size;
    if (count_at + 4 > size) {
        return size;
    }
    little_put(block + count_at, little_get(block + count_at) + 1);
    const int length = snprintf((char *)block + size + 4, AMENDMENT_BYTES - 4,
                                SPEAKERS_FLAC_COMMENT "0x%04X", mask);
    little_put(block + size, (uint32_t)length);
    size += 4 + (size_t)length;
    const uint32_t head = htobe32((uint32_t)block[0] << 24 | (uint32_t)(size - 4));
    memcpy(block, &head, sizeof head);
    return size;
}

static void w64_size_grow(uint8_t *at, uint64_t growth)
{
    uint64_t size = 0;
    memcpy(&size, at, sizeof size);
    size = htole64(le64toh(size) + growth);
    memcpy(at, &size, sizeof size);
}

static size_t w64_format_extend(const AudioType *type, AudioLayout layout, uint8_t *header,
                                size_t size)
{
    enum { FILE_SIZE_AT = 16, FORMAT_SIZE_AT = 56, TAG_AT = 64, FORMAT_END = 80 };
    const size_t growth = (size_t)audio_speakers_header_growth(type, layout);
    memmove(header + FORMAT_END + growth, header + FORMAT_END, size - FORMAT_END);
    w64_size_grow(header + FILE_SIZE_AT, growth);
    w64_size_grow(header + FORMAT_SIZE_AT, growth);
    memcpy(header + TAG_AT, (uint8_t[]){0xFE, 0xFF}, 2);
    memcpy(header + FORMAT_END, (uint8_t[]){WAV_EXTENSION_BYTES, 0}, 2);
    audio_type_extend(header + FORMAT_END + 2, type, layout.speakers);
    return size + growth;
}

size_t audio_speakers_amend(const AudioType *type, AudioLayout layout, int64_t position,
                            uint8_t *bytes, size_t size)
{
    enum { FLAC_SECOND_BLOCK = 42, FLAC_COMMENTS = 4, MASK_IN_CHUNK = 28 };
    if (container_of(type) == SF_FORMAT_FLAC) {
        /* The encoder goes back only to the first block, so this one may grow. */
        const bool comments = position == FLAC_SECOND_BLOCK && (bytes[0] & 0x7F) == FLAC_COMMENTS;
        return comments ? flac_comment_add(bytes, size, layout.speakers.mask) : size;
    }
    if (container_of(type) == SF_FORMAT_W64) {
        return position == 0 ? w64_format_extend(type, layout, bytes, size) : size;
    }
    uint8_t *format = position == 0 ? memmem(bytes, size, "fmt \x28\0\0\0\xFE\xFF", 10) : NULL;
    if (format && format + MASK_IN_CHUNK + 4 <= bytes + size) {
        little_put(format + MASK_IN_CHUNK, layout.speakers.mask);
    }
    return size;
}
