/* The window in jalv, worked with xdotool. What it changes is heard through JACK. */
#include <math.h>
#include <stdatomic.h>
#include <stdio.h>

#include "draw/canvas.h"
#include "host-test/live/server.h"
#include "host-test/window/desktop.h"
#include "host-test/window/places.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

enum { PERIOD = 1024, TONE_HZ = 1500 }; /* whole cycles in a period */

/* With this sanitizer preloaded, GTK deadlocks as it starts, before any plugin is loaded. */
#ifdef __SANITIZE_ADDRESS__
#define JALV "jalv", "-s", "-i"
#define JALV_HAS_DIALOG false
#else
#define JALV "jalv.gtk3"
#define JALV_HAS_DIALOG true
#endif

static Desktop desktop;
static Process *jalv;
static Window window;
static jack_client_t *probe;
static jack_port_t *probe_in;
static jack_port_t *probe_out;
static _Atomic float heard_db;

static int probe_process(jack_nframes_t frames, void *unused)
{
    (void)unused;
    const float *in = jack_port_get_buffer(probe_in, frames);
    float *out = jack_port_get_buffer(probe_out, frames);
    double energy = 1e-20;
    for (jack_nframes_t frame = 0; frame < frames; frame++) {
        energy += in[frame] * in[frame];
        out[frame] = (float)sin(2 * M_PI * TONE_HZ * frame / RATE);
    }
    heard_db = (float)(10 * log10(2 * energy / frames));
    return 0;
}

