/* The audio that is rendered, from a file or a pipe. */
#ifndef FIRTREE_CLI_RENDER_INPUT_H
#define FIRTREE_CLI_RENDER_INPUT_H

#include "filters/audio_source.h"
#include "filters/report.h"

typedef struct {
    const char *path;
    int descriptor;
    AudioSource source;
    bool is_audio;
    uint64_t frames_read;
} RenderInput;

/* "-" is standard input. Close it after a failure too. */
bool render_input_open(RenderInput *input, const char *path, Report *report);
void render_input_close(RenderInput *input);

/* Reads interleaved samples. Returns the frames read, which are fewer only at the end, or -1. */
int64_t render_input_read(RenderInput *input, float *samples, size_t frames, Report *report);

/* The same for an integer file, with the samples in the top bits. */
int64_t render_input_read_integers(RenderInput *input, int32_t *samples, size_t frames,
                                   Report *report);

/* Once it has all been read, warns of what it lacked. */
void render_input_tell(const RenderInput *input, Report *report);

#endif
