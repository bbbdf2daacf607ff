#include "cli/live/portaudio/backend.h"

#include <math.h>
#include <sched.h>
#include <stdlib.h>

#include "cli/live/portaudio/devices.h"
#include "filters/status.h"

#ifdef FIRTREE_HAVE_PORTAUDIO_ALSA
#include <pa_linux_alsa.h>
#endif

enum {
    USUAL_PERIOD = 256,
    START_MILLISECONDS = 1000,
    ALSA_PRIORITY = 1 /* what PortAudio gives its own thread */
};

typedef struct {
    Stream stream;
    PaStream *handle;
    PaDeviceIndex input;
    PaDeviceIndex output;
    PaHostApiTypeId host;
    unsigned long last_frames;
    uint32_t last_delay;
    atomic_bool period_known;
    bool lost;
} PortAudioStream;

static uint32_t frames_in(const PortAudioStream *self, PaTime seconds)
{
    return (uint32_t)lround(fmax(seconds, 0) * self->stream.rate);
}

/* A JACK server may change its period, and PortAudio's own figures then stay as they were. The
 * times of each call follow it. [audio thread] */
static void delay_follow(PortAudioStream *self, const PaStreamCallbackTimeInfo *time)
{
    const uint32_t delay = frames_in(self, time->outputBufferDacTime - time->inputBufferAdcTime);
    if (delay == self->last_delay) {
        self->stream.device_delay = delay;
    }
    self->last_delay = delay;
}

static int on_process(const void *inputs, void *outputs, unsigned long frames,
                      const PaStreamCallbackTimeInfo *time, PaStreamCallbackFlags flags, void *user)
{
    PortAudioStream *self = user;
    if (self->host == paJACK) {
        self->stream.rate = (unsigned)lround(Pa_GetStreamInfo(self->handle)->sampleRate);
        delay_follow(self, time);
    }
    if (flags & (paInputOverflow | paOutputUnderflow)) {
        self->stream.xruns++;
    }
    /* Counts may vary, and only one that repeats is worth a new plan. */
    if (frames == self->last_frames && frames > 0) {
        self->stream.period = (unsigned)frames;
        self->period_known = true;
    }
    self->last_frames = frames;
    self->stream.process(self->stream.user, inputs, outputs, frames);
    return paContinue;
}

static bool channels_check(PaDeviceIndex device, uint32_t wanted, bool inputs, Report *report)
{
    const PaDeviceInfo *info = Pa_GetDeviceInfo(device);
    const int present = inputs ? info->maxInputChannels : info->maxOutputChannels;
    return wanted <= (uint32_t)present ||
           report_error(report, NULL, 0, "%u %s are needed, and the device '%s' has %d", wanted,
                        inputs ? "inputs" : "outputs", info->name, present);
}

/* `fixed_period` is 0 where the host's own calls come through as they are. */
static uint32_t device_delay(const PortAudioStream *self, uint32_t fixed_period)
{
    if (self->host == paJACK) {
        /* The stream's own figure leaves out a period on each side; the devices' do not. */
        return frames_in(self, Pa_GetDeviceInfo(self->input)->defaultLowInputLatency +
                                   Pa_GetDeviceInfo(self->output)->defaultLowOutputLatency) +
               fixed_period;
    }
    const PaStreamInfo *info = Pa_GetStreamInfo(self->handle);
    return frames_in(self, info->inputLatency + info->outputLatency);
}

static bool stream_configure(Stream *stream, const StreamLayout *layout, Report *report)
{
    PortAudioStream *self = (PortAudioStream *)stream;
    if (self->handle) {
        Pa_CloseStream(self->handle);
        self->handle = NULL;
    }
    if (!channels_check(self->input, layout->inputs, true, report) ||
        !channels_check(self->output, layout->outputs, false, report)) {
        return false;
    }
    /* Over JACK, a fixed count only adds a buffer of that size to the server's own. */
    const uint32_t period = layout->period || self->host == paJACK ? layout->period : USUAL_PERIOD;
    const PaTime latency = (double)period / stream->rate;
    const PaSampleFormat format = paFloat32 | paNonInterleaved;
    const PaStreamParameters input = {self->input, (int)layout->inputs, format, latency, NULL};
    const PaStreamParameters output = {self->output, (int)layout->outputs, format, latency, NULL};
    portaudio_mute();
    const PaError error = Pa_OpenStream(&self->handle, &input, &output, stream->rate, period,
                                        paNoFlag, on_process, self);
    portaudio_unmute();
    if (error != paNoError) {
        self->handle = NULL;
        return report_error(report, NULL, 0, "cannot open the device '%s' at %u Hz: %s",
                            stream->name, stream->rate, Pa_GetErrorText(error));
    }
    stream->period = period ? period : USUAL_PERIOD;
    stream->device_delay = device_delay(self, period);
    return true;
}