static int everything_start(void **state)
{
    server_start(state);
    server_set_period(PERIOD);
    probe = server_open_client("probe");
    probe_in = jack_port_register(probe, "in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
    probe_out = jack_port_register(probe, "out", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
    jack_set_process_callback(probe, probe_process, NULL);
    scratch_text("filters/a.txt", "0.5\n0\n");
    scratch_text("filters/b зал.txt", "0.25\n0\n");
    scratch_text("filters/c.wav", "RIFF, and no more");
    scratch_text("filters/d.txt", "0.1\n0\n");
    return jack_activate(probe) || !desktop_open(&desktop);
}

static int everything_stop(void **state)
{
    if (probe) {
        jack_client_close(probe);
    }
    desktop_close(&desktop);
    return server_stop(state);
}

static int jalv_stop(void **state)
{
    (void)state;
    const bool alive = process_running(jalv);
    if (!alive) {
        print_error("jalv ended early: %s\n", jalv->err);
    }
    process_free(jalv);
    await(!jack_port_by_name(probe, unique("plugin:in")));
    return !alive;
}

static void await_gain(double decibels)
{
    await(fabs(heard_db - decibels) < 0.1);
}

static bool window_ready(const char *name)
{
    window = desktop_find(&desktop, name);
    XWindowAttributes facts;
    return window && XGetWindowAttributes(desktop.display, window, &facts) && facts.width == 840 &&
           facts.height == 520 && desktop_count(&desktop, window, DELAY_AREA, COLOUR_ACCENT) > 0;
}

static void jalv_start(const char *const *command, const char *name)
{
    const char *checks = "UBSAN_OPTIONS=halt_on_error=1:suppressions=" JALV_FAULTS;
    jalv =
        process_start(command, WORDS("NO_AT_BRIDGE=1", "GDK_SCALE=1", "GSETTINGS_BACKEND=memory",
                                     "ASAN_OPTIONS=detect_leaks=0", sanitizer_preload(), checks));
    await_doing(window_ready(name), assert_true(process_running(jalv)));
    ports_connect(jack_port_name(probe_out), unique("plugin:in"));
    ports_connect(unique("plugin:out"), jack_port_name(probe_in));
    await_gain(0);
}

static Window frame_of(Window inner)
{
    Window root = None;
    Window parent = None;
    Window *children = NULL;
    unsigned count = 0;
    XQueryTree(desktop.display, inner, &root, &parent, &children, &count);
    XFree(children);
    return parent == root ? inner : frame_of(parent);
}

static void knobs_buttons_and_drops_reach_the_plugin(void **state)
{
    (void)state;
    jalv_start(WORDS(JALV, "-n", unique("plugin"), "urn:firtree:mono"), "firtree Convolver Mono");
    char uri[512];
    snprintf(uri, sizeof uri, "file://%s/filters/b%%20%%D0%%B7ал.txt\r\n", scratch_folder());
    assert_true(desktop_drop(&desktop, frame_of(window), "text/uri-list", uri, NULL));
    await_gain(-12.04);
    await(desktop_count(&desktop, window, IN_METER_AREA, COLOUR_ERROR) > 0); /* full scale */
    await_doing(desktop_count(&desktop, window, OUT_METER_AREA, COLOUR_ERROR) == 0,
                desktop_act(window, AT_METERS, "click 1"));

    desktop_act(window, AT_WET, "mousedown 1 mousemove_relative -- 0 -150 mouseup 1");
    await_gain(24 - 12.04);
    await(desktop_count(&desktop, window, OUT_METER_AREA, COLOUR_ERROR) > 0);
    desktop_act(window, AT_WET, "click --repeat 8 --delay 5 5");
    await_gain(20 - 12.04);

    desktop_act(window, AT_PREVIOUS, "click 1");
    await_gain(20 - 6.02);
    desktop_act(window, AT_NEXT, "click 1");
    await_gain(20 - 12.04);
    desktop_act(window, AT_NEXT, "click 1"); /* a broken file: it says so, and plays on */
    await(desktop_count(&desktop, window, MESSAGE_AREA, COLOUR_ERROR) > 0);
    await_gain(20 - 12.04);
    desktop_act(window, AT_NEXT, "click 1");
    await_gain(0);
    await(desktop_count(&desktop, window, MESSAGE_AREA, COLOUR_ERROR) == 0);

    if (JALV_HAS_DIALOG) {
        desktop_act(window, AT_LOAD, "click 1");
        await(desktop_find(&desktop, "Choose file") != None);
        await_doing(!desktop_find(&desktop, "Choose file"),
                    desktop_act(DefaultRootWindow(desktop.display), 300, 300, "key Escape"));
    }
}

/* This front end has no file dialog, and leaves the window to show itself. */
static void our_own_chooser_loads_a_file(void **state)
{
    (void)state;
    jalv_start(WORDS("jalv", "-s", "-i", "-n", unique("plugin"), "urn:firtree:mono"),
               "firtree Convolver Mono");
    desktop_act(window, AT_LOAD, "click 1");
    desktop_act(window, AT_FIRST_ROW, "click 1 key d Return");
    await_gain(-20);
    desktop_act(window, AT_UNLOAD, "click 1");
    await_gain(0);
}

static void a_dragged_handle_is_heard(void **state)
{
    (void)state;
    jalv_start(WORDS(JALV, "-n", unique("plugin"), "urn:firtree:eq-mono"),
               "firtree Equaliser Mono");
    await(desktop_count(&desktop, window, UNDER_THE_TONE_AREA, COLOUR_WELL) == 0);
    desktop_act(window, AT_BAND_5, "mousedown 1 mousemove_relative 35 250 mouseup 1");
    await_gain(-24); /* from 1 kHz to the tone, and all the way down */
    desktop_act(window, AT_BAND_5_SWITCH, "click 1");
    await_gain(0);
    desktop_act(window, AT_BAND_5_SWITCH, "click 1");
    await_gain(-24);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(knobs_buttons_and_drops_reach_the_plugin, jalv_stop),
        cmocka_unit_test_teardown(our_own_chooser_loads_a_file, jalv_stop),
        cmocka_unit_test_teardown(a_dragged_handle_is_heard, jalv_stop),
    };
    return cmocka_run_group_tests(tests, everything_start, everything_stop);
}
