#include "cli/render/loop.h"

#include <math.h>
#include <stdlib.h>

#include "algorithms/cyclic.h"
#include "algorithms/levels.h"
#include "filters/status.h"

enum { READ_FRAMES = 65536, MAX_LOOP_SAMPLES = 1 << 27 };

typedef struct {
    size_t frames;
    float *in; /* interleaved, as is `out` */
    double *out;
    double *path; /* one path's input, and then its output */
} Loop;

static bool check_tree(const RenderJob *job, size_t frames)
{
    const char *tree = job->engine.tree;
    Levels levels;
    Label why;
    if (tree && levels_parse(&levels, tree) && !levels_fit(&levels, frames, &why)) {
        return report_error(job->report, job->input.path, 0,
                            "its length, %zu frames, does not suit --tree %s: %s. Leave --tree "
                            "out, or find one with: firtree plan --cyclic --taps %zu",
                            frames, tree, why.text, frames);
    }
    return true;
}

static bool read_all(RenderJob *job, Loop *loop)
{
    const size_t channels = job->taps->inputs;
    const size_t widest = channels > job->taps->outputs ? channels : job->taps->outputs;
    const size_t most = MAX_LOOP_SAMPLES / widest;
    const uint64_t stated =
        job->input.source.frames == AUDIO_LENGTH_UNKNOWN ? 0 : job->input.source.frames;
    size_t room = 0;
    while (loop->frames == room && loop->frames <= most && stated <= most) {
        room = room ? 2 * room : READ_FRAMES;
        room = room <= most ? room : most + 1;
        float *grown = realloc(loop->in, room * channels * sizeof *grown);
        if (!grown) {
            return report_status(job->report, NULL, FIRTREE_NO_MEMORY);
        }
        loop->in = grown;
        const int64_t count = render_input_read(&job->input, grown + loop->frames * channels,
                                                room - loop->frames, job->report);
        if (count < 0) {
            return false;
        }
        loop->frames += (size_t)count;
    }
    if (loop->frames > most || stated > most) {
        return report_error(job->report, job->input.path, 0,
                            "it passes the limit for --loop of %d (2^27) samples in all channels",
                            MAX_LOOP_SAMPLES);
    }
    for (size_t i = 0; i < loop->frames * channels; i++) {
        loop->in[i] = isfinite(loop->in[i]) ? loop->in[i] : 0;
    }
    return true;
}

/* Adds one path, turned back by `skip` frames. */
static firtree_status add_path(const RenderJob *job, const Loop *loop, const TapsPath *path)
{
    const Taps *taps = job->taps;
    const Impulse *impulse = &taps->impulses[path->impulse];
    const CyclicFilter filter = {impulse->taps, impulse->length, job->engine.tree, job->cores};
    for (size_t i = 0; i < loop->frames; i++) {
        loop->path[i] = loop->in[(i + job->skip) % loop->frames * taps->inputs + path->input];
    }
    const firtree_status status = cyclic_convolve(&filter, loop->path, loop->frames);
    for (size_t i = 0; i < loop->frames; i++) {
        loop->out[i * taps->outputs + path->output] += job->wet * loop->path[i];
    }
    return status;
}

/* The dry signal keeps in time with the filter's own latency, where that is kept. */
static void add_dry(const RenderJob *job, const Loop *loop)
{
    const Taps *taps = job->taps;
    const size_t delay = taps->latency - job->skip;
    for (size_t i = 0; job->dry != 0 && i < loop->frames; i++) {
        double *frame = loop->out + (i + delay) % loop->frames * taps->outputs;
        for (size_t output = 0; output < taps->outputs; output++) {
            frame[output] += job->dry * loop->in[i * taps->inputs + output % taps->inputs];
        }
    }
}

static bool filter_and_write(RenderJob *job, Loop *loop)
{
    if (!check_tree(job, loop->frames)) {
        return false;
    }
    loop->out = calloc(loop->frames, job->taps->outputs * sizeof *loop->out);
    loop->path = calloc(loop->frames, sizeof *loop->path);
    if (!loop->out || !loop->path) {
        return report_status(job->report, NULL, FIRTREE_NO_MEMORY);
    }
    for (size_t i = 0; i < job->taps->path_count; i++) {
        if (!report_status(job->report, NULL, add_path(job, loop, &job->taps->paths[i]))) {
            return false;
        }
    }
    add_dry(job, loop);
    return render_write_double(job, loop->out, loop->frames);
}

bool render_loop(RenderJob *job)
{
    Loop loop = {0};
    const bool done = read_all(job, &loop) && (loop.frames == 0 || filter_and_write(job, &loop));
    free(loop.in);
    free(loop.out);
    free(loop.path);
    return done;
}
