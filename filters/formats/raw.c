#include "filters/formats/raw.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "filters/formats/formats.h"
#include "filters/path.h"

enum { PIECE_SAMPLES = 2048, NAME_BYTES = 24 };

/* Without their underscores and byte order. */
static const struct {
    const char *name;
    RawFormat format;
} kinds[] = {
    {"S8", {1, 8, 0, false}},      {"S16", {2, 16, 0, false}},    {"S24", {3, 24, 0, false}},
    {"S243", {3, 24, 0, false}},   {"S244", {4, 24, 0, false}},   {"S244RJ", {4, 24, 0, false}},
    {"S244LJ", {4, 24, 8, false}}, {"S32", {4, 32, 0, false}},    {"F32", {4, 0, 0, false}},
    {"FLOAT", {4, 0, 0, false}},   {"FLOAT32", {4, 0, 0, false}}, {"F64", {8, 0, 0, false}},
    {"FLOAT64", {8, 0, 0, false}},
};

bool raw_format_named(const char *name, RawFormat *format)
{
    /* BruteFIR's S24_LE has three bytes, but the S24LE of older CamillaDSP has four. */
    name = text_equal(name, "S24LE") ? "S244" : text_equal(name, "S24LE3") ? "S243" : name;
    char bare[NAME_BYTES] = "";
    size_t length = 0;
    for (; *name && length + 1 < sizeof bare; name++) {
        if (*name != '_') {
            bare[length++] = *name;
        }
    }
    for (size_t kind = 0; kind < sizeof kinds / sizeof *kinds; kind++) {
        const char *order = text_after(bare, kinds[kind].name);
        if (order && (!*order || text_equal(order, "LE") || text_equal(order, "BE"))) {
            *format = kinds[kind].format;
            format->big_endian = text_equal(order, "BE");
            return true;
        }
    }
    return false;
}

bool raw_format_of_path(const char *path, RawFormat *format)
{
    const char *extension = path_extension(path);
    if (text_equal(extension, "pcm") || text_equal(extension, "f32")) {
        return raw_format_named("F32", format);
    }
    return (text_equal(extension, "dbl") || text_equal(extension, "f64")) &&
           raw_format_named("F64", format);
}

double raw_decode(const RawFormat *format, const unsigned char *bytes)
{
    uint64_t word = 0;
    for (unsigned byte = 0; byte < format->bytes; byte++) {
        word = word << 8 | bytes[format->big_endian ? byte : format->bytes - 1 - byte];
    }
    if (format->bits) {
        const uint64_t sign = UINT64_C(1) << (format->bits - 1);
        word >>= format->shift;
        return ((double)(word & (sign - 1)) - (double)(word & sign)) / (double)sign;
    }
    if (format->bytes == sizeof(float)) {
        const uint32_t half = (uint32_t)word;
        float single = 0;
        memcpy(&single, &half, sizeof single);
        return single;
    }
    double sample = 0;
    memcpy(&sample, &word, sizeof sample);
    return sample;
}

bool raw_encode(const RawFormat *format, double sample, unsigned char *bytes)
{
    uint64_t word = 0;
    if (format->bits) {
        const double scale = ldexp(1, (int)format->bits - 1);
        word = (uint64_t)llround(fmax(-scale, fmin(sample * scale, scale - 1))) << format->shift;
    } else if (format->bytes == sizeof(float)) {
        const float single = (float)sample;
        uint32_t half = 0;
        memcpy(&half, &single, sizeof half);
        word = half;
    } else {
        memcpy(&word, &sample, sizeof word);
    }
    for (unsigned byte = 0; byte < format->bytes; byte++, word >>= 8) {
        bytes[format->big_endian ? format->bytes - 1 - byte : byte] = (unsigned char)word;
    }
    return !format->bits || fabs(sample) <= 1;
}

static bool read_samples(const Input *input, const RawFormat *format, Taps *taps, Report *report)
{
    const Impulse impulse = taps->impulses[0];
    unsigned char piece[PIECE_SAMPLES * RAW_MAX_BYTES];
    for (size_t done = 0; done < impulse.length; done += PIECE_SAMPLES) {
        const size_t left = impulse.length - done;
        const size_t count = left < PIECE_SAMPLES ? left : PIECE_SAMPLES;
        if (!input_read(input, done * format->bytes, piece, count * format->bytes, report)) {
            return false;
        }
        for (size_t index = 0; index < count; index++) {
            const double tap = raw_decode(format, piece + index * format->bytes);
            if (!tap_is_sane(tap)) {
                return report_error_need(report, NEED_RAW_FORMAT, input->path, 0,
                                         "as %s, tap %zu is NaN, infinite or huge", taps->format,
                                         done + index);
            }
            impulse.taps[done + index] = (float)tap;
        }
    }
    return true;
}

Taps *raw_read(const Input *input, const RawFormat *format, Report *report)
{
    if (input->size % format->bytes) {
        report_error_need(report, NEED_RAW_FORMAT, input->path, 0,
                          "the file is cut off, or has another format: %llu bytes are not a whole "
                          "number of %u-byte samples",
                          (unsigned long long)input->size, format->bytes);
        return NULL;
    }
    char name[TAPS_NAME];
    snprintf(name, sizeof name, "raw %u-bit %s%s", format->bits ? format->bits : 8 * format->bytes,
             format->bits ? "integer" : "float", format->big_endian ? ", big-endian" : "");
    Taps *taps = channels_new(input->path, 1, input->size / format->bytes, name, report);
    return taps_kept_if(taps && read_samples(input, format, taps, report), taps);
}
