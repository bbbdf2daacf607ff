/* CamillaDSP's steps, channels and rates. */
#include <unistd.h>

#include "tests/filters/loading.h"

enum { WIDEST = 5, FRAMES = 256, STEPS = 7, ROUNDS = 40 };

#define HALF "half: {type: Gain, parameters: {gain: 0.5, scale: linear}}"

/* A pipeline that is run sample by sample while its YAML is written. */
typedef struct {
    uint64_t seed;
    size_t inputs;
    size_t channels;
    double signals[WIDEST][WIDEST][FRAMES]; /* by channel, then by the input of the impulse */
    FILE *mixers;
    FILE *steps;
} Model;

static void model_mixer(Model *model, int step, bool bypassed)
{
    const size_t outputs = random_between(&model->seed, 1, WIDEST);
    double mixed[WIDEST][WIDEST][FRAMES] = {0};
    fprintf(model->steps, "  name: m%d\n  type: Mixer\n", step);
    fprintf(model->mixers, "  m%d:\n    channels: {in: %zu, out: %zu}\n    mapping:\n", step,
            model->channels, outputs);
    for (size_t out = 0; out < outputs; out++) {
        const size_t fate = out ? random_between(&model->seed, 0, 5) : 2;
        if (fate == 0) {
            continue;
        }
        fprintf(model->mixers, "    - dest: %zu\n      mute: %s\n      sources:\n", out,
                fate == 1 ? "true" : "null");
        for (size_t in = 0; in < model->channels; in++) {
            const int db = (int)random_between(&model->seed, 0, 9) - 7;
            const bool inverted = random_between(&model->seed, 0, 1);
            const bool muted = in && random_between(&model->seed, 0, 1);
            fprintf(model->mixers, "      - {channel: %zu, gain: %d, inverted: %s, mute: %s}\n", in,
                    db, inverted ? "true" : "false", muted ? "true" : "false");
            const double gain = muted || fate == 1 ? 0 : pow(10, db / 20.0) * (inverted ? -1 : 1);
            for (size_t at = 0; at < model->inputs * FRAMES; at++) {
                mixed[out][at / FRAMES][at % FRAMES] +=
                    gain * model->signals[in][at / FRAMES][at % FRAMES];
            }
        }
    }
    if (!bypassed) {
        memcpy(model->signals, mixed, sizeof mixed);
        model->channels = outputs;
    }
}

static const char *const filter_names[] = {"late", "echo", "pole"};
static const char filters[] =
    "filters:\n"
    "  late: {type: Delay, parameters: {delay: 3, unit: samples}}\n"
    "  echo: {type: Conv, parameters: {type: Values, values: [0.75, 0, -0.5]}}\n"
    "  pole: {type: DiffEq, parameters: {a: [1, -0.5], b: [0.5]}}\n";

static void run_filter(size_t filter, double *signal)
{
    double x[4] = {0};
    for (size_t frame = 0; frame < FRAMES; frame++) {
        memmove(x + 1, x, 3 * sizeof *x);
        x[0] = signal[frame];
        const double last = frame ? signal[frame - 1] : 0;
        signal[frame] = filter == 0   ? x[3]
                        : filter == 1 ? 0.75 * x[0] - 0.5 * x[2]
                                      : (x[0] + last) / 2;
    }
}

/* In each version's way: one channel, a list, or all. */
static void model_filter(Model *model, bool bypassed)
{
    const size_t filter = random_between(&model->seed, 0, COUNT(filter_names) - 1);
    const size_t way = random_between(&model->seed, 0, 2);
    const size_t one = random_between(&model->seed, 0, model->channels - 1);
    fprintf(model->steps, "  type: Filter\n  names: [%s]\n", filter_names[filter]);
    if (way == 0) {
        fprintf(model->steps, "  channel: %zu\n", one);
    } else if (way == 1) {
        fprintf(model->steps, "  channels: [%zu%s]\n", one, one ? ", 0" : "");
    }
    for (size_t channel = 0; !bypassed && channel < model->channels; channel++) {
        const bool selected = way == 2 || channel == one || (way == 1 && channel == 0);
        for (size_t input = 0; selected && input < model->inputs; input++) {
            run_filter(filter, model->signals[channel][input]);
        }
    }
}

