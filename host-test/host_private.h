/* What the host's own files share. */
#ifndef FIRTREE_HOST_TEST_HOST_PRIVATE_H
#define FIRTREE_HOST_TEST_HOST_PRIVATE_H

#include "host-test/host.h"
#include "host-test/host_worker.h"

#include <lv2/log/log.h>
#include <lv2/options/options.h>
#include <lv2/state/state.h>

enum { HOST_CHANNELS = 8, HOST_URIS = 4096, HOST_LOG_BYTES = 1 << 16 };

typedef struct {
    uint32_t count;
    uint32_t ports[HOST_CHANNELS];
    const float *connected[HOST_CHANNELS];
} AudioPorts;

typedef struct {
    char uri[128];
    char type[128];
    size_t size;
} CarlaKeyHead;

typedef struct CarlaKey {
    struct CarlaKey *next;
    CarlaKeyHead head;
    void *value;
} CarlaKey;

struct Host {
    HostOptions options;
    LilvWorld *world;
    const LilvPlugin *plugin;
    LilvInstance *instance;
    HostWorker worker;
    bool active;
    bool is_ours;
    CarlaKey *carla_keys;

    float *controls; /* by port index */
    AudioPorts inputs;
    AudioPorts outputs;
    LV2_Atom_Sequence *control;
    LV2_Atom_Sequence *notify;
    LV2_Atom_Forge forge;
    void (*listener)(void *context, const LV2_Atom *atom);
    void *listener_context;

    pthread_mutex_t lock; /* over the URIs and the log */
    char *uris[HOST_URIS];
    uint32_t uri_count;
    char log[HOST_LOG_BYTES];
    char log_copy[HOST_LOG_BYTES];

    LV2_URID_Map map;
    LV2_URID_Unmap unmap;
    LV2_Log_Log logger;
    int32_t block_lengths[3];
    float rate;
    LV2_Options_Option option_list[5];
    LV2_Feature features[6];
    const LV2_Feature *feature_list[7];
};

/* Fills in `feature_list` and all that it points to. */
void host_features_init(Host *host);
void host_features_free(Host *host);

LV2_URID host_urid(Host *host, const char *uri);

/* NULL where the plugin has none. */
const LV2_State_Interface *host_state_interface(Host *host);
bool host_restore_mapped_file(Host *host, const char *path, LV2_State_Map_Path *paths);

/* Saves to nowhere, for which our plugins first finish what their thread was asked to do. */
void host_await_builder(Host *host);

void carla_keys_free(CarlaKey *keys);

#endif
