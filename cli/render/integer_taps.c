#include "cli/render/integer_taps.h"

#include <math.h>
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "filters/status.h"

/* Taps are loaded as floats, which hold the samples of a 24-bit file and no more. */
enum { FLOAT_BITS = 24, WIDE_BITS = 32 };

int integer_format_bits(int format)
{
    switch (format & SF_FORMAT_SUBMASK) {
    case SF_FORMAT_PCM_S8:
    case SF_FORMAT_PCM_U8:
        return 8;
    case SF_FORMAT_PCM_16:
    case SF_FORMAT_ALAC_16:
    case SF_FORMAT_ULAW:
    case SF_FORMAT_ALAW:
        return 16;
    case SF_FORMAT_ALAC_20:
        return 20;
    case SF_FORMAT_PCM_24:
    case SF_FORMAT_ALAC_24:
        return 24;
    case SF_FORMAT_PCM_32:
    case SF_FORMAT_ALAC_32:
        return 32;
    default:
        return 0;
    }
}

/* A pipe cannot be read a second time, and opening one again would wait. */
static SNDFILE *reopen(const char *path, SF_INFO *info)
{
    struct stat status;
    *info = (SF_INFO){0};
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) ? sf_open(path, SFM_READ, info)
                                                               : NULL;
}

static bool is_wider_than_float(const Taps *taps)
{
    bool wide = strstr(taps->format, "64-bit") ||
                (strstr(taps->format, "32-bit") && !strstr(taps->format, "float"));
    for (size_t i = 0; !wide && i < taps->files.count; i++) {
        SF_INFO info;
        SNDFILE *sound = reopen(taps->files.entries[i].path, &info);
        if (sound) {
            wide = integer_format_bits(info.format) > FLOAT_BITS ||
                   (info.format & SF_FORMAT_SUBMASK) == SF_FORMAT_DOUBLE;
            sf_close(sound);
        }
    }
    return wide;
}

/* False unless the impulses are the channels of one 32-bit file, unshaped and in order. */
static bool read_wide(IntegerTaps *integers, const Taps *taps)
{
    SF_INFO info;
    SNDFILE *sound = taps->files.count == 1 ? reopen(taps_path(taps), &info) : NULL;
    if (!sound) {
        return false;
    }
    const size_t length = (size_t)info.frames;
    bool same = integer_format_bits(info.format) == WIDE_BITS &&
                (size_t)info.channels == taps->impulse_count &&
                info.channels <= FIRTREE_MAX_CHANNELS;
    for (size_t i = 0; i < taps->impulse_count; i++) {
        same = same && taps->impulses[i].length == length;
    }
    for (size_t tap = 0; same && tap < length; tap++) {
        int frame[FIRTREE_MAX_CHANNELS];
        same = sf_readf_int(sound, frame, 1) == 1;
        for (size_t i = 0; same && i < taps->impulse_count; i++) {
            integers->words[i * length + tap] = frame[i];
            same = ldexpf((float)frame[i], 1 - WIDE_BITS) == taps->impulses[i].taps[tap];
        }
    }
    sf_close(sound);
    integers->shift = WIDE_BITS - 1;
    return same;
}

static bool is_whole(float tap, int shift)
{
    const float scaled = ldexpf(tap, shift);
    return scaled == truncf(scaled);
}

static bool scale_up(IntegerTaps *integers, const Taps *taps, Report *report)
{
    const Impulse *end = taps->impulses + taps->impulse_count;
    for (const Impulse *impulse = taps->impulses; impulse < end; impulse++) {
        for (size_t tap = 0; tap < impulse->length; tap++) {
            while (integers->shift < FLOAT_BITS - 1 &&
                   !is_whole(impulse->taps[tap], integers->shift)) {
                integers->shift++;
            }
        }
    }
    int32_t *word = integers->words;
    for (const Impulse *impulse = taps->impulses; impulse < end; impulse++) {
        for (size_t tap = 0; tap < impulse->length; tap++) {
            const float scaled = ldexpf(impulse->taps[tap], integers->shift);
            if (!is_whole(scaled, 0) || !(fabsf(scaled) < 1 << FLOAT_BITS)) {
                return report_error(report, taps_path(taps), 0,
                                    "--exact needs integer taps, but tap %zu, %.9g, does not fit "
                                    "24 bits. 'firtree convert --encoding pcm24' rounds a filter",
                                    tap, impulse->taps[tap]);
            }
            *word++ = (int32_t)scaled;
        }
    }
    return true;
}

static size_t words_before(const Taps *taps, size_t impulse)
{
    size_t count = 0;
    for (size_t i = 0; i < impulse; i++) {
        count += taps->impulses[i].length;
    }
    return count;
}

bool integer_taps_make(IntegerTaps *integers, const Taps *taps, Report *report)
{
    *integers = (IntegerTaps){
        .words = calloc(words_before(taps, taps->impulse_count) + 1, sizeof *integers->words),
        .paths = calloc(taps->path_count + 1, sizeof *integers->paths),
    };
    if (!integers->words || !integers->paths) {
        return report_status(report, NULL, FIRTREE_NO_MEMORY);
    }
    for (size_t i = 0; i < taps->path_count; i++) {
        const TapsPath *path = &taps->paths[i];
        integers->paths[i] = (ExactPath){path->input, path->output,
                                         integers->words + words_before(taps, path->impulse),
                                         taps->impulses[path->impulse].length};
    }
    integers->filter =
        (ExactFilter){taps->inputs, taps->outputs, integers->paths, taps->path_count};
    if (taps->file_rate != 0 && taps->file_rate != taps->rate) {
        return report_error(report, taps_path(taps), 0,
                            "its rate is %u Hz and the input's %u Hz, and --exact cannot resample",
                            taps->file_rate, taps->rate);
    }
    if (!is_wider_than_float(taps)) {
        return scale_up(integers, taps, report);
    }
    return read_wide(integers, taps) ||
           report_error(report, taps_path(taps), 0,
                        "--exact needs integer taps, and takes more than 24 bits only from one "
                        "32-bit PCM audio file, with no picking or shaping");
}

void integer_taps_free(IntegerTaps *integers)
{
    free(integers->words);
    free(integers->paths);
}
