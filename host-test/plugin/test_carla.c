/* Real Carla, on a private JACK server. Debian does not package it, so FIRTREE_CARLA must name its
 * libcarla_standalone2.so. A constant goes through its rack, and comes back times the filter's
 * gain. */
#include "host-test/live/server.h"
#include "tests/support/reference.h"
#include "tests/support/scratch.h"
#include "tests/support/sound_file.h"

#include <dlfcn.h>
#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Carla's numbers. */
enum {
    OPTION_PROCESS_MODE = 1,
    OPTION_PLUGIN_PATH = 19,
    MODE_RACK = 2,
    NATIVE_64_BITS = 2,
    TYPE_LV2 = 4,
    USUAL_OPTIONS = 0x10000
};

enum { SKIPPED = 77, LARGE = (1 << 20) + 1 };

static struct {
    void *library;
    void *host;
    void *(*standalone_host_init)(void);
    void (*set_engine_option)(void *host, int option, int value, const char *text);
    bool (*engine_init)(void *host, const char *driver, const char *name);
    void (*engine_idle)(void *host);
    bool (*engine_close)(void *host);
    bool (*add_plugin)(void *host, int binary, int type, const char *file, const char *name,
                       const char *uri, int64_t id, const void *extra, unsigned options);
    bool (*clone_plugin)(void *host, unsigned plugin);
    bool (*remove_all_plugins)(void *host);
    void (*set_active)(void *host, unsigned plugin, bool active);
    void (*set_custom_data)(void *host, unsigned plugin, const char *type, const char *key,
                            const char *value);
    uint32_t (*get_parameter_count)(void *host, unsigned plugin);
    const char *const *(*get_parameter_info)(void *host, unsigned plugin, uint32_t number);
    void (*set_parameter_value)(void *host, unsigned plugin, uint32_t number, float value);
    uint32_t (*get_program_count)(void *host, unsigned plugin);
    const char *(*get_program_name)(void *host, unsigned plugin, uint32_t program);
    void (*set_program)(void *host, unsigned plugin, uint32_t program);
    bool (*save_project)(void *host, const char *file);
    bool (*load_project)(void *host, const char *file);
    void (*clear_project_filename)(void *host);
} carla;

static struct {
    jack_client_t *client;
    jack_port_t *out;
    jack_port_t *in;
    _Atomic float gain;
    atomic_long frames;
} probe;

static int play_constant(jack_nframes_t frames, void *unused)
{
    (void)unused;
    probe.gain = 8 * ((const float *)jack_port_get_buffer(probe.in, frames))[frames - 1];
    float *out = jack_port_get_buffer(probe.out, frames);
    for (size_t i = 0; i < frames; i++) {
        out[i] = 0.125F;
    }
    probe.frames += frames;
    return 0;
}

static bool has_gain(double gain)
{
    carla.engine_idle(carla.host);
    return fabs(probe.gain - gain) < 1e-3;
}

/* Twice, since a wrong filter may still be on its way. */
static void assert_gain(double gain)
{
    await(has_gain(gain));
    const long later = probe.frames + RATE / 5;
    await(probe.frames > later && has_gain(gain));
}

static const char *gain_file(const char *name, double gain)
{
    char text[40];
    snprintf(text, sizeof text, "Preamp: %f dB\n", 20 * log10(gain));
    return scratch_text(name, text);
}

static const char *large_file(const char *name, float gain)
{
    float *taps = must_calloc(LARGE, sizeof *taps);
    taps[0] = gain;
    const char *path = sound_file_write(name, FLOAT_WAV, RATE, 1, taps, LARGE);
    free(taps);
    return path;
}

static void add_plugin(const char *uri)
{
    carla.remove_all_plugins(carla.host);
    assert_true(carla.add_plugin(carla.host, NATIVE_64_BITS, TYPE_LV2, NULL, NULL, uri, 0, NULL,
                                 USUAL_OPTIONS));
    carla.set_active(carla.host, 0, true);
    await(has_gain(1));
}

