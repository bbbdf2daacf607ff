/* The second file, its blend and alignment, and the two cuts. */
#include "host-test/plugin/rig.h"

#include <stdio.h>
#include <unistd.h>

enum { TAPS = 1500 };

static void load_second(Rig *rig, const char *path)
{
    host_send_path(rig->host, URI_FILE_B, path);
    host_settle(rig->host, 0);
}

static Rig *start_pair(const char *uri, const char *first, const char *second)
{
    Rig *rig = rig_start(uri, 64, first);
    load_second(rig, second);
    assert_string_equal(rig->seen.status.error, "");
    return rig;
}

/* Either may be NULL. */
static void mix(float *sum, const float *one, size_t one_taps, const float *other, double share)
{
    for (size_t n = 0; n < TAPS; n++) {
        sum[n] = (float)((one && n < one_taps ? (1 - share) * one[n] : 0) +
                         (other ? share * other[n] : 0));
    }
}

static void the_blend_is_linear_and_one_filter(void **state)
{
    (void)state;
    Sound a = sound_of_rooms("a.wav", 1, 900, 1);
    Sound b = sound_of_rooms("b.wav", 4, TAPS, 2);
    Rig *rig = rig_start(URI_STEREO, 64, b.path);
    const float cost_of_one = rig->seen.status.plan.cost;
    rig_load(rig, a.path);
    rig_set(rig, "blend", 80);
    assert_below(rig_error(rig, matrix_stereo(&a)), EXACT_DB);
    assert_int_equal(rig->seen.parts_bytes, 0);
    load_second(rig, b.path);
    assert_string_equal(rig->seen.second_file, b.path);
    assert_true(rig->seen.parts_bytes > 0);
    static float sums[4][TAPS];
    for (int percent = 0; percent <= 100; percent += 25) {
        rig_set(rig, "blend", (float)percent);
        for (size_t path = 0; path < 4; path++) {
            mix(sums[path], path % 3 ? NULL : a.samples[0], a.frames, b.samples[path],
                percent / 100.0);
        }
        assert_below(rig_error(rig, (Matrix){{{sums[0], sums[1]}, {sums[2], sums[3]}}, TAPS, 0}),
                     EXACT_DB);
        assert_true(rig->seen.status.plan.cost == cost_of_one);
    }
    rig_set(rig, "blend", 10);
    rig_load(rig, "");
    assert_below(rig_error(rig, matrix_stereo(&b)), EXACT_DB);
    load_second(rig, scratch_text("broken.txt", "Filter: ON PK Fc\n"));
    assert_contains(rig->seen.status.error, "broken.txt");
    assert_below(rig_error(rig, matrix_stereo(&b)), EXACT_DB);
    load_second(rig, "");
    assert_below(rig_error(rig, matrix_through()), EXACT_DB);
    rig_close(rig);
    sound_free(&a);
    sound_free(&b);
}

static void an_automated_blend_glides(void **state)
{
    (void)state;
    enum { CYCLE = 256, CYCLES = 60, STEP_AT = 40 };
    Rig *rig = start_pair(URI_MONO, scratch_text("plus.txt", "1\n0\n"),
                          scratch_text("minus.txt", "-1\n0\n"));
    rig_set(rig, "freewheel", 1);
    rig_set(rig, "blend", 0);
    Take take = take_sine((size_t)CYCLE * CYCLES, 200);
    for (size_t cycle = 0; cycle < CYCLES; cycle++) {
        *host_control(rig->host, "blend") = cycle < STEP_AT ? (float)cycle : 100;
        rig_play(rig, &take, cycle * CYCLE, (cycle + 1) * CYCLE, NULL);
    }
    assert_below(take_click(&take, 0), -65);
    static const float minus_one = -1;
    assert_below(take_error(&take, &(Matrix){{{&minus_one}}, 1, 0}, STEP_AT * CYCLE + RATE / 20),
                 EXACT_DB);
    take_free(&take);
    rig_close(rig);
}

