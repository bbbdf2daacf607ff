/* Real Ardour, headless: sessions are bounced, saved, moved, reopened and exported, and plugins
 * removed. */
#include "host-test/plugin/rig.h"

#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#define SCRIPTS TEST_SOURCES "/ardour"

enum { PATIENCE = 180, SKIPPED = 77 };

static char *ardour_lua;

typedef struct {
    const char *name;
    const char *uri;
    const char *preset; /* Turtle */
    Matrix matrix;
    bool delayed;
    size_t taps_latency; /* Ardour makes up for this too, so its result is early by as much */
    const char *lose;    /* a file to delete before the session is reopened, or NULL */
} Case;

static void install_preset(const Case *test)
{
    char text[2000];
    snprintf(text, sizeof text,
             "@prefix lv2: <http://lv2plug.in/ns/lv2core#> .\n"
             "@prefix pset: <http://lv2plug.in/ns/ext/presets#> .\n"
             "@prefix state: <http://lv2plug.in/ns/ext/state#> .\n"
             "<urn:firtree:test> a pset:Preset ; lv2:appliesTo <%s> ;\n"
             "    <http://www.w3.org/2000/01/rdf-schema#label> \"Test\" ; %s .\n",
             test->uri, test->preset);
    scratch_text("lv2/test.lv2/manifest.ttl", text);
}

/* Ardour 7 sometimes aborts as it exits, with no plugin in the session too. */
static void run_script(const char *script, const char *folder, const Case *test)
{
    setenv("SESSION", folder, 1);
    setenv("PLUGIN", test->uri, 1);
    Process *lua = process_run(
        WORDS(ardour_lua, script),
        WORDS("SCRIPTS=" SCRIPTS, "PRESET=Test", test->delayed ? "DELAYED=1" : "DELAYED"),
        PATIENCE);
    if (!strstr(lua->out, "Finished.") || (lua->status != 0 && lua->status != 128 + SIGABRT)) {
        fprintf(stderr, "%s%s", lua->out, lua->err);
        fail_msg("Ardour ended with %d", lua->status);
    }
    process_free(lua);
}

static Sound read_track(const char *session, const char *name)
{
    Sound both = {.channels = 2};
    for (size_t side = 0; side < 2; side++) {
        static const char *const ends[] = {"L", "R", "97", "98"}; /* the last, of over two */
        char *path = NULL;
        for (size_t end = side; end < 4 && !path; end += 2) {
            path =
                first_match("%s/interchange/null/audiofiles/%s*%%%s.wav", session, name, ends[end]);
        }
        assert_non_null(path);
        const Sound one = sound_read(path);
        both.samples[side] = one.samples[0];
        both.frames = one.frames;
        free(path);
    }
    return both;
}

static void assert_nulls(const Case *test, const char *what, const Sound *in, Sound out)
{
    const size_t early = test->taps_latency;
    const Take take = {in->frames < out.frames ? in->frames : out.frames,
                       {in->samples[0], in->samples[1]},
                       {out.samples[0], out.samples[1]}};
    assert_int_equal(out.channels, 2);
    assert_true(take.frames > 2 * RATE);
    for (size_t side = 0; side < 2; side++) {
        memmove(take.out[side] + early, take.out[side], (take.frames - early) * sizeof(float));
    }
    const double error = take_error(&take, &test->matrix, early);
    print_message("%s, %s: %.0f dB\n", test->name, what, error);
    assert_below(error, -110);
    sound_free(&out);
}

static void run_case(const Case *test)
{
    const char *first = scratch_path("%s/null", test->name);
    const char *moved = scratch_path("moved here/%s/null", test->name);
    const char *exported = scratch_path("moved here/%s/null/export.wav", test->name);
    install_preset(test);
    run_script(SCRIPTS "/session.lua", first, test);
    assert_int_equal(rename(first, moved), 0);
    assert_true(!test->lose || unlink(test->lose) == 0);
    run_script(SCRIPTS "/export.lua", moved, test);
    Sound recording = read_track(moved, "Take");
    assert_nulls(test, "export", &recording, sound_read(exported));
    assert_nulls(test, "bounce", &recording, read_track(moved, "Bounce"));
    sound_free(&recording);
}

static void a_long_convolver_nulls(void **state)
{
    (void)state;
    /* Over 4 MB, so that only the file itself can give the right sound. */
    Sound hall = sound_of_rooms("lv2/test.lv2/great hall.wav", 4, 270000, 1);
    run_case(&(Case){.name = "long",
                     .uri = URI_STEREO,
                     .preset = "state:state [ <" URI_FILE "> <great%20hall.wav> ]",
                     .matrix = matrix_stereo(&hall)});
    sound_free(&hall);
}

