/* Renders through the engine. The outputs are dealt out to lanes, each with an engine of its own
 * on the same plan, so the samples do not depend on the number of cores. */
#include <stdlib.h>
#include <string.h>

#include "cli/render/job.h"
#include "cli/render/pipeline.h"
#include "filters/status.h"
#include "modules/integers.h"

/* Interleaved samples go through buffers that stay in the cache. */
enum { PIECE_SAMPLES = 32768, ALIGNMENT = 64 };

/* Channel n is at n * FIRTREE_OFFLINE_PERIOD. */
typedef struct {
    float *in;
    float *out;
    size_t frames;
} Block;

typedef struct {
    RenderJob *job;
    size_t lanes;
    firtree_engine *engines[PIPELINE_MAX_LANES];
    Block blocks[PIPELINE_SLOTS];

    bool input_ended; /* the reader's */
    size_t silence_left;
    Report read_report;
    float read_piece[PIECE_SAMPLES];

    size_t skip_left; /* the writer's */
    bool write_failed;
    float write_piece[PIECE_SAMPLES];
} Stream;

/* Always inlined, so that the compiler can vectorise it where `channels` is a constant. */
static inline __attribute__((always_inline)) void
channels_split(const float *restrict piece, float *restrict block, size_t frames, size_t channels)
{
    for (size_t frame = 0; frame < frames; frame++) {
        for (size_t channel = 0; channel < channels; channel++) {
            block[channel * FIRTREE_OFFLINE_PERIOD + frame] = piece[frame * channels + channel];
        }
    }
}

static inline __attribute__((always_inline)) void
channels_join(const float *restrict block, float *restrict piece, size_t frames, size_t channels)
{
    for (size_t frame = 0; frame < frames; frame++) {
        for (size_t channel = 0; channel < channels; channel++) {
            piece[frame * channels + channel] = block[channel * FIRTREE_OFFLINE_PERIOD + frame];
        }
    }
}

/* Adds up to `frames` of the input to the block. */
static void piece_read(Stream *stream, Block *block, size_t frames)
{
    const size_t channels = stream->job->taps->inputs;
    float *to = block->in + block->frames;
    float *piece = channels == 1 ? to : stream->read_piece;
    const int64_t count =
        render_input_read(&stream->job->input, piece, frames, &stream->read_report);
    stream->input_ended = count < (int64_t)frames;
    if (count < 0) {
        stream->silence_left = 0;
        return;
    }
    if (channels == 2) {
        channels_split(piece, to, (size_t)count, 2);
    } else if (channels > 2) {
        channels_split(piece, to, (size_t)count, channels);
    }
    block->frames += (size_t)count;
}

static BlockRead block_read(void *context, size_t slot)
{
    Stream *stream = context;
    Block *block = &stream->blocks[slot];
    const size_t channels = stream->job->taps->inputs;
    const size_t period = stream->job->engine.period;
    const size_t room = FIRTREE_OFFLINE_PERIOD / period * period;
    block->frames = 0;
    while (block->frames < room && !stream->input_ended) {
        piece_read(stream, block, smaller(room - block->frames, PIECE_SAMPLES / channels));
    }
    const size_t silence = smaller(room - block->frames, stream->silence_left);
    for (size_t channel = 0; channel < channels; channel++) {
        memset(block->in + channel * FIRTREE_OFFLINE_PERIOD + block->frames, 0,
               silence * sizeof(float));
    }
    block->frames += silence;
    stream->silence_left -= silence;
    return stream->input_ended && stream->silence_left == 0 ? BLOCK_LAST : BLOCK_MORE;
}

static void block_filter(void *context, size_t lane, size_t slot)
{
    const Stream *stream = context;
    const Block *block = &stream->blocks[slot];
    const Taps *taps = stream->job->taps;
    const size_t period = stream->job->engine.period;
    const float *inputs[FIRTREE_MAX_CHANNELS] = {0};
    float *outputs[FIRTREE_MAX_CHANNELS] = {0};
    for (size_t done = 0; done < block->frames; done += period) {
        for (size_t channel = 0; channel < taps->inputs; channel++) {
            inputs[channel] = block->in + channel * FIRTREE_OFFLINE_PERIOD + done;
        }
        for (size_t channel = lane; channel < taps->outputs; channel += stream->lanes) {
            outputs[channel] = block->out + channel * FIRTREE_OFFLINE_PERIOD + done;
        }
        firtree_process(stream->engines[lane], inputs, outputs,
                        smaller(period, block->frames - done));
    }
}

