/* The controls that say what a file does not, and files that are saved again. */
#include "host-test/plugin/rig.h"

#include <glob.h>
#include <lv2/buf-size/buf-size.h>
#include <stdio.h>
#include <unistd.h>

/* Places in the menus, which sessions hold. */
enum { RATE_96000 = 9, S16_LE = 4, S16_BE = 10, DECIMAL_COMMAS = 14, CENTRE = 2 };
enum { FRAMES = 4096, PATIENCE = 60 };

static double gain_db(Rig *rig, double hertz)
{
    float *taps = rig_impulse(rig, FRAMES);
    const double gain = reference_gain_db(taps, FRAMES, hertz / RATE);
    free(taps);
    return gain;
}

static bool plays(Rig *rig, double decibels)
{
    return fabs(gain_db(rig, 0) - decibels) < 0.01;
}

#define await(condition)                                                                           \
    for (const double end_ = clock_seconds() + PATIENCE; !(condition); sleep_seconds(0.005)) {     \
        assert_true(clock_seconds() < end_);                                                       \
    }

static void assert_asks(const Rig *rig, uint32_t control)
{
    assert_true(rig->seen.status.questions.open & question_of(control));
}

/* It is not run before it is heard, so the state alone must be right. */
static Rig *reopened(Rig *rig, const char *name)
{
    assert_true(host_save(rig->host, scratch_path("%s", name)));
    rig_close(rig);
    rig = rig_open((HostOptions){.uri = URI_MONO, .worker = WORKER_BY_HAND});
    assert_true(host_restore(rig->host, scratch_path("%s", name), true));
    host_activate(rig->host);
    return rig;
}

static void a_rate_is_assumed_until_it_is_given(void **state)
{
    (void)state;
    /* The mean of eight taps is silent at an eighth of their rate. */
    Rig *rig = rig_start(
        URI_MONO, 64, scratch_text("mean.txt", ".125\n.125\n.125\n.125\n.125\n.125\n.125\n.125\n"));
    assert_true(rig->seen.status.rate_assumed);
    assert_asks(rig, CONVOLVER_FILE_RATE);
    assert_below(gain_db(rig, 6000), -100);
    rig_set(rig, "file_rate", RATE_96000);
    assert_true(!rig->seen.status.rate_assumed && rig->seen.status.file_rate == 96000);
    rig = reopened(rig, "rate");
    assert_below(gain_db(rig, 12000), -40);
    assert_below(fabs(gain_db(rig, 6000) - 20 * log10(1 / (8 * sin(M_PI / 16)))), 0.1);

    rig_load(rig, scratch_text("naming.txt", "Preamp: -6 dB\nConvolution: mean.txt\n"));
    assert_asks(rig, CONVOLVER_FILE_RATE);
    assert_below(gain_db(rig, 12000), -40);
    assert_below(fabs(gain_db(rig, 6000) + 6 - 20 * log10(1 / (8 * sin(M_PI / 16)))), 0.1);

    Sound room = sound_of_rooms("stated.wav", 1, 300, 1);
    rig_set(rig, "file_format", S16_LE);
    rig_load(rig, room.path);
    assert_below(rig_error(rig, matrix_mono(&room)), EXACT_DB);
    assert_int_equal(rig->seen.status.questions.open, 0);
    assert_string_equal(rig->seen.status.warnings, "");
    rig_close(rig);
    sound_free(&room);
}

