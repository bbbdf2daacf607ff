/* Equalizer APO's Device, If, Eval and backticks. */
#include "tests/filters/formats/eq/checks.h"

#define BELL "Filter: ON PK Fc 1250 Hz Gain -3.5 dB Q 1.5\n"

static void assert_gain(const char *text, LoadOptions options, double db)
{
    Taps *taps = load_text(text, options);
    const double found = decibels(path_at(taps, 0, 0, 1000));
    if (!(fabs(found - db) < 1e-4)) {
        fail_msg("%g dB, not %g: %s", found, db, text);
    }
    taps_free(taps);
}

static void assert_refusal(const char *text, LoadOptions options, const char *cause)
{
    if (try_file(scratch_text("eq.txt", text), options) || !strstr(report.error, cause)) {
        fail_msg("no \"%s\", but \"%s\"", cause, report.error);
    }
}

static LoadOptions for_device(const char *device)
{
    return (LoadOptions){.device = device};
}

static const char devices[] = "Preamp: -1 dB\n"
                              "Device: All In One Headset\nPreamp: -2 dB\n"
                              "Device: All In One Speakers {0a-1b}; USB DAC 1\nPreamp: -4 dB\n"
                              "Include: absent-for-the-headset.txt\n"
                              "Device: all in one  HEADSET\nPreamp: -8 dB\n"
                              "Device: all\nPreamp: -16 dB\n";

static void a_device_is_chosen_by_part_of_its_name(void **state)
{
    (void)state;
    assert_gain(devices, for_device("heads"), -27);
    assert_refusal(devices, for_device(NULL),
                   ":2: there are sections for several devices: \"All In One Headset\", "
                   "\"All In One Speakers {0a-1b}\", \"USB DAC 1\"");
    assert_int_equal(report.error_need, NEED_DEVICE);
    assert_refusal(devices, for_device("in one"), "\"in one\" fits several devices");
    assert_refusal(devices, for_device("HDMI"), "no device has \"HDMI\" in its name");
    scratch_text("absent-for-the-headset.txt", "Preamp: -32 dB\n");
    assert_gain(devices, for_device("SPEAKERS"), -53);
    assert_gain(devices, for_device("0a-1b"), -53);
    assert_gain(devices, for_device("Acme USB DAC 1 stereo"), -53);
}

static void one_device_needs_no_choice(void **state)
{
    (void)state;
    assert_gain("Device: Desk\nPreamp: -3 dB\nDevice: desk\nPreamp: -1 dB", for_device(NULL), -4);
    assert_gain("Device: Desk; Sofa # either\nPreamp: -3 dB", for_device(NULL), -3);
    assert_gain("Device: Desk; all\nPreamp: -3 dB\nDevice: Sofa\nPreamp: -1 dB", for_device(NULL),
                -4);
    assert_gain("Device: DAC\nPreamp: -3 dB\nDevice: DAC two\nPreamp: -1 dB", for_device("dac"),
                -3);
    assert_gain("Device: DAC #1\nPreamp: -3 dB\nDevice: DAC #2\nPreamp: -1 dB", for_device("#2"),
                -1);
}

static void devices_of_included_files_are_seen(void **state)
{
    (void)state;
    scratch_text("a.txt", "Device: Alpha\nPreamp: -2 dB\n");
    scratch_text("b.txt", "Device: Beta\nPreamp: -4 dB\n");
    const char *text = "Include: a.txt\nInclude: b.txt\nPreamp: -1 dB\n";
    assert_refusal(text, for_device(NULL), "\"Alpha\", \"Beta\"");
    assert_gain(text, for_device("bet"), -5);
    assert_false(warned_of("holds no filters"));
    assert_gain("Include: a.txt\nInclude: `\"b\"`.txt\n", for_device(NULL), -2);
    assert_true(warned_of("b.txt:1: this section is left out"));
}

static void an_output_takes_the_sections_that_fit_it(void **state)
{
    (void)state;
    LoadOptions options = {.device = "Headset (All In One) alsa_output.usb",
                           .device_is_output = true};
    assert_gain(devices, options, -27);
    options.device = "HDMI";
    assert_gain(devices, options, -17);
    Taps *taps = load_text("Device: Desk\n" BELL, options);
    assert_true(taps->by_device && taps_length(taps) == 1 && taps->impulses[0].taps[0] == 1);
    assert_int_equal(report.warning_count, 0);
    taps_free(taps);
}

static void conditions_take_one_branch(void **state)
{
    (void)state;
    const char *text = "If: sampleRate == 44100\nPreamp: -1 dB\n"
                       "ElseIf: sampleRate >= 48000 and sampleRate < 96000\n"
                       "  If: inputChannelCount == 1\n  Preamp: -2 dB\n"
                       "  Else:\n  Preamp: -3 dB\n  EndIf:\n  Preamp: -10 dB\n"
                       "ElseIf: sampleRate > 9000\nPreamp: -4 dB\n"
                       "  If: false\n  VSTPlugin: a.dll\n  EndIf:\n"
                       "Else:\nPreamp: -5 dB\n  If: true\n  Preamp: -1 dB\n  EndIf:\nEndIf:\n"
                       "Preamp: -20 dB\n";
    assert_gain(text, STEREO(44100), -21);
    assert_gain(text, STEREO(48000), -33);
    assert_gain(text, (LoadOptions){.rate = 48000, .inputs = 1}, -32);
    assert_gain(text, STEREO(96000), -24);
    assert_gain(text, STEREO(8000), -26);
    assert_gain("If: sampleRate == 96000\n" BELL "EndIf:", STEREO(48000), 0);
    assert_true(warned_of("none of the filters is for this"));
    assert_gain("Preamp: -1 dB\nIf: true\nPreamp: -1 dB", STEREO(48000), -2);
    assert_true(warned_of(":2: this If has no EndIf"));
    assert_gain("If: deviceName == \"Desk\"\nPreamp: -1 dB\nEndIf:", for_device("Desk"), -1);
}

