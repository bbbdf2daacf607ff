/* The presets in hosts' menus sound like those of the same name in the command. */
#include <lv2/presets/presets.h>

#include "filters/preset.h"
#include "host-test/host.h"
#include "plugin/ports.h"
#include "tests/filters/formats/eq/checks.h"

enum { RATE = 44100, PERIOD = 512 };

/* Checks the response to an impulse at the first input, with the host's own activation. */
static void check_sound(Host *host, const char *name)
{
    const LoadOptions options = {
        .rate = RATE, .inputs = host_inputs(host), .outputs = host_outputs(host)};
    Taps *taps = load_file(name, options);
    const size_t frames = taps_length(taps) + PERIOD;
    float *buffers = must_calloc(4 * frames, sizeof(float));
    const float *inputs[MAX_AUDIO] = {buffers, buffers + frames};
    float *outputs[MAX_AUDIO] = {buffers + 2 * frames, buffers + 3 * frames};
    buffers[0] = 1;
    host_activate(host);
    host_stream(host, inputs, outputs, frames, PERIOD, NULL);
    host_deactivate(host);
    for (uint32_t output = 0; output < options.outputs && output < 2; output++) {
        for (int hz = 25; hz < 20000; hz *= 2) {
            const double complex got = response_at(outputs[output], frames, (double)hz / RATE);
            const double complex right = path_at(taps, 0, output, hz);
            if (!(cabs(got - right) < 1e-5 + 1e-3 * cabs(right))) {
                fail_msg("%s: %g dB at %d Hz, not %g", name, decibels(got), hz, decibels(right));
            }
        }
    }
    free(buffers);
    taps_free(taps);
}

static bool suits(const Variant *variant, const char *name)
{
    const bool crossfeed = strstr(name, "crossfeed") == name;
    if (variant->family == FAMILY_EQUALISER) {
        return !crossfeed && strstr(name, "room") != name;
    }
    return !crossfeed || variant->inputs >= 2;
}

/* One instance takes them all in turn, so a setting that lingered would be heard. */
static void check_menu(const Variant *variant)
{
    Host *host = host_open(&(HostOptions){
        .uri = variant->uri, .rate = RATE, .period = PERIOD, .worker = WORKER_INSIDE_RUN});
    assert_non_null(host);
    *host_control(host, variant->family == FAMILY_EQUALISER ? "gain_8" : "wet") = -12;
    LilvNode *type = lilv_new_uri(host_world(host), LV2_PRESETS__Preset);
    LilvNodes *menu = lilv_plugin_get_related(host_plugin(host), type);
    unsigned count = 0;
    for (size_t i = 0; preset_at(i); i++) {
        if (suits(variant, preset_at(i)->name)) {
            char uri[256];
            snprintf(uri, sizeof uri, "%s:preset:%s", variant->uri, preset_at(i)->name);
            LilvNode *node = lilv_new_uri(host_world(host), uri);
            assert_true(lilv_nodes_contains(menu, node));
            lilv_node_free(node);
            assert_true(host_apply_preset(host, uri));
            check_sound(host, preset_at(i)->name);
            count++;
        }
    }
    assert_int_equal(lilv_nodes_size(menu), count);
    assert_null(strstr(host_log(host), "warning"));
    lilv_nodes_free(menu);
    lilv_node_free(type);
    host_close(host);
}

static void each_plugin_offers_the_presets_that_suit_it(void **state)
{
    (void)state;
    for (size_t i = 0; i < VARIANT_COUNT; i++) {
        check_menu(&variants[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_plugin_offers_the_presets_that_suit_it)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
