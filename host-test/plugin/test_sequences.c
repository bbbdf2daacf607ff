/* Random things that hosts and users do, against a model of what should play. A step seldom waits
 * for the one before, so most of them meet a build under way. It also runs under ThreadSanitizer.
 */
#include "host-test/carla_store.h"
#include "host-test/plugin/rig.h"

#include <lv2/buf-size/buf-size.h>
#include <stdio.h>
#include <unistd.h>

/* The files share a base name. The last includes another and stays behind when the rest move. */
enum { FILES = 3, INCLUDING = FILES - 1, NO_FILE = -1, SLOTS = 3 };
enum { SEEDS = 4, STEPS = 150, TAPS = 100, FRAMES = 64, PRE_DELAY = RATE / 1000 };

typedef struct {
    int file;
    int edition; /* of the taps that play; 0 for none */
    bool is_copy;
} Playing;

typedef struct {
    Playing files[FILE_COUNT];
    bool delayed;
    float blend;
    int home; /* counts moves */
} Model;

static const Playing nothing = {NO_FILE, 0, false};

typedef struct {
    uint64_t seed;
    int run;
    bool carla;
    Rig *rig;
    Model now;
    bool loading;
    Model saved[SLOTS];
    bool has_saved[SLOTS];
    int on_disk[FILES]; /* the edition, or 0 */
    int editions;
    int home;
    char story[STEPS * 32];
} World;

static size_t pick(World *world, size_t count)
{
    return random_between(&world->seed, 0, count - 1);
}

static const char *in_home(const World *world, const char *kind, size_t number, const char *name)
{
    return scratch_path("%d/home%d/%s%zu%s", world->run, world->home, kind, number, name);
}

static const char *file_path(const World *world, int file)
{
    return file == INCLUDING ? scratch_path("%d/away/eq.txt", world->run)
                             : in_home(world, "files", (size_t)file, "/eq.txt");
}

static const char *taps_path_of(const World *world, int file)
{
    return file == INCLUDING ? scratch_path("%d/away/inner/eq.txt", world->run)
                             : file_path(world, file);
}

static double gain_of(int edition)
{
    return edition ? 0.2 + edition / 256.0 : 1;
}

static void settle(World *world)
{
    host_settle(world->rig->host, 0);
    world->loading = false;
}

/* Which file a load finds, or whether it is skipped for a later one, is a matter of luck. */
static void finish_loading(World *world)
{
    if (world->loading) {
        settle(world);
    }
}

static void write_taps(World *world, int file)
{
    world->on_disk[file] = ++world->editions;
    FILE *out = fopen(taps_path_of(world, file), "w");
    assert_non_null(out);
    for (int i = 0; i < TAPS; i++) {
        fprintf(out, "%.9f\n", gain_of(world->editions) * pow(0.25, i)); /* in minimum phase */
    }
    fclose(out);
}

static Rig *new_rig(const World *world)
{
    Rig *rig = rig_open(
        (HostOptions){.uri = URI_MONO, .worker = world->carla ? WORKER_EVERY_25MS : WORKER_THREAD});
    host_activate(rig->host);
    return rig;
}

static void replace_rig(World *world, Rig *rig)
{
    rig_close(world->rig);
    world->rig = rig;
    world->loading = false;
}

static Model fresh_model(const World *world)
{
    return (Model){{nothing, nothing}, false, 50, world->home};
}

static void expect_reopened(World *world, Model saved)
{
    world->now = saved;
    for (Playing *now = world->now.files; now < world->now.files + FILE_COUNT; now++) {
        const bool found = now->file != NO_FILE && world->on_disk[now->file];
        now->edition = found ? world->on_disk[now->file] : now->edition;
        now->is_copy = !found && now->edition;
        if (!found && now->file != INCLUDING && saved.home != world->home) {
            now->file = NO_FILE; /* it keeps a path in the old home */
        }
    }
    world->now.home = world->home;
    world->loading = false;
}

static void send_file(World *world, size_t slot, const char *path)
{
    host_send_path(world->rig->host, slot == FILE_A ? URI_FILE : URI_FILE_B, path);
    world->loading = true;
}

static void load(World *world)
{
    const int file = (int)pick(world, FILES);
    const size_t slot = pick(world, FILE_COUNT);
    if (world->on_disk[file]) {
        world->now.files[slot] = (Playing){file, world->on_disk[file], false};
    } else {
        finish_loading(world);
    }
    send_file(world, slot, file_path(world, file));
}

static void unload(World *world)
{
    const size_t slot = pick(world, FILE_COUNT);
    world->now.files[slot] = nothing;
    send_file(world, slot, "");
}

static void check_sound(World *world);

/* A file in use is loaded again, and the next step must not race with that. */
static void edit_file(World *world)
{
    finish_loading(world);
    const int file = (int)pick(world, FILES);
    write_taps(world, file);
    bool in_use = false;
    for (Playing *now = world->now.files; now < world->now.files + FILE_COUNT; now++) {
        if (now->file == file) {
            *now = (Playing){file, world->on_disk[file], false};
            in_use = true;
        }
    }
    if (in_use) {
        check_sound(world);
    }
}

static void delete_file(World *world)
{
    finish_loading(world);
    const int file = (int)pick(world, FILES);
    world->on_disk[file] = 0;
    unlink(taps_path_of(world, file));
}

static void preset(World *world)
{
    const int file = (int)pick(world, FILES);
    Host *host = world->rig->host;
    const char *path = file_path(world, file);
    assert_true(world->carla ? carla_apply_file_preset(host, path, scratch_folder())
                             : host_restore_file(host, path));
    expect_reopened(
        world,
        (Model){{{file, 0, false}, nothing}, world->now.delayed, world->now.blend, world->home});
}

