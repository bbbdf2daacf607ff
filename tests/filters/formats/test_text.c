/* Taps as text, in all the ways that programs and people write them. */
#include <iconv.h>
#include <locale.h>

#include "filters/text/text.h"
#include "tests/filters/loading.h"
#include "tests/support/process.h"

static const char rew[] = "* Impulse Response data saved by REW V5.20\n"
                          "* Measurement: K\u00fcche\n"
                          "0.75 // Peak value before normalisation\n"
                          "1 // Peak index\n"
                          "3 // Response length\n"
                          "2.2675736961451248E-5 // Sample interval (seconds)\n"
                          "-0.001 // Start time (seconds)\n"
                          "* Data start\n"
                          "1.0\n-5.0E-1\n0.0625\n";

static const char *const mono[] = {
    "1\n-0.5\n0.0625\n",
    "1.0\n-.5\n+6.25e-2",
    "1.000000000000000000e+00\n-5.000000000000000000e-01\n6.250000000000000000e-02\n",
    "   1.0000000e+00  -5.0000000e-01   6.2500000e-02\n",
    "1.0\t-0.5\t0.0625\n",
    "1.0;-0.5;0.0625;\n",
    "# header\n1.0 # first\n-0.5\n\n0.0625\n# footer\n",
    "% Generated\nNumerator:\n1.0\n-0.5\n0.0625\n",
    "48 kHz low-pass, Gr\u00f6\u00dfe 3\n1.0\n-0.5\n0.0625\n",
    "2024-05-01\n1.0\n-0.5\n0.0625\n",
    "\"1.0\"\n\"-0.5\"\n\"0.0625\"\n",
    "1.0\n\u22120.5\xc2\xa0\n0.0625\n",
    "h = [1.0 -0.5 0.0625];\n",
    "b0 = 1.0,\nb1 = -0.5,\nb2 = 0.0625,\n",
    "Left\nb0=1.0, b1=-0.5, b2=0.0625\n",
    rew,
};

static void assert_mono(const char *path)
{
    Taps *taps = must_load(path, NULL);
    assert_int_equal(taps->outputs, 1);
    assert_path(taps, 0, 0, TAPS(1, -0.5F, 0.0625F));
    taps_free(taps);
}

/* False where the encoding lacks one of the characters. */
static bool save_as(const char *text, const char *encoding, const char *name)
{
    char bytes[4096];
    char *in = (char *)text;
    char *out = bytes;
    size_t in_left = strlen(text);
    size_t out_left = sizeof bytes;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    const bool saved = iconv(converter, &in, &in_left, &out, &out_left) == 0;
    iconv_close(converter);
    scratch_write(name, bytes, sizeof bytes - out_left);
    return saved;
}

enum { MARK = 1, CRLF = 2, CR = 4, COMMAS = 8, UPPER = 16, SPACED = 32, HABITS = 64 };

static void retype(const char *text, int habits, char *out)
{
    out = stpcpy(out, habits & MARK ? "\xef\xbb\xbf" : "");
    for (; *text; text++) {
        if (*text == '\n') {
            out = stpcpy(out, habits & SPACED ? " \n\n\t" : "");
            out = stpcpy(out, habits & CRLF ? "\r\n" : habits & CR ? "\r" : "\n");
        } else if (*text == '.' && (habits & COMMAS) && text_is_digit(text[-1])) {
            *out++ = ',';
        } else {
            *out++ = (char)((habits & UPPER) && *text >= 'a' && *text <= 'z' ? *text - 32 : *text);
        }
    }
    *out = '\0';
}

static void every_form_gives_the_same_taps(void **state)
{
    (void)state;
    static const char *const encodings[] = {"UTF-8",    "UTF-16LE", "UTF-16BE",
                                            "UTF-32LE", "UTF-32BE", "ISO-8859-1"};
    for (size_t sample = 0; sample < COUNT(mono); sample++) {
        for (int habits = 0; habits < HABITS; habits++) {
            if ((habits & COMMAS) && strstr(mono[sample], "-.")) {
                continue;
            }
            char text[1024];
            retype(mono[sample], habits, text);
            const char *encoding = encodings[(sample + (size_t)habits / 3) % COUNT(encodings)];
            char name[64];
            snprintf(name, sizeof name, "%zu-%d-%s.txt", sample, habits, encoding);
            assert_true(save_as(text, encoding, name) || save_as(text, "UTF-8", name));
            assert_mono(scratch_path("%s", name));
        }
    }
}

