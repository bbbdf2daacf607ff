#include "tests/filters/loading.h"

#include "tests/support/sound_file.h"

Report last_report;

Taps *try_load(const char *path, const LoadOptions *options)
{
    memset(&last_report, 0, sizeof last_report);
    return filter_load(path, options ? options : OPTIONS(0), &last_report);
}

Taps *must_load(const char *path, const LoadOptions *options)
{
    Taps *taps = try_load(path, options);
    if (!taps || last_report.error[0]) {
        fail_msg("%s did not load: %s", path, last_report.error);
        abort();
    }
    return taps;
}

void assert_mentions(const char *text, const char *words)
{
    if (!strstr(text, words)) {
        fail_msg("\"%s\" does not mention \"%s\"", text, words);
    }
}

void assert_refused(const char *path, const LoadOptions *options, long line, const char *cause)
{
    if (try_load(path, options)) {
        fail_msg("%s loaded, in spite of \"%s\"", path, cause);
    }
    char place[REPORT_TEXT];
    snprintf(place, sizeof place, line ? "%s:%ld: " : "%s:", path, line);
    assert_mentions(last_report.error, cause);
    assert_mentions(last_report.error, place);
}

void assert_needs(const char *path, const LoadOptions *options, long line, Need need)
{
    assert_refused(path, options, line, "");
    assert_int_equal(last_report.error_need, need);
    assert_null(strstr(last_report.error, " --"));
}

void assert_warned(const char *words)
{
    assert_int_equal(last_report.warning_count, 1);
    assert_mentions(last_report.warnings[0], words);
}

void assert_path(const Taps *taps, uint32_t input, uint32_t output, const float *right,
                 size_t length)
{
    const Impulse *impulse = taps_find(taps, input, output);
    assert_non_null(impulse);
    assert_int_equal(impulse->length, length);
    for (size_t tap = 0; tap < length; tap++) {
        if (impulse->taps[tap] != right[tap]) {
            fail_msg("%s: tap %zu is %.9g, not %.9g", taps_path(taps), tap, impulse->taps[tap],
                     right[tap]);
        }
    }
}

const char *write_sound(const char *name, int format, int rate, int channels, const float *samples,
                        size_t count)
{
    return sound_file_write(name, format, rate, channels, samples, count / (size_t)channels);
}

const char *write_wav(const char *name, int rate, int channels, const float *samples, size_t count)
{
    return write_sound(name, FLOAT_WAV, rate, channels, samples, count);
}