/* Resonances that rise smoothly, given by a formula so that any delay of them is exact. */
static Sound cabinet(const char *name, int rate, double delay_seconds, double gain)
{
    const size_t frames = (size_t)((0.03 + delay_seconds) * rate);
    Sound sound = {NULL, rate, 1, frames, {must_calloc(frames, sizeof(float))}};
    for (size_t n = 0; n < frames; n++) {
        const double t = (double)n / rate - delay_seconds - 0.0005;
        double sum = 0;
        for (int mode = 1; mode < 9; mode++) {
            sum += sin(2 * M_PI * 130 * mode * mode * t + mode) * exp(-t * (500 + 100 * mode));
        }
        sound.samples[0][n] = (float)(gain * 0.02 * RATE / rate * sum * erfc(-t / 0.0001));
    }
    sound_write(&sound, name);
    return sound;
}

static void a_late_inverted_copy_changes_nothing(void **state)
{
    (void)state;
    static const struct {
        double frames, gain, limit_db;
        int rate;
    } copies[] = {{37, -1, EXACT_DB, RATE}, {12.5, -1, -100, RATE},    {0.3, 1, -100, RATE},
                  {-20.81, -1, -100, RATE}, {9000.25, -1, -100, RATE}, {7.4, -1, -70, 96000}};
    const double start = 30.0 / RATE;
    Sound a = cabinet("near.wav", RATE, start, 1);
    for (size_t i = 0; i < sizeof copies / sizeof *copies; i++) {
        char name[32];
        snprintf(name, sizeof name, "far%zu.wav", i);
        Sound b = cabinet(name, copies[i].rate, start + copies[i].frames / RATE, copies[i].gain);
        Rig *rig = start_pair(URI_MONO, a.path, b.path);
        Matrix alone = matrix_mono(&a);
        alone.delay = rig_latency(rig);
        assert_true(rig_error(rig, alone) > -30);
        rig_set(rig, "align", 1);
        const double error = rig_error(rig, alone);
        print_message("%g frames late: %.0f dB\n", copies[i].frames, error);
        assert_below(error, copies[i].limit_db);
        assert_below(fabs(rig->seen.status.lag - copies[i].frames), 0.002);
        assert_int_equal(rig->seen.status.inverted, copies[i].gain < 0);
        rig_close(rig);
        sound_free(&b);
    }
    sound_free(&a);
}

static void shaping_treats_an_aligned_pair_as_one(void **state)
{
    (void)state;
    Sound a = sound_of_rooms("room.wav", 1, TAPS, 3);
    Sound b = {NULL, RATE, 1, TAPS + 200, {must_calloc(TAPS + 200, sizeof(float))}};
    for (size_t n = 0; n < TAPS; n++) {
        b.samples[0][n + 200] = -4 * a.samples[0][n];
    }
    sound_write(&b, "loud room.wav");
    Rig *rigs[] = {rig_start(URI_MONO, 64, a.path), start_pair(URI_MONO, a.path, b.path)};
    rig_set(rigs[1], "align", 1);
    static const char *const symbols[] = {"normalise", "length",       "reverse",
                                          "pre_delay", "peak_latency", "low_cut"};
    static const float values[] = {2, 20, 1, 3, 1, 300};
    for (size_t i = 0; i < sizeof values / sizeof *values; i++) {
        rig_set(rigs[0], symbols[i], values[i]);
        rig_set(rigs[1], symbols[i], values[i]);
        float *alone = rig_impulse(rigs[0], 2 * TAPS);
        assert_below(rig_error(rigs[1], (Matrix){{{alone}}, 2 * TAPS, 0}), -100);
        assert_int_equal(rig_latency(rigs[1]), rig_latency(rigs[0]));
        free(alone);
    }
    rig_close(rigs[0]);
    rig_close(rigs[1]);
    sound_free(&a);
    sound_free(&b);
}

static void aligning_unrelated_rooms_keeps_the_second_whole(void **state)
{
    (void)state;
    Sound a = sound_of_rooms("one.wav", 1, 40000, 4);
    Sound b = sound_of_rooms("other.wav", 1, 40000, 5);
    Rig *rig = start_pair(URI_MONO, a.path, b.path);
    rig_set(rig, "align", 1);
    assert_below(rig->seen.status.lag, 16);
    assert_below(-rig->seen.status.lag, RATE / 90.0);
    load_second(rig, scratch_text("silence.txt", "0\n0\n0\n"));
    assert_true(rig->seen.status.lag == 0 && rig->seen.status.state == STATUS_READY);
    rig_close(rig);
    sound_free(&a);
    sound_free(&b);
}

