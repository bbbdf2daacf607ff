/* A matrix's outputs, shared between two JACK servers that NetJACK2 joins on 127.0.0.1. */
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "host-test/live/rig.h"
#include "tests/support/reference.h"

/* The network loses a period now and then on a busy machine. */
enum { ATTEMPTS = 20, PERIOD = 256, CYCLES = 2, STRETCH = 4 * ROOM_TAPS };

enum { FAR_SERVER, FAR_CLIENT, NEAR_CLIENT, CHILDREN };

static Process *children[CHILDREN];

static int teardown(void **state)
{
    rig_teardown(state);
    process_free(children[NEAR_CLIENT]);
    process_free(children[FAR_CLIENT]);
    /* A server that waits for a far one that has gone does not end in time. */
    process_free(process_run(WORDS("jack_unload", "netmanager"), NULL, PATIENCE));
    process_free(children[FAR_SERVER]);
    return 0;
}

static unsigned free_port(void)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    const int probe = socket(AF_INET, SOCK_DGRAM, 0);
    assert_int_equal(bind(probe, (struct sockaddr *)&address, size), 0);
    assert_int_equal(getsockname(probe, (struct sockaddr *)&address, &size), 0);
    close(probe);
    return ntohs(address.sin_port);
}

/* The far server appears on the near one as the client unique("far"). */
static void far_start(const char *matrix)
{
    char port[16];
    char options[64];
    char server[64];
    snprintf(port, sizeof port, "%u", free_port());
    snprintf(options, sizeof options, "-a 127.0.0.1 -p %s", port);
    snprintf(server, sizeof server, "JACK_DEFAULT_SERVER=%s", unique("firtree-far-"));
    Process *loader = process_run(WORDS("jack_load", "netmanager", "-i", options), NULL, PATIENCE);
    const int status = loader->status;
    process_free(loader);
    assert_int_equal(status, 0);
    children[FAR_SERVER] = process_start(
        WORDS("setpriv", "--pdeathsig", "TERM", "jackd", "-n", unique("firtree-far-"), "-r", "-S",
              "-t", "500", "-d", "net", "-a", "127.0.0.1", "-p", port, "-n", unique("far"), "-C",
              "2", "-P", "1", "-i", "0", "-o", "0", "-l", "2"),
        NULL);
    await(jack_port_by_name(server_handle(), unique("far:from_slave_1")));
    Process *waiter = process_run(WORDS("jack_wait", "-w"), WORDS(server), PATIENCE);
    process_free(waiter);
    children[FAR_CLIENT] = process_start(WORDS(getenv("FIRTREE"), "run", matrix, "--name",
                                               unique("there"), "--pick", "2,4", "--matrix", "2x1",
                                               "--connect-in", "system", "--connect-out", "system"),
                                         WORDS(server));
    assert_true(process_await(children[FAR_CLIENT], "playing", PATIENCE));
}

/* The recorder's direct inputs take the shared outputs, beside those of the one client. */
static void shared_connect(void)
{
    ports_connect(unique("player:noise_1"), unique("near:in_1"));
    ports_connect(unique("player:noise_2"), unique("near:in_2"));
    ports_connect(unique("player:noise_1"), unique("far:to_slave_1"));
    ports_connect(unique("player:noise_2"), unique("far:to_slave_2"));
    jack_disconnect(server_handle(), unique("player:noise_1"), unique("recorder:direct_1"));
    jack_disconnect(server_handle(), unique("player:noise_2"), unique("recorder:direct_2"));
    ports_connect(unique("near:out_1"), unique("recorder:direct_1"));
    ports_connect(unique("far:from_slave_1"), unique("recorder:direct_2"));
}

static double end_error_db(const Recording *recording, unsigned channel)
{
    const size_t start = recording->frames - STRETCH;
    double whole[STRETCH];
    for (size_t frame = 0; frame < STRETCH; frame++) {
        whole[frame] = recording->outputs[channel][start + frame];
    }
    assert_true(whole[0] != 0);
    return error_db(recording->inputs[channel] + start, whole, STRETCH);
}

static void the_shared_outputs_equal_one_clients(void **state)
{
    (void)state;
    /* The first tap stands out, for the measurement of the trip. */
    float *taps = make_room(4 * ROOM_TAPS, 1);
    taps[1] = 1;
    const char *matrix = wav_write("matrix.wav", taps, ROOM_TAPS, 4);
    free(taps);
    server_set_period(PERIOD);
    far_start(matrix);

    const Process *trip =
        firtree_run(WORDS("latency", "--through", unique("far"), "--length", "8192", "--json"));
    assert_int_equal(json_field(trip->out, "added"), CYCLES * PERIOD);
    char delay[16];
    snprintf(delay, sizeof delay, "%d", CYCLES * PERIOD);
    children[NEAR_CLIENT] =
        process_start(WORDS(getenv("FIRTREE"), "run", matrix, "--name", unique("near"), "--pick",
                            "1,3", "--matrix", "2x1", "--pre-delay", delay),
                      NULL);
    assert_true(process_await(children[NEAR_CLIENT], "playing", PATIENCE));
    live_start(WORDS(matrix, "--matrix", "2x2", "--pre-delay", delay));

    double error = 0;
    for (int attempt = 0; attempt < ATTEMPTS && !(error < NULL_DB); attempt++) {
        rig_start(unique("live"), 2, 1);
        shared_connect();
        rig_run(2 * STRETCH);
        const Recording *recording = rig_stop();
        error = worse_of(end_error_db(recording, 0), end_error_db(recording, 1));
        print_message("the shared outputs null to %.1f dB\n", error);
    }
    assert_below(error, NULL_DB);
    live_stop();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(the_shared_outputs_equal_one_clients, teardown),
    };
    return cmocka_run_group_tests(tests, server_start, server_stop);
}
