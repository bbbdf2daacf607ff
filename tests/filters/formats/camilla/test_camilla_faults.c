/* What is refused in a CamillaDSP file, and its limits. */
#include "tests/filters/starving.h"

enum { YAML_BYTES = 1024 };

static void refuse(const char *yaml, long line, const char *cause)
{
    assert_refused(scratch_text("bad.yml", yaml), NULL, line, cause);
}

static void refuse_filter(const char *type, const char *parameters, const char *cause)
{
    char yaml[YAML_BYTES];
    snprintf(yaml, sizeof yaml,
             "pipeline: [{type: Filter, names: [mine]}]\nfilters:\n"
             "  mine: {type: %s, parameters: {%s}}\n",
             type, parameters);
    refuse(yaml, 3, cause);
}

static void what_is_not_linear_is_named(void **state)
{
    (void)state;
    refuse_filter("Loudness", "reference_level: -20", "\"mine\" is a Loudness filter");
    refuse_filter("Limiter", "clip_limit: -1", "\"mine\" is a Limiter filter, which is not linear");
    refuse("processors: {c: {type: Compressor}}\npipeline:\n- {type: Processor, name: c}\n", 3,
           "\"c\" is a Compressor processor, which is not linear");
    refuse("processors: {c: {type: RACE}}\npipeline:\n- {type: Processor, name: c}\n", 3,
           "RACE processor, which feeds back");
}

static void a_bad_filter_is_blamed(void **state)
{
    (void)state;
    refuse_filter("Reverb", "", "\"Reverb\" is not a type");
    refuse_filter("Biquad", "type: Bell", "\"Bell\" is not a type that a Biquad has");
    refuse_filter("Biquad", "type: Peaking, freq: 100, gain: 1", "needs \"q\"");
    refuse_filter("Biquad", "type: Lowpass, freq: 24000, q: 1", "below 24000 Hz");
    refuse_filter("Biquad", "type: Lowpass, freq: 100 Hz, q: 1", "no unit");
    refuse_filter("Biquad", "type: Lowpass, freq: 100, q: 0", "above 0");
    refuse_filter("Biquad", "type: Lowshelf, freq: 100, gain: 3, slope: 13", "at most 12");
    refuse_filter("Biquad", "type: Free, a1: 0, a2: 1.1, b0: 1, b1: 0, b2: 0", "no stable filter");
    refuse_filter("BiquadCombo", "type: LinkwitzRileyLowpass, freq: 80, order: 3", "even");
    refuse_filter("BiquadCombo", "type: ButterworthLowpass, freq: 80, order: 1e9", "from 1 to 64");
    refuse_filter("DiffEq", "a: [1, -2, 0, 0]", "no stable filter");
    refuse_filter("Gain", "gain: -3, invertd: true", "\"invertd\" has no meaning");
    refuse_filter("Gain", "gain: -3,5", "\"5\" has no meaning");
    refuse_filter("Gain", "gain: 300", "at most 200 dB");
    refuse_filter("Delay", "delay: -1", "from 0");
    refuse_filter("Delay", "delay: 1e9", "limit");
    refuse_filter("Delay", "delay: 1, unit: feet", "ms, us, mm or samples");
    refuse_filter("Conv", "type: Wav, filename: absent.wav", "cannot find \"absent.wav\"");
    refuse_filter("Conv", "type: Raw, filename: a, format: S12", "not a format");
    refuse_filter("Conv", "type: Values, values: []", "no taps");
    write_wav("mono.wav", 48000, 1, TAPS(1));
    refuse_filter("Conv", "type: Wav, filename: mono.wav, channel: 1", "no channel 1");
}

