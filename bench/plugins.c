#include "bench/plugins.h"

#include "bench/measure.h"
#include "host-test/host.h"
#include "tests/support/reference.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define LSP_URI "http://lsp-plug.in/plugins/lv2/impulse_responses_mono"
#define ZCONVO_URI "http://gareus.org/oss/lv2/zeroconvolv"

const char *const plugin_names[PLUGINS] = {"firtree", "LSP", "x42 zconvo"};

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
    host_settle(host, plugin == OURS ? 0 : 0.6);
    return host;
}

static void wait_until(double time)
{
    const struct timespec then = {(time_t)(time / 1e9), (long)fmod(time, 1e9)};
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &then, NULL);
}

static Score play(Host *host, const Trial *trial)
{
    const size_t calls = trial->frames / trial->period;
    const size_t bytes = trial->period * sizeof(float);
    float *in = must_calloc(2, bytes);
    float *out = in + trial->period;
    float *heard = make_noise(trial->frames, 1); /* so that its pages are there */
    float *took = make_noise(calls, 1);
    double in_calls = 0;
    const double start = nanoseconds();
    const double thread_start = clock_nanoseconds(CLOCK_THREAD_CPUTIME_ID);
    const double process_start = clock_nanoseconds(CLOCK_PROCESS_CPUTIME_ID);
    for (size_t call = 0; call < calls; call++) {
        memcpy(in, trial->in + call * trial->period, bytes);
        const double before = nanoseconds();
        host_run(host, (const float *const[]){in}, (float *const[]){out}, trial->period);
        in_calls += took[call] = (float)(nanoseconds() - before);
        memcpy(heard + call * trial->period, out, bytes);
        if (trial->paced) {
            wait_until(start + (double)((call + 1) * trial->period) * 1e9 / BENCH_RATE);
        }
    }
    const double all_threads = clock_nanoseconds(CLOCK_PROCESS_CPUTIME_ID) - process_start;
    const double this_thread = clock_nanoseconds(CLOCK_THREAD_CPUTIME_ID) - thread_start;
    double *sorted = must_calloc(calls, sizeof *sorted);
    for (size_t call = 0; call < calls; call++) {
        sorted[call] = took[call];
    }
    /* A call that waits for another thread takes time but no CPU. */
    const double cpu = fmin(in_calls, this_thread) + fmax(all_threads - this_thread, 0);
    const Score score = {true, cpu / (double)trial->frames, percentile(sorted, calls, 0.999),
                         error_db(heard, trial->right, trial->frames)};
    free(in);
    free(heard);
    free(took);
    free(sorted);
    return score;
}

Score plugin_score(int plugin, const Trial *trial)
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
        Host *host = quiet ? open_plugin(plugin, trial) : NULL;
        score = host ? play(host, trial) : score;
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
