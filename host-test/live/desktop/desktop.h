/* A private PipeWire desktop: PipeWire, WirePlumber and pipewire-pulse in a folder of their own,
 * with the outputs Speakers and Headphones. $DESKTOP_CONFIG names the folder of their settings.
 * Whatever goes wrong here fails the test. */
#ifndef FIRTREE_HOST_TEST_LIVE_DESKTOP_DESKTOP_H
#define FIRTREE_HOST_TEST_LIVE_DESKTOP_DESKTOP_H

#include "host-test/live/live.h"

/* As cmocka's fixtures. The second ends every child. */
int desktop_start(void **state);
int desktop_stop(void **state);

#define ON_DESKTOP(test) cmocka_unit_test_setup_teardown(test, desktop_start, desktop_stop)

/* Ends the server alone. */
void desktop_end_server(void);

/* Another PipeWire and WirePlumber, with no output and no pipewire-pulse. */
void desktop_start_server(void);

/* Runs a tool, which must succeed. Its output lasts until the next call. */
const char *tool_run(const char *const *words);
#define TOOL(...) tool_run(WORDS(__VA_ARGS__))

/* Starts a child that lasts until desktop_stop(). */
Process *child_start(const char *const *words);

/* What a jq expression makes of the node of that name; "" where there is none. */
const char *node_query(const char *name, const char *expression);

/* `more` holds further properties. The output applies its volume to what is heard from it. */
void output_plug(const char *name, int priority, const char *more);
void output_unplug(const char *name);

bool default_is(const char *name);
void clock_force(const char *key, const char *value);

/* ---- Sound. It is a constant, so that each sample tells which way it went. ---- */

#define PLAIN 0.4F
#define FILTERED (PLAIN / 4)

/* Writes the filter that makes the one of the other, and returns its path. */
const char *quarter(void);

const char *tone_write(double seconds, int channels);

/* Plays for the rest of the test, as a program that names no output. */
void tone_start(void);

/* Starts a stereo recorder. The target "0" leaves it unlinked. */
Process *ear_start(const char *target, const char *properties);

/* Starts to record an output in stereo, and returns once samples come. */
Process *ear_open(const char *output);
void ear_close(Process *ear);

/* All that it has heard. The samples last until the next call on it. */
const float *ear_samples(Process *ear, size_t *frames);

/* Waits until it has heard so many more frames. */
void ear_listen(Process *ear, size_t frames);

/* Waits until the left side stays at this level. */
void ear_await(Process *ear, float level);

/* The frames so far whose left side is above this level. */
size_t ear_count_above(Process *ear, float level);

#endif