static void a_delay_budget_nulls_even_with_its_file_gone(void **state)
{
    (void)state;
    Sound hall = sound_of_rooms("lv2/test.lv2/hall.wav", 2, 48000, 2);
    run_case(&(Case){.name = "budget",
                     .uri = URI_STEREO,
                     .preset = "state:state [ <" URI_FILE "> <hall.wav> ] ;\n"
                               "lv2:port [ lv2:symbol \"max_delay\" ; pset:value 200.0 ]",
                     .matrix = matrix_stereo(&hall),
                     .delayed = true,
                     .lose = hall.path});
    sound_free(&hall);
}

static void the_linear_phase_equaliser_nulls(void **state)
{
    (void)state;
    Rig *rig = rig_start(URI_EQ_MONO, 64, NULL);
    rig_set(rig, "phase", 1);
    rig_set(rig, "gain_3", -9);
    const size_t latency = rig_latency(rig);
    const size_t length = 2 * latency + 1;
    float *taps = rig_impulse(rig, length);
    rig_close(rig);
    assert_below(fabs(reference_gain_db(taps, length, 250.0 / RATE) + 9), 0.05);
    run_case(&(Case){.name = "equaliser",
                     .uri = URI_EQ_STEREO,
                     .preset = "lv2:port [ lv2:symbol \"phase\" ; pset:value 1.0 ] ,\n"
                               "[ lv2:symbol \"gain_3\" ; pset:value -9.0 ]",
                     .matrix = {{{taps}, {NULL, taps}}, length, 0},
                     .delayed = true,
                     .taps_latency = latency});
    free(taps);
}

/* Only the side is filtered, so each output is half the sum and half the filtered difference. */
static void a_steep_analogue_pass_on_the_side_nulls(void **state)
{
    (void)state;
    enum { LENGTH = 4000 };
    static const struct {
        const char *symbol;
        float value;
    } settings[] = {{"curve", 1},   {"type_8", 5}, {"freq_8", 15000}, {"slope_8", 96},
                    {"gain_1", 12}, {"on_1", 0},   {"channel_8", 4}};
    const size_t count = sizeof settings / sizeof *settings;
    Rig *rig = rig_start(URI_EQ_MONO, 64, NULL);
    char preset[1000] = "";
    for (size_t i = 0; i < count; i++) {
        const size_t used = strlen(preset);
        snprintf(preset + used, sizeof preset - used, "%s [ lv2:symbol \"%s\" ; pset:value %.1f ]",
                 i ? "," : "lv2:port", settings[i].symbol, settings[i].value);
        if (i + 1 < count) {
            rig_set(rig, settings[i].symbol, settings[i].value);
        }
    }
    float *direct = rig_impulse(rig, LENGTH);
    rig_close(rig);
    const double right = -10 * log10(1 + pow(18.0 / 15, 32));
    assert_below(fabs(reference_gain_db(direct, LENGTH, 18000.0 / RATE) - right), 0.05);
    float cross[LENGTH];
    for (size_t n = 0; n < LENGTH; n++) {
        const float mid = n == 0;
        cross[n] = (mid - direct[n]) / 2;
        direct[n] = (mid + direct[n]) / 2;
    }
    run_case(&(Case){.name = "side",
                     .uri = URI_EQ_STEREO,
                     .preset = preset,
                     .matrix = {{{direct, cross}, {cross, direct}}, LENGTH, 0}});
    free(direct);
}

/* The second file is a late, inverted copy of the first at half its level. */
static void an_aligned_blend_with_cuts_nulls_even_with_a_file_gone(void **state)
{
    (void)state;
    enum { TAPS = 2000, LATE = 45, LENGTH = 6000 };
    Sound near = sound_of_rooms("lv2/test.lv2/near.wav", 1, TAPS, 4);
    Sound far = {NULL, RATE, 1, TAPS + LATE, {must_calloc(TAPS + LATE, sizeof(float))}};
    for (size_t n = 0; n < TAPS; n++) {
        far.samples[0][n + LATE] = -0.5F * near.samples[0][n];
    }
    sound_write(&far, "lv2/test.lv2/far.wav");
    Rig *rig = rig_start(URI_MONO, 64, near.path);
    rig_set(rig, "low_cut", 100);
    rig_set(rig, "high_cut", 6000);
    float *taps = rig_impulse(rig, LENGTH);
    rig_close(rig);
    for (size_t n = 0; n < LENGTH; n++) {
        taps[n] *= 0.6F + 0.4F * 0.5F;
    }
    run_case(&(Case){.name = "blend",
                     .uri = URI_STEREO,
                     .preset = "state:state [ <" URI_FILE "> <near.wav> ; <" URI_FILE_B
                               "> <far.wav> ] ;\n"
                               "lv2:port [ lv2:symbol \"blend\" ; pset:value 40.0 ] ,\n"
                               "[ lv2:symbol \"align\" ; pset:value 1.0 ] ,\n"
                               "[ lv2:symbol \"low_cut\" ; pset:value 100.0 ] ,\n"
                               "[ lv2:symbol \"high_cut\" ; pset:value 6000.0 ]",
                     .matrix = {{{taps}, {NULL, taps}}, LENGTH, 0},
                     .lose = far.path});
    free(taps);
    sound_free(&near);
    sound_free(&far);
}

