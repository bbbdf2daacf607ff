#include "filters/shape/soxr_pass.h"

#include <pthread.h>
#include <soxr.h>

#include "filters/memory.h"

/* Past a ratio of 32, the minimum-phase filters of soxr 0.1.3 are off by up to 1 dB. */
enum { PIECE_FRAMES = 4096, LARGEST_RATIO = 16, FIRST_STEP = 4 };

/* soxr's tables are shared by the process, and it sets them up without a lock. */
static pthread_mutex_t soxr_lock = PTHREAD_MUTEX_INITIALIZER;

/* Feeds the margin, the taps, and then silence until `out` is full. */
static soxr_error_t pump(soxr_t soxr, size_t margin, Impulse in, Impulse out)
{
    static const float silence[PIECE_FRAMES];
    soxr_error_t error = NULL;
    for (size_t fed = 0, made = 0; made < out.length && !error;) {
        const bool within = fed >= margin && fed < margin + in.length;
        const size_t left = fed < margin ? margin - fed
                            : within     ? margin + in.length - fed
                                         : PIECE_FRAMES;
        size_t taken = 0;
        size_t given = 0;
        error = soxr_process(soxr, within ? in.taps + (fed - margin) : silence,
                             left < PIECE_FRAMES ? left : PIECE_FRAMES, &taken, out.taps + made,
                             out.length - made, &given);
        fed += taken;
        made += given;
    }
    return error;
}

static soxr_quality_spec_t quality_for(SoxrPass pass)
{
    soxr_quality_spec_t quality =
        soxr_quality_spec(SOXR_HQ, SOXR_ROLLOFF_NONE | SOXR_DOUBLE_PRECISION);
    if (pass.ringing != RINGS_EVENLY) {
        quality.phase_response = 0;
    }
    if (pass.ringing == RINGS_BRIEFLY) {
        quality.precision = 16;
        quality.passband_end = 0.905;
        quality.stopband_begin = 1.09;
    }
    return quality;
}

static Impulse run_once(SoxrPass pass, size_t margin, Impulse in, size_t length, Report *report)
{
    Impulse out = {memory_take(length, sizeof(float), report), length};
    if (!out.taps) {
        return out;
    }
    soxr_io_spec_t io = soxr_io_spec(SOXR_FLOAT32_I, SOXR_FLOAT32_I);
    io.scale = (double)pass.from / pass.to; /* more taps must each weigh less */
    const soxr_quality_spec_t quality = quality_for(pass);
    const soxr_runtime_spec_t one_thread = soxr_runtime_spec(1);
    soxr_error_t error = NULL;
    pthread_mutex_lock(&soxr_lock);
    soxr_t soxr = soxr_create(pass.from, pass.to, 1, &error, &io, &quality, &one_thread);
    if (!error) {
        error = pump(soxr, margin, in, out);
    }
    soxr_delete(soxr);
    pthread_mutex_unlock(&soxr_lock);
    if (error) {
        report_error(report, NULL, 0, "cannot resample the filter: %s", error);
        free(out.taps);
        out.taps = NULL;
    }
    return out;
}

Impulse soxr_pass_run(SoxrPass pass, size_t margin, Impulse in, size_t length, Report *report)
{
    if (pass.ringing == RINGS_EVENLY || pass.to <= LARGEST_RATIO * pass.from) {
        return run_once(pass, margin, in, length, report);
    }
    const SoxrPass first = {pass.from, FIRST_STEP * pass.from, pass.ringing};
    const SoxrPass second = {first.to, pass.to, RINGS_EVENLY};
    const size_t needed = (size_t)((uint64_t)length * first.to / pass.to) + PIECE_FRAMES;
    const Impulse between = run_once(first, margin, in, needed, report);
    const Impulse out = between.taps ? run_once(second, 0, between, length, report) : between;
    free(between.taps);
    return out;
}
