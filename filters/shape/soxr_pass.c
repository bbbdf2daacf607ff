#include "filters/shape/soxr_pass.h"

#include <pthread.h>
#include <soxr.h>

#include "filters/memory.h"

enum { PIECE_FRAMES = 4096 };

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

Impulse soxr_pass_run(Rates rates, size_t margin, Impulse in, size_t length, Report *report)
{
    Impulse out = {memory_take(length, sizeof(float), report), length};
    if (!out.taps) {
        return out;
    }
    soxr_io_spec_t io = soxr_io_spec(SOXR_FLOAT32_I, SOXR_FLOAT32_I);
    io.scale = (double)rates.from / rates.to; /* more taps must each weigh less */
    const soxr_quality_spec_t quality =
        soxr_quality_spec(SOXR_HQ, SOXR_ROLLOFF_NONE | SOXR_DOUBLE_PRECISION);
    const soxr_runtime_spec_t one_thread = soxr_runtime_spec(1);
    soxr_error_t error = NULL;
    pthread_mutex_lock(&soxr_lock);
    soxr_t soxr = soxr_create(rates.from, rates.to, 1, &error, &io, &quality, &one_thread);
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
