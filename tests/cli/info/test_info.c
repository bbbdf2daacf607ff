/* firtree info, run as a user would. */
#include <stdlib.h>
#include <string.h>

#include "tests/cli/sound.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

static void expect_output(Process *process, const char *const *parts)
{
    for (; *parts; parts++) {
        if (!strstr(process->out, *parts)) {
            fail_msg("'%s' is not in:\n%s%s", *parts, process->out, process->err);
        }
    }
    process_expect(process, 0, NULL);
}

static const char *true_stereo(const char *name)
{
    float frames[480][4] = {{0}};
    frames[48][0] = 0.5F;
    frames[96][2] = -1.5F;
    return sound_write(name, FLOAT_WAV, 4, &frames[0][0], 480);
}

static void a_matrix_is_described(void **state)
{
    (void)state;
    expect_output(FIRTREE("info", true_stereo("four.wav")),
                  WORDS("Format     WAV", "Channels   4\n", "2 inputs, 2 outputs: 1>1 2>1\n",
                        "48000 Hz, stated by the file\n", "480 taps, 10.00 ms\n",
                        "-1.5 at frame 96, 2.00 ms\n", "Peak gain  +6.02 dB",
                        "-6.02 dB for a full-scale sine"));
}

static void errors_name_the_flag_that_cures_them(void **state)
{
    (void)state;
    const char *devices =
        scratch_text("config.txt", "Device: Desk\nDelay: 1 samples\nPreamp: -3 dB\n"
                                   "Device: Sofa\nPreamp: -9 dB\n");
    process_expect(FIRTREE("info", devices), 1, "\"Desk\", \"Sofa\"; choose one with --for-device");
    expect_output(FIRTREE("info", devices, "--for-device", "DES"), WORDS("Peak gain  -3.00 dB"));
    const char *shelf = scratch_text("old.txt", "Filter: ON LS Fc 105 Hz Gain 5.5 dB Q 0.7\n");
    process_expect(FIRTREE("info", shelf), 0, "--shelves centre");
    process_expect(FIRTREE("info", shelf, "--shelves", "centre"), 0, NULL);
    process_expect(FIRTREE("info", shelf, "--shelves", "edge"), 2, "corner or centre");
    process_expect(FIRTREE("info", scratch_text("loud.txt", "100\n")), 0, "+40.0 dB; --normalise");
    process_expect(FIRTREE("info", scratch_text("commas.txt", "0,5\n")), 1, "--format csv");
}

static void json_has_the_same_figures(void **state)
{
    (void)state;
    const char *check =
        "\"$0\" info --json \"$1\" | jq -en --arg name \"$1\" 'input | .filter == $name and "
        ".channels == 4 and .paths[1] == {input: 2, output: 1, taps: 480} and "
        ".rate == 48000 and .taps == 480 and .peak_frame == 96 and "
        ".peak_tap == -1.5 and (.headroom_db + 6.0206 | fabs) < 0.001'";
    process_expect(SHELL(check, true_stereo("\"зал\" \\ 1.wav")), 0, NULL);
}

static void the_rate_says_where_it_came_from(void **state)
{
    (void)state;
    const char *taps = scratch_text("taps.txt", "0.5\n0.5\n-0.5\n");
    expect_output(FIRTREE("info", taps, "--rate", "44100"),
                  WORDS("44100 Hz, the running rate, as the file states none",
                        "Peak gain  +0.97 dB", "-3.52 dB for the worst"));
    expect_output(FIRTREE("info", taps, "--filter-rate", "96000", "--rate", "48000"),
                  WORDS("48000 Hz, resampled from 96000 Hz given by --filter-rate"));
    expect_output(FIRTREE("info", scratch_text("naming.txt", "Convolution: taps.txt\n")),
                  WORDS("Taps that it names state no rate"));
    expect_output(FIRTREE("info", taps, "--json"),
                  WORDS("\"file_rate\":null", "\"rate_origin\":\"assumed\""));
}

static void every_listed_preset_has_info(void **state)
{
    (void)state;
    const char *check =
        "names=$(\"$0\" info --presets --json | jq -enr \"$1\") || exit; "
        "for name in $names; do \"$0\" info \"$name\" | grep ^Headroom || exit; done";
    process_expect(SHELL(check, "input.presets[].name"), 0, NULL);
    expect_output(FIRTREE("info", "--presets"), WORDS("room-"));
}

static void wrong_usage_and_bad_files_are_told_apart(void **state)
{
    (void)state;
    process_expect(FIRTREE("info"), 2, "give a FILTER");
    process_expect(FIRTREE("info", "a.wav", "--presets"), 2, "takes no FILTER");
    process_expect(FIRTREE("info", "a.wav", "--plot", "a.jpg"), 2, "a.jpg");
    const char *plot = scratch_text("kept.png", "kept");
    process_expect(FIRTREE("info", scratch_path("gone.wav"), "--plot", plot), 1, "gone.wav");
    assert_file_holds(plot, "kept");
}

#ifdef FIRTREE_PLOTS
static void plots_are_svg_or_png(void **state)
{
    (void)state;
    const char *filter = true_stereo("<b>&\xE9.wav");
    process_expect(FIRTREE("info", filter, "--plot", scratch_path("plot.svg")), 0, NULL);
    char *svg = file_read(scratch_path("plot.svg"), NULL);
    assert_true(strstr(svg, "<svg") && strstr(svg, "</svg>") && !strstr(svg, "<b>"));
    free(svg);
    process_expect(FIRTREE("info", filter, "--plot", scratch_path("plot.PNG")), 0, NULL);
    char *png = file_read(scratch_path("plot.PNG"), NULL);
    assert_memory_equal(png, "\x89PNG", 4);
    free(png);
    process_expect(FIRTREE("info", filter, "--plot", "/no such folder/a.svg"), 1,
                   "/no such folder");
}
#else
static void plots_are_svg_or_png(void **state)
{
    (void)state;
    process_expect(FIRTREE("info", true_stereo("a.wav"), "--plot", "a.svg"), 1, "not built in");
}
#endif

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_matrix_is_described),
        cmocka_unit_test(errors_name_the_flag_that_cures_them),
        cmocka_unit_test(json_has_the_same_figures),
        cmocka_unit_test(the_rate_says_where_it_came_from),
        cmocka_unit_test(every_listed_preset_has_info),
        cmocka_unit_test(wrong_usage_and_bad_files_are_told_apart),
        cmocka_unit_test(plots_are_svg_or_png),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
