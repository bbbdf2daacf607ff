#include "host-test/plugin/rig.h"

#include <glob.h>
#include <lv2/buf-size/buf-size.h>
#include <pthread.h>

#include "tests/support/sound_file.h"

void sound_write(Sound *sound, const char *name)
{
    sound->path = scratch_path("%s", name);
    float *woven = must_calloc(sound->frames * sound->channels, sizeof *woven);
    for (int channel = 0; channel < sound->channels; channel++) {
        for (size_t i = 0; i < sound->frames; i++) {
            woven[i * sound->channels + channel] = sound->samples[channel][i];
        }
    }
    const char *unnamed = sound_file_write("unnamed.wav", FLOAT_WAV, sound->rate, sound->channels,
                                           woven, sound->frames);
    free(woven);
    assert_int_equal(rename(unnamed, sound->path), 0); /* for any length */
}

Sound sound_read(const char *path)
{
    SF_INFO info;
    float *woven = sound_file_read(path, &info);
    assert_in_range(info.channels, 1, 4);
    Sound sound = {path, info.samplerate, info.channels, (size_t)info.frames, {NULL}};
    for (int channel = 0; channel < sound.channels; channel++) {
        sound.samples[channel] = must_calloc(sound.frames, sizeof(float));
        for (size_t i = 0; i < sound.frames; i++) {
            sound.samples[channel][i] = woven[i * sound.channels + channel];
        }
    }
    free(woven);
    return sound;
}

Sound sound_of_rooms(const char *name, int channels, size_t taps, uint64_t seed)
{
    Sound sound = {NULL, RATE, channels, taps, {NULL}};
    for (int channel = 0; channel < channels; channel++) {
        sound.samples[channel] = make_room(taps, 10 * seed + channel);
    }
    sound_write(&sound, name);
    return sound;
}

void sound_free(Sound *sound)
{
    for (size_t channel = 0; channel < 4; channel++) {
        free(sound->samples[channel]);
    }
}

Matrix matrix_mono(const Sound *sound)
{
    return (Matrix){{{sound->samples[0]}}, sound->frames, 0};
}

Matrix matrix_stereo(const Sound *sound)
{
    float *const *h = sound->samples;
    if (sound->channels == 4) {
        return (Matrix){{{h[0], h[1]}, {h[2], h[3]}}, sound->frames, 0};
    }
    return (Matrix){{{h[0], NULL}, {NULL, h[sound->channels - 1]}}, sound->frames, 0};
}

Matrix matrix_through(void)
{
    static const float one = 1;
    return (Matrix){{{&one}}, 1, 0};
}

Take take_noise(size_t frames)
{
    return (Take){frames,
                  {make_noise(frames, 101), make_noise(frames, 102)},
                  {make_noise(frames, 103), make_noise(frames, 104)}};
}

Take take_sine(size_t frames, double hertz)
{
    Take take = take_noise(frames);
    for (size_t i = 0; i < frames; i++) {
        take.in[0][i] = take.in[1][i] = (float)(0.5 * sin(2 * M_PI * hertz / RATE * (double)i));
    }
    return take;
}

void take_free(Take *take)
{
    for (size_t channel = 0; channel < 2; channel++) {
        free(take->in[channel]);
        free(take->out[channel]);
    }
}

double take_error(const Take *take, const Matrix *matrix, size_t from)
{
    double worst = -400;
    for (size_t output = 0; output < 2; output++) {
        if (!matrix->paths[0][output] && !matrix->paths[1][output]) {
            continue;
        }
        double *right = must_calloc(take->frames, sizeof *right);
        for (size_t input = 0; input < 2; input++) {
            if (matrix->paths[input][output]) {
                reference_convolve(take->in[input], take->frames, matrix->paths[input][output],
                                   matrix->taps, matrix->delay, right, take->frames);
            }
        }
        const double error = error_db(take->out[output] + from, right + from, take->frames - from);
        worst = worse_of(worst, error);
        free(right);
    }
    return worst;
}

