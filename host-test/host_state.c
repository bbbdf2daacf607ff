/* Saving and restoring, as Ardour and jalv do it through lilv. */
#include "host-test/host_private.h"

#include <limits.h>
#include <lv2/state/state.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const void *get_control(const char *symbol, void *context, uint32_t *size, uint32_t *type)
{
    Host *host = context;
    *size = sizeof(float);
    *type = host->forge.Float;
    return host_control(host, symbol);
}

static void set_control(const char *symbol, void *context, const void *value, uint32_t size,
                        uint32_t type)
{
    Host *host = context;
    float *control = host_control(host, symbol);
    if (type == host->forge.Float && size == sizeof(float)) {
        *control = *(const float *)value;
    } else if (type == host->forge.Int && size == sizeof(int32_t)) {
        *control = (float)*(const int32_t *)value;
    }
}

bool host_save(Host *host, const char *folder)
{
    LilvState *state = lilv_state_new_from_instance(host->plugin, host->instance, &host->map, NULL,
                                                    folder, folder, folder, get_control, host,
                                                    LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE, NULL);
    const bool saved = state && lilv_state_save(host->world, &host->map, &host->unmap, state, NULL,
                                                folder, "state.ttl") == 0;
    lilv_state_free(state);
    return saved;
}

static bool apply(Host *host, LilvState *state, bool with_controls)
{
    if (!state) {
        return false;
    }
    lilv_state_restore(state, host->instance, with_controls ? set_control : NULL, host, 0, NULL);
    lilv_state_free(state);
    return true;
}

bool host_restore(Host *host, const char *folder, bool with_controls)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/state.ttl", folder);
    return apply(host, lilv_state_new_from_file(host->world, &host->map, NULL, path),
                 with_controls);
}

bool host_apply_preset(Host *host, const char *uri)
{
    LilvNode *preset = lilv_new_uri(host->world, uri);
    lilv_world_load_resource(host->world, preset);
    LilvState *state = lilv_state_new_from_world(host->world, &host->map, preset);
    lilv_node_free(preset);
    return apply(host, state, true);
}

typedef struct {
    LV2_URID key;
    LV2_URID type;
    const char *path;
} OnlyPath;

static const void *retrieve_path(LV2_State_Handle handle, uint32_t key, size_t *size,
                                 uint32_t *type, uint32_t *flags)
{
    const OnlyPath *only = handle;
    *size = strlen(only->path) + 1;
    *type = only->type;
    *flags = LV2_STATE_IS_POD;
    return key == only->key ? only->path : NULL;
}

static char *same_path(LV2_State_Map_Path_Handle handle, const char *path)
{
    (void)handle;
    return strdup(path);
}

const LV2_State_Interface *host_state_interface(Host *host)
{
    return lilv_instance_get_extension_data(host->instance, LV2_STATE__interface);
}

bool host_restore_mapped_file(Host *host, const char *path, LV2_State_Map_Path *paths)
{
    OnlyPath only = {host_urid(host, host->options.file_property), host->forge.Path, path};
    const LV2_Feature map_path = {LV2_STATE__mapPath, paths};
    const LV2_Feature schedule = {LV2_WORKER__schedule, &host->worker.schedule};
    const LV2_Feature *features[] = {&map_path,
                                     host->options.worker == WORKER_NONE ? NULL : &schedule, NULL};
    const LV2_State_Interface *interface = host_state_interface(host);
    return interface && interface->restore(lilv_instance_get_handle(host->instance), retrieve_path,
                                           &only, 0, features) == LV2_STATE_SUCCESS;
}

bool host_restore_file(Host *host, const char *path)
{
    return host_restore_mapped_file(host, path, &(LV2_State_Map_Path){NULL, same_path, same_path});
}

LV2_State_Status host_store_nothing(LV2_State_Handle handle, uint32_t key, const void *value,
                                    size_t size, uint32_t type, uint32_t flags)
{
    (void)handle;
    (void)key;
    (void)value;
    (void)size;
    (void)type;
    (void)flags;
    return LV2_STATE_SUCCESS;
}

void host_await_builder(Host *host)
{
    host_state_interface(host)->save(lilv_instance_get_handle(host->instance), host_store_nothing,
                                     NULL, 0, NULL);
}
