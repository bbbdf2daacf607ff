/* A session reopens with its own file, whatever the host has done to its links and keys. */
#include "host-test/carla_store.h"
#include "host-test/plugin/rig.h"

#include <stdio.h>
#include <unistd.h>

typedef struct {
    bool (*save)(Host *host, const char *session);
    bool (*open)(Host *host, const char *session);
} Keeper;

static bool lilv_open(Host *host, const char *session)
{
    return host_restore(host, session, true);
}

static const Keeper carla = {carla_save, carla_open};
static const Keeper lilv = {host_save, lilv_open};

static const char *gain_file(const char *name, double gain)
{
    char text[40];
    snprintf(text, sizeof text, "%g\n0.0\n", gain);
    return scratch_text(name, text);
}

/* Too large for a copy. */
static const char *large_file(const char *name, float gain)
{
    Sound sound = {NULL, RATE, 1, (1 << 20) + 1, {must_calloc((1 << 20) + 1, sizeof(float))}};
    sound.samples[0][0] = gain;
    sound_write(&sound, name);
    sound_free(&sound);
    return sound.path;
}

static const char *save_with(const Keeper *keeper, const char *file, const char *name)
{
    Rig *rig = rig_start(URI_MONO, 1024, file);
    assert_true(keeper->save(rig->host, scratch_path("%s", name)));
    rig_close(rig);
    return scratch_path("%s", name);
}

/* `logged` is NULL where nothing may be said but that a filter is large. */
static void assert_plays(Rig *rig, double gain, const char *logged)
{
    float *response = rig_impulse(rig, 64);
    assert_float_equal(response[0], gain, 1e-5);
    const char *log = host_log(rig->host);
    if (logged) {
        assert_contains(log, logged);
    } else {
        assert_string_equal(strstr(log, "over 4 MB") ? strchr(log, '\n') + 1 : log, "");
    }
    free(response);
    rig_close(rig);
}

static void assert_reopens(const Keeper *keeper, const char *session, double gain,
                           const char *logged)
{
    Rig *rig = rig_start(URI_MONO, 1024, NULL);
    assert_true(keeper->open(rig->host, session));
    assert_plays(rig, gain, logged);
}

static void move(const char *from, const char *to)
{
    assert_int_equal(rename(scratch_path("%s", from), scratch_path("%s", to)), 0);
}

static void copy(const char *flags, const char *from, const char *to)
{
    process_free(
        must_run(WORDS("cp", flags, scratch_path("%s", from), scratch_path("%s", to)), NULL));
}

static void erase(const char *name)
{
    process_free(must_run(WORDS("rm", "-r", scratch_path("%s", name)), NULL));
}

static int erase_all(void **state)
{
    (void)state;
    erase("t");
    return 0;
}

static void projects_in_one_folder_keep_their_own_files(void **state)
{
    const Keeper *keeper = *state;
    const char *first = save_with(keeper, gain_file("t/a/eq.txt", 0.5), "t/songs/first");
    const char *same = save_with(keeper, gain_file("t/b/eq.txt", 0.5), "t/songs/same");
    gain_file("t/a/eq.txt", 0.75);
    assert_reopens(keeper, first, 0.75, NULL);
    const char *other = save_with(keeper, gain_file("t/c/eq.txt", 0.25), "t/songs/other");
    assert_reopens(keeper, same, 0.5, NULL);
    assert_reopens(keeper, other, 0.25, NULL);
    erase("t/a");
    assert_reopens(keeper, first, 0.5, "copy in the session");
    copy("-rL", "t/c", "t/a");
    assert_reopens(keeper, first, 0.25, NULL);
}

static void included_files_may_share_a_name(void **state)
{
    const Keeper *keeper = *state;
    gain_file("t/eq/a/eq.txt", 0.5);
    gain_file("t/eq/b/eq.txt", 0.25);
    const char *file =
        scratch_text("t/eq/eq.txt", "Convolution: a/eq.txt\nConvolution: b/eq.txt\n");
    const char *session = save_with(keeper, file, "t/songs/song");
    assert_reopens(keeper, session, 0.125, NULL);
    gain_file("t/eq/a/eq.txt", 0.75);
    assert_reopens(keeper, session, 0.1875, NULL);
    erase("t/eq/a");
    assert_reopens(keeper, session, 0.125, "copy in the session");
}

/* In the archive "ir.txt" is the name of the other file. */
static void an_archive_does_not_confuse_its_files(void **state)
{
    const Keeper *keeper = *state;
    gain_file("t/eq/a/ir.txt", 0.5);
    gain_file("t/eq/ir.txt", 0.25);
    const char *file = scratch_text(
        "t/eq/eq.txt", keeper == &lilv ? "Convolution: a/ir.txt\nConvolution: ir.txt\n"
                                       : "Convolution: ir.txt\nConvolution: a/ir.txt\n");
    save_with(keeper, file, "t/songs/song");
    copy("-rL", "t/songs", "t/archive");
    erase("t/eq");
    const char *session = scratch_path("t/archive/song");
    for (int i = 0; i < 2; i++) {
        Rig *rig = rig_start(URI_MONO, 1024, NULL);
        assert_true(keeper->open(rig->host, session));
        session = scratch_path("t/again/%d", i);
        assert_true(keeper->save(rig->host, session));
        assert_plays(rig, 0.125, keeper == &lilv ? NULL : "copy in the session");
    }
}