static void the_matrix_plays_true_stereo_on_its_first_ports(void **state)
{
    (void)state;
    Sound hall = sound_of_rooms("lv2/test.lv2/square.wav", 4, 3000, 5);
    run_case(&(Case){.name = "matrix",
                     .uri = URI_MATRIX_8,
                     .preset = "state:state [ <" URI_FILE "> <square.wav> ]",
                     .matrix = matrix_stereo(&hall)});
    sound_free(&hall);
}

static void a_plugin_can_be_removed_while_it_builds(void **state)
{
    (void)state;
    Sound hall = sound_of_rooms("lv2/test.lv2/slow.wav", 2, 4000, 3);
    const Case test = {.uri = URI_STEREO, .preset = "state:state [ <" URI_FILE "> <slow.wav> ]"};
    install_preset(&test);
    run_script(SCRIPTS "/removal.lua", scratch_path("removal/null"), &test);
    sound_free(&hall);
}

/* Of the differences, which leave out the noise's deepest bass. */
static double level_db(const Sound *sound, size_t from, size_t to)
{
    double energy = 0;
    for (size_t i = from; i < to; i++) {
        energy += pow(sound->samples[0][i] - sound->samples[0][i - 1], 2);
    }
    return 10 * log10(energy);
}

/* The shelf is so low that it is all but a gain. A step may take the fade's 20 ms, and no more. */
static void a_bounce_follows_automation(void **state)
{
    (void)state;
    enum { STEP = 12000, STEPS = 10, BOUNCES = 6, FADE = RATE / 50 };
    const char *session = scratch_path("automation/null");
    const Case test = {.uri = URI_EQ_STEREO,
                       .preset = "lv2:port [ lv2:symbol \"type_1\" ; pset:value 3.0 ] ,\n"
                                 "[ lv2:symbol \"freq_1\" ; pset:value 10.0 ]"};
    install_preset(&test);
    run_script(SCRIPTS "/automation.lua", session, &test);
    Sound in = read_track(session, "Take");
    for (int bounce = 1; bounce <= BOUNCES; bounce++) {
        char name[20];
        snprintf(name, sizeof name, "Bounce%d", bounce);
        Sound out = read_track(session, name);
        assert_int_equal(out.frames, STEP * STEPS);
        for (size_t step = 0; step < STEPS; step++) {
            const size_t from = step * STEP + FADE;
            const size_t to = (step + 1) * STEP - 10;
            const double gain = level_db(&out, from, to) - level_db(&in, from, to);
            assert_below(fabs(gain - (step % 2 ? -24 : 0)), 0.5);
        }
        sound_free(&out);
    }
    sound_free(&in);
}

static int make_home(void **state)
{
    (void)state;
    const char *name = strrchr(ardour_lua, '/') + 1;
    const char *settings = scratch_path(".config/%.*s/export", (int)strcspn(name, "-"), name);
    const char *scripts = SCRIPTS;
    process_free(must_run(WORDS("cp", "-r", scripts, settings), NULL));
    char search[2 * PATH_BYTES];
    snprintf(search, sizeof search, "%s:%s", LV2_FOLDER, scratch_path("lv2"));
    setenv("LV2_PATH", search, 1);
    setenv("HOME", scratch_folder(), 1);
    unsetenv("XDG_CONFIG_HOME");
    unsetenv("XDG_CACHE_HOME");
    return 0;
}

int main(void)
{
    ardour_lua = first_match("/usr/bin/ardour*-lua");
    if (!ardour_lua || strchr(sanitizer_preload(), '=')) {
        puts(ardour_lua ? "Ardour runs only the plain build" : "Ardour is not installed");
        return SKIPPED;
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_long_convolver_nulls),
        cmocka_unit_test(a_delay_budget_nulls_even_with_its_file_gone),
        cmocka_unit_test(the_linear_phase_equaliser_nulls),
        cmocka_unit_test(a_steep_analogue_pass_on_the_side_nulls),
        cmocka_unit_test(an_aligned_blend_with_cuts_nulls_even_with_a_file_gone),
        cmocka_unit_test(the_matrix_plays_true_stereo_on_its_first_ports),
        cmocka_unit_test(a_plugin_can_be_removed_while_it_builds),
        cmocka_unit_test(a_bounce_follows_automation),
    };
    return cmocka_run_group_tests(tests, make_home, NULL);
}
