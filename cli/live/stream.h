/* A full-duplex audio stream, on any back end: open, configure, start, tend, close. */
#ifndef FIRTREE_CLI_LIVE_STREAM_H
#define FIRTREE_CLI_LIVE_STREAM_H

#include <pthread.h>
#include <stdatomic.h>

#include "cli/json.h"
#include "cli/shared_options.h"

typedef enum {
    BACKEND_AUTO,
    BACKEND_JACK,
    BACKEND_PORTAUDIO,
    BACKEND_PIPEWIRE,
    BACKEND_COUNT
} BackendKind;

/* All zero stands for the defaults. */
typedef struct {
    BackendKind backend;
    const char *name;   /* of the JACK client, or of PipeWire's sink */
    const char *device; /* PortAudio's: a number, or part of a name */
    const char *sink;   /* PipeWire's output: part of a name, or NULL or "default" */
    bool list_devices;
    uint32_t rate;
} StreamSettings;

extern const Option stream_options[]; /* StreamSettings: --backend --name --device --list-devices */

/* Patterns of other clients' JACK ports. */
typedef struct {
    TextList sources;
    TextList destinations;
    TextList inserts; /* destinations whose present sources are to pass through this client */
} Patterns;

/* NULL leaves either to the default. */
typedef struct {
    const char *name;
    const char *peer; /* the port to connect to, where no pattern is given */
} PortLabel;

typedef struct {
    uint32_t inputs;
    uint32_t outputs;
    uint32_t period;          /* a wish; 0 leaves it to the back end */
    const Patterns *patterns; /* or NULL. It must outlive the stream. */
    PortLabel input_labels[FIRTREE_MAX_CHANNELS];
    PortLabel output_labels[FIRTREE_MAX_CHANNELS];
    bool terminal; /* the outputs do not come from the inputs, so no latency passes through */
} StreamLayout;

typedef void StreamProcess(void *user, const float *const *inputs, float *const *outputs,
                           size_t frames);

enum { STREAM_OUTPUT_TEXT = 768 };

/* The device that a sink plays to. Both are "" while there is none. */
typedef struct {
    char title[STREAM_OUTPUT_TEXT];     /* for people */
    char full_name[STREAM_OUTPUT_TEXT]; /* for a filter file's Device sections */
} StreamOutput;

typedef struct Stream Stream;

/* Each folder of a back end gives one of these, and stream.c lists them. */
typedef struct {
    BackendKind kind;
    const char *name;  /* in --backend and JSON */
    const char *title; /* for messages: "JACK" */
    const char *noun;  /* what its stream is called: "client" */
    /* Without a server, the rate and period are ours to choose, and the device's delay counts. */
    bool has_server;
    bool wakes; /* it calls wake_up() for whatever needs tending, so tending may be seldom */
    /* Returns NULL on failure. `*absent` is set where another back end is worth a try. */
    Stream *(*open)(const StreamSettings *settings, const char *usual_name, bool *absent,
                    Report *report);
    /* Prints what there is to choose from: as a key of an open object, or with NULL as a table.
     * NULL where there is no such choice. */
    bool (*list_devices)(Json *json, Report *report);
    /* PortAudio's may be called again, with another period, until the start. */
    bool (*configure)(Stream *stream, const StreamLayout *layout, Report *report);
    bool (*start)(Stream *stream, Report *report);
    /* To be called often. False means that the server or the device has gone. */
    bool (*tend)(Stream *stream, Report *report);
    /* After tending has set `output_is_new`, and the filter is ready for it. It is silent until
     * then. NULL where that is never set. */
    void (*accept_output)(Stream *stream);
    /* Tells the server, if there is one, how many frames the outputs lag. */
    void (*set_delay)(Stream *stream, uint32_t frames);
    /* The share of each period that is in use, from 0 to 1. */
    double (*load)(Stream *stream);
    /* Gives a thread the priority of the audio thread. */
    bool (*promote)(Stream *stream, pthread_t thread);
    void (*close)(Stream *stream);
} Backend;

struct Stream {
    const Backend *backend;
    const char *name;            /* the JACK client's, the sink's or the device's */
    StreamProcess *process;      /* these three are set before the start */
    void (*restart)(void *user); /* before sound that follows a break [audio thread] */
    void *user;
    atomic_uint device_delay; /* frames from input to output, where this process owns the device */
    bool period_is_free;      /* whether a shorter period would shorten that delay */
    atomic_uint rate;
    atomic_uint period;
    atomic_uint xruns;
    atomic_bool freewheeling;
    atomic_bool idle; /* no sound flows */
    StreamOutput output;
    bool output_is_new;
};

/* Settles an automatic back end by the options given. `jack_option` is NULL, or one that was given
 * and only JACK has. Returns an exit status. */
int stream_settings_check(const Command *command, StreamSettings *settings,
                          const char *jack_option);

/* An automatic back end is a running JACK server, or else PortAudio. Returns NULL on failure. */
Stream *stream_open(const StreamSettings *settings, const char *usual_name, Report *report);

/* Warns of a rate or period, unless 0, that was asked for and that the server has overruled. */
void stream_check_wishes(const Stream *stream, uint32_t rate, uint32_t period, Report *report);

/* Prints that back end's devices, or those of all that answer. Returns an exit status. */
int stream_list_devices(BackendKind kind, bool as_json);

/* After this no call to `process` is under way. NULL is allowed. */
void stream_close(Stream *stream);

#endif
