/* The plugin's own thread: when it sleeps, when run() waits for it, and how it ends. */
#include "host-test/plugin/rig.h"

#include <glob.h>
#include <lv2/buf-size/buf-size.h>
#include <stdio.h>
#include <sys/mman.h>
#include <time.h>

enum { BLOCK = 8192, PATIENCE = 120 };

/* How often the one builder has been given a CPU; -1 where there is none. */
static long builder_turns(void)
{
    glob_t threads;
    long turns = -1;
    assert_int_equal(glob("/proc/self/task/*/status", 0, NULL, &threads), 0);
    for (size_t i = 0; i < threads.gl_pathc; i++) {
        FILE *file = fopen(threads.gl_pathv[i], "r");
        char text[8192] = "";
        if (file && fread(text, 1, sizeof text - 1, file) && strstr(text, "firtree-builder")) {
            const char *key = "\nvoluntary_ctxt_switches:";
            turns = strtol(strstr(text, key) + strlen(key), NULL, 10);
        }
        if (file) {
            fclose(file);
        }
    }
    globfree(&threads);
    return turns;
}

static void play_cycle(Rig *rig)
{
    Take take = take_noise(rig->period);
    rig_play(rig, &take, 0, take.frames, NULL);
    take_free(&take);
}

#define play_until(rig, condition)                                                                 \
    for (const double end_ = clock_seconds() + PATIENCE; !(condition); sleep_seconds(0.001)) {     \
        assert_true(clock_seconds() < end_);                                                       \
        play_cycle(rig);                                                                           \
    }

static void it_sleeps_while_there_is_nothing_to_do(void **state)
{
    (void)state;
    Rig *rig = rig_open((HostOptions){.uri = URI_EQ_MONO, .worker = WORKER_NONE});
    host_activate(rig->host);
    play_cycle(rig);
    *host_control(rig->host, "phase") = 1;
    play_until(rig, rig_latency(rig) > 0);
    long turns = -1;
    for (int tries = 0; turns < 0 || turns != builder_turns(); tries++) {
        assert_true(tries < 100);
        turns = builder_turns();
        host_settle(rig->host, 0.3);
    }
    rig_close(rig);
}

static double process_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Times are of the CPU, and against each other, so a busy machine does not matter. */
static void removal_does_not_wait_for_a_long_build(void **state)
{
    (void)state;
    Sound hall = sound_of_rooms("hall.wav", 4, 20000, 1);
    Rig *rig = rig_open((HostOptions){.uri = URI_STEREO, .worker = WORKER_THREAD});
    host_activate(rig->host);
    *host_control(rig->host, "minimum_phase") = 1;
    host_send_file(rig->host, hall.path);
    play_until(rig, rig->seen.status.state == STATUS_LOADING);
    const double loading = process_seconds();
    while (process_seconds() < loading + 0.05) {
        sleep_seconds(0.005);
    }
    const double before = process_seconds();
    rig_close(rig);
    const double closing = process_seconds() - before;
    for (const double end = clock_seconds() + PATIENCE; builder_turns() >= 0; sleep_seconds(0.01)) {
        assert_true(clock_seconds() < end);
    }
    const double to_its_end = process_seconds() - before;
    print_message("%.0f ms to remove, %.0f ms until the thread ended\n", 1e3 * closing,
                  1e3 * to_its_end);
    assert_below(closing, 0.75 * to_its_end);
    sound_free(&hall);
}

static void activate_reads_no_port(void **state)
{
    (void)state;
    void *forbidden = mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    for (int bare = 0; bare < 2; bare++) {
        Host *host = host_open(&(HostOptions){.uri = URI_EQ_STEREO, .bare = bare});
        for (uint32_t port = 0; port < lilv_plugin_get_num_ports(host_plugin(host)); port++) {
            lilv_instance_connect_port(host_instance(host), port, forbidden);
        }
        host_activate(host); /* cmocka turns a fault into a failure */
        host_close(host);
    }
    assert_int_equal(munmap(forbidden, 1), 0);
}

/* One thread makes the plugin and runs it, with a worker beside it and no word of freewheeling. */
static void an_offline_host_hears_its_controls_from_the_first_frame(void **state)
{
    (void)state;
    Rig *rig = rig_open((HostOptions){.uri = URI_EQ_MONO, .worker = WORKER_EVERY_25MS});
    *host_control(rig->host, "phase") = 1;
    host_activate(rig->host);
    play_cycle(rig);
    assert_int_equal(rig_latency(rig), RATE / 10);
    rig_close(rig);
}

/* A shelf goes up and down, at frames that split the blocks as automation does. */
static Take automate(WorkerMode worker, const char *switch_on, uint32_t period)
{
    Rig *rig = rig_open(
        (HostOptions){.uri = URI_EQ_MONO, .period = 256, .max_block = BLOCK, .worker = worker});
    host_activate(rig->host);
    rig_set(rig, "type_1", 3);
    rig_set(rig, switch_on, 1);
    rig_flush(rig); /* so that both takes meet the engine's blocks at the same frames */
    assert_true(host_set_option(rig->host, LV2_BUF_SIZE__nominalBlockLength, period));
    rig->period = BLOCK;
    const size_t step = 10000;
    Take take = take_sine(12 * step, 4000);
    for (size_t i = 0; i < 12; i++) {
        *host_control(rig->host, "gain_1") = i % 2 ? -24 : 6;
        rig_play(rig, &take, i * step, (i + 1) * step, NULL);
        const size_t crest = i * step + 1203; /* after 25 ms */
        const size_t at = crest - crest % 12 + 3;
        assert_below(fabs(20 * log10f(take.out[0][at] / take.in[0][at]) - (i % 2 ? -24.0 : 6.0)),
                     0.1);
    }
    assert_int_equal(rig->seen.status.period, 256);
    rig_close(rig);
    return take;
}

static void a_bounce_equals_an_export(void **state)
{
    (void)state;
    Take bounced = automate(WORKER_THREAD, "enabled", BLOCK);
    Take exported = automate(WORKER_THREAD, "freewheel", 256);
    assert_memory_equal(bounced.out[0], exported.out[0], bounced.frames * sizeof(float));
    take_free(&bounced);
    take_free(&exported);
}

static void a_live_period_of_8192_gets_its_own_plan(void **state)
{
    (void)state;
    Rig *rig = rig_start(URI_EQ_MONO, 256, NULL);
    rig_set(rig, "phase", 1);
    rig_announce_live_period(rig, BLOCK);
    host_settle(rig->host, 0);
    assert_int_equal(rig->seen.status.period, BLOCK);
    assert_int_equal(rig_latency(rig), RATE / 10);
    rig_close(rig);

    /* Where one thread does it all, only the pace can tell. */
    rig = rig_start(URI_EQ_MONO, 256, NULL);
    assert_true(host_set_option(rig->host, LV2_BUF_SIZE__nominalBlockLength, BLOCK));
    rig->period = BLOCK;
    for (int cycle = 0; rig->seen.status.period != BLOCK; cycle++) {
        assert_true(cycle < 300);
        play_cycle(rig);
        sleep_seconds(0.95 * BLOCK / RATE);
    }
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_sleeps_while_there_is_nothing_to_do),
        cmocka_unit_test(removal_does_not_wait_for_a_long_build),
        cmocka_unit_test(activate_reads_no_port),
        cmocka_unit_test(an_offline_host_hears_its_controls_from_the_first_frame),
        cmocka_unit_test(a_bounce_equals_an_export),
        cmocka_unit_test(a_live_period_of_8192_gets_its_own_plan),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
