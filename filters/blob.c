/* Taps as little-endian 32-bit words:
 *
 *     the header below, and 64 bytes of format name
 *     for each impulse: its length, then its taps as IEEE floats
 *     for each path: input, output, impulse
 */
#include <math.h>
#include <string.h>

#include "filters/taps.h"

enum {
    MAGIC,
    VERSION,
    INPUTS,
    OUTPUTS,
    RATE,
    LATENCY,
    FILE_CHANNELS,
    FILE_RATE,
    RATE_ORIGIN,
    IMPULSES,
    PATHS,
    HEADER_WORDS
};

enum { BLOB_MAGIC = 0x73706174 /* "taps" */, BLOB_VERSION = 1, WORD = 4, FORMAT_BYTES = 64 };
enum { HEADER_BYTES = HEADER_WORDS * WORD + FORMAT_BYTES };

_Static_assert((int)FORMAT_BYTES == (int)TAPS_NAME, "saved state fixes the size of the name");

typedef struct {
    const uint8_t *at;
    size_t words_left;
} Cursor;

static uint8_t *put(uint8_t *at, uint32_t word)
{
    for (int byte = 0; byte < WORD; byte++) {
        *at++ = (uint8_t)(word >> (8 * byte));
    }
    return at;
}

static uint32_t take(Cursor *cursor)
{
    uint32_t word = 0;
    for (int byte = 0; byte < WORD; byte++) {
        word |= (uint32_t)*cursor->at++ << (8 * byte);
    }
    cursor->words_left--;
    return word;
}

size_t taps_blob_size(const Taps *taps)
{
    return HEADER_BYTES + WORD * (taps->impulse_count + taps_stored(taps) + 3 * taps->path_count);
}

void taps_to_blob(const Taps *taps, void *blob)
{
    const uint32_t header[HEADER_WORDS] = {
        [MAGIC] = BLOB_MAGIC,
        [VERSION] = BLOB_VERSION,
        [INPUTS] = taps->inputs,
        [OUTPUTS] = taps->outputs,
        [RATE] = taps->rate,
        [LATENCY] = (uint32_t)taps->latency,
        [FILE_CHANNELS] = taps->file_channels,
        [FILE_RATE] = taps->file_rate,
        [RATE_ORIGIN] = taps->rate_origin,
        [IMPULSES] = (uint32_t)taps->impulse_count,
        [PATHS] = (uint32_t)taps->path_count,
    };
    uint8_t *at = blob;
    for (int field = 0; field < HEADER_WORDS; field++) {
        at = put(at, header[field]);
    }
    memset(at, 0, FORMAT_BYTES);
    memcpy(at, taps->format, strnlen(taps->format, FORMAT_BYTES));
    at += FORMAT_BYTES;
    for (size_t index = 0; index < taps->impulse_count; index++) {
        const Impulse impulse = taps->impulses[index];
        at = put(at, (uint32_t)impulse.length);
        for (size_t tap = 0; tap < impulse.length; tap++) {
            uint32_t bits = 0;
            memcpy(&bits, &impulse.taps[tap], WORD);
            at = put(at, bits);
        }
    }
    for (size_t index = 0; index < taps->path_count; index++) {
        const TapsPath path = taps->paths[index];
        at = put(put(put(at, path.input), path.output), path.impulse);
    }
}

static bool damaged(Report *report)
{
    return report_error(report, NULL, 0, "the saved filter is damaged");
}

static bool take_impulse(Cursor *cursor, Taps *taps, Report *report)
{
    const size_t length = cursor->words_left ? take(cursor) : 0;
    if (length == 0 || length > cursor->words_left) {
        return damaged(report);
    }
    float *impulse = taps_add_impulse(taps, length, report);
    for (size_t tap = 0; impulse && tap < length; tap++) {
        const uint32_t bits = take(cursor);
        memcpy(&impulse[tap], &bits, WORD);
        if (!isfinite(impulse[tap])) {
            return damaged(report);
        }
    }
    return impulse;
}

static bool take_body(Cursor *cursor, const uint32_t *header, Taps *taps, Report *report)
{
    for (uint32_t index = 0; index < header[IMPULSES]; index++) {
        if (!take_impulse(cursor, taps, report)) {
            return false;
        }
    }
    if (cursor->words_left != 3 * (size_t)header[PATHS]) {
        return damaged(report);
    }
    while (cursor->words_left) {
        const uint32_t input = take(cursor);
        const uint32_t output = take(cursor);
        if (!taps_connect(taps, input, output, take(cursor), report)) {
            return false;
        }
    }
    return true;
}

static bool header_is_sound(const uint32_t *header, Report *report)
{
    if (header[MAGIC] == BLOB_MAGIC && header[VERSION] > BLOB_VERSION) {
        return report_error(report, NULL, 0, "the filter was saved by a later version of firtree");
    }
    const bool sound = header[MAGIC] == BLOB_MAGIC && header[VERSION] == BLOB_VERSION &&
                       !header[INPUTS] == !header[OUTPUTS] && header[RATE] >= FIRTREE_MIN_RATE &&
                       header[RATE] <= FIRTREE_MAX_RATE && header[LATENCY] <= FIRTREE_MAX_TAPS &&
                       header[RATE_ORIGIN] <= RATE_DESIGNED && header[PATHS] <= TAPS_MAX_PATHS &&
                       header[IMPULSES] <= TAPS_MAX_PATHS && (header[IMPULSES] || header[INPUTS]);
    return sound || damaged(report);
}

Taps *taps_from_blob(const void *blob, size_t size, Report *report)
{
    if (size < HEADER_BYTES || size % WORD) {
        damaged(report);
        return NULL;
    }
    Cursor cursor = {blob, (size - FORMAT_BYTES) / WORD};
    uint32_t header[HEADER_WORDS];
    for (int field = 0; field < HEADER_WORDS; field++) {
        header[field] = take(&cursor);
    }
    char format[FORMAT_BYTES] = "";
    memcpy(format, cursor.at, FORMAT_BYTES - 1);
    cursor.at += FORMAT_BYTES;
    if (!header_is_sound(header, report)) {
        return NULL;
    }
    Taps *taps = taps_new(header[INPUTS], header[OUTPUTS], header[RATE], format, report);
    if (!taps) {
        return NULL;
    }
    taps->latency = header[LATENCY];
    taps->file_channels = header[FILE_CHANNELS];
    taps->file_rate = header[FILE_RATE];
    taps->rate_origin = (RateOrigin)header[RATE_ORIGIN];
    return taps_kept_if(take_body(&cursor, header, taps, report), taps);
}