static const char *write_model(Model *model)
{
    const char *path = scratch_path("random.yml");
    char *steps = NULL;
    size_t size = 0;
    model->mixers = fopen(path, "w");
    model->steps = open_memstream(&steps, &size);
    model->channels = model->inputs = random_between(&model->seed, 1, WIDEST);
    for (size_t input = 0; input < model->inputs; input++) {
        model->signals[input][input][0] = 1;
    }
    fprintf(model->mixers, "devices: {samplerate: 48000, capture: {channels: %zu}}\n%smixers:\n",
            model->inputs, filters);
    for (int step = 0; step < STEPS; step++) {
        const bool bypassed = random_between(&model->seed, 0, 4) == 0;
        fprintf(model->steps, "- bypassed: %s\n", bypassed ? "true" : "false");
        if (step % 3 == 1) {
            model_mixer(model, step, bypassed);
        } else {
            model_filter(model, bypassed);
        }
    }
    fclose(model->steps);
    fprintf(model->mixers, "pipeline:\n%s", steps);
    fclose(model->mixers);
    free(steps);
    return path;
}

static void random_pipelines_match_a_model(void **state)
{
    (void)state;
    for (uint64_t round = 1; round <= ROUNDS; round++) {
        Model model = {.seed = round};
        Taps *taps = must_load(write_model(&model), NULL);
        assert_int_equal(taps->inputs, model.inputs);
        assert_int_equal(taps->outputs, model.channels);
        for (uint32_t path = 0; path < taps->inputs * taps->outputs; path++) {
            const Impulse *got = taps_find(taps, path % taps->inputs, path / taps->inputs);
            const double *right = model.signals[path / taps->inputs][path % taps->inputs];
            for (size_t tap = 0; tap < FRAMES; tap++) {
                assert_below(fabs((got && tap < got->length ? got->taps[tap] : 0) - right[tap]),
                             1e-3);
            }
        }
        taps_free(taps);
    }
}

static void a_file_without_devices_suits_the_channels(void **state)
{
    (void)state;
    const char *path = scratch_text("bare.txt", "filters:\n  " HALF "\npipeline:\n"
                                                "- {type: Filter, channels: [1], names: [half]}\n");
    for (uint32_t inputs = 0; inputs <= 6; inputs += 2) {
        Taps *taps = must_load(path, OPTIONS(.inputs = inputs));
        assert_int_equal(taps->outputs, inputs ? inputs : 2);
        assert_path(taps, 0, 0, TAPS(1));
        assert_path(taps, 1, 1, TAPS(0.5F));
        taps_free(taps);
    }
}

static void volume_and_dither_are_passed_over_with_a_note(void **state)
{
    (void)state;
    Taps *taps = must_load(
        scratch_text("notes.yml",
                     "filters:\n  " HALF "\n  vol: {type: Volume, parameters: {fader: Aux1}}\n"
                     "  noise: {type: Dither, parameters: {type: Flat, bits: 16}}\n"
                     "  unused: {type: Limiter, parameters: {clip_limit: 0}}\n"
                     "pipeline:\n- {type: Filter, channel: 0, names: &all [vol, half, noise]}\n"
                     "- {type: Filter, channel: 1, names: *all}\n"
                     "- {type: Processor, name: absent, bypassed: true}\n"),
        NULL);
    assert_path(taps, 1, 1, TAPS(0.5F));
    assert_int_equal(last_report.warning_count, 2);
    assert_mentions(last_report.warnings[0], "notes.yml:3: the Volume filter \"vol\"");
    assert_mentions(last_report.warnings[1], "notes.yml:4: the Dither filter \"noise\"");
    taps_free(taps);
}

static const char *at_44100(const char *definitions, const char *name)
{
    char yaml[1024];
    snprintf(yaml, sizeof yaml,
             "devices: {samplerate: 44100, capture: {channels: 2}}\nfilters: {%s}\n"
             "pipeline: [{type: Filter, names: [%s]}]\n",
             definitions, name);
    return scratch_text("rates.yml", yaml);
}

/* Gives the rate at which it was made, and the gain at a frequency. */
static uint32_t made_at(const char *path, uint32_t rate, double frequency, double right_db)
{
    Taps *taps = must_load(path, OPTIONS(.rate = rate));
    const Impulse *impulse = taps_find(taps, 1, 1);
    assert_below(
        fabs(reference_gain_db(impulse->taps, impulse->length, frequency / taps->rate) - right_db),
        0.1);
    assert_int_equal(last_report.warning_count, 0);
    assert_true(taps->follows_rate);
    for (size_t file = 0; file < taps->files.count; file++) {
        assert_int_equal(access(taps->files.entries[file].path, R_OK), 0);
    }
    const uint32_t made = taps->file_rate;
    taps_free(taps);
    return made;
}