static void a_format_opens_the_file_that_was_refused(void **state)
{
    (void)state;
    Rig *rig = rig_start(URI_MONO, 64, NULL);
    const char *path = scratch_write("taps.dat2", "\x00\x40\x00\x00\x00\x00", 6);
    rig_load(rig, path);
    assert_contains(rig->seen.status.error, "File format");
    assert_asks(rig, CONVOLVER_FILE_FORMAT);
    rig_set(rig, "file_format", S16_LE);
    assert_string_equal(rig->seen.file, path);
    assert_true(plays(rig, 20 * log10(0.5)));
    rig_set(rig, "file_format", S16_BE);
    rig = reopened(rig, "format");
    assert_true(plays(rig, 20 * log10(64.0 / 32768)));

    rig_load(rig, scratch_text("commas.txt", "0,5\n0,25\n"));
    assert_contains(rig->seen.status.error, "File format");
    rig_set(rig, "file_format", DECIMAL_COMMAS);
    assert_true(plays(rig, 20 * log10(0.75)));

    rig_set(rig, "file_format", S16_LE);
    rig_load(rig, scratch_text("outer.txt", "Convolution: taps.dat2\n\n"));
    assert_contains(rig->seen.status.error, "taps.dat2");
    rig_close(rig);
}

static void a_device_is_chosen_by_number_and_kept_by_name(void **state)
{
    (void)state;
    Rig *rig = rig_start(URI_MONO, 64, NULL);
    rig_load(rig,
             scratch_text("apo.txt",
                          "Device: Speakers\nPreamp: -3 dB\nDevice: USB DAC\nPreamp: -7 dB\n"));
    assert_contains(rig->seen.status.error, "with Device");
    assert_asks(rig, CONVOLVER_DEVICE);
    assert_string_equal(rig->seen.status.questions.devices, "Speakers\nUSB DAC\n");
    rig_set(rig, "device", 3);
    assert_true(plays(rig, 0) && rig->seen.status.state == STATUS_FAILED);
    rig_set(rig, "device", 1);
    assert_true(plays(rig, -3));
    rig_set(rig, "device", 2);
    assert_true(plays(rig, -7));
    scratch_text("apo.txt", "Device: USB DAC\nPreamp: -8 dB\nDevice: Speakers\nPreamp: -3 dB\n");
    await(plays(rig, -8));
    rig = reopened(rig, "device");
    assert_true(plays(rig, -8));
    assert_string_equal(rig->seen.status.questions.device, "USB DAC");
    rig_close(rig);
}

static void shelves_may_mean_their_centre(void **state)
{
    (void)state;
    Rig *rig = rig_start(URI_MONO, 64,
                         scratch_text("shelf.txt", "Filter: ON LS Fc 1000 Hz Gain 12 dB Q 0.7\n"));
    assert_contains(rig->seen.status.warnings, "with Shelves");
    assert_asks(rig, CONVOLVER_SHELVES);
    assert_true(gain_db(rig, 1000) > 8);
    rig_set(rig, "shelves", CENTRE);
    assert_string_equal(rig->seen.status.warnings, "");
    rig = reopened(rig, "shelves");
    assert_below(fabs(gain_db(rig, 1000) - 6), 0.01);
    rig_close(rig);
}

static const char *write_gain(const char *name, int decibels)
{
    char text[32];
    snprintf(text, sizeof text, "Preamp: %d dB\n", decibels);
    return scratch_text(name, text);
}

static bool has_failed(Rig *rig)
{
    host_settle(rig->host, 0);
    return rig->seen.status.state == STATUS_FAILED;
}

static void a_saved_file_is_loaded_again(void **state)
{
    (void)state;
    const char *inner = write_gain("again/inner.txt", -1);
    Rig *rig = rig_start(URI_MONO, 64, scratch_text("again/eq.txt", "Include: inner.txt\n"));
    write_gain("again/inner.txt", -2);
    await(plays(rig, -2));
    assert_int_equal(rename(write_gain("again/new.tmp", -3), inner), 0);
    await(plays(rig, -3));
    scratch_text("again/eq.txt", "Include: later.txt\n");
    await(has_failed(rig));
    assert_true(plays(rig, -3));
    write_gain("again/later.txt", -4);
    await(plays(rig, -4) && !has_failed(rig));

    rig_set(rig, "blend", 100);
    host_send_path(rig->host, URI_FILE_B, write_gain("again/second.txt", -5));
    await(plays(rig, -5));
    write_gain("again/second.txt", -6);
    await(plays(rig, -6));
    rig_close(rig);
}

