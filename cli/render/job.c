#include "cli/render/job.h"

uint64_t render_length(const RenderJob *job, uint64_t input_frames)
{
    const int64_t raised = (int64_t)(input_frames * job->ratio.up) + job->tail;
    return raised > 0 ? ((uint64_t)raised + job->ratio.down - 1) / job->ratio.down : 0;
}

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
