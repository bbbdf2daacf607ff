/* Audio files. The decoder is given no name, so it goes by content alone. */
#include <stdio.h>
#include <string.h>

#include "filters/audio_source.h"
#include "filters/formats/formats.h"
#include "filters/memory.h"
#include "filters/path.h"
#include "filters/text/words.h"

enum { PIECE_SAMPLES = 4096 };

static void describe(int format, char *text, size_t size)
{
    SF_FORMAT_INFO type = {.format = format & SF_FORMAT_TYPEMASK, .name = "audio"};
    SF_FORMAT_INFO encoding = {.format = format & SF_FORMAT_SUBMASK, .name = "other"};
    sf_command(NULL, SFC_GET_FORMAT_INFO, &type, sizeof type);
    sf_command(NULL, SFC_GET_FORMAT_INFO, &encoding, sizeof encoding);
    const char *name = type.format == SF_FORMAT_WAVEX ? "WAV" : type.name;
    snprintf(text, size, "%.*s, %s", (int)strcspn(name, " "), name, encoding.name);
}

static bool refuse(const AudioSource *source, const char *path, Report *report)
{
    return report_error(report, path, 0, "the audio file is damaged or cut off: %s",
                        source->error[0]  ? source->error
                        : source->missing ? source->missing
                                          : "it changed while it was being read");
}

/* Reads a source that does not know its length, and opens it again. It stops once past the
 * limits. */
static bool count_frames(AudioSource *source, const Input *input)
{
    float piece[PIECE_SAMPLES];
    const uint64_t channels = (uint64_t)source->channels;
    uint64_t frames = 0;
    for (int64_t count = 1;
         count > 0 && frames <= FIRTREE_MAX_TAPS && frames * channels <= FIRTREE_MAX_STORED_TAPS;
         frames += (uint64_t)count) {
        count = audio_source_read(source, piece, PIECE_SAMPLES / channels);
        if (count < 0 || source->missing) {
            return false;
        }
    }
    audio_source_close(source);
    const bool opened = audio_source_open(source, input->descriptor, NULL);
    source->frames = frames;
    return opened;
}

static bool read_frames(AudioSource *source, const char *path, Taps *taps, Report *report)
{
    const size_t channels = taps->impulse_count;
    const size_t length = taps_length(taps);
    float piece[PIECE_SAMPLES];
    size_t done = 0;
    for (int64_t count = 1; count > 0; done += (size_t)count) {
        count = audio_source_read(source, piece, PIECE_SAMPLES / channels);
        if (count < 0 || source->missing || (size_t)count > length - done) {
            return refuse(source, path, report);
        }
        for (size_t frame = 0; frame < (size_t)count; frame++) {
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
    taps->rate = (uint32_t)source->rate;
    return done == length || refuse(source, path, report);
}

/* Most such rooms are saved as plain WAV files. */
static bool is_called_ambisonic(const AudioSource *source, const char *path)
{
    static const char *const words[] = {"ambisonic", "ambix",    "bformat",
                                        "b-format",  "b_format", "b format"};
    const char *const texts[] = {path_name(path), audio_source_tag(source, SF_STR_TITLE),
                                 audio_source_tag(source, SF_STR_COMMENT)};
    bool called = path_has_extension(path, "amb");
    for (size_t text = 0; text < sizeof texts / sizeof *texts; text++) {
        for (size_t word = 0; texts[text] && word < sizeof words / sizeof *words; word++) {
            const char *end = text_find(texts[text], words[word]);
            const char *start = end ? end - strlen(words[word]) : NULL;
            called |= start && (start == texts[text] || !is_letter(start[-1]));
        }
    }
    return called;
}

static Taps *read_source(AudioSource *source, const Input *input, Report *report)
{
    const char *path = input->path;
    /* A file with no frames may have been cut off too, which counting tells. */
    if ((source->frames == AUDIO_LENGTH_UNKNOWN || source->frames == 0) &&
        !count_frames(source, input)) {
        refuse(source, path, report);
        return NULL;
    }
    if (!taps_rate_within_limits(source->rate, path, 0, report)) {
        return NULL;
    }
    if (source->channels == 4 && source->speakers.ambisonic) {
        report_warning(report, path, 0,
                       "the file is marked as Ambisonic B-format, not true stereo");
    } else if (source->channels == 4 && is_called_ambisonic(source, path)) {
        report_warning(report, path, 0,
                       "by its name or its tags, the file is Ambisonic B-format, not true stereo");
    }
    char format[TAPS_NAME];
    describe(source->format, format, sizeof format);
    Taps *taps = channels_new(path, (size_t)source->channels, source->frames, format, report);
    const bool read = taps && read_frames(source, path, taps, report);
    if (read && source->doubt) {
        report_warning(report, path, 0, "%s", source->doubt);
    }
    return taps_kept_if(read, taps);
}

Taps *audio_read(const Input *input, bool *unknown, Report *report)
{
    AudioSource source;
    const bool opened = audio_source_open(&source, input->descriptor, NULL);
    *unknown = source.unknown_type;
    if (!source.decoder) {
        memory_ran_out(report);
    } else if (!opened && !*unknown) {
        refuse(&source, input->path, report);
    }
    Taps *taps = opened ? read_source(&source, input, report) : NULL;
    audio_source_close(&source);
    return taps;
}
