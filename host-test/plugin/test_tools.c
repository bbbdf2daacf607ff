/* The small hosts that come with lilv and jalv, and the demo. */
#include "host-test/plugin/rig.h"

#include <stdio.h>

static Process *run_host(const char *const *words)
{
    return must_run(
        words, WORDS("LV2_PATH=" LV2_FOLDER, sanitizer_preload(), "ASAN_OPTIONS=detect_leaks=0"));
}

static void lv2apply_equalises_from_the_first_frame(void **state)
{
    (void)state;
    Take take = take_noise(RATE / 2);
    Sound in = {NULL, RATE, 1, take.frames, {take.in[0]}};
    sound_write(&in, "in.wav");
    const char *out_path = scratch_path("out.wav");
    process_free(run_host(
        WORDS("lv2apply", "-i", in.path, "-o", out_path, "-c", "gain_5", "-12", URI_EQ_MONO)));
    Rig *rig = rig_start(URI_EQ_MONO, 64, NULL);
    rig_set(rig, "gain_5", -12);
    float *taps = rig_impulse(rig, 4000);
    rig_close(rig);
    assert_below(fabs(reference_gain_db(taps, 4000, 1000.0 / RATE) + 12), 0.05);
    Sound out = sound_read(out_path);
    assert_int_equal(out.frames, take.frames);
    memcpy(take.out[0], out.samples[0], take.frames * sizeof(float));
    assert_below(take_error(&take, &(Matrix){{{taps}}, 4000, 0}, 0), -110);
    sound_free(&out);

    process_free(run_host(WORDS("lv2apply", "-i", in.path, "-o", out_path, URI_MONO_TO_STEREO)));
    out = sound_read(out_path);
    assert_memory_equal(out.samples[1], take.in[0], take.frames * sizeof(float));
    sound_free(&out);
    free(taps);
    take_free(&take);
}

static void lv2bench_runs_all_five(void **state)
{
    (void)state;
    Process *bench = run_host(WORDS("lv2bench", "-n", "48000"));
    for (size_t i = 0; i < VARIANT_COUNT; i++) {
        assert_contains(bench->out, variants[i].uri);
    }
    assert_null(strstr(bench->err, "kipping"));
    process_free(bench);
}

static void the_demo_swaps_and_measures(void **state)
{
    (void)state;
    const char *path = scratch_path("demo.wav");
    Sound own = sound_of_rooms("my room.wav", 2, 5000, 1);
    const char *const filters[] = {NULL, own.path};
    for (size_t i = 0; i < 2; i++) {
        Process *demo = process_run(WORDS(DEMO, path, filters[i]), NULL, 120);
        assert_int_equal(demo->status, 0);
        assert_contains(demo->out, "0 frames measured, 0 reported");
        assert_contains(demo->out, i ? "5000 taps" : "spectral stages");
        process_free(demo);
        Sound sound = sound_read(path);
        assert_true(sound.frames == 8 * RATE && sound.samples[1][4 * RATE] != 0);
        sound_free(&sound);
    }
    Process *demo = process_run(WORDS(DEMO, path, "/absent.wav"), NULL, 120);
    assert_int_equal(demo->status, 1);
    assert_contains(demo->err, "/absent.wav");
    process_free(demo);
    sound_free(&own);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lv2apply_equalises_from_the_first_frame),
        cmocka_unit_test(lv2bench_runs_all_five),
        cmocka_unit_test(the_demo_swaps_and_measures),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
