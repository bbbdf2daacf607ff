/* The calls that real hosts make, in their order. Those that race are in test_race.c. */
#include "host-test/plugin/rig.h"

#include <lv2/buf-size/buf-size.h>
#include <lv2/parameters/parameters.h>
#include <lv2/state/state.h>
#include <lv2/worker/worker.h>

static Sound hall;

static int make_hall(void **state)
{
    (void)state;
    hall = sound_of_rooms("hall.wav", 4, 30000, 1);
    return 0;
}

static int free_hall(void **state)
{
    (void)state;
    sound_free(&hall);
    return 0;
}

/* One silent period, with every audio port on one buffer. */
static size_t ask_latency_as_ardour_does(Rig *rig)
{
    float buffer[256] = {0};
    host_activate(rig->host);
    host_run(rig->host, (const float *[]){buffer, buffer}, (float *[]){buffer, buffer}, 256);
    host_deactivate(rig->host);
    return rig_latency(rig);
}

static Rig *open_as_ardour_does(WorkerMode worker, Matrix *matrix)
{
    Rig *rig = rig_start(URI_STEREO, 256, hall.path);
    rig_set(rig, "max_delay", 40);
    *matrix = matrix_stereo(&hall);
    matrix->delay = rig_latency(rig);
    assert_true(matrix->delay > 0);
    assert_true(host_save(rig->host, scratch_path("session")));
    rig_close(rig);

    rig = rig_open(
        (HostOptions){.uri = URI_STEREO, .period = 256, .max_block = 8192, .worker = worker});
    assert_int_equal(ask_latency_as_ardour_does(rig), 0);
    assert_true(host_restore(rig->host, scratch_path("session"), true));
    assert_int_equal(ask_latency_as_ardour_does(rig), matrix->delay);
    host_activate(rig->host);
    return rig;
}

static void ardour_splits_cycles_flushes_and_exports(void **state)
{
    (void)state;
    Matrix matrix;
    Rig *rig = open_as_ardour_does(WORKER_INSIDE_RUN, &matrix);
    Take take = take_noise(160 * 256);
    uint64_t seed = 1;
    for (size_t at = 0; at < take.frames; at += 256) {
        rig_play(rig, &take, at, at + 256, &seed);
        host_run(rig->host, (const float *const *)take.in, take.out, 0);
    }
    assert_below(take_error(&take, &matrix, 0), EXACT_DB);

    rig_flush(rig);
    *host_control(rig->host, "freewheel") = 1;
    *host_control(rig->host, "max_delay") = 0;
    *host_control(rig->host, "pre_delay") = 1;
    matrix.delay = 48;
    assert_below(rig_error(rig, matrix), EXACT_DB);
    take_free(&take);
    rig_close(rig);
}

static void ardour_bounces_at_full_speed_with_the_same_latency(void **state)
{
    (void)state;
    Matrix matrix;
    Rig *rig = open_as_ardour_does(WORKER_THREAD, &matrix);
    assert_true(host_set_option(rig->host, LV2_BUF_SIZE__nominalBlockLength, 8192));
    rig->period = 8192;
    Take take = take_noise(12 * 8192);
    rig_play(rig, &take, 0, take.frames, NULL);
    assert_below(take_error(&take, &matrix, 0), EXACT_DB);
    host_settle(rig->host, 0);
    assert_int_equal(rig_latency(rig), matrix.delay);
    assert_int_equal(rig->seen.status.period, 256);
    take_free(&take);
    rig_close(rig);
}

static void carla_works_slowly_and_raises_the_block_length(void **state)
{
    (void)state;
    Rig *rig =
        rig_open((HostOptions){.uri = URI_STEREO, .period = 64, .worker = WORKER_EVERY_25MS});
    host_activate(rig->host);
    rig_load(rig, hall.path);
    const Matrix matrix = matrix_stereo(&hall);
    Take take = take_noise(20 * 4096);
    rig_play(rig, &take, 0, 10 * 4096, NULL);
    assert_true(host_set_option(rig->host, LV2_BUF_SIZE__maxBlockLength, 4096));
    assert_true(host_set_option(rig->host, LV2_BUF_SIZE__nominalBlockLength, 4096));
    rig->period = 4096;
    for (size_t at = 10 * 4096; at < take.frames; at += 4096) {
        rig_play(rig, &take, at, at + 4096, NULL);
        sleep_seconds(0.03);
    }
    assert_below(take_error(&take, &matrix, 0), EXACT_DB);
    for (const double end = clock_seconds() + 60;
         rig->seen.status.period != 4096 && clock_seconds() < end; sleep_seconds(0.03)) {
        rig_play(rig, &take, 0, 4096, NULL);
    }
    assert_int_equal(rig->seen.status.period, 4096);
    take_free(&take);
    rig_close(rig);
}