static void a_session_keeps_both_files_and_a_preset_neither(void **state)
{
    (void)state;
    Sound a = sound_of_rooms("left/cab.wav", 1, TAPS, 6);
    Sound b = sound_of_rooms("right/cab.wav", 1, TAPS, 7);
    static float sum[TAPS];
    mix(sum, a.samples[0], TAPS, b.samples[0], 0.3);
    Rig *rig = start_pair(URI_MONO, a.path, b.path);
    rig_set(rig, "blend", 30);
    assert_true(host_save(rig->host, scratch_path("pair")));
    assert_true(host_restore_file(rig->host, a.path));
    assert_below(rig_error(rig, matrix_mono(&a)), EXACT_DB);
    assert_string_equal(rig->seen.second_file, "");
    rig_close(rig);
    const char *const lost[] = {NULL, b.path, a.path};
    for (size_t i = 0; i < 3; i++) {
        assert_true(!lost[i] || unlink(lost[i]) == 0);
        rig = rig_open((HostOptions){.uri = URI_MONO, .worker = WORKER_BY_HAND});
        assert_true(host_restore(rig->host, scratch_path("pair"), true));
        host_activate(rig->host);
        assert_below(rig_error(rig, (Matrix){{{sum}}, TAPS, 0}), EXACT_DB);
        assert_string_equal(rig->seen.second_file, b.path);
        assert_contains(rig->seen.status.warnings, lost[i] ? lost[i] : "");
        rig_close(rig);
    }
    sound_free(&a);
    sound_free(&b);
}

/* Butterworth's formula, on the frequency scale of the bilinear transform. */
static double low_pass_db(double hertz, double corner, int way)
{
    return -10 * log10(1 + pow(tan(M_PI * hertz / RATE) / tan(M_PI * corner / RATE), 4 * way));
}

static void the_cuts_are_butterworth_and_in_the_taps(void **state)
{
    (void)state;
    enum { LENGTH = 16000 };
    Sound room = sound_of_rooms("cut.wav", 1, 200, 8);
    Rig *rig = rig_start(URI_MONO, 64, room.path);
    rig_set(rig, "low_cut", 80);
    rig_set(rig, "high_cut", 5000);
    assert_int_equal(rig_latency(rig), 0);
    assert_in_range(rig->seen.status.taps, 201, 2500);
    float *taps = rig_impulse(rig, LENGTH);
    for (int step = 0; step < 20; step++) {
        const double hertz = 20 * pow(1000, step / 19.0);
        const double right = reference_gain_db(room.samples[0], room.frames, hertz / RATE) +
                             low_pass_db(hertz, 5000, 1) + low_pass_db(hertz, 80, -1);
        assert_below(fabs(reference_gain_db(taps, LENGTH, hertz / RATE) - right), 0.02);
    }
    free(taps);
    rig_set(rig, "low_cut", 0);
    rig_set(rig, "high_cut", 22000);
    assert_int_equal(rig->seen.status.taps, 200);
    assert_below(rig_error(rig, matrix_mono(&room)), EXACT_DB);
    rig_close(rig);
    sound_free(&room);
}

/* With a cut in use the shaped file is kept, and must not outlast what it was made from. */
static void a_cut_follows_a_new_file_and_a_new_shape(void **state)
{
    (void)state;
    Sound old = sound_of_rooms("old.wav", 1, 200, 9);
    Sound room = sound_of_rooms("new.wav", 1, 200, 10);
    Rig *rig = rig_start(URI_MONO, 64, old.path);
    rig_set(rig, "high_cut", 3000);
    rig_load(rig, room.path);
    rig_set(rig, "pre_delay", 1);
    rig_set(rig, "high_cut", 22000);
    Matrix later = matrix_mono(&room);
    later.delay = RATE / 1000;
    assert_below(rig_error(rig, later), EXACT_DB);
    rig_close(rig);
    sound_free(&old);
    sound_free(&room);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_blend_is_linear_and_one_filter),
        cmocka_unit_test(an_automated_blend_glides),
        cmocka_unit_test(a_late_inverted_copy_changes_nothing),
        cmocka_unit_test(shaping_treats_an_aligned_pair_as_one),
        cmocka_unit_test(aligning_unrelated_rooms_keeps_the_second_whole),
        cmocka_unit_test(a_session_keeps_both_files_and_a_preset_neither),
        cmocka_unit_test(the_cuts_are_butterworth_and_in_the_taps),
        cmocka_unit_test(a_cut_follows_a_new_file_and_a_new_shape),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