static void columns_are_channels(void **state)
{
    (void)state;
    static const char *const stereo[] = {
        "1 0.5\n-0.25 0\n",   "left,right\n1,0.5\n-0.25,0\n",     "sep=;\nL;R\n1;0,5\n-0,25;0\n;\n",
        "1\t0,5\n-0,25\t0\n", "\"1\",\"0,5\"\n\"-0,25\",\"0\"\n", "1, 0.5,\n-0.25, 0,\n",
        "1,5e-1\n-25e-2,0\n",
    };
    for (size_t sample = 0; sample < COUNT(stereo); sample++) {
        Taps *taps = must_load(scratch_text("stereo.csv", stereo[sample]), NULL);
        assert_int_equal(taps->path_count, 2);
        assert_path(taps, 0, 0, TAPS(1, -0.25F));
        assert_path(taps, 1, 1, TAPS(0.5F, 0));
        taps_free(taps);
    }
    assert_mono(scratch_text("row.csv", "1,-0.5,0.0625\n"));
    Taps *taps = must_load(scratch_text("whole.csv", "1,2,1\n"), NULL);
    assert_path(taps, 0, 0, TAPS(1, 2, 1));
    taps_free(taps);
}

static void a_doubtful_comma_needs_the_user(void **state)
{
    (void)state;
    const char *path = scratch_text("doubt.txt", "# taps\n0,5\n0,25\n");
    assert_refused(path, NULL, 2, "\"0,5\" could be one number or two");
    Taps *taps = must_load(path, OPTIONS(.format = "decimal-comma"));
    assert_path(taps, 0, 0, TAPS(0.5F, 0.25F));
    taps_free(taps);
    taps = must_load(path, OPTIONS(.format = "CSV"));
    assert_path(taps, 1, 1, TAPS(5, 25));
    taps_free(taps);
}

static void a_stated_rate_wins(void **state)
{
    (void)state;
    const char *plain = scratch_text("plain.txt", mono[0]);
    Taps *taps = must_load(scratch_text("rew.txt", rew), OPTIONS(.filter_rate = 96000));
    assert_warned("the one given for it is ignored");
    assert_true(taps->rate == 44100 && taps->rate_origin == RATE_STATED);
    taps_free(taps);
    taps = must_load(plain, OPTIONS(.rate = 88200));
    assert_true(taps->file_rate == 88200 && taps->rate_origin == RATE_ASSUMED);
    assert_int_equal(taps_length(taps), 3);
    taps_free(taps);
    taps = must_load(plain, OPTIONS(.rate = 88200, .filter_rate = 44100));
    assert_true(taps->rate == 88200 && taps->file_rate == 44100 && taps->rate_origin == RATE_GIVEN);
    taps_free(taps);
}

static void an_axis_is_not_a_channel(void **state)
{
    (void)state;
    Taps *taps = must_load(scratch_text("n.csv", "n,h\n0,1.0\n1,0.5\n2,0.25\n3,0.0\n"), NULL);
    assert_warned("only counts");
    assert_path(taps, 0, 0, TAPS(1, 0.5F, 0.25F, 0));
    taps_free(taps);
    taps = must_load(scratch_text("t.txt", "0 1\n2.26757e-5 .5\n4.53515e-5 .25\n6.80272e-5 0\n"),
                     NULL);
    assert_warned("time, at 44100 Hz");
    assert_path(taps, 0, 0, TAPS(1, 0.5F, 0.25F, 0));
    taps_free(taps);
}

static void a_title_that_might_be_a_tap_is_told(void **state)
{
    (void)state;
    assert_mono(scratch_text("title.txt", "about 0.75\n1\n-0.5\n0.0625\n"));
    assert_warned("title.txt:1: \"about 0.75\" is taken as a title");
}

static void long_rows_are_channels(void **state)
{
    (void)state;
    char text[2048];
    char *end = text;
    for (int field = 0; field < 200; field++) {
        end = stpcpy(stpcpy(end, field < 100 ? "0.05" : "-0.0625"), field == 99 ? "\n" : " ");
    }
    Taps *taps = must_load(scratch_text("rows.txt", text), NULL);
    assert_warned("2 long rows");
    assert_int_equal(taps_length(taps), 100);
    assert_true(taps_find(taps, 1, 1)->taps[99] == -0.0625F);
    taps_free(taps);
}

