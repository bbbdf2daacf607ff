/* The bundle as hosts see it: its Turtle, its presets and its library. */
#include "host-test/plugin/rig.h"

#include <lv2/presets/presets.h>
#include <stdio.h>

static uint32_t designated(Host *host, const char *designation)
{
    LilvNode *node = lilv_new_uri(host_world(host), designation);
    const LilvPort *port = lilv_plugin_get_port_by_designation(host_plugin(host), NULL, node);
    lilv_node_free(node);
    assert_non_null(port);
    return lilv_port_get_index(host_plugin(host), port);
}

static void assert_controls_match(Host *host, const Variant *variant)
{
    float least[MAX_CONTROLS + 2 * MAX_AUDIO];
    float most[MAX_CONTROLS + 2 * MAX_AUDIO];
    lilv_plugin_get_port_ranges_float(host_plugin(host), least, most, NULL);
    for (uint32_t number = PORT_FREEWHEEL; number < variant->control_end; number++) {
        const Control *control = variant_control(variant, number);
        const uint32_t port = variant_port_of(variant, number);
        assert_true(host_port_is(host, port, LV2_CORE__ControlPort) &&
                    host_port_is(host, port, LV2_CORE__InputPort));
        assert_ptr_equal(host_control(host, control->symbol), host_control(host, "control") + port);
        assert_true(least[port] == control->least && most[port] == control->most);
        assert_true(*host_control(host, control->symbol) == control->usual);
    }
}

static void the_turtle_has_the_ports_of_the_code(void **state)
{
    (void)state;
    for (const Variant *variant = variants; variant < variants + VARIANT_COUNT; variant++) {
        Host *host = host_open(&(HostOptions){.uri = variant->uri});
        assert_non_null(host);
        const LilvPlugin *plugin = host_plugin(host);
        const uint32_t first_output = variant->first_audio + variant->inputs;
        assert_true(lilv_plugin_verify(plugin));
        assert_int_equal(lilv_plugin_get_num_ports(plugin),
                         variant->control_end + variant->inputs + variant->outputs);
        assert_controls_match(host, variant);
        for (uint32_t port = variant->first_audio; port < first_output + variant->outputs; port++) {
            assert_true(host_port_is(host, port, LV2_CORE__AudioPort));
            assert_int_equal(host_port_is(host, port, LV2_CORE__InputPort), port < first_output);
        }
        assert_true(host_port_is(host, PORT_CONTROL, LV2_ATOM__AtomPort) &&
                    host_port_is(host, PORT_CONTROL, LV2_CORE__InputPort));
        assert_true(host_port_is(host, PORT_NOTIFY, LV2_ATOM__AtomPort) &&
                    host_port_is(host, PORT_NOTIFY, LV2_CORE__OutputPort));
        assert_int_equal(lilv_plugin_get_latency_port_index(plugin), PORT_LATENCY);
        assert_int_equal(designated(host, LV2_CORE__latency), PORT_LATENCY);
        assert_int_equal(designated(host, LV2_CORE__enabled), PORT_ENABLED);
        assert_int_equal(designated(host, LV2_CORE__freeWheeling), PORT_FREEWHEEL);
        LilvNodes *required = lilv_plugin_get_required_features(plugin);
        assert_int_equal(lilv_nodes_size(required), 0);
        lilv_nodes_free(required);
        host_close(host);
    }
}

static void later_controls_follow_the_audio_ports(void **state)
{
    (void)state;
    const Variant wide = {.inputs = 8,
                          .outputs = 3,
                          .controls = convolver_controls,
                          .first_audio = 7,
                          .control_end = 9};
    static const uint32_t ports[] = {[3] = 3, 4, 5, 6, 18, 19};
    uint32_t number = 3;
    for (uint32_t port = 0; port < 30; port++) {
        if (number < 9 && port == ports[number]) {
            assert_int_equal(variant_port_of(&wide, number), port);
            assert_int_equal(variant_control_on(&wide, port), number++);
        } else {
            assert_int_equal(variant_control_on(&wide, port), NO_CONTROL);
        }
    }
}

static void the_turtle_is_valid(void **state)
{
    (void)state;
    Process *check =
        process_run(WORDS("sh", "-c", "lv2_validate \"$0\"/*.ttl", FIRTREE_BUNDLE), NULL, 120);
    if (check->status == PROCESS_NOT_FOUND) {
        process_free(check);
        skip();
        return;
    }
    fputs(check->err, stderr);
    assert_contains(check->out, "Found 0 errors");
    assert_null(strstr(check->err, "firtree")); /* as in a file that was skipped */
    assert_int_equal(check->status, 0);
    process_free(check);
}

static void the_library_exports_one_symbol_and_needs_no_display(void **state)
{
    (void)state;
    const char *library = FIRTREE_BUNDLE "/firtree.so";
    Process *symbols = process_run(
        WORDS("nm", "-D", "--defined-only", "--format=just-symbols", library), NULL, 60);
    assert_string_equal(symbols->out, "lv2_descriptor\n");
    process_free(symbols);
    Process *needs = process_run(WORDS("readelf", "-d", library), NULL, 60);
    assert_contains(needs->out, "libsndfile");
    assert_null(strstr(needs->out, "libX11"));
    assert_null(strstr(needs->out, "libcairo"));
    process_free(needs);
}

static void every_preset_loads_and_changes_the_sound(void **state)
{
    (void)state;
    for (const Variant *variant = variants; variant < variants + VARIANT_COUNT; variant++) {
        Rig *rig = rig_start(variant->uri, 256, NULL);
        LilvNode *type = lilv_new_uri(host_world(rig->host), LV2_PRESETS__Preset);
        LilvNodes *presets = lilv_plugin_get_related(host_plugin(rig->host), type);
        assert_true(lilv_nodes_size(presets) >= 3);
        LILV_FOREACH(nodes, i, presets)
        {
            assert_true(host_apply_preset(rig->host, lilv_node_as_uri(lilv_nodes_get(presets, i))));
            host_settle(rig->host, 0);
            assert_int_equal(rig->seen.status.state, STATUS_READY);
            assert_string_equal(host_log(rig->host), "");
            assert_true(rig_error(rig, matrix_through()) > -60);
        }
        lilv_nodes_free(presets);
        lilv_node_free(type);
        rig_close(rig);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_turtle_has_the_ports_of_the_code),
        cmocka_unit_test(later_controls_follow_the_audio_ports),
        cmocka_unit_test(the_turtle_is_valid),
        cmocka_unit_test(the_library_exports_one_symbol_and_needs_no_display),
        cmocka_unit_test(every_preset_loads_and_changes_the_sound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
