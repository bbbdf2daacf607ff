/* demo OUT.wav [FILTER]: plays a plucked tune through the stereo convolver in the lilv host, and
 * swaps its filter on the way. */
#include "filters/load.h"
#include "host-test/watcher.h"
#include "tests/support/reference.h"

#include <math.h>
#include <sndfile.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { RATE = 48000, PERIOD = 64, NOTE = RATE / 4, SWAP = 3 * RATE, FRAMES = 8 * RATE };

static const char first_filter[] = "cabinet-open-back";
static const char second_filter[] = "room-hall";

typedef struct {
    Host *host;
    Watcher seen;
    float *in;
    float *out[2];
} Demo;

/* A burst of noise that circles in a delay line and loses its treble, as on a string. */
static void pluck(float *signal, size_t start, double hertz)
{
    const size_t lap = (size_t)(RATE / hertz);
    float *string = make_noise(lap, start);
    for (size_t i = 0; start + i < FRAMES; i++) {
        signal[start + i] += 0.25F * string[i % lap];
        string[i % lap] = 0.493F * (string[i % lap] + string[(i + 1) % lap]);
    }
    free(string);
}

static float *make_tune(void)
{
    static const int semitones[] = {0, 7, 12, 15, 19, 15, 12, 7, -4, 3, 8, 12};
    const size_t count = sizeof semitones / sizeof *semitones;
    float *signal = must_calloc(FRAMES, sizeof *signal);
    for (size_t note = 0; note < 2 * count; note++) {
        pluck(signal, note * NOTE, 110 * pow(2, semitones[note % count] / 12.0));
    }
    return signal;
}

static void play(Demo *demo, const float *in, size_t from, size_t to)
{
    host_stream(demo->host, (const float *[]){in + from, in + from},
                (float *[]){demo->out[0] + from, demo->out[1] + from}, to - from, PERIOD, NULL);
}

static void flush(Demo *demo)
{
    host_deactivate(demo->host);
    host_activate(demo->host);
}

static bool load(Demo *demo, const char *filter)
{
    flush(demo);
    host_send_file(demo->host, filter);
    host_settle(demo->host, 0);
    if (demo->seen.status.state != STATUS_READY) {
        fprintf(stderr, "demo: %s\n", demo->seen.status.error);
    }
    return demo->seen.status.state == STATUS_READY;
}

static void print_plan(const Status *status)
{
    const firtree_plan *plan = &status->plan;
    printf("  plan   %u taps on %s: the first %u ", status->taps, status->cpu, plan->head_taps);
    if (plan->tree[0]) {
        printf("as a %s tree of %u leaves", plan->tree, plan->tree_leaves);
    } else {
        printf("in direct form");
    }
    for (uint32_t i = 0; i < plan->stage_count; i++) {
        printf("%s %u x %u", i ? "," : ", then spectral stages of", plan->stages[i].partitions,
               plan->stages[i].block);
    }
    putchar('\n');
}

static double thread_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void add_reference(const Taps *taps, const float *in, uint32_t output, double *right)
{
    for (uint32_t input = 0; input < 2; input++) {
        const Impulse *path = taps_find(taps, input, output);
        if (path) {
            reference_convolve(in, SWAP, path->taps, path->length, 0, right, SWAP);
        }
    }
}

/* The shift, of up to a tenth of a second, at which noise best matches its true convolution. */
static size_t measure_delay(const float *got, const double *right)
{
    size_t best = 0;
    double least = INFINITY;
    for (size_t shift = 0; shift < RATE / 10; shift++) {
        const double error = error_db(got + RATE + shift, right + RATE, 2048);
        if (error < least) {
            least = error;
            best = shift;
        }
    }
    return best;
}

