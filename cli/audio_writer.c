#include "cli/audio_writer.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/audio_speakers.h"
#include "cli/output_file.h"
#include "cli/peak.h"

enum { PIECE_SAMPLES = 16384 };

struct AudioWriter {
    OutputFile file;
    Report *report;
    SNDFILE *sound;
    AudioType type;
    AudioLayout layout;
    const uint8_t *places; /* of the file's channels among those given; NULL where they agree */
    uint64_t frames;
    AudioLevels levels;
    bool failed;
    double widened[PIECE_SAMPLES];
    int rounded[PIECE_SAMPLES];
};

static bool writer_fail(AudioWriter *writer, const char *cause)
{
    writer->failed = true;
    return report_error(writer->report, writer->file.path, 0, "cannot write it: %s", cause);
}

static bool bytes_write(AudioWriter *writer, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size && !writer->failed;) {
        const ssize_t count =
            write(fileno(writer->file.stream), (const char *)bytes + done, size - done);
        if (count >= 0) {
            done += (size_t)count;
        } else if (errno != EINTR) {
            writer_fail(writer, strerror(errno));
        }
    }
    return !writer->failed;
}

static bool header_write(AudioWriter *writer, sf_count_t position, const void *bytes, size_t size)
{
    uint8_t *amended = malloc(size + AMENDMENT_BYTES);
    if (!amended) {
        return writer_fail(writer, strerror(ENOMEM));
    }
    memcpy(amended, bytes, size);
    bytes_write(writer, amended,
                audio_speakers_amend(&writer->type, writer->layout, position, amended, size));
    free(amended);
    return !writer->failed;
}

/* libsndfile writes through these four, because it loses errors in headers and in encoders. */

static sf_count_t io_seek(sf_count_t offset, int whence, void *context)
{
    const AudioWriter *writer = context;
    if ((writer->type.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_RAW) {
        return 0;
    }
    const int64_t growth = audio_speakers_header_growth(&writer->type, writer->layout);
    const off_t position = lseek(fileno(writer->file.stream),
                                 offset + (whence == SEEK_SET && offset > 0 ? growth : 0), whence);
    return position > 0 ? position - growth : position;
}

static sf_count_t io_tell(void *context)
{
    return io_seek(0, SEEK_CUR, context);
}

static sf_count_t io_length(void *context)
{
    const sf_count_t position = io_tell(context);
    const sf_count_t length = io_seek(0, SEEK_END, context);
    io_seek(position, SEEK_SET, context);
    return length;
}

static sf_count_t io_write(const void *bytes, sf_count_t size, void *context)
{
    AudioWriter *writer = context;
    const bool amended = size > 0 && audio_speakers_need_amending(&writer->type, writer->layout);
    const sf_count_t position = amended ? io_tell(writer) : AMENDED_BEFORE;
    const bool written = position < AMENDED_BEFORE
                             ? header_write(writer, position, bytes, (size_t)size)
                             : bytes_write(writer, bytes, (size_t)size);
    return written ? size : 0;
}

static bool descriptor_can_rewind(int descriptor)
{
    struct stat status;
    return fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) && status.st_size == 0 &&
           !(fcntl(descriptor, F_GETFL) & O_APPEND);
}

