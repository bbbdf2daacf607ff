/* What has been released, written out. Sessions and scripts hold all of it, so it never changes. */
#include "host-test/plugin/rig.h"

#include <stdio.h>

/* Each port: its index, < for an input or > for an output, its symbol, and any default. */
#define COMMON "0<control 1>notify 2>latency 3<freewheel=0 4<enabled=1 "
#define CONVOLVER                                                                                  \
    COMMON "5<wet=0 6<dry=-90 7<max_delay=0 8<normalise=0 9<trim=0 10<length=0 11<pre_delay=0 "    \
           "12<reverse=0 13<minimum_phase=0 14<peak_latency=0 "
#define EQUALISER                                                                                  \
    COMMON "5<gain=0 6<phase=0 7<length=200 "                                                      \
           "8<type_1=1 9<freq_1=50 10<gain_1=0 11<q_1=0.707 "                                      \
           "12<type_2=1 13<freq_2=120 14<gain_2=0 15<q_2=0.707 "                                   \
           "16<type_3=1 17<freq_3=250 18<gain_3=0 19<q_3=0.707 "                                   \
           "20<type_4=1 21<freq_4=500 22<gain_4=0 23<q_4=0.707 "                                   \
           "24<type_5=1 25<freq_5=1000 26<gain_5=0 27<q_5=0.707 "                                  \
           "28<type_6=1 29<freq_6=2500 30<gain_6=0 31<q_6=0.707 "                                  \
           "32<type_7=1 33<freq_7=5000 34<gain_7=0 35<q_7=0.707 "                                  \
           "36<type_8=1 37<freq_8=10000 38<gain_8=0 39<q_8=0.707 "

static void assert_ports(const char *uri, uint32_t count, const char *released)
{
    Host *host = host_open(&(HostOptions){.uri = uri});
    assert_non_null(host);
    const LilvPlugin *plugin = host_plugin(host);
    LilvNode *optional = lilv_new_uri(host_world(host), LV2_CORE__connectionOptional);
    char *ports = NULL;
    size_t size = 0;
    FILE *list = open_memstream(&ports, &size);
    for (uint32_t index = 0; index < lilv_plugin_get_num_ports(plugin); index++) {
        const LilvPort *port = lilv_plugin_get_port_by_index(plugin, index);
        if (index >= count) {
            assert_true(lilv_port_has_property(plugin, port, optional));
            continue;
        }
        const char *symbol = lilv_node_as_string(lilv_port_get_symbol(plugin, port));
        const bool input = host_port_is(host, index, LV2_CORE__InputPort);
        fprintf(list, "%u%c%s", index, input ? '<' : '>', symbol);
        if (input && host_port_is(host, index, LV2_CORE__ControlPort)) {
            fprintf(list, "=%g", *host_control(host, symbol));
        }
        fputc(' ', list);
    }
    fclose(list);
    assert_string_equal(ports, released);
    free(ports);
    lilv_node_free(optional);
    host_close(host);
}

static void ports_stand_and_later_ones_are_optional(void **state)
{
    (void)state;
    assert_ports("urn:firtree:mono", 17, CONVOLVER "15<in 16>out ");
    assert_ports("urn:firtree:mono-to-stereo", 18, CONVOLVER "15<in 16>out_l 17>out_r ");
    assert_ports("urn:firtree:stereo", 19, CONVOLVER "15<in_l 16<in_r 17>out_l 18>out_r ");
    assert_ports("urn:firtree:eq-mono", 42, EQUALISER "40<in 41>out ");
    assert_ports("urn:firtree:eq-stereo", 44, EQUALISER "40<in_l 41<in_r 42>out_l 43>out_r ");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ports_stand_and_later_ones_are_optional),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