static void add_convolver(void)
{
    add_plugin("urn:firtree:stereo");
}

/* The start of Carla's CarlaParameterInfo is a name and a symbol. */
static void set_control(const char *symbol, float value)
{
    uint32_t number = 0;
    while (strcmp(carla.get_parameter_info(carla.host, 0, number)[1], symbol) != 0) {
        assert_true(++number < carla.get_parameter_count(carla.host, 0));
    }
    carla.set_parameter_value(carla.host, 0, number, value);
}

static void load(const char *path, double gain)
{
    carla.set_custom_data(carla.host, 0, "http://kxstudio.sf.net/ns/carla/path", "file", path);
    await(has_gain(gain));
}

/* The presets "Quiet", "Pair" and "Empty" come from install_presets(). */
static void choose_preset(const char *name)
{
    uint32_t program = 0;
    while (strcmp(carla.get_program_name(carla.host, 0, program), name) != 0) {
        assert_true(++program < carla.get_program_count(carla.host, 0));
    }
    carla.set_program(carla.host, 0, program);
}

static void save(const char *project)
{
    assert_true(carla.save_project(carla.host, scratch_path("%s", project)));
}

static void assert_reopens(const char *project, double gain)
{
    carla.remove_all_plugins(carla.host);
    assert_true(carla.load_project(carla.host, scratch_path("%s", project)));
    assert_true(carla.get_program_count(carla.host, 0) > 0); /* so the plugin is there */
    assert_gain(gain);
}

static void projects_in_one_folder_keep_their_own_files(void **state)
{
    (void)state;
    add_convolver();
    load(gain_file("a/ParametricEQ.txt", 0.5), 0.5);
    save("songs/first.carxp");
    load(gain_file("b/ParametricEQ.txt", 0.25), 0.25);
    save("songs/second.carxp");
    assert_reopens("songs/first.carxp", 0.5);
    assert_reopens("songs/second.carxp", 0.25);
    const char *edited = gain_file("a/ParametricEQ.txt", 0.75);
    assert_reopens("songs/first.carxp", 0.75);
    assert_int_equal(unlink(edited), 0);
    assert_reopens("songs/first.carxp", 0.5);
}

static void a_clone_plays_what_its_original_plays(void **state)
{
    (void)state;
    add_convolver();
    load(gain_file("c/eq.txt", 0.25), 0.25);
    save("clones/song.carxp");
    load(gain_file("d/eq.txt", 0.5), 0.5);
    assert_true(carla.clone_plugin(carla.host, 0));
    assert_gain(0.5 * 0.5);
    save("clones/song.carxp");
    assert_reopens("clones/song.carxp", 0.5 * 0.5);
}

static void included_files_may_share_a_name(void **state)
{
    (void)state;
    gain_file("e/one/eq.txt", 0.5);
    const char *last = gain_file("e/two/eq.txt", 0.75);
    add_convolver();
    load(scratch_text("e/eq.txt", "Include: one/eq.txt\nInclude: two/eq.txt\n"), 0.375);
    save("includes/song.carxp");
    assert_reopens("includes/song.carxp", 0.375);
    assert_int_equal(unlink(last), 0);
    assert_reopens("includes/song.carxp", 0.375);
}

static void a_save_leaves_nothing_of_the_one_before(void **state)
{
    (void)state;
    add_convolver();
    load(gain_file("f/eq.txt", 0.5), 0.5);
    save("stale/song.carxp");
    choose_preset("Empty");
    assert_gain(1);
    save("stale/unloaded.carxp");
    load(gain_file("f/eq.txt", 0.5), 0.5);
    save("stale/song.carxp");
    const char *large = large_file("f/hall.wav", 0.25F);
    load(large, 0.25);
    save("stale/song.carxp");
    assert_int_equal(unlink(large), 0);
    assert_reopens("stale/unloaded.carxp", 1);
    assert_reopens("stale/song.carxp", 1);
}