static void a_large_file_moves_with_its_session(void **state)
{
    const Keeper *keeper = *state;
    save_with(keeper, large_file("t/old/rooms/hall.wav", 0.5F), "t/old/song");
    move("t/old", "t/deeper/new");
    assert_reopens(keeper, scratch_path("t/deeper/new/song"), 0.5, NULL);
    large_file("t/old/rooms/hall.wav", 0.25F);
    assert_reopens(keeper, scratch_path("t/deeper/new/song"), 0.5, NULL);
}

static void a_guess_after_a_move_is_stated(void **state)
{
    const Keeper *keeper = *state;
    save_with(keeper, gain_file("t/old/eq.txt", 0.5), "t/old/songs/song");
    move("t/old/songs", "t/new/songs");
    const char *session = scratch_path("t/new/songs/song");
    gain_file("t/old/eq.txt", 0.75);
    assert_reopens(keeper, session, 0.75, NULL);
    gain_file("t/new/eq.txt", 0.25);
    assert_reopens(keeper, session, 0.75, "not the different one");
    erase("t/old");
    assert_reopens(keeper, session, 0.25, "has changed since");
}

static void a_save_leaves_nothing_of_the_one_before(void **state)
{
    const Keeper *keeper = *state;
    gain_file("t/taps.txt", 0.5);
    Rig *rig = rig_start(URI_MONO, 1024, scratch_text("t/eq.txt", "Convolution: taps.txt\n"));
    assert_true(keeper->save(rig->host, scratch_path("t/loaded")));
    rig_load(rig, "");
    assert_true(keeper->save(rig->host, scratch_path("t/unloaded")));
    rig_load(rig, large_file("t/hall.wav", 0.25F));
    assert_true(keeper->save(rig->host, scratch_path("t/large")));
    rig_close(rig);
    erase("t/hall.wav");
    assert_reopens(keeper, scratch_path("t/loaded"), 0.5, NULL);
    assert_reopens(keeper, scratch_path("t/unloaded"), 1, NULL);
    assert_reopens(keeper, scratch_path("t/large"), 1, "hall.wav");
}

static void a_clone_in_carla_plays_what_its_original_plays(void **state)
{
    (void)state;
    Rig *rig = rig_start(URI_MONO, 64, gain_file("t/a/eq.txt", 0.5));
    assert_true(carla_save(rig->host, scratch_path("t/song")));
    rig_load(rig, gain_file("t/b/eq.txt", 0.25));
    Rig *clone = rig_start(URI_MONO, 64, NULL);
    assert_true(carla_clone(rig->host, clone->host, scratch_path("t")));
    assert_plays(clone, 0.25, NULL);
    assert_plays(rig, 0.25, NULL);
}

static void a_preset_in_carla_needs_no_link(void **state)
{
    (void)state;
    scratch_text("t/Carla.tmp", "in the way, even of root");
    Rig *rig = rig_start(URI_MONO, 64, NULL);
    assert_true(
        carla_apply_file_preset(rig->host, gain_file("t/preset.txt", 0.5), scratch_path("t")));
    assert_plays(rig, 0.5, NULL);
}

/* Ardour writes a state anew unless it equals the one in the folder before. */
static void a_state_is_the_same_in_the_next_folder(void **state)
{
    (void)state;
    const char *file = gain_file("t/eq.txt", 0.5);
    save_with(&lilv, file, "t/song/state1");
    save_with(&lilv, file, "t/song/state2");
    process_free(must_run(
        WORDS("diff", "-r", scratch_path("t/song/state1"), scratch_path("t/song/state2")), NULL));
}

#define ALONE(test) cmocka_unit_test_teardown(test, erase_all)
#define WITH(test, keeper)                                                                         \
    {                                                                                              \
#test " in " #keeper, test, NULL, erase_all, (void *)&(keeper)                             \
    }
#define WITH_BOTH(test) WITH(test, carla), WITH(test, lilv)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_BOTH(projects_in_one_folder_keep_their_own_files),
        WITH_BOTH(included_files_may_share_a_name),
        WITH_BOTH(an_archive_does_not_confuse_its_files),
        WITH_BOTH(a_large_file_moves_with_its_session),
        WITH_BOTH(a_guess_after_a_move_is_stated),
        WITH_BOTH(a_save_leaves_nothing_of_the_one_before),
        ALONE(a_clone_in_carla_plays_what_its_original_plays),
        ALONE(a_preset_in_carla_needs_no_link),
        ALONE(a_state_is_the_same_in_the_next_folder),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
