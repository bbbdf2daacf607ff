/* A private JACK server with a dummy driver. It is synchronous, so that a busy machine slows it but
 * loses no samples. Whatever goes wrong here fails the test. */
#ifndef FIRTREE_HOST_TEST_LIVE_SERVER_H
#define FIRTREE_HOST_TEST_LIVE_SERVER_H

#include <jack/jack.h>

#include "tests/support/process.h"
#include "tests/support/test.h"

enum { RATE = 48000, PATIENCE = 60 /* seconds, for anything that should happen at once */ };

/* The end of what jackd has printed, or "". */
const char *server_last_words(void);

/* Polls until the condition holds. */
#define await(condition)                                                                           \
    for (const double end_ = clock_seconds() + PATIENCE; !(condition); sleep_seconds(0.005)) {     \
        if (clock_seconds() > end_) {                                                              \
            fail_msg("never true: %s\n%s", #condition, server_last_words());                       \
        }                                                                                          \
    }

/* Points this process and its children at the private server's name, and at an empty home in which
 * ALSA knows only the devices of `alsa_configuration`. */
void server_isolate(const char *alsa_configuration);

/* As cmocka's group fixtures. The period starts at 64. */
int server_start(void **state);
int server_stop(void **state);

void server_signal(int number);
void server_set_period(unsigned period);

/* A client that has no ports, to ask and tell the server. It is opened on demand. */
jack_client_t *server_handle(void);

/* `name` gets this process's number after it: clients of one name disturb each other, even on
 * different servers. The text lasts until the fourth call after this one. */
const char *unique(const char *name);
jack_client_t *server_open_client(const char *name);

bool ports_connected(const char *source, const char *destination);
void ports_connect(const char *source, const char *destination);

#endif
