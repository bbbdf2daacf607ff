/* Options, help and JSON. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/command_table.h"
#include "cli/json.h"
#include "tests/cli/sound.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

static void wrong_usage_is_named(void **state)
{
    (void)state;
    process_expect(process_run(WORDS(firtree_program()), NULL, COMMAND_SECONDS), 2, "Usage:");
    process_expect(FIRTREE("rendre"), 2, "'rendre' is not a command");
    process_expect(FIRTREE("render", "a"), 2, "missing IN OUT");
    process_expect(FIRTREE("render", "a", "b", "c", "d"), 2, "'d' is one argument too many");
    process_expect(FIRTREE("render", "--per", "64"), 2, "render has no option --per");
    process_expect(FIRTREE("render", "-x"), 2, "render has no option -x");
    process_expect(FIRTREE("render", "--period"), 2, "--period needs a value");
    process_expect(FIRTREE("render", "--period", "--json"), 2, "--period needs a value");
    process_expect(FIRTREE("render", "--json=1"), 2, "--json takes no value");
    process_expect(FIRTREE("render", "--method", "fft"), 2, "auto, tree or direct, not 'fft'");
    process_expect(FIRTREE("render", "--tree", "2xq", "a", "b", "c"), 2, "--tree");
    process_expect(FIRTREE("render", "--json", "a", "b", "-"), 2, "standard output");
    process_expect(FIRTREE("render", "--", "a", "--json", "c"), 1, "--json: cannot read it");
    const char *const *periods = WORDS("0", "-1", "1.5", "64k", "", "nan", "0x40", "4294967360");
    for (; *periods; periods++) {
        process_expect(FIRTREE("render", "--period", *periods), 2, "a whole number from 1 to");
    }
}

static void a_filter_in_the_place_of_the_input_is_pointed_out(void **state)
{
    (void)state;
    process_expect(FIRTREE("render", "voice.wav", "eq-warm", "-"), 1, "it comes first");
    const char *eq = scratch_text("eq.txt", "Preamp: -6 dB\n");
    process_expect(FIRTREE("render", "voice.wav", eq, "-"), 1, "eq.txt is the filter");
    Process *missing = FIRTREE("render", "eq-warm", "absent.wav", "-");
    assert_null(strstr(missing->err, "comes first"));
    process_expect(missing, 1, "absent.wav: cannot read it");
}

static void help_lists_every_option_within_80_columns(void **state)
{
    (void)state;
    for (const Command *const *command = commands; *command; command++) {
        Process *help = FIRTREE((*command)->name, "--help");
        for (const OptionGroup *group = (*command)->groups; group->options; group++) {
            for (const Option *option = group->options; option->name; option++) {
                char word[64];
                snprintf(word, sizeof word, "\n  --%s ", option->name);
                const char *first = strstr(help->out, word);
                assert_true(first && !strstr(first + 1, word));
            }
        }
        for (const char *line; (line = process_read_line(help, 0));) {
            if (strlen(line) > 80 && !strstr(line, "firtree ")) {
                fail_msg("too wide: %s", line);
            }
        }
        process_expect(help, 0, NULL);
    }
}

static void a_full_standard_output_is_a_failure(void **state)
{
    (void)state;
    process_expect(SHELL("\"$0\" \"$1\" >/dev/full", "--version"), 1, "standard output");
}

static uint32_t frames_at_48k(const char *text)
{
    Duration duration;
    Report takes = {0};
    return option_duration(NULL, text, &duration, &takes) ? duration_frames(duration, 48000) : 999;
}

static void durations_are_times_or_frames(void **state)
{
    (void)state;
    assert_int_equal(frames_at_48k("5ms"), 240);
    assert_int_equal(frames_at_48k("9 MS"), 432);
    assert_int_equal(frames_at_48k("0.01ms"), 0);
    assert_int_equal(frames_at_48k("1.5s"), 72000);
    assert_int_equal(frames_at_48k("64"), 64);
    assert_int_equal(frames_at_48k("1e30s"), UINT32_MAX);
    for (const char *const *bad = WORDS("", "ms", "-1", "1.5", "5m", "inf"); *bad; bad++) {
        assert_int_equal(frames_at_48k(*bad), 999);
    }
}

static void decibels_may_have_their_unit(void **state)
{
    (void)state;
    const Option gain = {.least = -20, .most = 20};
    Report takes = {0};
    for (const char *const *good = WORDS("-6", "-6dB", "-6 db"); *good; good++) {
        double decibels = 0;
        assert_true(option_decibels(&gain, *good, &decibels, &takes) && decibels == -6);
    }
    for (const char *const *bad = WORDS("dB", "6%", "6dBm", "21dB"); *bad; bad++) {
        assert_false(option_decibels(&gain, *bad, &(double){0}, &takes));
    }
    assert_string_equal(takes.error, "a number from -20 to 20 dB");
}

static void json_keeps_text_as_text(void **state)
{
    (void)state;
    char *text = NULL;
    size_t size = 0;
    Json json = {.stream = open_memstream(&text, &size)};
    json_begin_object(&json, NULL);
    json_string(&json, "path", "\"a\\b\"\n\xc3\xa9\xff\xc3");
    json_begin_array(&json, "list");
    json_number(&json, NULL, 0.25);
    json_number(&json, NULL, -INFINITY);
    json_integer(&json, NULL, INT64_C(1) << 40);
    json_end_array(&json);
    json_bool(&json, "on", true);
    json_end_object(&json);
    fclose(json.stream);
    assert_string_equal(text, "{\"path\":\"\\\"a\\\\b\\\"\\u000a\xc3\xa9\\ufffd\\ufffd\","
                              "\"list\":[0.25,null,1099511627776],\"on\":true}\n");
    free(text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wrong_usage_is_named),
        cmocka_unit_test(a_filter_in_the_place_of_the_input_is_pointed_out),
        cmocka_unit_test(help_lists_every_option_within_80_columns),
        cmocka_unit_test(a_full_standard_output_is_a_failure),
        cmocka_unit_test(durations_are_times_or_frames),
        cmocka_unit_test(decibels_may_have_their_unit),
        cmocka_unit_test(json_keeps_text_as_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
