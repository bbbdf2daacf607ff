#include "cli/live/portaudio/devices.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static volatile sig_atomic_t real_error_output = -1;

/* The assertion's own words are lost with the rest. */
static void on_abort(int number)
{
    static const char text[] = "firtree: PortAudio aborted while it probed the devices\n";
    _exit(write(real_error_output, text, sizeof text - 1) < 0 ? 128 + number : EXIT_FAILURE);
}

void portaudio_mute(void)
{
    real_error_output = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
    const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (real_error_output >= 0 && nowhere >= 0) {
        signal(SIGABRT, on_abort);
        dup2(nowhere, STDERR_FILENO);
    }
    if (nowhere >= 0) {
        close(nowhere);
    }
}

void portaudio_unmute(void)
{
    if (real_error_output >= 0) {
        signal(SIGABRT, SIG_DFL);
        dup2(real_error_output, STDERR_FILENO);
        close(real_error_output);
        real_error_output = -1;
    }
}

bool portaudio_begin(Report *report)
{
    portaudio_mute();
    const PaError error = Pa_Initialize();
    portaudio_unmute();
    return error == paNoError ||
           report_error(report, NULL, 0, "PortAudio cannot start: %s", Pa_GetErrorText(error));
}

static bool device_serves(PaDeviceIndex device, bool for_input)
{
    const PaDeviceInfo *info = Pa_GetDeviceInfo(device);
    return info && (for_input ? info->maxInputChannels : info->maxOutputChannels) > 0;
}

static PaDeviceIndex device_named(const char *wish, bool for_input, Report *report)
{
    PaDeviceIndex found = paNoDevice;
    int matches = 0;
    for (PaDeviceIndex device = 0; device < Pa_GetDeviceCount(); device++) {
        const char *name = Pa_GetDeviceInfo(device)->name;
        if (device_serves(device, for_input) && strcasestr(name, wish)) {
            if (strcmp(name, wish) == 0) {
                return device;
            }
            found = device;
            matches++;
        }
    }
    if (matches > 1) {
        report_error(report, NULL, 0, "%d devices have '%s' in their names; see --list-devices",
                     matches, wish);
        return paNoDevice;
    }
    return found;
}

PaDeviceIndex portaudio_find_device(const char *wish, bool for_input, Report *report)
{
    const char *kind = for_input ? "input" : "output";
    if (!wish) {
        const PaDeviceIndex usual =
            for_input ? Pa_GetDefaultInputDevice() : Pa_GetDefaultOutputDevice();
        if (usual == paNoDevice) {
            report_error(report, NULL, 0, "PortAudio finds no %s device", kind);
        }
        return usual;
    }
    const size_t digits = strspn(wish, "0123456789");
    const PaDeviceIndex device = !wish[digits] && digits < 4
                                     ? (PaDeviceIndex)strtol(wish, NULL, 10)
                                     : device_named(wish, for_input, report);
    if (!device_serves(device, for_input)) {
        report_error(report, NULL, 0, "PortAudio has no %s device '%s'; see --list-devices", kind,
                     wish);
        return paNoDevice;
    }
    return device;
}

static void devices_print_json(Json *json)
{
    json_begin_array(json, "devices");
    for (PaDeviceIndex device = 0; device < Pa_GetDeviceCount(); device++) {
        const PaDeviceInfo *info = Pa_GetDeviceInfo(device);
        json_begin_object(json, NULL);
        json_integer(json, "number", device);
        json_string(json, "name", info->name);
        json_string(json, "host", Pa_GetHostApiInfo(info->hostApi)->name);
        json_integer(json, "inputs", info->maxInputChannels);
        json_integer(json, "outputs", info->maxOutputChannels);
        json_number(json, "rate", info->defaultSampleRate);
        json_bool(json, "default_input", device == Pa_GetDefaultInputDevice());
        json_bool(json, "default_output", device == Pa_GetDefaultOutputDevice());
        json_end_object(json);
    }
    json_end_array(json);
}

static void devices_print_table(void)
{
    puts(Pa_GetDeviceCount() > 0 ? "device  inputs  outputs    rate  name"
                                 : "PortAudio finds no device.");
    for (PaDeviceIndex device = 0; device < Pa_GetDeviceCount(); device++) {
        const PaDeviceInfo *info = Pa_GetDeviceInfo(device);
        printf("%6d  %6d  %7d  %6.0f  %s (%s)%s%s\n", device, info->maxInputChannels,
               info->maxOutputChannels, info->defaultSampleRate, info->name,
               Pa_GetHostApiInfo(info->hostApi)->name,
               device == Pa_GetDefaultInputDevice() ? ", default input" : "",
               device == Pa_GetDefaultOutputDevice() ? ", default output" : "");
    }
}

bool portaudio_list_devices(Json *json, Report *report)
{
    if (!portaudio_begin(report)) {
        return false;
    }
    if (json) {
        devices_print_json(json);
    } else {
        devices_print_table();
    }
    Pa_Terminate();
    return true;
}
