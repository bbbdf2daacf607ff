/* Renders through the engine. The outputs are dealt out to lanes, each with an engine of its own
 * on the same plan, so the samples do not depend on the number of cores.
 *
 * With --up or --down, a frame here is a whole block of the polyphase matrix, and its channels are
 * that matrix's streams. */
#include <stdlib.h>
#include <string.h>

#include "algorithms/multirate.h"
#include "cli/ratio_options.h"
#include "cli/render/job.h"
#include "cli/render/pipeline.h"
#include "filters/status.h"
#include "modules/integers.h"

/* Interleaved samples go through buffers that stay in the cache, and that hold at least a frame. */
enum { PIECE_SAMPLES = 32768, PIECE_ROOM = FIRTREE_MAX_CHANNELS * RATIO_MOST, ALIGNMENT = 64 };

/* Channel n is at n times the stream's stride. */
typedef struct {
    float *in;
    float *out;
    size_t frames;
    uint64_t output_end; /* the length of the output, were the input to end here */
} Block;

typedef struct {
    RenderJob *job;
    Polyphase polyphase;
    size_t inputs; /* channels */
    size_t outputs;
    size_t room; /* frames of a block */
    size_t stride;
    size_t skip; /* frames of the output's start */
    size_t lanes;
    firtree_engine *engines[PIPELINE_MAX_LANES];
    Multirate *multirate; /* in their place */
    Block blocks[PIPELINE_SLOTS];

    bool input_ended; /* the reader's */
    uint64_t frames_given;
    Report read_report;
    float read_piece[PIECE_ROOM];

    size_t skip_left; /* the writer's */
    size_t silence_owed;
    bool write_failed;
    float write_piece[PIECE_ROOM];
} Stream;

/* Always inlined, so that the compiler can vectorise it where the sizes are constants. */
static inline __attribute__((always_inline)) void channels_split(const float *restrict piece,
                                                                 float *restrict block,
                                                                 size_t frames, size_t channels,
                                                                 size_t stride)
{
    for (size_t frame = 0; frame < frames; frame++) {
        for (size_t channel = 0; channel < channels; channel++) {
            block[channel * stride + frame] = piece[frame * channels + channel];
        }
    }
}

static inline __attribute__((always_inline)) void channels_join(const float *restrict block,
                                                                float *restrict piece,
                                                                size_t frames, size_t channels,
                                                                size_t stride)
{
    for (size_t frame = 0; frame < frames; frame++) {
        for (size_t channel = 0; channel < channels; channel++) {
            piece[frame * channels + channel] = block[channel * stride + frame];
        }
    }
}

static size_t piece_frames(size_t frames, size_t channels)
{
    return smaller(frames, larger(PIECE_SAMPLES / channels, 1));
}

/* Adds a piece of the input to the block. */
static void piece_read(Stream *stream, Block *block)
{
    const size_t channels = stream->inputs;
    const size_t wanted =
        piece_frames(stream->room - block->frames, channels) * stream->polyphase.inputs;
    float *to = block->in + block->frames;
    float *piece = channels == 1 ? to : stream->read_piece;
    const int64_t count =
        render_input_read(&stream->job->input, piece, wanted, &stream->read_report);
    stream->input_ended = count < (int64_t)wanted;
    const size_t samples = count < 0 ? 0 : (size_t)count * stream->job->taps->inputs;
    const size_t frames = divide_up(samples, channels);
    memset(piece + samples, 0, (frames * channels - samples) * sizeof(float));
    if (channels == 2 && stream->stride == FIRTREE_OFFLINE_PERIOD) {
        channels_split(piece, to, frames, 2, FIRTREE_OFFLINE_PERIOD);
    } else if (channels > 1) {
        channels_split(piece, to, frames, channels, stream->stride);
    }
    block->frames += frames;
}

static BlockRead block_read(void *context, size_t slot)
{
    Stream *stream = context;
    Block *block = &stream->blocks[slot];
    block->frames = 0;
    while (block->frames < stream->room && !stream->input_ended) {
        piece_read(stream, block);
    }
    stream->frames_given += block->frames;
    block->output_end = render_length(stream->job, stream->job->input.frames_read);
    const uint64_t needed = stream->skip + divide_up(block->output_end, stream->polyphase.outputs);
    const uint64_t silence_left = needed > stream->frames_given && !stream->read_report.error[0]
                                      ? needed - stream->frames_given
                                      : 0;
    const size_t silence = smaller(stream->room - block->frames, silence_left);
    for (size_t channel = 0; channel < stream->inputs; channel++) {
        memset(block->in + channel * stream->stride + block->frames, 0, silence * sizeof(float));
    }
    block->frames += silence;
    stream->frames_given += silence;
    return stream->input_ended && silence == silence_left ? BLOCK_LAST : BLOCK_MORE;
}

static void block_filter(void *context, size_t lane, size_t slot)
{
    const Stream *stream = context;
    const Block *block = &stream->blocks[slot];
    const size_t period = stream->job->engine.period;
    const float *inputs[FIRTREE_MAX_CHANNELS] = {0};
    float *outputs[FIRTREE_MAX_CHANNELS] = {0};
    for (size_t done = 0; done < block->frames; done += period) {
        for (size_t channel = 0; channel < stream->inputs; channel++) {
            inputs[channel] = block->in + channel * stream->stride + done;
        }
        for (size_t channel = lane; channel < stream->outputs; channel += stream->lanes) {
            outputs[channel] = block->out + channel * stream->stride + done;
        }
        firtree_process(stream->engines[lane], inputs, outputs,
                        smaller(period, block->frames - done));
    }
}