static void a_bad_pipeline_is_blamed(void **state)
{
    (void)state;
    refuse("pipeline:\n- type: Filter\n  names: [gone]\n", 3, "no \"gone\" among the filters");
    refuse(
        "devices: {capture: {channels: 2}}\npipeline:\n- {type: Filter, channel: 2, names: []}\n",
        3, "from 0 to 1");
    refuse("devices: {capture: {channels: 2}}\n"
           "mixers: {m: {channels: {in: 4, out: 2}, mapping: []}}\n"
           "pipeline:\n- {type: Mixer, name: m}\n",
           4, "takes 4 channels, and there are 2");
    refuse("mixers: {m: {channels: {in: 2, out: 65}, mapping: []}}\n"
           "pipeline:\n- {type: Mixer, name: m}\n",
           1, "from 1 to 64");
    refuse("filters: {}\n", 0, "no \"pipeline\"");
    refuse("devices: {}\npipelin: []\n", 2, "\"pipelin\" has no meaning");
    refuse("filters:\n  a: 1\n  a: 2\n", 3, "\"a\" is given twice");
    refuse("filters:\n\ta: 1\n", 2, "indented with a tab");
    refuse("```yaml\npipeline: []\n```\n", 1, "backticks");
    refuse("pipeline:\n- {type: Filter\n", 3, "not valid YAML");
    refuse("pipeline: []\n---\npipeline: []\n", 3, "second YAML document");
    refuse("pipeline: &loop [*loop]\n", 1, "no finished anchor");
}

/* `piece` is given its number and the one before. */
static const char *repeated(const char *start, const char *piece, int count)
{
    const char *path = scratch_path("large.yml");
    FILE *file = fopen(path, "w");
    fputs(start, file);
    for (int index = 1; index <= count; index++) {
        for (const char *at = piece; *at; at++) {
            if (*at == '@' || *at == '<') {
                fprintf(file, "%d", index - (*at == '<'));
            } else {
                fputc(*at, file);
            }
        }
    }
    fclose(file);
    return path;
}

static void limits_refuse_early(void **state)
{
    (void)state;
    assert_refused(repeated("pipeline: &n0 [a]\n", "k@: &n@ [*n<, *n<, *n<, *n<]\n", 60), NULL, 11,
                   "aliases written out");
    assert_refused(repeated("pipeline: ", "[", 100000), NULL, 1, "nested deeper");
    assert_refused(repeated("pipeline:\n", "- &a@ x\n", 2000), NULL, 1026, "anchors");
    assert_refused(repeated("pipeline:\n- &a x\n", "- *a\n", 20000), NULL, 16387, "aliases than");
    assert_refused(repeated("# pipeline\n", "%TAG !t@! x\n---\npipeline: []\n", 20), NULL, 0,
                   "directives");
    assert_refused(repeated("filters: {g: {type: Gain, parameters: {gain: 0}}}\npipeline:\n",
                            "- {type: Filter, names: [g]}\n", 5000),
                   NULL, 0, "at most 16384");
    assert_refused(repeated("pipeline: []\n",
                            "# a comment, of which there are so many that the file is too large\n",
                            260000),
                   NULL, 0, "limit of 16 MiB");
}

static void memory_may_run_out_anywhere(void **state)
{
    (void)state;
    write_wav("room.wav", 8000, 1, TAPS(1, 0.5F));
    scratch_text("room.txt", "1\n0.5\n");
    fail_each(
        scratch_text("all.yml",
                     "devices: {samplerate: 8000}\nfilters:\n"
                     "  w: {type: Conv, parameters: {type: Wav, filename: room.wav}}\n"
                     "  t: {type: Conv, parameters: {type: Raw, filename: room.txt}}\n"
                     "  v: {type: Conv, parameters: {type: Values, values: &b [1, 2, 3, 4]}}\n"
                     "  d: {type: DiffEq, parameters: {b: *b}}\n"
                     "mixers: {m: {channels: {in: 1, out: 2}, mapping: [{dest: 1, sources: "
                     "[{channel: 0}]}]}}\n"
                     "pipeline: [{type: Mixer, name: m}, {type: Filter, names: [w, t, v, d]}]\n"),
        OPTIONS(.rate = 16000));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_not_linear_is_named), cmocka_unit_test(a_bad_filter_is_blamed),
        cmocka_unit_test(a_bad_pipeline_is_blamed), cmocka_unit_test(limits_refuse_early),
        cmocka_unit_test(memory_may_run_out_anywhere)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
