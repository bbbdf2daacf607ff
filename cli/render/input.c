#include "cli/render/input.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <firtree/firtree.h>

/* libsndfile shortens such a file to what is there, and says so only in its log. */
static bool sound_cut_short(SNDFILE *sound)
{
    char log[4096] = "";
    sf_command(sound, SFC_GET_LOG_INFO, log, sizeof log);
    for (char *rest = log, *line; (line = strsep(&rest, "\n"));) {
        line += strspn(line, " ");
        if ((!strncmp(line, "data :", 6) || !strncmp(line, "SSND :", 6)) &&
            strstr(line, "(should be")) {
            return true;
        }
    }
    return false;
}

static bool sound_open_file(RenderInput *input, Report *report)
{
    input->sound = sf_open(input->path, SFM_READ, &input->info);
    return input->sound ||
           report_error(report, input->path, 0, "cannot read it as audio: %s", sf_strerror(NULL));
}

/* A program that cannot know a stream's length puts about 2 or 4 GB in its WAV header. */
static bool length_is_a_guess(const RenderInput *input)
{
    const int64_t frame_bytes = sf_current_byterate(input->sound) / input->info.samplerate;
    const int64_t bytes = input->info.frames <= UINT32_MAX ? input->info.frames * frame_bytes : 0;
    return llabs(bytes - INT32_MAX) < UINT16_MAX || llabs(bytes - UINT32_MAX) < UINT16_MAX;
}

static bool sound_open_pipe(RenderInput *input, Report *report)
{
    SF_INFO *info = &input->info;
    input->sound = sf_open_fd(dup(input->descriptor), SFM_READ, info, SF_TRUE);
    const int container = info->format & SF_FORMAT_TYPEMASK;
    /* libsndfile opens those two from a pipe, but loses samples. */
    if (!input->sound || container == SF_FORMAT_RF64 || container == SF_FORMAT_CAF) {
        return report_error(report, input->path, 0,
                            "cannot read it as audio from a pipe, which takes WAV, W64, AIFF, AU, "
                            "Ogg or MP3");
    }
    SF_INFO bare = *info;
    bare.format = SF_FORMAT_RAW | (info->format & SF_FORMAT_SUBMASK) |
                  (info->format & SF_ENDIAN_BIG ? SF_ENDIAN_BIG : SF_ENDIAN_LITTLE);
    if ((container == SF_FORMAT_WAV || container == SF_FORMAT_WAVEX) && sf_format_check(&bare) &&
        length_is_a_guess(input)) {
        sf_close(input->sound);
        input->sound = sf_open_fd(dup(input->descriptor), SFM_READ, &bare, SF_TRUE);
    }
    info->seekable = SF_FALSE;
    return input->sound || report_error(report, input->path, 0, "%s", sf_strerror(NULL));
}

static bool sound_open(RenderInput *input, Report *report)
{
    const bool standard = strcmp(input->path, "-") == 0;
    input->descriptor = standard ? dup(STDIN_FILENO) : open(input->path, O_RDONLY | O_CLOEXEC);
    struct stat status;
    if (input->descriptor < 0 || fstat(input->descriptor, &status) != 0) {
        return report_error(report, input->path, 0, "cannot read it: %s", strerror(errno));
    }
    if (S_ISDIR(status.st_mode) || isatty(input->descriptor)) {
        return report_error(report, input->path, 0, "cannot read it: it is a %s",
                            S_ISDIR(status.st_mode) ? "folder" : "terminal");
    }
    const bool piped = S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode);
    return piped ? sound_open_pipe(input, report) : sound_open_file(input, report);
}

bool render_input_open(RenderInput *input, const char *path, Report *report)
{
    *input = (RenderInput){.path = path};
    if (!sound_open(input, report)) {
        return false;
    }
    const SF_INFO *info = &input->info;
    if (info->channels > FIRTREE_MAX_CHANNELS) {
        return report_error(report, path, 0, "it has %d channels, and the limit is %d",
                            info->channels, FIRTREE_MAX_CHANNELS);
    }
    if (info->samplerate < FIRTREE_MIN_RATE || info->samplerate > FIRTREE_MAX_RATE) {
        return report_error(report, path, 0, "its rate is %d Hz, and the limits are %d and %d Hz",
                            info->samplerate, FIRTREE_MIN_RATE, FIRTREE_MAX_RATE);
    }
    const bool known = info->seekable && info->frames != SF_COUNT_MAX;
    input->frames = known ? (uint64_t)info->frames : AUDIO_LENGTH_UNKNOWN;
    if (known && sound_cut_short(input->sound)) {
        report_warning(report, path, 0, "it is shorter than its header says; using what is there");
    }
    return true;
}

void render_input_close(RenderInput *input)
{
    if (input->sound) {
        sf_close(input->sound);
        input->sound = NULL;
    }
    if (input->descriptor >= 0) {
        close(input->descriptor);
        input->descriptor = -1;
    }
}

static int64_t read_check(RenderInput *input, sf_count_t count, Report *report)
{
    if (sf_error(input->sound) != SF_ERR_NO_ERROR) {
        report_error(report, input->path, 0, "cannot read all of it: %s",
                     sf_strerror(input->sound));
        return -1;
    }
    input->frames_read += (uint64_t)count;
    return count;
}

int64_t render_input_read(RenderInput *input, float *samples, size_t frames, Report *report)
{
    return read_check(input, sf_readf_float(input->sound, samples, (sf_count_t)frames), report);
}

int64_t render_input_read_integers(RenderInput *input, int32_t *samples, size_t frames,
                                   Report *report)
{
    return read_check(input, sf_readf_int(input->sound, samples, (sf_count_t)frames), report);
}