#define AS_IN_C(expression)                                                                        \
    {                                                                                              \
#expression, (expression)                                                                  \
    }

static void expressions_have_their_values(void **state)
{
    (void)state;
    const struct {
        const char *text;
        double value;
    } cases[] = {
        AS_IN_C(1 + 2 * 3 - 8.0 / 4 / 2 - -1),
        AS_IN_C(20 * log10(0.5) + log(2) - exp(1) * sqrt(2)),
        AS_IN_C((1 << 3) + (6 & 3) + (4 | 1) + (int)-2.5),
        AS_IN_C(2 > 1 ? 3 <= 2 ? 4 : 5 : 6),
        {"-2^2 + 2^3^0 + 2^-1", -1.5},
        {"7 / 2", 3.5},
        {"a = 2; A = 5; a *= 3; a - A", 1},
        {"min(3, 1, 2) + max(1, 4) + sum(1, 2, 3) + abs(-1)", 12},
        {"g = {1, -2, {3}}; g[1] * sizeof(g) + g[2][0]", -3},
        {"not false and (true xor true or 1 != 2) ? 1 : 2", 1},
        {"order = 1; notch = 2; order + notch", 3},
        {"false ? 1 / 0 + unset : cos(pi)", -1},
        {"str2dbl(\"1\" + 2) + strlen(\"a\\\"#\")", 15},
        {"toupper(stage) == \"POST-MIX\" ? sampleRate / 24000 : 0", 2},
    };
    for (size_t index = 0; index < COUNT(cases); index++) {
        char text[256];
        snprintf(text, sizeof text, "Preamp: `%s` dB # not `this`", cases[index].text);
        assert_gain(text, STEREO(48000), cases[index].value);
    }
}

static void backticks_serve_any_command(void **state)
{
    (void)state;
    scratch_text("part-48000.txt", "Eval: f += 0.125\nFilter: ON LP Fc `f` Hz\n");
    Taps *plain = load_text("Channel: 2\nFilter: ON LP Fc 100.1250 Hz\n", STEREO(48000));
    Taps *other = load_text("Eval: f = 100\nChannel: `1 + 1`\nInclude: part-`sampleRate`.txt\n",
                            STEREO(48000));
    assert_int_equal(report.warning_count, 0);
    assert_same_taps(plain, other);
    taps_free(plain);
    taps_free(other);
}

static void faults_and_limits_are_named(void **state)
{
    (void)state;
    static const char *const faults[][2] = {
        {BELL "Else:", ":2: this Else follows no If"},
        {"If: true\nEndIf:\nEndIf:", ":3: this EndIf follows no If"},
        {"If: false\nElse: true", ":2: Else takes nothing"},
        {"If: 1 +", ":1: the expression lacks a value at its end"},
        {"If: 1 2", "lacks an operator before \"2\""},
        {"Preamp: `1 dB", "lacks \"`\" before \"dB\""},
        {"Preamp: `cut` dB", "\"cut\" has no value"},
        {"Eval: a = 0,5", "take a decimal point"},
        {"Eval: 1 / 0", "divides by 0"},
        {"Eval: sqrt(-1)", "no finite value"},
        {"Eval: sin(1, 2)", "sin cannot take 2 values"},
        {"Eval: \"a\" * 2", "a number is needed here, not a text"},
        {"Eval: {1}[1]", "no such item"},
        {"Eval: readRegDWORD(\"a\", \"b\")", "readRegDWORD is not supported"},
        {"If: deviceName == \"a\"", "asks for the name of the sound device"},
        {"Device:", "Device takes"},
        {"Eval: a = \"12345678\"; a += a + a + a; a += a + a + a; a += a + a + a; a += a + a + a; "
         "a += a + a",
         "at most 4096 bytes"},
    };
    for (size_t index = 0; index < COUNT(faults); index++) {
        assert_refusal(faults[index][0], STEREO(48000), faults[index][1]);
    }
    static const char *const repeated[][3] = {
        {"Eval: ", "(", "nested at most"},       {"Eval: ", "-", "nested at most"},
        {"Eval: ", "a=", "nested at most"},      {"Eval: ", "2^", "nested at most"},
        {"Eval: {", "1,", "at most 128 items"},  {"Eval: ", "{1,2,3,4,5,6};", "limit of 1 MiB"},
        {"Preamp: ", "`1/3`", "at most 64 KiB"},
    };
    for (size_t index = 0; index < COUNT(repeated); index++) {
        static char text[1 << 18];
        char *end = stpcpy(text, repeated[index][0]);
        while (end < text + sizeof text - 32) {
            end = stpcpy(end, repeated[index][1]);
        }
        assert_refusal(text, STEREO(48000), repeated[index][2]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_device_is_chosen_by_part_of_its_name),
        cmocka_unit_test(one_device_needs_no_choice),
        cmocka_unit_test(devices_of_included_files_are_seen),
        cmocka_unit_test(an_output_takes_the_sections_that_fit_it),
        cmocka_unit_test(conditions_take_one_branch),
        cmocka_unit_test(expressions_have_their_values),
        cmocka_unit_test(backticks_serve_any_command),
        cmocka_unit_test(faults_and_limits_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