static void a_large_file_moves_with_its_project(void **state)
{
    (void)state;
    add_convolver();
    load(large_file("old/rooms/hall.wav", 0.5F), 0.5);
    save("old/song.carxp");
    assert_int_equal(rename(scratch_path("old"), scratch_path("moved/new")), 0);
    assert_reopens("moved/new/song.carxp", 0.5);
}

static void a_preset_loads_where_carla_cannot_write(void **state)
{
    (void)state;
    char blocker[200];
    snprintf(blocker, sizeof blocker, "unwritable/%s.tmp", unique("Carla"));
    scratch_text(blocker, "in the way, even of root");
    assert_int_equal(chdir(scratch_path("unwritable")), 0);
    carla.clear_project_filename(carla.host);
    add_convolver();
    choose_preset("Quiet");
    assert_gain(0.125);
}

/* The constant is in the left channel alone, so it is half mid and half side. */
static void the_equalisers_later_controls_work_and_are_saved(void **state)
{
    (void)state;
    add_plugin("urn:firtree:eq-stereo");
    set_control("curve", 1);
    set_control("type_1", 4);
    set_control("slope_1", 96);
    assert_gain(0);
    set_control("channel_1", 4);
    assert_gain(0.5);
    set_control("type_2", 2);
    set_control("gain_2", -20);
    set_control("channel_2", 1);
    assert_gain(0.05);
    set_control("on_1", 0);
    assert_gain(0.1);
    save("equaliser/song.carxp");
    assert_reopens("equaliser/song.carxp", 0.1);
    set_control("on_1", 1);
    assert_gain(0.05);
}

/* The file button reaches the path whose URI sorts first, so the second comes from a preset. */
static void a_blend_is_saved_reloaded_and_forgotten(void **state)
{
    (void)state;
    add_convolver();
    choose_preset("Pair");
    assert_gain(-0.0625);
    load(gain_file("g/eq.txt", 0.5), 0.125);
    set_control("align", 1);
    assert_gain(0.375);
    set_control("blend", 80);
    assert_gain(0.3);
    save("blend/song.carxp");
    assert_reopens("blend/song.carxp", 0.3);
    gain_file("g/eq.txt", 0.75);
    assert_gain(0.35);
    set_control("high_cut", 2000);
    assert_gain(0.35);
    set_control("low_cut", 100);
    assert_gain(0);
    assert_int_equal(unlink(scratch_path("lv2/test.lv2/late.txt")), 0);
    assert_reopens("blend/song.carxp", 0.35);
    choose_preset("Quiet");
    assert_gain(0.125);
    save("blend/song.carxp");
    assert_reopens("blend/song.carxp", 0.125);
}

static void the_matrix_plays_the_device_that_is_chosen(void **state)
{
    (void)state;
    add_plugin("urn:firtree:matrix-8");
    load(scratch_text("i/eq.txt", "Device: One\nPreamp: -20 dB\nDevice: Two\nPreamp: -40 dB\n"), 1);
    set_control("device", 1);
    assert_gain(0.1);
    set_control("device", 2);
    assert_gain(0.01);
    save("matrix/song.carxp");
    assert_reopens("matrix/song.carxp", 0.01);
}

static void install_presets(void)
{
    gain_file("lv2/test.lv2/quiet.txt", 0.125);
    scratch_text("lv2/test.lv2/late.txt", "0\n0\n-0.25\n0\n");
    scratch_text("lv2/test.lv2/manifest.ttl",
                 "@prefix lv2: <http://lv2plug.in/ns/lv2core#> .\n"
                 "@prefix pset: <http://lv2plug.in/ns/ext/presets#> .\n"
                 "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"
                 "@prefix state: <http://lv2plug.in/ns/ext/state#> .\n"
                 "<urn:firtree:quiet> a pset:Preset ; lv2:appliesTo <urn:firtree:stereo> ;\n"
                 "    rdfs:label \"Quiet\" ; state:state [ <urn:firtree:file> <quiet.txt> ] .\n"
                 "<urn:firtree:pair> a pset:Preset ; lv2:appliesTo <urn:firtree:stereo> ;\n"
                 "    rdfs:label \"Pair\" ; state:state [ <urn:firtree:file> <quiet.txt> ;\n"
                 "    <urn:firtree:file-b> <late.txt> ] .\n"
                 "<urn:firtree:empty> a pset:Preset ; lv2:appliesTo <urn:firtree:stereo> ;\n"
                 "    rdfs:label \"Empty\" ; state:state [ <urn:firtree:file> \"\" ] .\n");
}

