/* Audio files, through libsndfile. It is given no name, so it goes by content alone. */
#include <sndfile.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "filters/formats/formats.h"
#include "filters/memory.h"

enum { PIECE_SAMPLES = 4096, LOG_BYTES = 4096 };

/* From here up, a size in a header is what a writer puts there when it cannot go back. */
static const long long unknown_size = 0x7EFFFFFF;

typedef struct {
    const Input *input;
    sf_count_t position;
} Cursor;

static sf_count_t io_length(void *context)
{
    return (sf_count_t)((Cursor *)context)->input->size;
}

static sf_count_t io_tell(void *context)
{
    return ((Cursor *)context)->position;
}

static sf_count_t io_seek(sf_count_t offset, int whence, void *context)
{
    const sf_count_t base = whence == SEEK_SET   ? 0
                            : whence == SEEK_CUR ? io_tell(context)
                                                 : io_length(context);
    if (offset < -base || offset > INT64_MAX / 2 - base) {
        return -1;
    }
    return ((Cursor *)context)->position = base + offset;
}

static sf_count_t io_read(void *bytes, sf_count_t size, void *context)
{
    Cursor *cursor = context;
    const ssize_t count = pread(cursor->input->descriptor, bytes, (size_t)size, cursor->position);
    cursor->position += count > 0 ? count : 0;
    return count > 0 ? count : 0;
}

/* libsndfile reads what there is of a short file, and says so only in its log. */
static bool is_cut_off(SNDFILE *sound)
{
    static const char *const sizes[] = {"data",      "SSND",      "riff", "Riff size",
                                        "Data Size", "Data size", "BODY"};
    char log[LOG_BYTES] = "";
    sf_command(sound, SFC_GET_LOG_INFO, log, sizeof log);
    if (text_find(log, "truncated") || text_find(log, "an end-of-stream") ||
        text_find(log, "wasn't closed properly")) {
        return true;
    }
    char *rest = NULL;
    for (char *line = strtok_r(log, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        const char *colon = strchr(line, ':');
        const char *found = strstr(line, "(should be ");
        for (size_t index = 0; colon && found && index < sizeof sizes / sizeof *sizes; index++) {
            const long long stated = strtoll(colon + 1, NULL, 10);
            if (text_after(text_skip_blanks(line), sizes[index]) && stated < unknown_size &&
                stated > strtoll(found + strlen("(should be "), NULL, 10)) {
                return true;
            }
        }
    }
    return false;
}

static void describe(int format, char *text, size_t size)
{
    SF_FORMAT_INFO type = {.format = format & SF_FORMAT_TYPEMASK, .name = "audio"};
    SF_FORMAT_INFO encoding = {.format = format & SF_FORMAT_SUBMASK, .name = "other"};
    sf_command(NULL, SFC_GET_FORMAT_INFO, &type, sizeof type);
    sf_command(NULL, SFC_GET_FORMAT_INFO, &encoding, sizeof encoding);
    const char *name = type.format == SF_FORMAT_WAVEX ? "WAV" : type.name;
    snprintf(text, size, "%.*s, %s", (int)strcspn(name, " "), name, encoding.name);
}

/* For a stream that does not know its length. It stops once past the limits. */
static sf_count_t count_frames(SNDFILE *sound, int channels)
{
    float piece[PIECE_SAMPLES];
    sf_count_t frames = 0;
    sf_count_t count = 1;
    while (count > 0 && frames <= FIRTREE_MAX_TAPS &&
           frames * channels <= FIRTREE_MAX_STORED_TAPS) {
        count = sf_readf_float(sound, piece, PIECE_SAMPLES / channels);
        frames += count;
    }
    return frames;
}

static bool report_cut_off(const char *path, Report *report)
{
    return report_error(report, path, 0, "the file is cut off: it holds less than its header says");
}

static bool read_frames(SNDFILE *sound, const SF_INFO *info, const char *path, Taps *taps,
                        Report *report)
{
    const size_t channels = taps->impulse_count;
    const size_t length = taps_length(taps);
    float piece[PIECE_SAMPLES];
    size_t done = 0;
    for (size_t count = 1; count && done < length; done += count) {
        const size_t room = PIECE_SAMPLES / channels;
        count = (size_t)sf_readf_float(sound, piece,
                                       (sf_count_t)(room < length - done ? room : length - done));
        for (size_t frame = 0; frame < count; frame++) {
            for (size_t channel = 0; channel < channels; channel++) {
                const float tap = piece[frame * channels + channel];
                if (!tap_is_sane(tap)) {
                    return report_error(report, path, 0,
                                        "frame %zu of channel %zu is NaN, infinite or huge",
                                        done + frame, channel + 1);
                }
                taps->impulses[channel].taps[done + frame] = tap;
            }
        }
    }
    taps->rate = (uint32_t)info->samplerate;
    return done == length || report_cut_off(path, report);
}

static Taps *read_sound(SNDFILE *sound, const SF_INFO *info, const char *path, Report *report)
{
    if (is_cut_off(sound)) {
        report_cut_off(path, report);
        return NULL;
    }
    if (!taps_rate_within_limits(info->samplerate, path, 0, report)) {
        return NULL;
    }
    if (info->channels == 4 &&
        sf_command(sound, SFC_WAVEX_GET_AMBISONIC, NULL, 0) == SF_AMBISONIC_B_FORMAT) {
        report_warning(report, path, 0,
                       "the file is marked as Ambisonic B-format, not true stereo");
    }
    char format[TAPS_NAME];
    describe(info->format, format, sizeof format);
    Taps *taps = channels_new(path, (size_t)info->channels, (uint64_t)info->frames, format, report);
    return taps_kept_if(taps && read_frames(sound, info, path, taps, report), taps);
}

static SNDFILE *open_sound(Cursor *cursor, SF_INFO *info)
{
    SF_VIRTUAL_IO io = {io_length, io_seek, io_read, NULL, io_tell};
    cursor->position = 0;
    *info = (SF_INFO){0};
    return sf_open_virtual(&io, SFM_READ, info, cursor);
}

Taps *audio_read(const Input *input, bool *unknown, Report *report)
{
    *unknown = false;
    Cursor cursor = {input, 0};
    SF_INFO info;
    SNDFILE *sound = open_sound(&cursor, &info);
    /* The length of an MPEG stream may be only an estimate. */
    if (sound &&
        (info.frames == SF_COUNT_MAX || (info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_MPEG)) {
        const sf_count_t frames = count_frames(sound, info.channels);
        const bool cut_off =
            is_cut_off(sound) || (info.frames < SF_COUNT_MAX && frames < info.frames / 10 * 9 &&
                                  frames <= FIRTREE_MAX_TAPS);
        sf_close(sound);
        if (cut_off) {
            report_cut_off(input->path, report);
            return NULL;
        }
        sound = open_sound(&cursor, &info);
        info.frames = frames;
    }
    *unknown = !sound && sf_error(NULL) == SF_ERR_UNRECOGNISED_FORMAT;
    if (!sound) {
        if (!*unknown) {
            report_error(report, input->path, 0, "the audio file is damaged or cut off: %s",
                         sf_strerror(NULL));
        }
        return NULL;
    }
    Taps *taps = read_sound(sound, &info, input->path, report);
    sf_close(sound);
    return taps;
}
