/* What the plugin's tests share: filter files, signals, and the comparison with a reference. */
#ifndef FIRTREE_HOST_TEST_PLUGIN_RIG_H
#define FIRTREE_HOST_TEST_PLUGIN_RIG_H

#include "host-test/watcher.h"
#include "plugin/ports.h"
#include "tests/support/process.h"
#include "tests/support/reference.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { RATE = 48000, EXACT_DB = -115 };

#define assert_contains(text, part)                                                                \
    do {                                                                                           \
        const char *whole_ = (text);                                                               \
        if (!strstr(whole_, part)) {                                                               \
            fail_msg("\"%s\" is not in \"%s\"", part, whole_);                                     \
        }                                                                                          \
    } while (0)

/* An audio file and its samples. */
typedef struct {
    const char *path;
    int rate;
    int channels;
    size_t frames;
    float *samples[4];
} Sound;

/* `name` is in the scratch folder. */
void sound_write(Sound *sound, const char *name);
Sound sound_read(const char *path);
Sound sound_of_rooms(const char *name, int channels, size_t taps, uint64_t seed);
void sound_free(Sound *sound);

/* What a plugin should be doing. */
typedef struct {
    const float *paths[2][2]; /* by input and output; NULL for none */
    size_t taps;
    size_t delay;
} Matrix;

Matrix matrix_mono(const Sound *sound);
Matrix matrix_stereo(const Sound *sound); /* of one, two or four channels */
Matrix matrix_through(void);

/* Two channels of input, and room for two of output. */
typedef struct {
    size_t frames;
    float *in[2];
    float *out[2];
} Take;

Take take_noise(size_t frames);
Take take_sine(size_t frames, double hertz);
void take_free(Take *take);

/* In dB, of the worse output that has a path, from frame `from` on. */
double take_error(const Take *take, const Matrix *matrix, size_t from);

/* In dB, the highest treble in the first output against its peak, from frame `from` on. */
double take_click(const Take *take, size_t from);

typedef struct {
    Host *host;
    Watcher seen;
    uint32_t period;
} Rig;

/* Not yet active. */
Rig *rig_open(HostOptions options);

/* Active and settled, with a worker by hand and the file loaded, unless that is NULL. */
Rig *rig_start(const char *uri, uint32_t period, const char *file);
void rig_close(Rig *rig);

/* Both wait until the plugin has done what was asked. */
void rig_load(Rig *rig, const char *file);
void rig_set(Rig *rig, const char *symbol, float value);

/* From a thread of its own, as an audio server does. */
void rig_announce_live_period(Rig *rig, uint32_t period);

/* Forgets the input so far. */
void rig_flush(Rig *rig);

size_t rig_latency(Rig *rig);

/* Frames `from` up to `to`, by the rig's period; or in random sizes up to it, with a seed. */
void rig_play(Rig *rig, Take *take, size_t from, size_t to, uint64_t *seed);

/* Plays noise for longer than the filter, and returns take_error(). */
double rig_error(Rig *rig, Matrix matrix);

/* Flushes, and records the first output's answer to an impulse. The caller frees it. */
float *rig_impulse(Rig *rig, size_t frames);

/* The first path that fits a pattern, for the caller to free; or NULL. */
__attribute__((format(printf, 1, 2))) char *first_match(const char *format, ...);

/* Runs a program, and fails with its output unless it succeeds. The caller frees it. */
Process *must_run(const char *const *words, const char *const *environment);

#endif
