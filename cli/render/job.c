#include "cli/render/job.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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

static bool sound_open(RenderInput *input, Report *report)
{
    struct stat status = {0};
    const bool piped = strcmp(input->path, "-") == 0;
    if (piped && isatty(STDIN_FILENO)) {
        return report_error(report, input->path, 0, "cannot read it: it is a terminal");
    }
    if (!piped && (stat(input->path, &status) != 0 || access(input->path, R_OK) != 0)) {
        return report_error(report, input->path, 0, "cannot read it: %s", strerror(errno));
    }
    if (S_ISDIR(status.st_mode)) {
        return report_error(report, input->path, 0, "cannot read it: %s", strerror(EISDIR));
    }
    input->sound = sf_open(input->path, SFM_READ, &input->info);
    return input->sound ||
           report_error(report, input->path, 0, "cannot read it as audio: %s", sf_strerror(NULL));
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

static void job_advance(RenderJob *job, size_t frames)
{
    job->frames_written += frames;
    progress_show(&job->progress, job->frames_written);
}

bool render_write(RenderJob *job, const float *samples, size_t frames)
{
    job_advance(job, frames);
    return audio_writer_write(job->writer, samples, frames);
}

bool render_write_double(RenderJob *job, const double *samples, size_t frames)
{
    job_advance(job, frames);
    return audio_writer_write_double(job->writer, samples, frames);
}

unsigned render_cores(void)
{
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (unsigned)CPU_COUNT(&allowed) : 1;
}
