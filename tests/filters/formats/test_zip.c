/* Filters in zips that Info-ZIP's zip has packed. */
#include "tests/filters/starving.h"
#include "tests/support/process.h"

enum { NAME_BYTES = 128, DIRECTORY_SIZE_FIELD = 24 };

/* Packs a scratch folder and removes it, so that nothing can be found on disk. */
static const char *pack(const char *folder, const char *option)
{
    const char *path = scratch_path("%s.zip", folder);
    Process *zip = process_run(WORDS("sh", "-c", "cd \"$1\" && zip -qrm $3 \"$2\" .", "sh",
                                     scratch_path("%s", folder), path, option),
                               NULL, 60);
    assert_int_equal(zip->status, 0);
    process_free(zip);
    return path;
}

/* From input 0 to output 0. */
static void write_cfg(const char *name, int rate, int channels, const char *sound)
{
    char cfg[2 * NAME_BYTES];
    snprintf(cfg, sizeof cfg, "%d %d %d 0\r\n0\r\n0\r\n%s\r\n0\r\n0.0\r\n0.0\r\n", rate, channels,
             channels, sound);
    scratch_text(name, cfg);
}

static void assert_chosen(const char *zip, const LoadOptions *options, uint32_t rate, float tap)
{
    Report report = {0};
    Taps *taps = filter_read(zip, options, &report);
    assert_string_equal(report.error, "");
    assert_int_equal(report.warning_count, 0);
    assert_int_equal(taps->rate, rate);
    assert_true(taps->impulses[0].taps[0] == tap);
    assert_true(taps->follows_rate);
    assert_int_equal(taps->files.count, 1);
    taps_free(taps);
}

static void the_channels_and_then_the_nearest_rate_choose(void **state)
{
    (void)state;
    write_wav("set/Room/44/IR.wav", 44100, 1, TAPS(0.5F));
    write_wav("set/Room/96/IR.wav", 96000, 1, TAPS(0.25F));
    write_wav("set/Shared/K\303\274che.wav", 48000, 1, TAPS(0.125F));
    write_cfg("set/Room/44/a.cfg", 44100, 2, "D:\\Filters\\ir.WAV");
    write_cfg("set/Room/b.CFG", 96000, 2, "C:\\Users\\me\\96\\IR.wav");
    write_cfg("set/Room/c.cfg", 48000, 6, "..\\Shared\\K\374che.wav");
    scratch_text("set/Room/list.cfg", "b.cfg\nc.cfg\n");
    scratch_text("set/__MACOSX/Room/._c.cfg", "not a filter");
    const char *zip = pack("set", "-9");
    assert_chosen(zip, OPTIONS(0), 44100, 0.5F);
    assert_chosen(zip, OPTIONS(.rate = 48000, .inputs = 2), 44100, 0.5F);
    assert_chosen(zip, OPTIONS(.rate = 88200, .inputs = 1), 96000, 0.25F);
    assert_chosen(zip, OPTIONS(.rate = 192000, .inputs = 6), 48000, 0.125F);
    Taps *taps = must_load(zip, OPTIONS(.rate = 96000));
    assert_string_equal(taps->format, "zip, b.CFG");
    assert_path(taps, 0, 0, TAPS(0.25F));
    taps_free(taps);
    fail_each(zip, OPTIONS(.rate = 96000));
}

static void audio_files_alone_are_chosen_alike(void **state)
{
    (void)state;
    write_wav("sounds/44.wav", 44100, 2, TAPS(0.5F, 1));
    write_wav("sounds/48.wav", 48000, 2, TAPS(0.25F, 1));
    scratch_text("sounds/readme.txt", "Enjoy");
    const char *zip = pack("sounds", "-0");
    assert_chosen(zip, OPTIONS(.rate = 44100), 44100, 0.5F);
    assert_chosen(zip, OPTIONS(.rate = 96000), 48000, 0.25F);
}

static void nothing_is_guessed(void **state)
{
    (void)state;
    write_wav("sides/left.wav", 48000, 1, TAPS(1));
    write_wav("sides/right.wav", 48000, 1, TAPS(1));
    assert_refused(pack("sides", "-9"), NULL, 0, "suit equally well");
    assert_mentions(last_report.error, "left.wav");
    assert_mentions(last_report.error, "right.wav");

    write_wav("twins/a/ir.wav", 48000, 1, TAPS(1));
    write_wav("twins/b/ir.wav", 48000, 1, TAPS(1));
    write_cfg("twins/x.cfg", 48000, 2, "ir.wav");
    assert_null(try_load(pack("twins", "-9"), NULL));
    assert_mentions(last_report.error, "twins.zip/x.cfg:4: \"ir.wav\" could be");

    write_cfg("lacking/x.cfg", 48000, 2, write_wav("outside.wav", 48000, 1, TAPS(1)));
    assert_null(try_load(pack("lacking", "-9"), NULL));
    assert_mentions(last_report.error, "lacking.zip/x.cfg:4: the zip holds no");

    write_wav("broken/ir.wav", 48000, 1, TAPS(1));
    scratch_text("broken/x.cfg", "48 kHz, stereo\n");
    assert_null(try_load(pack("broken", "-9"), NULL));
    assert_mentions(last_report.error, "broken.zip/x.cfg:1: a Convolver filter starts");

    scratch_text("other/letter.txt", "Dear all");
    assert_refused(pack("other", "-9"), NULL, 0, "no Convolver .cfg and no audio file");
}

static void refuse_bytes(const char *bytes, size_t size, const char *cause)
{
    assert_null(try_load(scratch_write("changed.zip", bytes, size), NULL));
    assert_mentions(last_report.error, "changed.zip");
    assert_mentions(last_report.error, cause);
}

static void damage_and_lies_are_found(void **state)
{
    (void)state;
    write_wav("locked/ir.wav", 48000, 1, TAPS(1));
    assert_null(try_load(pack("locked", "-Pword"), NULL));
    assert_mentions(last_report.error, "password");

    write_wav("plain/ir.wav", 48000, 1, TAPS(1, 0, 0, 0));
    size_t size = 0;
    char *bytes = file_read(pack("plain", "-0"), &size);
    char *directory = memmem(bytes, size, "PK\1\2", 4);
    refuse_bytes(bytes, size - 1, "damaged or cut off");
    directory[-2] ^= 1;
    refuse_bytes(bytes, size, "damaged or cut off");
    directory[-2] ^= 1;
    directory[DIRECTORY_SIZE_FIELD] -= 4;
    refuse_bytes(bytes, size, "damaged or cut off");
    directory[DIRECTORY_SIZE_FIELD + 3] = 0x70;
    refuse_bytes(bytes, size, "limit of 128 MiB unpacked");
    free(bytes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_channels_and_then_the_nearest_rate_choose),
        cmocka_unit_test(audio_files_alone_are_chosen_alike), cmocka_unit_test(nothing_is_guessed),
        cmocka_unit_test(damage_and_lies_are_found)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
