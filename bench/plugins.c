#include "bench/plugins.h"

#include "bench/measure.h"
#include "host-test/host.h"
#include "tests/support/reference.h"
#include "tests/support/scratch.h"

#include <math.h>
#include <sndfile.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define LSP_URI "http://lsp-plug.in/plugins/lv2/impulse_responses_mono"
#define ZCONVO_URI "http://gareus.org/oss/lv2/zeroconvolv"

const char *const plugin_names[PLUGINS] = {"firtree", "LSP", "x42 zconvo"};

enum { ROUNDS = 3, SETTLING_ROUNDS = 10 };

typedef struct {
    const char *file;
    const float *in;
    const double *right;
    size_t frames; /* a whole number of periods */
    uint32_t period;
    uint32_t copies;
    bool paced;
} Trial;

/* Each with no added delay, and with the wet signal alone. */
static Host *open_plugin(int plugin, const Trial *trial)
{
    static const char *const names[PLUGINS][2] = {
        {"urn:firtree:mono", NULL},
        {LSP_URI, LSP_URI "/ports#ifn"},
        {ZCONVO_URI "#CfgMono", ZCONVO_URI "#ir"},
    };
    Host *host = host_open(&(HostOptions){
        .uri = names[plugin][0], .file_property = names[plugin][1], .period = trial->period});
    if (!host) {
        return NULL;
    }
    if (plugin == LSP) {
        *host_control(host, "dry") = 0;
        *host_control(host, "cs") = 1;
    }
    if (plugin == ZCONVO) { /* which takes a file only from its state */
        *host_control(host, "buffered") = 0;
        host_restore_file(host, trial->file);
    } else {
        host_send_file(host, trial->file);
    }
    host_activate(host);
    return host;
}

/* The peers load on threads of their own, in steps that each need a cycle. */
static bool open_plugins(int plugin, const Trial *trial, Host **hosts)
{
    for (size_t i = 0; i < trial->copies; i++) {
        hosts[i] = open_plugin(plugin, trial);
        if (!hosts[i]) {
            return false;
        }
    }
    const double seconds = plugin == OURS ? 0 : fmax(0.06 / trial->copies, 0.01);
    for (size_t turn = 0; turn < SETTLING_ROUNDS * (size_t)trial->copies; turn++) {
        host_settle(hosts[turn % trial->copies], seconds);
    }
    return true;
}

static void wait_until(double time)
{
    const struct timespec then = {(time_t)(time / 1e9), (long)fmod(time, 1e9)};
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &then, NULL);
}

static Score play(Host *const *hosts, const Trial *trial)
{
    const size_t calls = trial->frames / trial->period;
    const size_t bytes = trial->period * sizeof(float);
    float *in = must_calloc(2, bytes);
    float *out = in + trial->period;
    float *heard = make_noise(trial->frames, 1); /* so that its pages are there */
    double *took = make_times(calls);
    double in_calls = 0;
    const double start = nanoseconds();
    const double thread_start = clock_nanoseconds(CLOCK_THREAD_CPUTIME_ID);
    const double process_start = clock_nanoseconds(CLOCK_PROCESS_CPUTIME_ID);
    for (size_t call = 0; call < calls; call++) {
        memcpy(in, trial->in + call * trial->period, bytes);
        const double before = nanoseconds();
        for (size_t i = 0; i < trial->copies; i++) {
            host_run(hosts[i], (const float *const[]){in}, (float *const[]){out}, trial->period);
        }
        in_calls += took[call] = nanoseconds() - before;
        memcpy(heard + call * trial->period, out, bytes);
        if (trial->paced) {
            wait_until(start + (double)((call + 1) * trial->period) * 1e9 / BENCH_RATE);
        }
    }
    const double all_threads = clock_nanoseconds(CLOCK_PROCESS_CPUTIME_ID) - process_start;
    const double this_thread = clock_nanoseconds(CLOCK_THREAD_CPUTIME_ID) - thread_start;
    /* A call that waits for another thread takes time but no CPU. */
    const double cpu = fmin(in_calls, this_thread) + fmax(all_threads - this_thread, 0);
    const Score score = {true, cpu / (double)(trial->frames * trial->copies),
                         percentile(took, calls, 0.999),
                         error_db(heard, trial->right, trial->frames)};
    free(in);
    free(heard);
    free(took);
    return score;
}