static void *find(const char *name)
{
    void *function = dlsym(carla.library, name);
    assert_non_null(function);
    return function;
}

#define FIND(name) (*(void **)&carla.name = find("carla_" #name))

static void open_library(void)
{
    carla.library = dlopen(getenv("FIRTREE_CARLA"), RTLD_NOW);
    if (!carla.library) {
        fail_msg("%s", dlerror());
    }
    FIND(standalone_host_init);
    FIND(set_engine_option);
    FIND(engine_init);
    FIND(engine_idle);
    FIND(engine_close);
    FIND(add_plugin);
    FIND(clone_plugin);
    FIND(remove_all_plugins);
    FIND(set_active);
    FIND(set_custom_data);
    FIND(get_parameter_count);
    FIND(get_parameter_info);
    FIND(set_parameter_value);
    FIND(get_program_count);
    FIND(get_program_name);
    FIND(set_program);
    FIND(save_project);
    FIND(load_project);
    FIND(clear_project_filename);
}

static int start(void **state)
{
    open_library();
    server_start(state);
    server_set_period(512);
    install_presets();
    assert_int_equal(chdir(scratch_folder()), 0);
    char search[8192];
    snprintf(search, sizeof search, "%s:%s", LV2_FOLDER, scratch_path("lv2"));
    carla.host = carla.standalone_host_init();
    carla.set_engine_option(carla.host, OPTION_PROCESS_MODE, MODE_RACK, "");
    carla.set_engine_option(carla.host, OPTION_PLUGIN_PATH, TYPE_LV2, search);
    assert_true(carla.engine_init(carla.host, "JACK", unique("Carla")));

    probe.client = server_open_client("probe");
    probe.out =
        jack_port_register(probe.client, "out", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
    probe.in = jack_port_register(probe.client, "in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
    jack_set_process_callback(probe.client, play_constant, NULL);
    assert_int_equal(jack_activate(probe.client), 0);
    ports_connect(unique("probe:out"), unique("Carla:audio-in1"));
    ports_connect(unique("Carla:audio-out1"), unique("probe:in"));
    return 0;
}

static int stop(void **state)
{
    if (probe.client) {
        jack_client_close(probe.client);
        carla.engine_close(carla.host);
    }
    return server_stop(state);
}

int main(void)
{
    if (!getenv("FIRTREE_CARLA") || strchr(sanitizer_preload(), '=')) {
        puts(getenv("FIRTREE_CARLA")
                 ? "Skipped: Carla runs only the plain build"
                 : "Skipped: FIRTREE_CARLA does not name libcarla_standalone2.so");
        return SKIPPED;
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(projects_in_one_folder_keep_their_own_files),
        cmocka_unit_test(a_clone_plays_what_its_original_plays),
        cmocka_unit_test(included_files_may_share_a_name),
        cmocka_unit_test(a_save_leaves_nothing_of_the_one_before),
        cmocka_unit_test(a_large_file_moves_with_its_project),
        cmocka_unit_test(the_equalisers_later_controls_work_and_are_saved),
        cmocka_unit_test(a_blend_is_saved_reloaded_and_forgotten),
        cmocka_unit_test(the_matrix_plays_the_device_that_is_chosen),
        cmocka_unit_test(a_preset_loads_where_carla_cannot_write),
    };
    return cmocka_run_group_tests(tests, start, stop);
}
