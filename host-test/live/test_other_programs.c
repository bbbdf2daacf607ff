/* The live client plays CamillaDSP's, Convolver's and SOFA files, and follows what they name. */
#include "host-test/live/rig.h"
#include "tests/support/scratch.h"

enum { STRETCH = 3 * ROOM_TAPS };

static void recording_begin(const char *const *arguments)
{
    live_start(arguments);
    rig_start(unique("live"), 1, 1);
    rig_run(STRETCH);
}

static void assert_follows(const char *description)
{
    const Room before = room_make("room.wav", 1);
    recording_begin(WORDS(description));
    const Room after = room_make("room.wav", 2);
    assert_contains(live_await("loaded"), "\"reason\":\"saved\"");
    live_await_swap();
    rig_run(STRETCH);
    assert_swap(rig_stop(), &before, &after);
    live_stop();
}

static void a_camilladsp_pipeline(void **state)
{
    (void)state;
    assert_follows(scratch_text(
        "room.yml", "devices: {capture: {channels: 1}}\n"
                    "filters: {r: {type: Conv, parameters: {type: Wav, filename: room.wav}}}\n"
                    "pipeline: [{type: Filter, names: [r]}]\n"));
}

static void a_convolver_file(void **state)
{
    (void)state;
    assert_follows(scratch_text("room.cfg", "48000 1 1 0\n0\n0\nroom.wav\n0\n0.0\n0.0\n"));
}

static void a_zip(void **state)
{
    (void)state;
    const Room room = room_make("packed.wav", 3);
    const char *path = scratch_path("room.zip");
    Process *zip = process_run(WORDS("zip", "-qjm", path, room.path), NULL, 60);
    assert_int_equal(zip->status, 0);
    process_free(zip);
    recording_begin(WORDS(path));
    assert_filtered(rig_stop(), 0, &room, 0);
    live_stop();
}

/* The seed's left loudspeaker reaches the left ear by these taps, and the other input is silent. */
static void a_sofa_file(void **state)
{
    (void)state;
    const Room room = {.taps = {1, 2}};
    recording_begin(WORDS(SOFA_SEED, "--channels", "2"));
    assert_filtered(rig_stop(), 0, &room, 0);
    live_stop();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(a_camilladsp_pipeline, rig_teardown),
        cmocka_unit_test_teardown(a_convolver_file, rig_teardown),
        cmocka_unit_test_teardown(a_zip, rig_teardown),
        cmocka_unit_test_teardown(a_sofa_file, rig_teardown),
    };
    return cmocka_run_group_tests(tests, server_start, server_stop);
}
