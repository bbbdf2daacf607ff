/* One file to be rendered, with its filter loaded, and what each way of rendering it shares. */
#ifndef FIRTREE_CLI_RENDER_JOB_H
#define FIRTREE_CLI_RENDER_JOB_H

#include <sndfile.h>

#include "cli/audio_writer.h"
#include "cli/render/progress.h"
#include "filters/taps.h"

typedef struct {
    const char *path;
    SNDFILE *sound;
    SF_INFO info;
    uint64_t frames; /* as its header says, or AUDIO_LENGTH_UNKNOWN for a pipe */
    uint64_t frames_read;
} RenderInput;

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
    Progress progress;
    Report *report;
} RenderJob;

/* "-" is standard input. */
bool render_input_open(RenderInput *input, const char *path, Report *report);
void render_input_close(RenderInput *input);

/* Reads interleaved samples. Returns the frames read, which are fewer only at the end, or -1. */
int64_t render_input_read(RenderInput *input, float *samples, size_t frames, Report *report);
int64_t render_input_read_integers(RenderInput *input, int32_t *samples, size_t frames,
                                   Report *report);

/* Both write interleaved samples, and move the progress on. */
bool render_write(RenderJob *job, const float *samples, size_t frames);
bool render_write_double(RenderJob *job, const double *samples, size_t frames);

/* Those that this process may use. */
unsigned render_cores(void);

/* The usual way of rendering: through the engine, in constant memory, on several threads. */
bool render_stream(RenderJob *job);

#endif