static void faults_name_their_line(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        long line;
        const char *cause;
    } cases[] = {
        {"", 0, "empty"},
        {" \r\n\r\n", 0, "no taps"},
        {"# only\nwords\n", 0, "no taps"},
        {"0.5\r\n\r\n0.2x\r\n", 3, "\"0.2x\" is not a number"},
        {"0.2x\n0.5\n", 1, "not a number"},
        {"0.5\n1.5e-", 2, "not a number"},
        {"nan\n0.5\n", 1, "not a number"},
        {"0 -Inf\n0 0.5\n", 1, "not a number"},
        {"0 infinity\n0 0.5\n", 1, "not a number"},
        {"L,R\nn/a,0.5\n0.1,0.2\n", 2, "not a number"},
        {"0.5\n#DIV/0!\n0.2\n", 2, "not a number"},
        {"\xef\xbc\x91.0\n0.5\n", 1, "not a number"},
        {"0.5,,0.25\n", 1, "cell 2 is empty"},
        {"0.5\n1e39\n", 2, "not a number"},
        {"0.5\n0x10\n", 2, "not a number"},
        {"0.5 0.1\n0.25\n", 2, "1 number, but line 1 has 2"},
        {"0.5\n0,25\n", 2, "2 numbers, but line 1 has 1"},
        {"h = {\n0.1, 0.2,\n0.3, 0.4};\n", 2, "one list over several lines"},
        {"biquad1,\nb0=1,\nb1=0,\nb2=0,\na1=0.5,\na2=0\n", 5, "biquads"},
        {"Numerator:\n1\n2\nDenominator:\n1\n0.5\n", 4, "biquads"},
        {"b0,b1,b2,a1,a2\n1,2,1,0.5,0.1\n", 1, "biquads"},
        {"0.1 0.2 0.1 1 -0.5 0.2\n1 2 1 1 -0.4 0.3\n", 1, "biquads"},
        {"b0 = 1,\nb2 = 0.5,\n", 2, "expected \"b1 = \""},
        {"b0 = 1,\nb1 = ", 2, "expected \"b1 = \""},
        {"4 // Response length\n* Data start\n1.0\n0.5\n", 0, "cut off"},
        {"1E-2 // Sample interval (seconds)\n1.0\n", 1, "100 Hz is outside the limits"},
    };
    for (size_t index = 0; index < COUNT(cases); index++) {
        assert_refused(scratch_text("bad.txt", cases[index].text), NULL, cases[index].line,
                       cases[index].cause);
    }
    assert_refused(scratch_write("half.txt", "\xff\xfe\x31\0\n\0\x32", 7), NULL, 0, "cut off");
}

static void numbers_agree_with_strtod(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 20000; round++) {
        const double value = ldexp(random_next(&seed) - 2e9, -(int)random_between(&seed, 0, 120));
        char text[256];
        snprintf(text, sizeof text, round % 2 ? "%.*e" : "%.*f", (int)random_between(&seed, 0, 99),
                 value);
        double number = 0;
        assert_string_equal(text_number(text, false, &number), "");
        assert_true(number == strtod(text, NULL));
    }
}

/* Turkish has decimal commas, and its capital of i is not I. */
static void the_locale_has_no_say(void **state)
{
    Process *made = process_run(
        WORDS("localedef", "-i", "tr_TR", "-f", "ISO-8859-9", scratch_path("tr_TR")), NULL, 120);
    const int status = made->status;
    process_free(made);
    if (status != 0) {
        skip();
    }
    setenv("LOCPATH", scratch_folder(), 1);
    assert_non_null(setlocale(LC_ALL, "tr_TR"));
    assert_string_equal(localeconv()->decimal_point, ",");
    every_form_gives_the_same_taps(state);
    setlocale(LC_ALL, "C");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_gives_the_same_taps),
        cmocka_unit_test(columns_are_channels),
        cmocka_unit_test(a_doubtful_comma_needs_the_user),
        cmocka_unit_test(a_stated_rate_wins),
        cmocka_unit_test(an_axis_is_not_a_channel),
        cmocka_unit_test(a_title_that_might_be_a_tap_is_told),
        cmocka_unit_test(long_rows_are_channels),
        cmocka_unit_test(faults_name_their_line),
        cmocka_unit_test(numbers_agree_with_strtod),
        cmocka_unit_test(the_locale_has_no_say),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
