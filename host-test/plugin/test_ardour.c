/* Real Ardour, headless: a session is saved, moved, reopened and exported. */
#include "host-test/plugin/rig.h"

#include <stdio.h>
#include <unistd.h>

typedef struct {
    const char *name;
    const char *uri;
    const char *preset; /* Turtle */
    bool delayed;
    const char *lose; /* a file to delete before the session is reopened, or NULL */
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

static char *ardour_tool(const char *tool)
{
    char *path = first_match("/usr/bin/ardour*-%s", tool);
    if (!path) {
        print_message("Ardour is not installed\n");
        skip();
    }
    return path;
}

static Take read_take(const char *session, const char *exported)
{
    Sound out = sound_read(exported);
    Take take = {out.frames, {NULL, NULL}, {out.samples[0], out.samples[1]}};
    assert_int_equal(out.channels, 2);
    for (size_t side = 0; side < 2; side++) {
        char *path = first_match("%s/interchange/null/audiofiles/*%%%c.wav", session, "LR"[side]);
        assert_non_null(path);
        Sound in = sound_read(path);
        take.in[side] = in.samples[0];
        take.frames = in.frames < take.frames ? in.frames : take.frames;
        free(path);
    }
    return take;
}

static Take run_session(const Case *test)
{
    char *lua = ardour_tool("lua");
    char *export = ardour_tool("export");
    install_preset(test);
    const char *first = scratch_path("%s", test->name);
    const char *moved = scratch_path("moved here/%s", test->name);
    const char *exported = scratch_path("%s.wav", test->name);
    char settings[4][PATH_BYTES];
    snprintf(settings[0], PATH_BYTES, "LV2_PATH=" LV2_FOLDER ":%s:/usr/lib/lv2",
             scratch_path("lv2"));
    snprintf(settings[1], PATH_BYTES, "HOME=%s", scratch_folder());
    snprintf(settings[2], PATH_BYTES, "SESSION=%s", first);
    snprintf(settings[3], PATH_BYTES, "PLUGIN=%s", test->uri);
    const char *const *environment =
        WORDS(settings[0], settings[1], settings[2], settings[3], "PRESET=Test",
              test->delayed ? "DELAYED=1" : "DELAYED", "XDG_CONFIG_HOME", "XDG_CACHE_HOME");
    process_free(must_run(WORDS(lua, TEST_SOURCES "/ardour-session.lua"), environment));
    assert_int_equal(rename(first, moved), 0);
    assert_true(!test->lose || unlink(test->lose) == 0);
    process_free(
        must_run(WORDS(export, "-b", "float", "-o", exported, moved, "null"), environment));
    free(lua);
    free(export);
    return read_take(moved, exported);
}

/* Ardour makes up for the latency. Where the taps themselves hold it, the export is `early`. */
static void assert_null_export(const Case *test, const Matrix *matrix, size_t early)
{
    Take take = run_session(test);
    assert_true(take.frames > 2 * RATE);
    for (size_t side = 0; side < 2; side++) {
        memmove(take.out[side] + early, take.out[side], (take.frames - early) * sizeof(float));
    }
    const double error = take_error(&take, matrix, early);
    print_message("%s: %.0f dB\n", test->name, error);
    assert_below(error, -110);
    take_free(&take);
}

static void a_long_convolver_nulls(void **state)
{
    (void)state;
    Sound hall = sound_of_rooms("lv2/test.lv2/great hall.wav", 4, 96000, 1);
    const Matrix matrix = matrix_stereo(&hall);
    assert_null_export(&(Case){"long", URI_STEREO,
                               "state:state [ <" URI_FILE "> <great%20hall.wav> ]", false, NULL},
                       &matrix, 0);
    sound_free(&hall);
}

static void a_delay_budget_nulls_even_with_its_file_gone(void **state)
{
    (void)state;
    Sound hall = sound_of_rooms("lv2/test.lv2/hall.wav", 2, 48000, 2);
    const Matrix matrix = matrix_stereo(&hall);
    assert_null_export(&(Case){"budget", URI_STEREO,
                               "state:state [ <" URI_FILE "> <hall.wav> ] ;\n"
                               "lv2:port [ lv2:symbol \"max_delay\" ; pset:value 100.0 ]",
                               true, hall.path},
                       &matrix, 0);
    sound_free(&hall);
}

static void the_linear_phase_equaliser_nulls(void **state)
{
    (void)state;
    Rig *rig = rig_start(URI_EQ_MONO, 64, NULL);
    rig_set(rig, "phase", 1);
    rig_set(rig, "gain_3", -9);
    const size_t latency = rig_latency(rig);
    float *taps = rig_impulse(rig, 2 * latency + 1);
    rig_close(rig);
    assert_below(fabs(reference_gain_db(taps, 2 * latency + 1, 250.0 / RATE) + 9), 0.05);
    const Matrix matrix = {{{taps}, {NULL, taps}}, 2 * latency + 1, 0};
    assert_null_export(&(Case){"equaliser", URI_EQ_STEREO,
                               "lv2:port [ lv2:symbol \"phase\" ; pset:value 1.0 ] ,\n"
                               "[ lv2:symbol \"gain_3\" ; pset:value -9.0 ]",
                               true, NULL},
                       &matrix, latency);
    free(taps);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_long_convolver_nulls),
        cmocka_unit_test(a_delay_budget_nulls_even_with_its_file_gone),
        cmocka_unit_test(the_linear_phase_equaliser_nulls),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
