#include "cli/render/input.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <firtree/firtree.h>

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
    input->is_audio =
        audio_source_open(&input->source, input->descriptor, standard ? NULL : input->path);
    return input->is_audio ||
           report_error(report, input->path, 0, "cannot read it as audio: %s", input->source.error);
}

bool render_input_open(RenderInput *input, const char *path, Report *report)
{
    *input = (RenderInput){.path = path};
    if (!sound_open(input, report)) {
        return false;
    }
    const AudioSource *source = &input->source;
    if (source->channels > FIRTREE_MAX_CHANNELS) {
        return report_error(report, path, 0, "it has %d channels, and the limit is %d",
                            source->channels, FIRTREE_MAX_CHANNELS);
    }
    if (source->rate < FIRTREE_MIN_RATE || source->rate > FIRTREE_MAX_RATE) {
        return report_error(report, path, 0, "its rate is %d Hz, and the limits are %d and %d Hz",
                            source->rate, FIRTREE_MIN_RATE, FIRTREE_MAX_RATE);
    }
    return true;
}

void render_input_close(RenderInput *input)
{
    audio_source_close(&input->source);
    if (input->descriptor >= 0) {
        close(input->descriptor);
        input->descriptor = -1;
    }
}

static int64_t read_check(RenderInput *input, int64_t count, Report *report)
{
    if (count < 0) {
        report_error(report, input->path, 0, "cannot read all of it: %s", input->source.error);
        return -1;
    }
    input->frames_read += (uint64_t)count;
    return count;
}

int64_t render_input_read(RenderInput *input, float *samples, size_t frames, Report *report)
{
    return read_check(input, audio_source_read(&input->source, samples, frames), report);
}

int64_t render_input_read_integers(RenderInput *input, int32_t *samples, size_t frames,
                                   Report *report)
{
    return read_check(input, audio_source_read_integers(&input->source, samples, frames), report);
}

void render_input_tell(const RenderInput *input, Report *report)
{
    if (input->source.missing) {
        report_warning(report, input->path, 0, "%s; using what is there", input->source.missing);
    } else if (input->source.doubt) {
        report_warning(report, input->path, 0, "%s", input->source.doubt);
    }
}
