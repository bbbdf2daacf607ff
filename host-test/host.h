/* A small LV2 host on lilv, for the demo, the tests and the benchmark. It loads any plugin.
 *
 * One thread plays the audio thread. Another may save and restore beside it. */
#ifndef FIRTREE_HOST_TEST_HOST_H
#define FIRTREE_HOST_TEST_HOST_H

#include <lilv/lilv.h>
#include <lv2/atom/forge.h>
#include <lv2/state/state.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct Host Host;

typedef enum {
    WORKER_THREAD,     /* a thread that wakes for each request */
    WORKER_EVERY_25MS, /* a thread that polls, as Carla's does */
    WORKER_INSIDE_RUN, /* work and response happen within the request, as in Ardour's export */
    WORKER_BY_HAND,    /* work happens in host_work() and host_settle() */
    WORKER_NONE
} WorkerMode;

typedef struct {
    const char *uri;    /* ours come from the build folder, and others from LV2_PATH */
    double rate;        /* 0 means 48000 */
    uint32_t period;    /* the nominal block length; 0 means 64 */
    uint32_t max_block; /* 0 means the period */
    WorkerMode worker;
    const char *file_property; /* NULL means urn:firtree:file */
    bool no_nominal;           /* announce only the maximum, as jalv does */
    bool bare;                 /* no features and no atom buffers, as in lv2apply */
    uint32_t atom_bytes;       /* 0 means enough for the plugins that we know */
} HostOptions;

/* NULL if the plugin is missing or refuses. Controls start at their defaults. Not yet active. */
Host *host_open(const HostOptions *options);

/* As Ardour does, it frees one of our plugins before it stops the worker. */
void host_close(Host *host);

uint32_t host_inputs(const Host *host);
uint32_t host_outputs(const Host *host);

bool host_port_is(Host *host, uint32_t index, const char *type);

/* A control port's value, to read or write. An unknown symbol aborts. */
float *host_control(Host *host, const char *symbol);

void host_activate(Host *host);
void host_deactivate(Host *host);

/* Queue a message for the next cycle: a patch:Set of the file, an object with only a type, or any.
 */
void host_send_file(Host *host, const char *path);
void host_send_path(Host *host, const char *property, const char *path);
void host_send_empty(Host *host, const char *type_uri);
void host_send_atom(Host *host, const LV2_Atom *atom);

/* One cycle: connects any buffer that has moved, runs, and delivers the worker's responses. */
void host_run(Host *host, const float *const *inputs, float *const *outputs, uint32_t frames);

/* Whole signals, in cycles of `period` frames; or of 1 to `period` where `seed` is not NULL. */
void host_stream(Host *host, const float *const *inputs, float *const *outputs, size_t frames,
                 uint32_t period, uint64_t *seed);

/* Does the queued work here and now. Only for WORKER_BY_HAND. Our plugins' own threads may
 * have done it sooner. */
void host_work(Host *host);

/* Runs silent cycles until the worker, and one of our plugins, has nothing left to do. With
 * `seconds` above 0 it also runs that long on the sample clock, for others that load on threads of
 * their own. */
void host_settle(Host *host, double seconds);

/* Calls back, within host_run(), with each message that the plugin sends. */
void host_listen(Host *host, void (*listener)(void *context, const LV2_Atom *atom), void *context);

/* Changes an option of the running plugin: an Int, or the sample rate's Float. */
bool host_set_option(Host *host, const char *uri, double value);

/* All that the plugin has logged, a line as "error: ...". It lasts until the next such call. */
const char *host_log(Host *host);

/* State, through lilv. A folder gets state.ttl, and links to the files that the state names. */
bool host_save(Host *host, const char *folder);
bool host_restore(Host *host, const char *folder, bool with_controls);
bool host_restore_file(Host *host, const char *path); /* a state of nothing but the path */
bool host_apply_preset(Host *host, const char *uri);
LV2_State_Status host_store_nothing(LV2_State_Handle handle, uint32_t key, const void *value,
                                    size_t size, uint32_t type, uint32_t flags);

LV2_URID_Map *host_map(Host *host);
LilvWorld *host_world(Host *host);
const LilvPlugin *host_plugin(const Host *host);
LilvInstance *host_instance(Host *host);

#endif
