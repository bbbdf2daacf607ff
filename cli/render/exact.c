#include "cli/render/exact.h"

#include <math.h>
#include <stdlib.h>

#include "algorithms/distributed.h"
#include "cli/render/integer_taps.h"
#include "filters/status.h"
#include "modules/integers.h"

typedef struct {
    RenderJob *job;
    Exact *exact;
    int sample_bits;
    double scale;   /* from a sum to full scale */
    bool to_double; /* is the output's encoding */
    int32_t *in;
    int64_t *sums;
    double *out;
} Run;

/* On the way to a narrower sample, bits that a double cannot hold go into its last bit. The two
 * roundings then give what one would. */
static double sum_as_double(const Run *run, int64_t sum)
{
    const int excess = bits_to_hold(sum) - 53;
    if (excess <= 0 || run->to_double) {
        return (double)sum;
    }
    const int64_t unit = INT64_C(1) << excess;
    const int64_t lost = sum & (unit - 1);
    return (double)((sum - lost) | (lost ? unit : 0));
}

/* Silence follows the input. libsndfile puts every width in the top bits. */
static bool block_read(const Run *run)
{
    RenderJob *job = run->job;
    const size_t block = exact_block(run->exact);
    const int64_t frames = render_input_read_integers(&job->input, run->in, block, job->report);
    for (size_t i = 0; frames >= 0 && i < block * job->taps->inputs; i++) {
        const bool read = i < (size_t)frames * job->taps->inputs;
        run->in[i] = read ? run->in[i] / (1 << (32 - run->sample_bits)) : 0;
    }
    return frames >= 0;
}

static bool frames_write(const Run *run, size_t first, size_t frames)
{
    RenderJob *job = run->job;
    const size_t channels = job->taps->outputs;
    for (size_t i = 0; i < frames * channels; i++) {
        run->out[i] = sum_as_double(run, run->sums[first * channels + i]) * run->scale;
    }
    return render_write_double(job, run->out, frames);
}

static bool blocks_run(const Run *run)
{
    RenderJob *job = run->job;
    const size_t block = exact_block(run->exact);
    for (uint64_t start = 0;; start += block) {
        if (!block_read(run)) {
            return false;
        }
        const uint64_t end = job->skip + render_length(job, job->input.frames_read);
        if (start >= end) {
            return true;
        }
        exact_process(run->exact, run->in, run->sums);
        const size_t last = end - start < block ? (size_t)(end - start) : block;
        const size_t first = start < job->skip ? smaller(job->skip - (size_t)start, last) : 0;
        if (!frames_write(run, first, last - first)) {
            return false;
        }
    }
}

static bool check_headroom(const RenderJob *job)
{
    const AudioLevels levels = audio_writer_levels(job->writer);
    return levels.clipped == 0 ||
           report_error(job->report, NULL, 0,
                        "the output would overflow its integer samples: the peak is %+.2f dBFS. "
                        "Write float or double samples",
                        20 * log10(levels.peak));
}

static bool filter_run(Run *run, const IntegerTaps *integers, Overlap overlap)
{
    const RenderJob *job = run->job;
    const int safe_bits = exact_sample_bits(&integers->filter);
    if (run->sample_bits > safe_bits) {
        return report_error(job->report, job->input.path, 0,
                            "its samples have %d bits, and with this filter more than %d could "
                            "overflow the 64-bit sums of --exact",
                            run->sample_bits, safe_bits);
    }
    run->scale = ldexp(1, 1 - run->sample_bits - integers->shift);
    run->exact = exact_new(&integers->filter, overlap);
    if (run->exact) {
        const size_t block = exact_block(run->exact);
        run->in = calloc(block, job->taps->inputs * sizeof *run->in);
        run->sums = calloc(block, job->taps->outputs * sizeof *run->sums);
        run->out = calloc(block, job->taps->outputs * sizeof *run->out);
    }
    if (!run->in || !run->sums || !run->out) {
        return report_status(job->report, NULL, FIRTREE_NO_MEMORY);
    }
    return blocks_run(run) && check_headroom(job);
}

bool render_exact(RenderJob *job, Overlap overlap, Encoding encoding)
{
    Run run = {.job = job,
               .sample_bits = integer_format_bits(job->input.source.format),
               .to_double = encoding == ENCODING_DOUBLE};
    if (run.sample_bits == 0) {
        return report_error(job->report, job->input.path, 0,
                            "--exact needs integer audio, and these are not PCM samples");
    }
    IntegerTaps integers;
    const bool done = integer_taps_make(&integers, job->taps, job->report) &&
                      filter_run(&run, &integers, overlap);
    integer_taps_free(&integers);
    exact_free(run.exact);
    free(run.in);
    free(run.sums);
    free(run.out);
    return done;
}
