/* Two JACK clients round the one under test. One plays noise, and the other records that noise
 * and what became of it in the same cycle, so that no xrun can put them out of step. */
#ifndef FIRTREE_HOST_TEST_LIVE_RIG_H
#define FIRTREE_HOST_TEST_LIVE_RIG_H

#include "host-test/live/live.h"

enum { RIG_CHANNELS = 2, ROOM_TAPS = 2500, NULL_DB = -110 };

typedef struct {
    float *inputs[RIG_CHANNELS];
    float *outputs[RIG_CHANNELS];
    size_t frames;
} Recording;

/* A decaying response of ROOM_TAPS, in memory and in a file. */
typedef struct {
    float taps[ROOM_TAPS];
    const char *path;
} Room;

Room room_make(const char *name, uint64_t seed);

/* Connects to a client's ports in_N and out_N, counted from `first`, and starts to record. The
 * noise begins after silence. */
void rig_start(const char *client, unsigned channels, unsigned first);

/* Returns once so many more frames are recorded. */
void rig_run(size_t frames);

/* The recording lasts until the next start, or the teardown. */
const Recording *rig_stop(void);

/* As cmocka's fixture. It includes live_teardown(). */
int rig_teardown(void **state);

/* By how much the whole of an output differs from its own input through the room, this late. */
double filtered_error_db(const Recording *recording, unsigned channel, const Room *room,
                         size_t delay);

#define assert_filtered(...) assert_below(filtered_error_db(__VA_ARGS__), NULL_DB)

/* Fails unless the first output is that of one room, then a short fade, and then that of the other
 * as if it had always played. */
void assert_swap(const Recording *recording, const Room *before, const Room *after);

#endif
