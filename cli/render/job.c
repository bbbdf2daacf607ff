#include "cli/render/job.h"

#include <sched.h>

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