static void carla_changes_the_rate(void **state)
{
    (void)state;
    const char *bell = scratch_text("bell.txt", "Filter: ON PK Fc 1000 Hz Gain 9 dB Q 4\n");
    const char *const files[] = {bell, hall.path};
    for (size_t i = 0; i < 2; i++) {
        Rig *rig = rig_start(URI_STEREO, 64, files[i]);
        assert_false(host_set_option(rig->host, LV2_PARAMETERS__sampleRate, 100));
        assert_true(host_set_option(rig->host, LV2_PARAMETERS__sampleRate, 96000));
        host_settle(rig->host, 0);
        float *response = rig_impulse(rig, 61000);
        const double right = i ? reference_gain_db(hall.samples[0], hall.frames, 1000.0 / RATE) : 9;
        assert_below(fabs(reference_gain_db(response, 61000, 1000.0 / 96000) - right), 0.1);
        free(response);
        rig_close(rig);
    }
}

static void jalv_changes_the_period_unannounced_and_the_latency_stays(void **state)
{
    (void)state;
    Rig *rig = rig_open((HostOptions){
        .uri = URI_STEREO, .period = 128, .no_nominal = true, .worker = WORKER_INSIDE_RUN});
    host_activate(rig->host);
    rig_load(rig, hall.path);
    assert_int_equal(rig->seen.status.period, 128);
    rig_set(rig, "max_delay", 30);
    static const uint32_t periods[] = {1024, 32, 320, 2048};
    Matrix matrix = matrix_stereo(&hall);
    matrix.delay = rig_latency(rig);
    assert_true(matrix.delay > 0);
    Take take = take_noise(4 * 40960);
    for (size_t i = 0; i < 4; i++) {
        rig->period = periods[i];
        rig_play(rig, &take, i * 40960, (i + 1) * 40960, NULL);
        assert_int_equal(rig->seen.status.period, periods[i]);
        assert_int_equal(rig_latency(rig), matrix.delay);
    }
    assert_below(take_error(&take, &matrix, 0), EXACT_DB);
    take_free(&take);
    rig_close(rig);
}

static void a_host_with_no_worker_can_load_while_it_runs(void **state)
{
    (void)state;
    Rig *rig = rig_open((HostOptions){.uri = URI_STEREO, .worker = WORKER_NONE});
    host_activate(rig->host);
    host_send_file(rig->host, hall.path);
    for (const double end = clock_seconds() + 60; rig->seen.edits == 0 && clock_seconds() < end;) {
        host_settle(rig->host, 0.01);
    }
    assert_below(rig_error(rig, matrix_stereo(&hall)), EXACT_DB);
    rig_close(rig);
}

static const void *retrieve_untyped(LV2_State_Handle handle, uint32_t key, size_t *size,
                                    uint32_t *type, uint32_t *flags)
{
    const Rig *rig = handle;
    *size = strlen(hall.path);
    *type = *flags = 0;
    return key == rig->seen.uris.files[FILE_A] ? hall.path : NULL;
}

static void pipewire_restores_bare_strings_and_gives_empty_atoms(void **state)
{
    (void)state;
    Rig *rig = rig_open((HostOptions){.uri = URI_STEREO, .period = 1024, .max_block = 8192});
    LilvInstance *instance = host_instance(rig->host);
    LV2_Atom *header = must_calloc(1, sizeof *header);
    lilv_instance_connect_port(instance, PORT_CONTROL, header);
    lilv_instance_connect_port(instance, PORT_NOTIFY, header);
    const LV2_State_Interface *saver =
        lilv_instance_get_extension_data(instance, LV2_STATE__interface);
    const LV2_Worker_Interface *worker =
        lilv_instance_get_extension_data(instance, LV2_WORKER__interface);
    assert_null(worker->end_run);
    assert_int_equal(
        saver->restore(lilv_instance_get_handle(instance), retrieve_untyped, rig, 0, NULL), 0);
    host_activate(rig->host);
    rig->period = 256;
    assert_below(rig_error(rig, matrix_stereo(&hall)), EXACT_DB);
    assert_int_equal(header->size + header->type, 0);
    rig_close(rig);
    free(header);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ardour_splits_cycles_flushes_and_exports),
        cmocka_unit_test(ardour_bounces_at_full_speed_with_the_same_latency),
        cmocka_unit_test(carla_works_slowly_and_raises_the_block_length),
        cmocka_unit_test(carla_changes_the_rate),
        cmocka_unit_test(jalv_changes_the_period_unannounced_and_the_latency_stays),
        cmocka_unit_test(a_host_with_no_worker_can_load_while_it_runs),
        cmocka_unit_test(pipewire_restores_bare_strings_and_gives_empty_atoms),
    };
    return cmocka_run_group_tests(tests, make_hall, free_hall);
}