static void save(World *world)
{
    const size_t slot = pick(world, SLOTS);
    const char *session = in_home(world, "song", slot, "");
    process_free(must_run(WORDS("rm", "-rf", session), NULL));
    assert_true((world->carla ? carla_save : host_save)(world->rig->host, session));
    world->saved[slot] = world->now;
    world->has_saved[slot] = true;
}

static void restore(World *world)
{
    const size_t slot = pick(world, SLOTS);
    if (world->has_saved[slot]) {
        Host *host = world->rig->host;
        const char *session = in_home(world, "song", slot, "");
        assert_true(world->carla ? carla_open(host, session) : host_restore(host, session, true));
        expect_reopened(world, world->saved[slot]);
    }
}

static void clone_plugin(World *world)
{
    Rig *twin = new_rig(world);
    const char *folder = in_home(world, "clone", strlen(world->story), "");
    if (world->carla) {
        assert_true(carla_clone(world->rig->host, twin->host,
                                scratch_path("%d/home%d", world->run, world->home)));
    } else {
        assert_true(host_save(world->rig->host, folder) && host_restore(twin->host, folder, true));
    }
    replace_rig(world, twin);
    expect_reopened(world, world->now);
}

static void remove_plugin(World *world)
{
    replace_rig(world, new_rig(world));
    world->now = fresh_model(world);
}

static void move_home(World *world)
{
    const char *old = scratch_path("%d/home%d", world->run, world->home++);
    remove_plugin(world);
    assert_int_equal(rename(old, scratch_path("%d/home%d", world->run, world->home)), 0);
    restore(world);
}

static void change_period(World *world)
{
    static const uint32_t periods[] = {32, 64, 441, 1024, 8192};
    const uint32_t period = periods[pick(world, sizeof periods / sizeof *periods)];
    assert_true(host_set_option(world->rig->host, LV2_BUF_SIZE__nominalBlockLength, period));
}

static void move_blend(World *world)
{
    world->now.blend = 25 * (float)(1 + pick(world, 3));
    *host_control(world->rig->host, "blend") = world->now.blend;
}

/* Minimum phase and alignment change nothing here but the time that a build takes. */
static void turn_knobs(World *world)
{
    world->now.delayed = pick(world, 2);
    *host_control(world->rig->host, "pre_delay") = world->now.delayed;
    *host_control(world->rig->host, "minimum_phase") = pick(world, 4) > 0;
    *host_control(world->rig->host, "align") = (float)pick(world, 2);
}

static bool sounds_right(World *world)
{
    const Model *now = &world->now;
    const int first = now->files[FILE_A].edition;
    const int second = now->files[FILE_B].edition;
    const double share = first && second ? now->blend / 100.0 : second != 0;
    const double gain = (1 - share) * gain_of(first) + share * gain_of(second);
    const size_t delay = (first || second) && now->delayed ? PRE_DELAY : 0;
    float *response = rig_impulse(world->rig, FRAMES);
    const bool right = fabs(response[delay] - gain) < 4e-4;
    free(response);
    return right;
}

/* First with no help to the plugin's thread, and then for good. */
static void check_sound(World *world)
{
    for (const double end = clock_seconds() + 30; !sounds_right(world) && clock_seconds() < end;) {
        sleep_seconds(0.001);
    }
    const bool arrived = sounds_right(world);
    settle(world);
    const Status *status = &world->rig->seen.status;
    const bool warned = strstr(status->warnings, "copy in the session");
    const Playing *files = world->now.files;
    if (!arrived || !sounds_right(world) ||
        (status->state == STATUS_READY &&
         warned != (files[FILE_A].is_copy || files[FILE_B].is_copy))) {
        fprintf(stderr, "%s\n%s\n", world->story, host_log(world->rig->host));
        fail_msg("run %d does not play editions %d and %d", world->run, files[FILE_A].edition,
                 files[FILE_B].edition);
    }
}

#define STEP(name)                                                                                 \
    {                                                                                              \
#name, name                                                                                \
    }

static void take_step(World *world)
{
    static const struct {
        const char *name;
        void (*take)(World *world);
    } steps[] = {STEP(load),          STEP(load),        STEP(unload),        STEP(edit_file),
                 STEP(edit_file),     STEP(delete_file), STEP(preset),        STEP(save),
                 STEP(save),          STEP(restore),     STEP(restore),       STEP(clone_plugin),
                 STEP(remove_plugin), STEP(move_home),   STEP(change_period), STEP(turn_knobs),
                 STEP(turn_knobs),    STEP(move_blend),  STEP(load)};
    const size_t step = pick(world, sizeof steps / sizeof *steps);
    const size_t told = strlen(world->story);
    snprintf(world->story + told, sizeof world->story - told, "%s ", steps[step].name);
    steps[step].take(world);
    Take take = take_noise(FRAMES);
    rig_play(world->rig, &take, 0, take.frames, NULL);
    take_free(&take);
    if (pick(world, 3) == 0) {
        check_sound(world);
    }
}

static void plays_what_the_model_says(void **state)
{
    (void)state;
    for (int run = 0; run < SEEDS; run++) {
        World world = {.seed = (uint64_t)run + 1, .run = run, .carla = run % 2};
        world.now = fresh_model(&world);
        for (int file = 0; file < FILES; file++) {
            write_taps(&world, file);
        }
        char name[32];
        snprintf(name, sizeof name, "%d/away/eq.txt", run);
        scratch_text(name, "Convolution: inner/eq.txt\n");
        world.rig = new_rig(&world);
        for (int step = 0; step < STEPS; step++) {
            take_step(&world);
        }
        check_sound(&world);
        rig_close(world.rig);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(plays_what_the_model_says)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