static bool block_write(void *context, size_t slot)
{
    Stream *stream = context;
    const Block *block = &stream->blocks[slot];
    const size_t channels = stream->job->taps->outputs;
    size_t done = smaller(stream->skip_left, block->frames);
    stream->skip_left -= done;
    while (done < block->frames && !stream->write_failed) {
        const size_t frames = smaller(block->frames - done, PIECE_SAMPLES / channels);
        const float *from = block->out + done;
        if (channels == 2) {
            channels_join(from, stream->write_piece, frames, 2);
        } else if (channels > 2) {
            channels_join(from, stream->write_piece, frames, channels);
        }
        const float *piece = channels == 1 ? from : stream->write_piece;
        stream->write_failed = !render_write(stream->job, piece, frames);
        done += frames;
    }
    return !stream->write_failed;
}

static bool lane_make(Stream *stream, size_t lane)
{
    const RenderJob *job = stream->job;
    const Taps *taps = job->taps;
    firtree_engine **engine = &stream->engines[lane];
    if (!report_status(job->report, NULL,
                       firtree_create(taps->inputs, taps->outputs, taps->rate, engine))) {
        return false;
    }
    firtree_options options = job->engine;
    for (size_t output = 0; output < taps->outputs; output++) {
        options.skip_outputs |= (uint64_t)(output % stream->lanes != lane) << output;
    }
    firtree_prepared *prepared = taps_prepare(taps, &options, job->report);
    if (!prepared || !report_status(job->report, NULL, firtree_swap(*engine, prepared))) {
        return false;
    }
    firtree_set_mix(*engine, (float)job->wet, (float)job->dry);
    firtree_process(*engine, (const float *[FIRTREE_MAX_CHANNELS]){0},
                    (float *[FIRTREE_MAX_CHANNELS]){0}, 0); /* so that its latency is known */
    return true;
}

static bool stream_make(Stream *stream)
{
    const RenderJob *job = stream->job;
    const size_t channel_bytes = FIRTREE_OFFLINE_PERIOD * sizeof(float);
    for (Block *block = stream->blocks; block < stream->blocks + PIPELINE_SLOTS; block++) {
        block->in = aligned_alloc(ALIGNMENT, job->taps->inputs * channel_bytes);
        block->out = aligned_alloc(ALIGNMENT, job->taps->outputs * channel_bytes);
        if (!block->in || !block->out) {
            return report_status(job->report, NULL, FIRTREE_NO_MEMORY);
        }
    }
    stream->lanes = smaller(smaller(job->taps->outputs, PIPELINE_MAX_LANES), job->cores);
    for (size_t lane = 0; lane < stream->lanes; lane++) {
        if (!lane_make(stream, lane)) {
            return false;
        }
    }
    stream->skip_left = firtree_latency(stream->engines[0]) - job->taps->latency + job->skip;
    stream->silence_left = stream->skip_left + job->tail;
    return true;
}

static bool stream_run(Stream *stream)
{
    Report *report = stream->job->report;
    const PipelineSteps steps = {stream, stream->lanes, block_read, block_filter, block_write};
    const int error = pipeline_run(&steps);
    if (error != 0) {
        return report_error(report, NULL, 0, "cannot start a thread: %s", strerror(error));
    }
    if (stream->read_report.error[0]) {
        return report_error(report, NULL, 0, "%s", stream->read_report.error);
    }
    return !stream->write_failed;
}

bool render_stream(RenderJob *job)
{
    Stream *stream = calloc(1, sizeof *stream);
    if (!stream) {
        return report_status(job->report, NULL, FIRTREE_NO_MEMORY);
    }
    stream->job = job;
    const bool done = stream_make(stream) && stream_run(stream);
    for (size_t lane = 0; lane < stream->lanes; lane++) {
        firtree_destroy(stream->engines[lane]);
    }
    for (size_t slot = 0; slot < PIPELINE_SLOTS; slot++) {
        free(stream->blocks[slot].in);
        free(stream->blocks[slot].out);
    }
    free(stream);
    return done;
}
