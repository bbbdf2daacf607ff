/* Sessions: saved through lilv, then moved, robbed of their files, and reopened. */
#include "host-test/plugin/rig.h"

#include <lv2/state/state.h>
#include <stdio.h>
#include <unistd.h>

static const char *save_and_close(Rig *rig, const char *name)
{
    const char *folder = scratch_path("%s", name);
    assert_true(host_save(rig->host, folder));
    rig_close(rig);
    return folder;
}

/* Nothing waits for the plugin's thread, so what plays at once was loaded by restore() itself. */
static Rig *reopen(const char *uri, const char *folder)
{
    Rig *rig = rig_open((HostOptions){.uri = uri, .worker = WORKER_BY_HAND});
    host_activate(rig->host);
    assert_true(host_restore(rig->host, folder, true));
    return rig;
}

static void reopens_the_same_from_its_first_frame_after_a_move(void **state)
{
    (void)state;
    char name[1500] = "before/";
    for (size_t i = 0; i < 12; i++) {
        const size_t used = strlen(name);
        snprintf(name + used, sizeof name - used, "%s",
                 "a folder with a long name, \"quotes\" & <signs> #1 50% 残響 Ünï/");
    }
    snprintf(name + strlen(name), sizeof name - strlen(name), "зал 🎻.wav");
    Sound file = sound_of_rooms(name, 2, 20000, 1);
    Rig *rig = rig_start(URI_STEREO, 64, file.path);
    rig_set(rig, "max_delay", 30);
    rig_set(rig, "pre_delay", 10);
    Matrix matrix = matrix_stereo(&file);
    const size_t latency = rig_latency(rig);
    matrix.delay = latency + 480;
    save_and_close(rig, "before");
    assert_int_equal(rename(scratch_path("before"), scratch_path("after")), 0);

    for (int i = 0; i < 2; i++) {
        rig = rig_open((HostOptions){.uri = URI_STEREO, .worker = i ? WORKER_NONE : WORKER_THREAD});
        assert_true(host_restore(rig->host, scratch_path("after"), true));
        host_activate(rig->host);
        assert_below(rig_error(rig, matrix), EXACT_DB);
        assert_int_equal(rig_latency(rig), latency);
        assert_string_equal(host_log(rig->host), "");
        assert_contains(rig->seen.file, "/after/a folder");
        assert_int_equal(rig->seen.edits, 0);
        rig_close(rig);
    }
    sound_free(&file);
}

static void finds_a_file_that_stayed_behind_when_the_session_moved(void **state)
{
    (void)state;
    Sound file = sound_of_rooms("home/filters/hall.wav", 1, 500, 1);
    const char *folder = save_and_close(rig_start(URI_MONO, 64, file.path), "home/song");
    assert_int_equal(rename(folder, scratch_path("backups/2/song")), 0);
    Rig *rig = reopen(URI_MONO, scratch_path("backups/2/song"));
    assert_below(rig_error(rig, matrix_mono(&file)), EXACT_DB);
    assert_string_equal(host_log(rig->host), "");
    assert_string_equal(rig->seen.file, file.path);
    rig_close(rig);
    sound_free(&file);
}

static void outlives_its_file_through_many_saves(void **state)
{
    (void)state;
    Sound file = sound_of_rooms("gone.wav", 4, 3000, 1);
    const char *folder = save_and_close(rig_start(URI_STEREO, 64, file.path), "copy0");
    assert_int_equal(unlink(file.path), 0);
    for (int i = 1; i <= 2; i++) {
        Rig *rig = reopen(URI_STEREO, folder);
        process_free(must_run(WORDS("rm", "-r", folder), NULL));
        assert_below(rig_error(rig, matrix_stereo(&file)), EXACT_DB);
        assert_int_equal(rig->seen.status.state, STATUS_READY);
        assert_contains(rig->seen.status.warnings, file.path);
        assert_contains(host_log(rig->host), "warning: ");
        assert_contains(host_log(rig->host), "copy in the session");
        folder = save_and_close(rig, i == 1 ? "copy1" : "copy2");
    }

    Rig *faster = rig_open((HostOptions){.uri = URI_STEREO, .rate = 96000});
    assert_true(host_restore(faster->host, folder, true));
    float *response = rig_impulse(faster, 7000);
    assert_below(fabs(reference_gain_db(response, 7000, 1000.0 / 96000) -
                      reference_gain_db(file.samples[0], file.frames, 1000.0 / RATE)),
                 0.1);
    free(response);
    rig_close(faster);
    sound_free(&file);
}