double take_click(const Take *take, size_t from)
{
    double treble = 0;
    double peak = 0;
    for (size_t i = from; i + 4 < take->frames; i++) {
        const float *y = take->out[0] + i;
        treble =
            worse_of(treble, fabs(1.0 * y[0] - 4.0 * y[1] + 6.0 * y[2] - 4.0 * y[3] + y[4]) / 16);
        peak = fmax(peak, fabsf(y[0]));
    }
    return 20 * log10(treble / peak);
}

Rig *rig_open(HostOptions options)
{
    Rig *rig = must_calloc(1, sizeof *rig);
    rig->period = options.period ? options.period : 64;
    rig->host = host_open(&options);
    assert_non_null(rig->host);
    watcher_start(&rig->seen, rig->host);
    return rig;
}

Rig *rig_start(const char *uri, uint32_t period, const char *file)
{
    Rig *rig = rig_open((HostOptions){.uri = uri, .period = period, .worker = WORKER_BY_HAND});
    host_activate(rig->host);
    host_settle(rig->host, 0);
    if (file) {
        rig_load(rig, file);
        assert_string_equal(rig->seen.status.error, "");
    }
    return rig;
}

void rig_close(Rig *rig)
{
    host_close(rig->host);
    free(rig);
}

void rig_load(Rig *rig, const char *file)
{
    host_send_file(rig->host, file);
    host_settle(rig->host, 0);
}

void rig_set(Rig *rig, const char *symbol, float value)
{
    *host_control(rig->host, symbol) = value;
    host_settle(rig->host, 0);
}

static void *announce_period(void *argument)
{
    Rig *rig = argument;
    return host_set_option(rig->host, LV2_BUF_SIZE__nominalBlockLength, rig->period) ? rig : NULL;
}

void rig_announce_live_period(Rig *rig, uint32_t period)
{
    pthread_t thread;
    void *agreed = NULL;
    rig->period = period;
    assert_int_equal(pthread_create(&thread, NULL, announce_period, rig), 0);
    pthread_join(thread, &agreed);
    assert_non_null(agreed);
}

void rig_flush(Rig *rig)
{
    host_deactivate(rig->host);
    host_activate(rig->host);
}

size_t rig_latency(Rig *rig)
{
    return (size_t)*host_control(rig->host, "latency");
}

void rig_play(Rig *rig, Take *take, size_t from, size_t to, uint64_t *seed)
{
    const float *inputs[MAX_AUDIO] = {take->in[0] + from, take->in[1] + from};
    float *outputs[MAX_AUDIO] = {take->out[0] + from, take->out[1] + from};
    host_stream(rig->host, inputs, outputs, to - from, rig->period, seed);
}

double rig_error(Rig *rig, Matrix matrix)
{
    Take take = take_noise(matrix.delay + matrix.taps + 3000);
    rig_play(rig, &take, 0, take.frames, NULL);
    const double error = take_error(&take, &matrix, 0);
    take_free(&take);
    rig_flush(rig);
    return error;
}

float *rig_impulse(Rig *rig, size_t frames)
{
    Take take = take_noise(frames);
    memset(take.in[0], 0, frames * sizeof(float));
    memset(take.in[1], 0, frames * sizeof(float));
    take.in[0][0] = 1;
    rig_flush(rig);
    rig_play(rig, &take, 0, frames, NULL);
    rig_flush(rig);
    float *response = take.out[0];
    take.out[0] = NULL;
    take_free(&take);
    return response;
}

char *first_match(const char *format, ...)
{
    char pattern[PATH_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(pattern, sizeof pattern, format, arguments);
    va_end(arguments);
    glob_t found;
    char *path = glob(pattern, 0, NULL, &found) == 0 ? strdup(found.gl_pathv[0]) : NULL;
    globfree(&found);
    return path;
}

Process *must_run(const char *const *words, const char *const *environment)
{
    Process *process = process_run(words, environment, 300);
    if (process->status != 0) {
        fprintf(stderr, "%s%s", process->out, process->err);
        fail_msg("%s ended with %d", words[0], process->status);
    }
    return process;
}
