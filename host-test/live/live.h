/* `firtree run` as a child, and the filters that it is given. The command is $FIRTREE. */
#ifndef FIRTREE_HOST_TEST_LIVE_LIVE_H
#define FIRTREE_HOST_TEST_LIVE_LIVE_H

#include <string.h>

#include "host-test/live/server.h"

#define assert_contains(text, part)                                                                \
    do {                                                                                           \
        const char *text_ = (text);                                                                \
        if (!strstr(text_, (part))) {                                                              \
            fail_msg("'%s' is not in: %s", (part), text_);                                         \
        }                                                                                          \
    } while (0)

/* The child of the test that is running. */
extern Process *live;

/* Starts the command with these words after its name, as `live`. */
void live_spawn(const char *const *words);

/* Starts `firtree run --json`, named unique("live"), and returns its "started" event. */
const char *live_start(const char *const *words);

/* The next event of that name. Any error event before it fails the test. */
const char *live_await(const char *event);

/* Sends a command, and returns its reply. */
__attribute__((format(printf, 1, 2))) const char *live_ask(const char *format, ...);

void live_await_swap(void);

/* Ends it with SIGTERM, and requires the exit status 0, which a sanitizer's report would spoil. */
void live_stop(void);

/* Runs the command to its end. The result lasts until the next call. */
const Process *firtree_run(const char *const *words);

/* As cmocka's fixture: frees both of the above. */
int live_teardown(void **state);

/* The number that a key has in a line of JSON. */
double json_field(const char *line, const char *key);

/* Writes interleaved taps as a float WAV file in the scratch folder, and returns its path. */
const char *wav_write(const char *name, const float *taps, size_t frames, int channels);

#endif