static void without_file_or_copy_it_passes_audio_and_keeps_the_path(void **state)
{
    (void)state;
    Sound file = sound_of_rooms("huge.wav", 1, (1 << 20) + 1, 1);
    Rig *rig = rig_start(URI_MONO, 1024, file.path);
    assert_contains(rig->seen.status.warnings, "over 4 MB");
    assert_contains(host_log(rig->host), "over 4 MB");
    const char *folder = save_and_close(rig, "huge1");
    assert_int_equal(rename(file.path, scratch_path("hidden.wav")), 0);

    Sound other = sound_of_rooms("other.wav", 1, 100, 2);
    rig = rig_start(URI_MONO, 64, other.path);
    assert_true(host_restore(rig->host, folder, true));
    assert_below(rig_error(rig, matrix_through()), -300);
    assert_int_equal(rig->seen.status.state, STATUS_FAILED);
    assert_contains(rig->seen.status.error, file.path);
    assert_contains(host_log(rig->host), "error: ");
    process_free(must_run(WORDS("rm", "-r", folder), NULL));
    folder = save_and_close(rig, "huge2");

    assert_int_equal(rename(scratch_path("hidden.wav"), file.path), 0);
    rig = reopen(URI_MONO, folder);
    host_settle(rig->host, 0);
    assert_int_equal(rig->seen.status.taps, file.frames);
    rig_close(rig);
    sound_free(&file);
    sound_free(&other);
}

static void included_files_travel_with_it(void **state)
{
    (void)state;
    Sound left = sound_of_rooms("library/left/ir.wav", 1, 500, 1);
    Sound right = sound_of_rooms("library/right/ir.wav", 1, 500, 2);
    const Matrix matrix = {{{left.samples[0], right.samples[0]}}, 500, 0};
    const char *conf =
        scratch_text("library/room.conf", "/convolver/new 1 2 64 500\n"
                                          "/impulse/read 1 1 1 0 0 0 1 left/ir.wav\n"
                                          "/impulse/read 1 2 1 0 0 0 1 right/ir.wav\n");
    const char *linked = save_and_close(rig_start(URI_MONO_TO_STEREO, 64, conf), "linked");
    const char *archive = scratch_path("archive");
    process_free(must_run(WORDS("cp", "-rL", linked, archive), NULL));
    for (int i = 0; i < 2; i++) {
        Rig *rig = reopen(URI_MONO_TO_STEREO, i ? archive : linked);
        assert_below(rig_error(rig, matrix), EXACT_DB);
        assert_string_equal(host_log(rig->host), ""); /* so it is not the copy that plays */
        rig_close(rig);
        process_free(must_run(WORDS("rm", "-rf", scratch_path("library")), NULL));
    }
    sound_free(&left);
    sound_free(&right);
}

static void opens_a_state_of_version_1(void **state)
{
    (void)state;
    const float left[] = {0.125F, -0.25F, 0.5F};
    const float right[] = {-0.5F, 0.25F, 0.0625F};
    Rig *rig = reopen(URI_STEREO, TEST_SOURCES "/states/version-1");
    assert_below(rig_error(rig, (Matrix){{{left}, {NULL, right}}, 3, 96}), EXACT_DB);
    assert_contains(rig->seen.status.warnings, "lost.txt");
    rig_close(rig);
}

static void copes_with_states_that_it_did_not_write(void **state)
{
    (void)state;
    static const struct {
        const char *body;
        const char *logged;
    } cases[] = {
        {"<urn:firtree:version> 99", "newer firtree"},
        {"<urn:firtree:file> 7", "cannot be read"},
        {"<urn:firtree:file> <no.wav> ; <urn:firtree:setting:trim> \"yes\" ; <urn:firtree:filter> "
         "\"AAECAwQF\"^^<http://www.w3.org/2001/XMLSchema#base64Binary>",
         "of no use"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char text[1000];
        snprintf(text, sizeof text,
                 "<> a <http://lv2plug.in/ns/ext/presets#Preset> ; <" LV2_CORE__appliesTo
                 "> <" URI_MONO "> ; <" LV2_STATE__state "> [ %s ] .\n",
                 cases[i].body);
        scratch_text("odd/state.ttl", text);
        Rig *rig = reopen(URI_MONO, scratch_path("odd"));
        assert_below(rig_error(rig, matrix_through()), -300);
        assert_contains(host_log(rig->host), cases[i].logged);
        rig_close(rig);
    }
}

static void saves_a_file_that_has_only_just_been_chosen(void **state)
{
    (void)state;
    Sound file = sound_of_rooms("just-chosen.wav", 1, 100, 1);
    Rig *rig = rig_start(URI_MONO, 64, NULL);
    const char *empty = scratch_path("empty");
    assert_true(host_save(rig->host, empty));
    host_send_file(rig->host, file.path);
    free(rig_impulse(rig, 64));
    rig = reopen(URI_MONO, save_and_close(rig, "hasty"));
    assert_below(rig_error(rig, matrix_mono(&file)), EXACT_DB);

    host_send_file(rig->host, file.path);
    free(rig_impulse(rig, 64));
    assert_true(host_restore(rig->host, empty, true));
    host_settle(rig->host, 0);
    assert_below(rig_error(rig, matrix_through()), -300);
    rig_close(rig);
    sound_free(&file);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reopens_the_same_from_its_first_frame_after_a_move),
        cmocka_unit_test(finds_a_file_that_stayed_behind_when_the_session_moved),
        cmocka_unit_test(outlives_its_file_through_many_saves),
        cmocka_unit_test(without_file_or_copy_it_passes_audio_and_keeps_the_path),
        cmocka_unit_test(included_files_travel_with_it),
        cmocka_unit_test(opens_a_state_of_version_1),
        cmocka_unit_test(copes_with_states_that_it_did_not_write),
        cmocka_unit_test(saves_a_file_that_has_only_just_been_chosen),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
