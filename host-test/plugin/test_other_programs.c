/* CamillaDSP's, Convolver's, HeSuVi's and SOFA files, in the plugin and in its sessions. */
#include "host-test/plugin/rig.h"

#include <lv2/parameters/parameters.h>

#include "tests/support/sound_file.h"

static void shell(const char *script)
{
    process_free(must_run(WORDS("sh", "-ec", script, "sh", scratch_folder()), NULL));
}

/* Plays a file, and then its session: as it is, and once the folder "files" has gone. */
static void assert_carried(const char *path, Matrix matrix)
{
    Rig *rig = rig_start(URI_STEREO, 64, path);
    assert_below(rig_error(rig, matrix), EXACT_DB);
    const char *session = scratch_path("session");
    assert_true(host_save(rig->host, session));
    rig_close(rig);
    for (int round = 0; round < 2; round++) {
        rig = rig_open((HostOptions){.uri = URI_STEREO, .worker = WORKER_BY_HAND});
        host_activate(rig->host);
        assert_true(host_restore(rig->host, session, true));
        assert_below(rig_error(rig, matrix), EXACT_DB);
        assert_int_equal(strstr(host_log(rig->host), "copy in the session") != NULL, round);
        rig_close(rig);
        shell("cd \"$1\"; rm -rf files");
    }
    shell("cd \"$1\"; rm -r session");
}

static Matrix crossed(const Sound *sound)
{
    return (Matrix){{{NULL, sound->samples[0]}, {sound->samples[1], NULL}}, sound->frames, 0};
}

static const char crossing_cfg[] =
    "48000 2 2 0\n0 0\n0 0\nroom.wav\n0\n0.0\n1.0\nroom.wav\n1\n1.0\n0.0\n";

static void a_camilladsp_pipeline(void **state)
{
    (void)state;
    Sound room = sound_of_rooms("files/48000/room.wav", 2, 300, 1);
    assert_carried(
        scratch_text(
            "files/cross.yml",
            "filters:\n"
            "  a: {type: Conv, parameters: {type: Wav, filename: $samplerate$/room.wav}}\n"
            "  b: {type: Conv, parameters: {type: Wav, filename: 48000/room.wav, channel: 1}}\n"
            "mixers:\n  swap:\n    channels: {in: 2, out: 2}\n    mapping:\n"
            "    - {dest: 0, sources: [{channel: 1}]}\n"
            "    - {dest: 1, sources: [{channel: 0}]}\n"
            "pipeline:\n- {type: Filter, channels: [0], names: [a]}\n"
            "- {type: Filter, channels: [1], names: [b]}\n- {type: Mixer, name: swap}\n"),
        crossed(&room));
    sound_free(&room);
}

static void a_cfg_alone_and_in_a_zip(void **state)
{
    (void)state;
    for (int zipped = 0; zipped < 2; zipped++) {
        Sound room = sound_of_rooms("files/room.wav", 2, 300, 2);
        const char *path = scratch_text("files/cross.cfg", crossing_cfg);
        if (zipped) {
            shell("cd \"$1/files\"; zip -qm all.zip room.wav cross.cfg");
            path = scratch_path("files/all.zip");
        }
        assert_carried(path, crossed(&room));
        sound_free(&room);
    }
}

static void hesuvis_front_pair(void **state)
{
    (void)state;
    float *taps = make_noise(14, 3);
    assert_carried(sound_file_write("files/hrir.wav", FLOAT_WAV, RATE, 14, taps, 1),
                   (Matrix){{{taps, taps + 1}, {taps + 8, taps + 7}}, 1, 0});
    free(taps);
}

/* The seed holds 1 to 8 for the two ears at 30 degrees to each side, delayed by 0 to 3 frames. */
static void a_sofa_files_front_pair(void **state)
{
    (void)state;
    static const float taps[4][5] = {{1, 2}, {0, 3, 4}, {0, 0, 5, 6}, {0, 0, 0, 7, 8}};
    size_t size = 0;
    char *bytes = file_read(TEST_SOURCES "/../../tests/fuzz/seeds/sofa/two-directions", &size);
    assert_carried(scratch_write("files/head.sofa", bytes, size),
                   (Matrix){{{taps[0], taps[1]}, {taps[2], taps[3]}}, 5, 0});
    free(bytes);
}

static void a_new_rate_takes_its_own_filter_from_a_zip(void **state)
{
    (void)state;
    sound_file_write("rates/48.wav", FLOAT_WAV, 48000, 1, (const float[]){0.5F}, 1);
    sound_file_write("rates/96.wav", FLOAT_WAV, 96000, 1, (const float[]){0.25F}, 1);
    shell("cd \"$1/rates\"; zip -qm all.zip 48.wav 96.wav");
    Rig *rig = rig_start(URI_MONO, 64, scratch_path("rates/all.zip"));
    assert_below(rig_error(rig, (Matrix){{{(const float[]){0.5F}}}, 1, 0}), EXACT_DB);
    assert_true(host_set_option(rig->host, LV2_PARAMETERS__sampleRate, 96000));
    rig_set(rig, "pre_delay", 0);
    assert_below(rig_error(rig, (Matrix){{{(const float[]){0.25F}}}, 1, 0}), EXACT_DB);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_camilladsp_pipeline), cmocka_unit_test(a_cfg_alone_and_in_a_zip),
        cmocka_unit_test(hesuvis_front_pair), cmocka_unit_test(a_sofa_files_front_pair),
        cmocka_unit_test(a_new_rate_takes_its_own_filter_from_a_zip)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
