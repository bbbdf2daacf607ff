/* Whatever a user does, the audio thread neither allocates, locks nor faults. Its only system call
 * is the post that wakes the builder. */
#include "host-test/plugin/rig.h"
#include "tests/support/realtime.h"

#include <dlfcn.h>
#include <lv2/buf-size/buf-size.h>
#include <lv2/patch/patch.h>
#include <pthread.h>
#include <semaphore.h>

typedef struct {
    Rig *rig;
    Take take;
    uint64_t seed;
    Offences offences;
} Watch;

static _Thread_local Watch *under_watch;
static _Thread_local int posts;

/* Stands in for the C library's, and lifts the watch for it alone. */
int sem_post(sem_t *sem)
{
    Watch *watch = under_watch;
    if (watch) {
        realtime_leave(&watch->offences);
        posts++;
    }
    int (*real)(sem_t *) = NULL;
    *(void **)&real = dlsym(RTLD_NEXT, "sem_post");
    const int result = real(sem);
    if (watch) {
        realtime_enter();
    }
    return result;
}

/* Long enough for a request, its answer, a fade, and the freeing of the old filter. */
static void play_watched(Watch *watch, bool flush)
{
    for (int round = 0; round < 3; round++) {
        watcher_listen(&watch->rig->seen, watch->rig->host, round ? FEED_SAMPLES : FEED_PEAKS);
        under_watch = watch;
        realtime_enter();
        if (flush && round == 1) {
            rig_flush(watch->rig);
        }
        rig_play(watch->rig, &watch->take, 0, watch->take.frames, round ? &watch->seed : NULL);
        realtime_leave(&watch->offences);
        under_watch = NULL;
        host_work(watch->rig->host);
    }
}

static Offences use_everything(const char *uri, WorkerMode worker, const Sound *files)
{
    Watch watch = {.rig = rig_open((HostOptions){.uri = uri, .worker = worker}),
                   .take = take_noise(8192)};
    Host *host = watch.rig->host;
    const Variant *variant = variant_find(uri);
    host_activate(host);
    play_watched(&watch, false);
    const char *const paths[] = {files[0].path, "", files[1].path, "/absent", files[0].path};
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
        host_send_file(host, paths[i]);
        host_send_path(host, URI_FILE_B, paths[(i + 1) % 3]);
        host_send_empty(host, LV2_PATCH__Get);
        play_watched(&watch, i % 2);
    }
    host_restore_file(host, files[1].path);
    host_send_path(host, URI_FILE_B, files[0].path);
    host_set_option(host, LV2_BUF_SIZE__nominalBlockLength, 32);
    for (uint32_t port = variant->control_end - 1; port >= PORT_ENABLED; port--) {
        const Control *control = variant_control(variant, port);
        if (port == CONVOLVER_PEAK_LATENCY) {
            host_send_path(host, URI_FILE_B, ""); /* or the slow shapes would take twice as long */
        }
        *host_control(host, control->symbol) =
            port == PORT_ENABLED ? 0 : (control->least + control->most) / 2;
        play_watched(&watch, port % 4 == 0);
    }
    rig_announce_live_period(watch.rig, 8192);
    play_watched(&watch, false);
    *host_control(host, "length") = 100;
    play_watched(&watch, false);
    assert_true(worker == WORKER_NONE || watch.rig->seen.status.taps > 0);
    take_free(&watch.take);
    rig_close(watch.rig);
    return watch.offences;
}

static void the_audio_thread_stays_real_time(void **state)
{
    (void)state;
    if (!realtime_can_watch()) {
        skip();
    }
    Sound files[] = {sound_of_rooms("long.wav", 4, 40000, 1),
                     sound_of_rooms("short.wav", 1, 300, 2)};
    Rig *keeps_the_code_in_memory = rig_start(URI_MONO, 64, NULL);
    static const char *const uris[] = {URI_STEREO, URI_EQ_STEREO};
    for (size_t i = 0; i < 2; i++) {
        use_everything(uris[i], WORKER_BY_HAND, files); /* the rehearsal */
        const Offences with_worker = use_everything(uris[i], WORKER_BY_HAND, files);
        assert_no_offences(with_worker);
        const Offences without = use_everything(uris[i], WORKER_NONE, files);
        assert_no_offences(without);
    }

    assert_true(posts > 0);

    /* An export does its work within run(), which shows that the plugin is being watched. */
    const Offences exporting = use_everything(URI_MONO, WORKER_INSIDE_RUN, files);
    assert_true(exporting.allocations > 0 && exporting.locks > 0 && exporting.system_calls > 0);
    rig_close(keeps_the_code_in_memory);
    sound_free(&files[0]);
    sound_free(&files[1]);
}

static void *make_equaliser(void *unused)
{
    (void)unused;
    return rig_open((HostOptions){.uri = URI_EQ_MONO, .worker = WORKER_BY_HAND});
}

static void *play_first_calls(void *watch)
{
    play_watched(watch, false);
    return NULL;
}

/* Only the thread that made the plugin may wait for its first filter, and not the next one to get
 * its pthread_t. */
static void the_first_call_does_not_wait_for_the_controls(void **state)
{
    (void)state;
    if (!realtime_can_watch()) {
        skip();
    }
    pthread_t maker;
    Watch watch = {.take = take_noise(64)};
    assert_int_equal(pthread_create(&maker, NULL, make_equaliser, NULL), 0);
    pthread_join(maker, (void **)&watch.rig);
    *host_control(watch.rig->host, "phase") = 1;
    host_activate(watch.rig->host);
    pthread_t player;
    assert_int_equal(pthread_create(&player, NULL, play_first_calls, &watch), 0);
    pthread_join(player, NULL);
    assert_true(watch.offences.allocations == 0 && watch.offences.locks == 0);
    assert_int_equal(rig_latency(watch.rig), RATE / 10);
    take_free(&watch.take);
    rig_close(watch.rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_audio_thread_stays_real_time),
        cmocka_unit_test(the_first_call_does_not_wait_for_the_controls)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