static void block_filter_multirate(void *context, size_t lane, size_t slot)
{
    const Stream *stream = context;
    const Block *block = &stream->blocks[slot];
    for (size_t band = lane; band < multirate_bands(stream->multirate); band += stream->lanes) {
        multirate_run(stream->multirate, band, block->in, block->out, block->frames);
    }
}

/* A filter shorter than --up leaves silence after each frame of the input. That after the last
 * frame is no part of the output, so it is owed until more input has come. */
static void piece_write(Stream *stream, const float *piece, size_t frames, uint64_t output_end)
{
    static const float silence[FIRTREE_MAX_CHANNELS];
    RenderJob *job = stream->job;
    for (; stream->silence_owed > 0 && job->frames_written < output_end; stream->silence_owed--) {
        stream->write_failed |= !render_write(job, silence, 1);
    }
    const size_t due = smaller(frames, output_end - job->frames_written);
    stream->silence_owed += frames - due;
    stream->write_failed |= !render_write(job, piece, due);
}

static bool block_write(void *context, size_t slot)
{
    Stream *stream = context;
    const Block *block = &stream->blocks[slot];
    const size_t channels = stream->outputs;
    size_t done = smaller(stream->skip_left, block->frames);
    stream->skip_left -= done;
    while (done < block->frames && !stream->write_failed) {
        const size_t frames = piece_frames(block->frames - done, channels);
        const float *from = block->out + done;
        if (channels == 2 && stream->stride == FIRTREE_OFFLINE_PERIOD) {
            channels_join(from, stream->write_piece, frames, 2, FIRTREE_OFFLINE_PERIOD);
        } else if (channels > 1) {
            channels_join(from, stream->write_piece, frames, channels, stream->stride);
        }
        piece_write(stream, channels == 1 ? from : stream->write_piece,
                    frames * stream->polyphase.outputs, block->output_end);
        done += frames;
    }
    return !stream->write_failed;
}

static size_t lanes_for(const Stream *stream, size_t shares)
{
    return smaller(smaller(shares, PIPELINE_MAX_LANES), stream->job->cores);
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

static bool engines_make(Stream *stream)
{
    const RenderJob *job = stream->job;
    stream->stride = FIRTREE_OFFLINE_PERIOD;
    stream->room = stream->stride / job->engine.period * job->engine.period;
    stream->lanes = lanes_for(stream, stream->outputs);
    for (size_t lane = 0; lane < stream->lanes; lane++) {
        if (!lane_make(stream, lane)) {
            return false;
        }
    }
    stream->skip = firtree_latency(stream->engines[0]) - job->taps->latency + job->skip;
    return true;
}

static bool multirate_make(Stream *stream)
{
    const RenderJob *job = stream->job;
    stream->room = multirate_blocks(&stream->polyphase);
    stream->stride =
        stream->room + ALIGNMENT / sizeof(float); /* so that streams share no cache set */
    stream->skip = stream->polyphase.lead_blocks;
    firtree_filter *filter = ratio_fits(job->ratio, job->taps->path_count, job->report)
                                 ? taps_view(job->taps, job->report)
                                 : NULL;
    const MultiratePlan plan = {filter, stream->polyphase, job->engine};
    const bool made = filter && report_status(job->report, NULL,
                                              multirate_new(&plan, (float)job->wet, stream->stride,
                                                            &stream->multirate));
    free(filter);
    stream->lanes = made ? lanes_for(stream, multirate_bands(stream->multirate)) : 0;
    return made;
}

static bool stream_make(Stream *stream)
{
    const RenderJob *job = stream->job;
    stream->polyphase = polyphase_of(job->ratio, job->skip);
    stream->inputs = (size_t)job->taps->inputs * stream->polyphase.inputs;
    stream->outputs = (size_t)job->taps->outputs * stream->polyphase.outputs;
    if (!(ratio_given(job->ratio) ? multirate_make(stream) : engines_make(stream))) {
        return false;
    }
    stream->skip_left = stream->skip;
    for (Block *block = stream->blocks; block < stream->blocks + PIPELINE_SLOTS; block++) {
        block->in = aligned_alloc(ALIGNMENT, stream->inputs * stream->stride * sizeof(float));
        block->out = aligned_alloc(ALIGNMENT, stream->outputs * stream->stride * sizeof(float));
        if (!block->in || !block->out) {
            return report_status(job->report, NULL, FIRTREE_NO_MEMORY);
        }
    }
    return true;
}

static bool stream_run(Stream *stream)
{
    Report *report = stream->job->report;
    const PipelineSteps steps = {stream, stream->lanes, block_read,
                                 stream->multirate ? block_filter_multirate : block_filter,
                                 block_write};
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
    multirate_free(stream->multirate);
    for (size_t slot = 0; slot < PIPELINE_SLOTS; slot++) {
        free(stream->blocks[slot].in);
        free(stream->blocks[slot].out);
    }
    free(stream);
    return done;
}