/* By the time that a live witness has followed a later save, the first has been told of too. */
static void let_the_news_spread(Rig *witness, int decibels)
{
    write_gain("witness.txt", decibels);
    await(plays(witness, decibels));
    write_gain("witness.txt", decibels - 1);
    await(plays(witness, decibels - 1));
}

static void half_a_file_is_never_played(void **state)
{
    (void)state;
    Rig *witness = rig_start(URI_MONO, 64, write_gain("witness.txt", -1));
    const char *path = write_gain("slow.txt", -1);
    Rig *rig = rig_start(URI_MONO, 64, path);
    FILE *file = fopen(path, "w");
    assert_true(file && fputs("Preamp: -20 dB\n", file) >= 0 && fflush(file) == 0);
    let_the_news_spread(witness, -2);
    assert_true(!has_failed(rig) && plays(rig, -1));
    assert_true(fputs("Preamp: 15 dB\n", file) >= 0 && fclose(file) == 0);
    await(plays(rig, -5));
    rig_close(rig);
    rig_close(witness);
}

static void an_export_and_a_bounce_are_not_disturbed(void **state)
{
    (void)state;
    Rig *witness = rig_start(URI_MONO, 64, write_gain("witness.txt", -1));
    for (int bounce = 0; bounce < 2; bounce++) {
        Rig *rig = rig_start(URI_MONO, 64, write_gain(bounce ? "bounce.txt" : "export.txt", -1));
        *host_control(rig->host, "freewheel") = (float)!bounce;
        assert_true(
            host_set_option(rig->host, LV2_BUF_SIZE__nominalBlockLength, bounce ? 8192 : 64));
        assert_true(plays(rig, -1));
        write_gain(bounce ? "bounce.txt" : "export.txt", -9);
        let_the_news_spread(witness, -2);
        *host_control(rig->host, "trim") = 1;
        assert_true(plays(rig, -1));
        *host_control(rig->host, "freewheel") = 0;
        assert_true(host_set_option(rig->host, LV2_BUF_SIZE__nominalBlockLength, 64));
        await(plays(rig, -9));
        rig_close(rig);
    }
    rig_close(witness);
}

static int count_notifiers(void)
{
    glob_t descriptors;
    int count = 0;
    assert_int_equal(glob("/proc/self/fd/*", 0, NULL, &descriptors), 0);
    for (size_t i = 0; i < descriptors.gl_pathc; i++) {
        char target[64] = "";
        count += readlink(descriptors.gl_pathv[i], target, sizeof target - 1) > 0 &&
                 strstr(target, "inotify");
    }
    globfree(&descriptors);
    return count;
}

static void dozens_of_instances_share_one_notifier(void **state)
{
    (void)state;
    enum { INSTANCES = 24 };
    const char *path = write_gain("shared/eq.txt", -1);
    Rig *rigs[INSTANCES];
    await(count_notifiers() == 0);
    for (size_t i = 0; i < INSTANCES; i++) {
        rigs[i] = rig_start(URI_MONO, 64, path);
    }
    assert_int_equal(count_notifiers(), 1);
    rig_close(rigs[0]);
    write_gain("shared/eq.txt", -2);
    for (size_t i = 1; i < INSTANCES; i++) {
        await(plays(rigs[i], -2));
        rig_close(rigs[i]);
    }
    await(count_notifiers() == 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_rate_is_assumed_until_it_is_given),
        cmocka_unit_test(a_format_opens_the_file_that_was_refused),
        cmocka_unit_test(a_device_is_chosen_by_number_and_kept_by_name),
        cmocka_unit_test(shelves_may_mean_their_centre),
        cmocka_unit_test(a_saved_file_is_loaded_again),
        cmocka_unit_test(half_a_file_is_never_played),
        cmocka_unit_test(an_export_and_a_bounce_are_not_disturbed),
        cmocka_unit_test(dozens_of_instances_share_one_notifier),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
