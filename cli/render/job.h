/* One file to be rendered, with its filter loaded, and what each way of rendering it shares. */
#ifndef FIRTREE_CLI_RENDER_JOB_H
#define FIRTREE_CLI_RENDER_JOB_H

#include "algorithms/polyphase.h"
#include "cli/audio_writer.h"
#include "cli/render/input.h"
#include "cli/render/progress.h"
#include "filters/taps.h"

typedef struct {
    RenderInput input;
    const Taps *taps; /* routed for the input's channels, at its rate times `ratio.up` */
    Ratio ratio;
    firtree_options engine;
    double wet; /* linear gains */
    double dry;
    size_t skip;  /* frames of the convolution's start to leave out: the filter's own latency */
    int64_t tail; /* frames by which it is longer than the input. Both are at the taps' rate. */

    AudioWriter *writer;
    uint64_t frames_written;
    Task *task;
    unsigned cores; /* that it may use */
    Report *report;
} RenderJob;

/* Of the output, for so many frames of input. */
uint64_t render_length(const RenderJob *job, uint64_t input_frames);

/* Both write interleaved samples, and move the progress on. */
bool render_write(RenderJob *job, const float *samples, size_t frames);
bool render_write_double(RenderJob *job, const double *samples, size_t frames);

/* The usual way of rendering: through the engine, in constant memory, on several threads. */
bool render_stream(RenderJob *job);

#endif
