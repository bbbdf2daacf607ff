/* One file to be rendered, with its filter loaded, and what each way of rendering it shares. */
#ifndef FIRTREE_CLI_RENDER_JOB_H
#define FIRTREE_CLI_RENDER_JOB_H

#include "cli/audio_writer.h"
#include "cli/render/input.h"
#include "cli/render/progress.h"
#include "filters/taps.h"

typedef struct {
    RenderInput input;
    const Taps *taps; /* routed for the input's channels, at its rate */
    firtree_options engine;
    double wet; /* linear gains */
    double dry;
    size_t skip; /* frames of the convolution's start to leave out: the filter's own latency */
    size_t tail; /* frames by which the output is longer than the input */

    AudioWriter *writer;
    uint64_t frames_written;
    Task *task;
    unsigned cores; /* that it may use */
    Report *report;
} RenderJob;

/* Both write interleaved samples, and move the progress on. */
bool render_write(RenderJob *job, const float *samples, size_t frames);
bool render_write_double(RenderJob *job, const double *samples, size_t frames);

/* The usual way of rendering: through the engine, in constant memory, on several threads. */
bool render_stream(RenderJob *job);

#endif