static void print_measurements(Demo *demo, const Taps *taps)
{
    float *noise = make_noise(SWAP, 1);
    double *right = must_calloc(SWAP, sizeof *right);
    const uint32_t output = taps->path_count > 0 ? taps->paths[0].output : 0;
    add_reference(taps, noise, output, right);
    play(demo, noise, 0, SWAP);
    const size_t delay = measure_delay(demo->out[output], right);
    printf("  delay  %zu frames measured, %.0f reported\n", delay,
           *host_control(demo->host, "latency"));
    printf("  error  %.0f dB against a double-precision convolution\n",
           error_db(demo->out[output] + delay, right, SWAP - delay));
    const double start = thread_seconds();
    play(demo, noise, 0, SWAP);
    const double per_frame = (thread_seconds() - start) / SWAP;
    printf("  cost   %.1f ns a stereo frame, %.3f%% of one core\n", per_frame * 1e9,
           per_frame * RATE * 100);
    free(right);
    free(noise);
}

static bool describe(Demo *demo, const char *filter)
{
    if (!load(demo, filter)) {
        return false;
    }
    Report *report = must_calloc(1, sizeof *report);
    Taps *taps =
        filter_load(filter, &(LoadOptions){.rate = RATE, .inputs = 2, .outputs = 2}, report);
    if (taps) {
        printf("%s (%s)\n", filter, demo->seen.status.format);
        if (demo->seen.status.warnings[0]) {
            printf("  note   %s\n", demo->seen.status.warnings);
        }
        print_plan(&demo->seen.status);
        print_measurements(demo, taps);
    } else {
        fprintf(stderr, "demo: %s\n", report->error);
    }
    const bool described = taps;
    taps_free(taps);
    free(report);
    return described;
}

static void play_with_swap(Demo *demo, const char *second)
{
    play(demo, demo->in, 0, SWAP);
    host_send_file(demo->host, second);
    play(demo, demo->in, SWAP, SWAP + PERIOD);
    host_work(demo->host);
    play(demo, demo->in, SWAP + PERIOD, FRAMES);
}

static bool write_wav(const Demo *demo, const char *path)
{
    float *woven = must_calloc(FRAMES, 2 * sizeof *woven);
    float peak = 1;
    for (size_t i = 0; i < FRAMES; i++) {
        peak = fmaxf(peak, fmaxf(fabsf(demo->out[0][i]), fabsf(demo->out[1][i])));
    }
    for (size_t i = 0; i < 2 * (size_t)FRAMES; i++) {
        woven[i] = demo->out[i % 2][i / 2] / peak;
    }
    if (peak > 1) {
        printf("The result is turned down by %.1f dB, so as not to clip.\n", 20 * log10f(peak));
    }
    SF_INFO info = {.samplerate = RATE, .channels = 2, .format = SF_FORMAT_WAV | SF_FORMAT_FLOAT};
    SNDFILE *file = sf_open(path, SFM_WRITE, &info);
    const bool written = file && sf_writef_float(file, woven, FRAMES) == FRAMES;
    if (!written) {
        fprintf(stderr, "demo: %s: %s\n", path, sf_strerror(file));
    }
    free(woven);
    return file && sf_close(file) == 0 && written;
}

int main(int argc, char **argv)
{
    if (argc < 2 || argc > 3) {
        fputs("usage: demo OUT.wav [FILTER]\n", stderr);
        return 2;
    }
    const char *second = argc == 3 ? argv[2] : second_filter;
    static Demo demo;
    demo.host = host_open(&(HostOptions){
        .uri = URI_STEREO, .rate = RATE, .period = PERIOD, .worker = WORKER_BY_HAND});
    if (!demo.host) {
        fputs("demo: cannot load " URI_STEREO " from " FIRTREE_BUNDLE "\n", stderr);
        return 1;
    }
    watcher_start(&demo.seen, demo.host);
    demo.in = make_tune();
    demo.out[0] = must_calloc(FRAMES, sizeof(float));
    demo.out[1] = must_calloc(FRAMES, sizeof(float));
    printf(URI_STEREO " at %d Hz, %d frames a call\n", RATE, PERIOD);
    bool good =
        describe(&demo, first_filter) && describe(&demo, second) && load(&demo, first_filter);
    if (good) {
        play_with_swap(&demo, second);
        good = write_wav(&demo, argv[1]);
    }
    if (good) {
        printf("Wrote %s: a tune through %s, swapped for %s after %d s.\n", argv[1], first_filter,
               second, SWAP / RATE);
    }
    free(demo.in);
    free(demo.out[0]);
    free(demo.out[1]);
    host_close(demo.host);
    return good ? 0 : 1;
}
