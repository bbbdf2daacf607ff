/* PortAudio's devices. */
#ifndef FIRTREE_CLI_LIVE_PORTAUDIO_DEVICES_H
#define FIRTREE_CLI_LIVE_PORTAUDIO_DEVICES_H

#include <portaudio.h>

#include "cli/json.h"
#include "filters/report.h"

/* Shuts standard error, where ALSA and PortAudio list all that they try, and opens it again. */
void portaudio_mute(void);
void portaudio_unmute(void);

/* Pa_Initialize(), quietly. */
bool portaudio_begin(Report *report);

/* `wish` is a number, a name, a part of just one name, or NULL for the default. It looks only at
 * devices that have inputs, or outputs. Returns paNoDevice on failure. */
PaDeviceIndex portaudio_find_device(const char *wish, bool for_input, Report *report);

bool portaudio_list_devices(Json *json, Report *report);

#endif
