/* What hosts do from several threads at once. It also runs under ThreadSanitizer. */
#include "host-test/plugin/rig.h"

#include <pthread.h>
#include <stdatomic.h>

enum { RESTORES = 60, INSTANCES = 8 };

typedef struct {
    Rig *rig;
    const char *folders[2];
    int rounds;
    atomic_int failures;
    atomic_bool finished;
} Restorer;

static void *keep_restoring(void *argument)
{
    Restorer *restorer = argument;
    for (int i = restorer->rounds - 1; i >= 0; i--) {
        restorer->failures += !host_restore(restorer->rig->host, restorer->folders[i % 2], false);
    }
    restorer->finished = true;
    return NULL;
}

static const char *saved_session(const Sound *file, const char *name)
{
    Rig *rig = rig_start(URI_STEREO, 64, file->path);
    assert_true(host_save(rig->host, scratch_path("%s", name)));
    rig_close(rig);
    return scratch_path("%s", name);
}

static void restore_races_run_the_worker_and_a_flush(void **state)
{
    (void)state;
    Sound files[] = {sound_of_rooms("a.wav", 4, 5000, 1), sound_of_rooms("b.wav", 2, 300, 2)};
    const char *a = saved_session(&files[0], "a");
    const char *b = saved_session(&files[1], "b");
    static const WorkerMode modes[] = {WORKER_THREAD, WORKER_EVERY_25MS, WORKER_INSIDE_RUN};
    for (size_t mode = 0; mode < sizeof modes / sizeof *modes; mode++) {
        Rig *rig = rig_open((HostOptions){.uri = URI_STEREO, .worker = modes[mode]});
        float *max_delay = host_control(rig->host, "max_delay");
        Restorer restorer = {.rig = rig, .folders = {a, b}, .rounds = RESTORES};
        Take take = take_noise(256);
        uint64_t seed = mode;
        host_activate(rig->host);
        pthread_t thread;
        assert_int_equal(pthread_create(&thread, NULL, keep_restoring, &restorer), 0);
        for (int cycle = 0; !restorer.finished; cycle++) {
            *max_delay = (float)(cycle / 8 % 3);
            rig_play(rig, &take, 0, take.frames, &seed);
            if (cycle % 20 == 0) {
                rig_flush(rig);
            }
            sleep_seconds(1e-4);
        }
        pthread_join(thread, NULL);
        assert_int_equal(restorer.failures, 0);
        rig_flush(rig);
        rig_set(rig, "max_delay", 0);
        assert_below(rig_error(rig, matrix_stereo(&files[0])), EXACT_DB);
        take_free(&take);
        rig_close(rig);
    }
    sound_free(&files[0]);
    sound_free(&files[1]);
}

static void many_instances_restore_at_once(void **state)
{
    (void)state;
    Sound file = sound_of_rooms("shared.wav", 2, 8000, 3);
    const char *folder = saved_session(&file, "shared");
    Restorer restorers[INSTANCES] = {{.rig = NULL}};
    pthread_t threads[INSTANCES];
    for (size_t i = 0; i < INSTANCES; i++) {
        /* Every other one has to resample. */
        restorers[i].rig = rig_open((HostOptions){.uri = URI_STEREO, .rate = i % 2 ? 44100 : RATE});
        restorers[i].folders[0] = restorers[i].folders[1] = folder;
        restorers[i].rounds = 3;
    }
    for (size_t i = 0; i < INSTANCES; i++) {
        assert_int_equal(pthread_create(&threads[i], NULL, keep_restoring, &restorers[i]), 0);
    }
    for (size_t i = 0; i < INSTANCES; i++) {
        pthread_join(threads[i], NULL);
    }
    float *resampled = rig_impulse(restorers[1].rig, 8000);
    for (size_t i = 0; i < INSTANCES; i++) {
        Rig *rig = restorers[i].rig;
        host_activate(rig->host);
        assert_below(
            rig_error(rig, i % 2 ? (Matrix){{{resampled}}, 8000, 0} : matrix_stereo(&file)), -110);
        assert_int_equal(rig->seen.status.state, STATUS_READY);
        rig_close(rig);
    }
    free(resampled);
    sound_free(&file);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(restore_races_run_the_worker_and_a_flush),
        cmocka_unit_test(many_instances_restore_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