static bool sound_open(AudioWriter *writer, AudioLayout layout)
{
    if (isatty(fileno(writer->file.stream))) {
        return writer_fail(writer, "it is a terminal");
    }
    if (!descriptor_can_rewind(fileno(writer->file.stream))) {
        uint8_t header[WAV_HEADER_BYTES];
        const size_t size = audio_type_stream(&writer->type, layout, header);
        if (size == 0) {
            return writer_fail(writer, "only WAV can go to a pipe or a device");
        }
        bytes_write(writer, header, size);
    }
    SF_VIRTUAL_IO io = {io_length, io_seek, NULL, io_write, io_tell};
    SF_INFO info = {.samplerate = (int)layout.rate,
                    .channels = (int)layout.channels,
                    .format = writer->type.format};
    writer->sound = sf_open_virtual(&io, SFM_WRITE, &info, writer);
    if (!writer->sound) {
        return writer_fail(writer, sf_strerror(NULL));
    }
    if ((info.format & SF_FORMAT_TYPEMASK) != SF_FORMAT_RF64) {
        /* That chunk is slow to fill, and holds the time of day. RF64 has none unless asked. */
        sf_command(writer->sound, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
    } else if (layout.frames == AUDIO_LENGTH_UNKNOWN) {
        sf_command(writer->sound, SFC_RF64_AUTO_DOWNGRADE, NULL, SF_TRUE);
    }
    audio_speakers_state(writer->sound, &writer->type, layout);
    if ((info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_OGG) {
        writer->places = speakers_ogg_places(layout.channels);
    }
    return !writer->failed;
}

AudioWriter *audio_writer_open(const char *path, AudioLayout layout, Report *report)
{
    AudioWriter *writer = calloc(1, sizeof *writer);
    if (!writer) {
        report_error(report, path, 0, "cannot write it: %s", strerror(ENOMEM));
        return NULL;
    }
    writer->report = report;
    writer->layout = layout;
    if (!audio_type_choose(path, layout, &writer->type, report) ||
        !audio_speakers_admit(&writer->type, layout, path, report) ||
        !output_file_open(&writer->file, path, report) || !sound_open(writer, layout)) {
        audio_writer_abandon(writer);
        return NULL;
    }
    return writer;
}

void audio_writer_tag(AudioWriter *writer, int kind, const char *text)
{
    sf_set_string(writer->sound, kind, text);
}

static bool frames_admit(AudioWriter *writer, size_t frames)
{
    writer->frames += frames;
    if (writer->frames > writer->type.most_frames) {
        writer_fail(writer, "this type of file holds at most 4 GB; name it .rf64, .w64 or .caf");
    }
    return !writer->failed;
}

static bool frames_check(AudioWriter *writer, sf_count_t written, size_t frames)
{
    return written == (sf_count_t)frames || writer_fail(writer, sf_strerror(writer->sound));
}

/* Full scale is a power of two, as in reading, so that integers come back as they were. */
static void samples_round(AudioWriter *writer, const double *samples, size_t count)
{
    const double full_scale = ldexp(1, 8 * (int)writer->type.bytes - 1);
    const int64_t to_top_bits = INT64_C(1) << (32 - 8 * writer->type.bytes);
    const double rounder = 0x1.8p52; /* in a sum with this, no fraction fits */
    uint64_t clipped = 0;
    for (size_t index = 0; index < count; index++) {
        double value = samples[index] * full_scale + rounder;
        value -= rounder;
        clipped += fabs(value) > full_scale;
        value = value < full_scale - 1 ? value : full_scale - 1;
        value = value > -full_scale ? value : -full_scale;
        writer->rounded[index] = (int)((int64_t)value * to_top_bits);
    }
    writer->levels.clipped += clipped;
}

/* `samples` may be the result's own buffer. */
static const double *channels_place(AudioWriter *writer, const double *samples, size_t frames)
{
    const size_t channels = writer->layout.channels;
    for (size_t frame = 0; frame < frames; frame++) {
        double given[SPEAKERS_MOST_USUAL];
        memcpy(given, samples + frame * channels, channels * sizeof *given);
        for (size_t channel = 0; channel < channels; channel++) {
            writer->widened[frame * channels + channel] = given[writer->places[channel]];
        }
    }
    return writer->widened;
}

static bool piece_write(AudioWriter *writer, const double *samples, size_t frames)
{
    samples = writer->places ? channels_place(writer, samples, frames) : samples;
    if (!writer->type.is_integer) {
        return frames_check(writer, sf_writef_double(writer->sound, samples, frames), frames);
    }
    samples_round(writer, samples, frames * writer->layout.channels);
    return frames_check(writer, sf_writef_int(writer->sound, writer->rounded, frames), frames);
}

static size_t piece_frames(const AudioWriter *writer, size_t frames)
{
    const size_t most = PIECE_SAMPLES / writer->layout.channels;
    return frames < most ? frames : most;
}

bool audio_writer_write(AudioWriter *writer, const float *samples, size_t frames)
{
    if (!frames_admit(writer, frames)) {
        return false;
    }
    writer->levels.peak =
        fmax(writer->levels.peak, peak_of(samples, frames * writer->layout.channels));
    if ((writer->type.format & SF_FORMAT_SUBMASK) == SF_FORMAT_FLOAT) {
        return frames_check(writer, sf_writef_float(writer->sound, samples, frames), frames);
    }
    for (size_t piece = 0; frames > 0 && !writer->failed; frames -= piece) {
        piece = piece_frames(writer, frames);
        for (size_t index = 0; index < piece * writer->layout.channels; index++) {
            writer->widened[index] = *samples++;
        }
        piece_write(writer, writer->widened, piece);
    }
    return !writer->failed;
}

bool audio_writer_write_double(AudioWriter *writer, const double *samples, size_t frames)
{
    frames_admit(writer, frames);
    for (size_t index = 0; index < frames * writer->layout.channels; index++) {
        writer->levels.peak = fmax(writer->levels.peak, fabs(samples[index]));
    }
    for (size_t piece = 0; frames > 0 && !writer->failed; frames -= piece) {
        piece = piece_frames(writer, frames);
        piece_write(writer, samples, piece);
        samples += piece * writer->layout.channels;
    }
    return !writer->failed;
}

AudioLevels audio_writer_levels(const AudioWriter *writer)
{
    return writer->levels;
}

bool audio_writer_finish(AudioWriter *writer)
{
    if (writer->frames == 0) {
        sf_command(writer->sound, SFC_UPDATE_HEADER_NOW, NULL, 0); /* FLAC would have none */
    }
    const int error = sf_close(writer->sound);
    writer->sound = NULL;
    if (error != SF_ERR_NO_ERROR) {
        writer_fail(writer, sf_error_number(error));
    }
    const bool done = !writer->failed && output_file_commit(&writer->file, writer->report);
    const uint64_t clipped = writer->levels.clipped;
    if (done && clipped > 0) {
        report_warning(writer->report, writer->file.path, 0,
                       "%" PRIu64 " sample%s clipped: the peak is %+.2f dBFS. Lower the gain, or "
                       "write float samples",
                       clipped, clipped == 1 ? "" : "s", 20 * log10(writer->levels.peak));
    }
    audio_writer_abandon(writer);
    return done;
}

void audio_writer_abandon(AudioWriter *writer)
{
    if (!writer) {
        return;
    }
    if (writer->sound) {
        sf_close(writer->sound);
    }
    output_file_abandon(&writer->file);
    free(writer);
}