static void tokens_choose_by_rate_and_fall_back_on_the_files_own(void **state)
{
    (void)state;
    scratch_text("2ch_44100.txt", "0.5\n");
    scratch_text("2ch_96000.txt", "0.25\n");
    write_wav("2ch_44100.wav", 44100, 1, TAPS(0.5F));
    write_wav("2ch_96000.wav", 96000, 1, TAPS(0.25F));
    static const char *const cases[][2] = {
        {"f: {type: Conv, parameters: {type: Raw, filename: $channels$ch_$samplerate$.txt}}", "f"},
        {"f: {type: Conv, parameters: {type: Wav, filename: $channels$ch_$samplerate$.wav}}", "f"},
        {"f44100: {type: DiffEq, parameters: {b: [0.5]}}, "
         "f96000: {type: DiffEq, parameters: {b: [0.25]}}",
         "f$samplerate$"}};
    for (size_t index = 0; index < COUNT(cases); index++) {
        const char *path = at_44100(cases[index][0], cases[index][1]);
        assert_int_equal(made_at(path, 96000, 1000, -12.04), 96000);
        assert_int_equal(made_at(path, 48000, 1000, -6.02), 44100);
        assert_int_equal(made_at(path, 0, 1000, -6.02), 44100);
    }
    scratch_text("2ch_48000.wav", "RIFF, but broken");
    assert_null(try_load(at_44100(cases[1][0], "f"), OPTIONS(.rate = 48000)));
    assert_mentions(last_report.error, "2ch_48000.wav");
}

/* (1 + 1/z) / 2 is 3.01 dB down at a quarter of its own rate. */
static void what_counts_in_frames_keeps_the_files_rate(void **state)
{
    (void)state;
    scratch_text("mean.txt", "0.5\n0.5\n");
    static const char *const means[] = {
        "f: {type: Conv, parameters: {type: Raw, filename: mean.txt}}",
        "f: {type: Conv, parameters: {type: Values, values: [0.5, 0.5]}}",
        "f: {type: DiffEq, parameters: {b: [0.5, 0.5]}}",
        "f: {type: Biquad, parameters: {type: Free, a1: 0, a2: 0, b0: 0.5, b1: 0.5, b2: 0}}"};
    for (size_t index = 0; index < COUNT(means); index++) {
        assert_int_equal(made_at(at_44100(means[index], "f"), 96000, 11025, -3.01), 44100);
    }
    const char *bell =
        at_44100("f: {type: Biquad, parameters: {type: Peaking, freq: 9000, gain: -5, q: 1}}", "f");
    assert_int_equal(made_at(bell, 96000, 9000, -5), 96000);
    assert_int_equal(made_at(bell, 16000, 10, 0), 44100);
}

static void text_may_be_saved_in_any_way(void **state)
{
    (void)state;
    static const char yaml[] = "# K\xfc"
                               "che\r\n---\r\nfilters:\r\n\xa0\xa0" HALF "\r\npipeline:\r\n"
                               "  - type: Filter  \r\n    names: [half]\r\n...\r\n\x1a";
    char wide[2 * sizeof yaml] = "\xff\xfe";
    for (size_t index = 0; index + 1 < sizeof yaml; index++) {
        wide[2 + 2 * index] = yaml[index];
    }
    const char *paths[] = {scratch_text("latin.yml", yaml),
                           scratch_write("wide.txt", wide, sizeof wide)};
    for (size_t index = 0; index < COUNT(paths); index++) {
        Taps *taps = must_load(paths[index], NULL);
        assert_path(taps, 0, 0, TAPS(0.5F));
        taps_free(taps);
    }
}

static void a_file_may_lie_in_the_working_directory(void **state)
{
    (void)state;
    scratch_text("elsewhere/here.txt", "0.5\n");
    assert_int_equal(chdir(scratch_path("elsewhere")), 0);
    Taps *taps = must_load(
        at_44100("f: {type: Conv, parameters: {type: Raw, filename: here.txt}}", "f"), NULL);
    assert_int_equal(chdir("/"), 0);
    assert_path(taps, 0, 0, TAPS(0.5F));
    assert_warned("working directory");
    taps_free(taps);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_pipelines_match_a_model),
        cmocka_unit_test(a_file_without_devices_suits_the_channels),
        cmocka_unit_test(volume_and_dither_are_passed_over_with_a_note),
        cmocka_unit_test(tokens_choose_by_rate_and_fall_back_on_the_files_own),
        cmocka_unit_test(what_counts_in_frames_keeps_the_files_rate),
        cmocka_unit_test(text_may_be_saved_in_any_way),
        cmocka_unit_test(a_file_may_lie_in_the_working_directory)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