static bool stream_start(Stream *stream, Report *report)
{
    PortAudioStream *self = (PortAudioStream *)stream;
#ifdef FIRTREE_HAVE_PORTAUDIO_ALSA
    if (self->host == paALSA) {
        PaAlsa_EnableRealtimeScheduling(self->handle, 1);
    }
#endif
    const PaError error = Pa_StartStream(self->handle);
    for (int waited = 0; error == paNoError && !self->period_known && waited < START_MILLISECONDS;
         waited++) {
        Pa_Sleep(1);
    }
    return error == paNoError || report_error(report, NULL, 0, "cannot start the device '%s': %s",
                                              stream->name, Pa_GetErrorText(error));
}

static bool stream_tend(Stream *stream, Report *report)
{
    PortAudioStream *self = (PortAudioStream *)stream;
    self->lost = Pa_IsStreamActive(self->handle) != 1;
    return !self->lost ||
           report_error(report, NULL, 0, "the %s '%s' has stopped",
                        self->host == paJACK ? "JACK server behind the device" : "device",
                        stream->name);
}

static void stream_set_delay(Stream *stream, uint32_t frames)
{
    (void)stream, (void)frames;
}

static double stream_load(Stream *stream)
{
    return Pa_GetStreamCpuLoad(((PortAudioStream *)stream)->handle);
}

static bool stream_promote(Stream *stream, pthread_t thread)
{
    (void)stream;
    const struct sched_param priority = {.sched_priority = ALSA_PRIORITY};
    return pthread_setschedparam(thread, SCHED_FIFO, &priority) == 0;
}

static void stream_free(Stream *stream)
{
    PortAudioStream *self = (PortAudioStream *)stream;
    /* PortAudio waits in vain for a server that has gone. */
    if (!self->lost) {
        if (self->handle) {
            Pa_CloseStream(self->handle);
        }
        Pa_Terminate();
    }
    free(self);
}

static Stream *stream_create(const StreamSettings *settings, const char *usual_name, bool *absent,
                             Report *report)
{
    (void)usual_name, (void)absent;
    if (!portaudio_begin(report)) {
        return NULL;
    }
    const PaDeviceIndex output = portaudio_find_device(settings->device, false, report);
    const PaDeviceIndex input = portaudio_find_device(settings->device, true, report);
    PortAudioStream *self =
        input == paNoDevice || output == paNoDevice ? NULL : calloc(1, sizeof *self);
    if (!self) {
        report_status(report, NULL, FIRTREE_NO_MEMORY);
        Pa_Terminate();
        return NULL;
    }
    const PaDeviceInfo *info = Pa_GetDeviceInfo(output);
    self->input = input;
    self->output = output;
    self->host = Pa_GetHostApiInfo(info->hostApi)->type;
    self->stream.backend = &portaudio_backend;
    self->stream.name = info->name;
    self->stream.rate = settings->rate ? settings->rate : (uint32_t)lround(info->defaultSampleRate);
    self->stream.period_is_free = self->host != paJACK;
    return &self->stream;
}

const Backend portaudio_backend = {
    .kind = BACKEND_PORTAUDIO,
    .name = "portaudio",
    .title = "PortAudio",
    .noun = "device",
    .open = stream_create,
    .list_devices = portaudio_list_devices,
    .configure = stream_configure,
    .start = stream_start,
    .tend = stream_tend,
    .set_delay = stream_set_delay,
    .load = stream_load,
    .promote = stream_promote,
    .close = stream_free,
};
