#include "cli/render/job.h"

static void job_advance(RenderJob *job, size_t frames)
{
    job->frames_written += frames;
    task_advance(job->task, job->frames_written);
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
