/* Fails each allocation in turn. The plugin is linked in, where the linker can reroute them. */
#include "host-test/plugin/rig.h"
#include "tests/support/failing_alloc.h"

#include <lv2/log/log.h>
#include <lv2/state/state.h>
#include <stdio.h>

enum { FRAMES = 64, MOST_URIS = 128 };

static int complaints;

static LV2_URID map_uri(LV2_URID_Map_Handle handle, const char *uri)
{
    (void)handle;
    static char known[MOST_URIS][80];
    LV2_URID index = 0;
    while (known[index][0] && strcmp(known[index], uri) != 0) {
        assert_true(++index < MOST_URIS);
    }
    snprintf(known[index], sizeof known[index], "%s", uri);
    return index + 1;
}

static int count_complaint(LV2_Log_Handle handle, LV2_URID type, const char *format, va_list list)
{
    (void)handle;
    (void)type;
    (void)format;
    (void)list;
    return ++complaints;
}

static const void *retrieve_file(LV2_State_Handle path, uint32_t key, size_t *size, uint32_t *type,
                                 uint32_t *flags)
{
    *size = strlen(path) + 1;
    *type = map_uri(NULL, LV2_ATOM__Path);
    *flags = LV2_STATE_IS_POD;
    return key == map_uri(NULL, URI_FILE) ? path : NULL;
}

/* Opens a session, exports it with one control moved, and saves it. Returns the first sample. */
static float use(const LV2_Descriptor *plugin, const char *file, uint32_t port, float value)
{
    LV2_URID_Map map = {NULL, map_uri};
    LV2_Log_Log log = {NULL, NULL, count_complaint};
    const LV2_Feature *features[] = {&(LV2_Feature){LV2_URID__map, &map},
                                     &(LV2_Feature){LV2_LOG__log, &log}, NULL};
    LV2_Handle instance = plugin->instantiate(plugin, RATE, "", features);
    if (!instance) {
        complaints++;
        return 0;
    }
    const LV2_State_Interface *saver = plugin->extension_data(LV2_STATE__interface);
    const uint32_t first_audio = variant_find(plugin->URI)->first_audio;
    float audio[FRAMES] = {1};
    float freewheel = 1;
    saver->restore(instance, retrieve_file, (void *)file, 0, NULL);
    plugin->activate(instance);
    plugin->connect_port(instance, PORT_FREEWHEEL, &freewheel);
    plugin->connect_port(instance, port, &value);
    plugin->connect_port(instance, first_audio, audio);
    plugin->connect_port(instance, first_audio + 1, audio);
    plugin->run(instance, FRAMES);
    saver->save(instance, host_store_nothing, NULL, 0, NULL);
    plugin->cleanup(instance);
    return audio[0];
}

/* On a busy machine the plugin's thread is left to free the instance. */
static void assert_all_freed(long live)
{
    for (const double end = clock_seconds() + 10;
         failing_alloc_live() != live && clock_seconds() < end;) {
        sleep_seconds(0.001);
    }
    assert_int_equal(failing_alloc_live(), live);
}

static void assert_every_failure_is_told(const LV2_Descriptor *plugin, const char *file,
                                         uint32_t port, float value)
{
    const long live = failing_alloc_live();
    const float right = use(plugin, file, port, value);
    assert_true(right != 0 && right != 1);
    size_t successes = 0;
    for (bool failed = true; failed; successes++) {
        complaints = 0;
        failing_alloc_arm(successes);
        const float sample = use(plugin, file, port, value);
        failed = failing_alloc_disarm();
        assert_true(sample == right || complaints > 0);
        assert_all_freed(live);
    }
    assert_true(successes > 5);
}

static void lack_of_memory_is_told_and_leaks_nothing(void **state)
{
    (void)state;
    scratch_text("taps.txt", "0.5\n0.25\n-0.125\n");
    const char *file = scratch_text("including.txt", "Preamp: -6 dB\nConvolution: taps.txt\n");
    assert_every_failure_is_told(lv2_descriptor(0), file, CONVOLVER_REVERSE, 1);
    assert_every_failure_is_told(lv2_descriptor(3), "", BAND_PORT(6, FIELD_GAIN), 6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(lack_of_memory_is_told_and_leaks_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