/* In a process of its own, so that no plugin's threads or memory outlast its turn. */
static Score plugin_score(int plugin, const Trial *trial)
{
    Score score = {.ran = false};
    int ends[2];
    if (pipe(ends) != 0) {
        return score;
    }
    const pid_t child = fork();
    if (child == 0) {
        /* Peers chatter. */
        const bool quiet = freopen("/dev/null", "w", stdout) && freopen("/dev/null", "w", stderr);
        Host *hosts[MOST_COPIES];
        score = quiet && open_plugins(plugin, trial, hosts) ? play(hosts, trial) : score;
        _exit(write(ends[1], &score, sizeof score) != sizeof score);
    }
    close(ends[1]);
    if (read(ends[0], &score, sizeof score) != sizeof score) {
        score.ran = false;
    }
    close(ends[0]);
    if (child > 0) {
        waitpid(child, NULL, 0);
    }
    return score;
}

static void write_taps(const char *path, const float *taps, size_t count)
{
    SF_INFO info = {
        .samplerate = BENCH_RATE, .channels = 1, .format = SF_FORMAT_WAV | SF_FORMAT_FLOAT};
    SNDFILE *file = sf_open(path, SFM_WRITE, &info);
    if (!file || sf_writef_float(file, taps, (sf_count_t)count) != (sf_count_t)count ||
        sf_close(file) != 0) {
        fprintf(stderr, "bench: %s: %s\n", path, sf_strerror(NULL));
        exit(EXIT_FAILURE);
    }
}

void plugins_compare(Match match, bool paced, Score best[PLUGINS])
{
    const size_t taps = match.taps;
    const size_t seconds = paced ? 3 : match.copies > 1 ? 8 : 20;
    const size_t frames = seconds * BENCH_RATE / match.period * match.period;
    float *room = make_room(taps, 1);
    float *in = make_noise(frames, 2);
    double *right = must_calloc(frames, sizeof *right);
    reference_convolve(in, frames, room, taps, 0, right, frames);
    const Trial trial = {
        scratch_path("room.wav"), in, right, frames, match.period, match.copies, paced};
    write_taps(trial.file, room, taps);
    for (int turn = 0; turn < ROUNDS * PLUGINS; turn++) {
        Score *old = &best[turn % PLUGINS];
        const Score score = plugin_score(turn % PLUGINS, &trial);
        *old = turn < PLUGINS
                   ? score
                   : (Score){old->ran && score.ran, fmin(old->cost, score.cost),
                             fmin(old->slow_call, score.slow_call), fmax(old->error, score.error)};
    }
    free(room);
    free(in);
    free(right);
}

void plugins_print_heading(const char *title, bool paced)
{
    printf("\n%s%s: ns a frame for each, 99.9%% period in us, error in dB\n"
           "   taps period | %20s | %20s | %20s |    CPU   99.9%%\n",
           title, paced ? " on the sample clock" : "", plugin_names[OURS], plugin_names[LSP],
           plugin_names[ZCONVO]);
}

Score plugins_print_row(Match match, const Score scores[PLUGINS])
{
    Score lead = {true, INFINITY, INFINITY, 0};
    printf("%7zu %6u", match.taps, match.period);
    for (int plugin = 0; plugin < PLUGINS; plugin++) {
        const Score *score = &scores[plugin];
        if (!score->ran) {
            printf(" | %20s", "not installed");
            continue;
        }
        printf(" | %6.1f %7.1f %5.0f", score->cost, score->slow_call / 1000, score->error);
        if (plugin != OURS && score->error < RIGHT_ENOUGH_DB) {
            lead.cost = fmin(lead.cost, score->cost / scores[OURS].cost);
            lead.slow_call = fmin(lead.slow_call, score->slow_call / scores[OURS].slow_call);
        }
    }
    printf(isfinite(lead.cost) ? " | %5.1fx %6.1fx\n" : "\n", lead.cost, lead.slow_call);
    return lead;
}
