/* What has been released, written out. Sessions and scripts hold all of it, so it never changes. */
#include "host-test/plugin/rig.h"

#include <stdio.h>
#include <unistd.h>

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

/* Each state in this folder was saved by release 0.1.0. Its answer.wav is what that release then
 * made of an impulse at the first input, and of half of one at the second a little later. */
#define STATES TEST_SOURCES "/states/0.1.0"

static void assert_sounds_as_it_did(const char *uri, const char *folder, const char *logged)
{
    Sound answer = sound_read(scratch_path("%s/answer.wav", folder));
    Rig *rig = rig_open((HostOptions){.uri = uri});
    assert_true(host_restore(rig->host, scratch_path("%s", folder), true));
    host_activate(rig->host);
    Take take = take_noise(answer.frames);
    for (size_t i = 0; i < take.frames; i++) {
        take.in[0][i] = i == 0;
        take.in[1][i] = i == 7 ? 0.5F : 0;
    }
    rig_play(rig, &take, 0, take.frames, NULL);
    double *right = must_calloc(take.frames, sizeof *right);
    for (int channel = 0; channel < answer.channels; channel++) {
        for (size_t i = 0; i < take.frames; i++) {
            right[i] = answer.samples[channel][i];
        }
        assert_below(error_db(take.out[channel], right, take.frames), -100);
    }
    if (logged) {
        assert_contains(host_log(rig->host), logged);
    } else {
        assert_string_equal(host_log(rig->host), "");
    }
    free(right);
    take_free(&take);
    rig_close(rig);
    sound_free(&answer);
}

static void states_sound_as_they_did_with_their_files_and_without(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        const char *file;
    } saved[] = {{"mono", "cabinet.wav"},
                 {"mono-to-stereo", "room.conf"},
                 {"stereo", "phones.txt"},
                 {"eq-mono", NULL},
                 {"eq-stereo", NULL}};
    const char *states = STATES "/.";
    process_free(must_run(WORDS("cp", "-r", states, scratch_folder()), NULL));
    for (size_t i = 0; i < sizeof saved / sizeof *saved; i++) {
        char uri[64];
        snprintf(uri, sizeof uri, "urn:firtree:%s", saved[i].name);
        assert_sounds_as_it_did(uri, saved[i].name, NULL);
        if (saved[i].file) {
            const char *file = scratch_path("%s/%s", saved[i].name, saved[i].file);
            assert_int_equal(unlink(file), 0);
            assert_sounds_as_it_did(uri, saved[i].name, "copy in the session");

            /* As after Carla has saved another project with a file of that name. */
            assert_int_equal(symlink(scratch_text("other.txt", "0.5\n0.5\n"), file), 0);
            assert_sounds_as_it_did(uri, saved[i].name, "copy in the session");
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ports_stand_and_later_ones_are_optional),
        cmocka_unit_test(states_sound_as_they_did_with_their_files_and_without),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
