#include "host-test/carla_store.h"

#include "filters/path.h"
#include "host-test/host_private.h"
#include "tests/support/reference.h"

#include <dirent.h>
#include <limits.h>
#include <lv2/state/state.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    Host *host;
    char folder[PATH_MAX]; /* of the links */
    void *lent;            /* the last value that was retrieved */
} Store;

static Store open_store(Host *host, const char *folder, int folder_length, const char *name)
{
    Store store = {host, "", NULL};
    snprintf(store.folder, PATH_MAX, "%.*s/%s", folder_length, folder, name);
    mkdir(store.folder, 0777);
    snprintf(store.folder, PATH_MAX, "%.*s/%s/firtree", folder_length, folder, name);
    mkdir(store.folder, 0777);
    return store;
}

static char *in_store(const Store *store, const char *name)
{
    char *path = must_calloc(2, PATH_MAX);
    snprintf(path, 2 * PATH_MAX, "%s/%s", store->folder, name);
    return path;
}

/* It replaces only a link that leads somewhere, and nobody hears of a failure. */
static char *make_link(const Store *store, const char *path)
{
    char *link = in_store(store, path_name(path));
    struct stat status;
    if (access(link, F_OK) == 0 && lstat(link, &status) == 0 && S_ISLNK(status.st_mode)) {
        unlink(link);
    }
    (void)!symlink(path, link);
    return link;
}

static char *abstract_path(LV2_State_Map_Path_Handle store, const char *path)
{
    if (path[0] != '/') {
        return strdup(path);
    }
    free(make_link(store, path));
    return strdup(path_name(path));
}

static char *absolute_path(LV2_State_Map_Path_Handle store, const char *path)
{
    return path[0] == '/' ? make_link(store, path) : in_store(store, path);
}

/* NULL where there is no such key. */
static CarlaKey *find_key(Host *host, const char *uri)
{
    CarlaKey *key = host->carla_keys;
    while (key && strcmp(key->head.uri, uri) != 0) {
        key = key->next;
    }
    return key;
}

/* A key keeps the type that it first had. */
static void set_key(Host *host, const CarlaKeyHead *head, const void *value)
{
    CarlaKey *key = find_key(host, head->uri);
    if (!key) {
        key = must_calloc(1, sizeof *key);
        *key = (CarlaKey){host->carla_keys, *head, NULL};
        host->carla_keys = key;
    }
    free(key->value);
    key->value = memcpy(must_calloc(1, head->size), value, head->size);
    key->head.size = head->size;
}

static LV2_State_Status store_key(LV2_State_Handle handle, uint32_t key, const void *value,
                                  size_t size, uint32_t type, uint32_t flags)
{
    (void)flags;
    Host *host = ((Store *)handle)->host;
    if (size == 0 || (type == host->forge.Chunk && size < 3)) { /* it asserts on those */
        return LV2_STATE_ERR_NO_PROPERTY;
    }
    CarlaKeyHead head = {.size = size};
    snprintf(head.uri, sizeof head.uri, "%s", host->unmap.unmap(host, key));
    snprintf(head.type, sizeof head.type, "%s", host->unmap.unmap(host, type));
    set_key(host, &head, value);
    return LV2_STATE_SUCCESS;
}

/* A text's size leaves out its end. Any other value lasts only until the next one is asked for. */
static const void *retrieve_key(LV2_State_Handle handle, uint32_t urid, size_t *size,
                                uint32_t *type, uint32_t *flags)
{
    Store *store = handle;
    Host *host = store->host;
    const CarlaKey *key = find_key(host, host->unmap.unmap(host, urid));
    *size = key ? key->head.size : 0;
    *type = key ? host_urid(host, key->head.type) : 0;
    *flags = LV2_STATE_IS_POD;
    if (!key) {
        return NULL;
    }
    if (*type == host->forge.String || *type == host->forge.Path) {
        *size = strlen(key->value);
        return key->value;
    }
    free(store->lent);
    store->lent = memcpy(must_calloc(1, *size), key->value, *size);
    return store->lent;
}

static bool call_plugin(Store *store, bool saving)
{
    LV2_State_Map_Path paths = {store, abstract_path, absolute_path};
    const LV2_Feature *features[] = {&(LV2_Feature){LV2_STATE__mapPath, &paths}, NULL};
    const LV2_State_Interface *interface = host_state_interface(store->host);
    LV2_Handle plugin = lilv_instance_get_handle(store->host->instance);
    const LV2_State_Status status =
        saving ? interface->save(plugin, store_key, store, LV2_STATE_IS_POD, features)
               : interface->restore(plugin, retrieve_key, store, LV2_STATE_IS_POD, features);
    free(store->lent);
    return status == LV2_STATE_SUCCESS;
}

static size_t control_bytes(const Host *host)
{
    return lilv_plugin_get_num_ports(host->plugin) * sizeof(float);
}

bool carla_save(Host *host, const char *project)
{
    Store store = open_store(host, project, path_folder_length(project) - 1, "Carla");
    FILE *file = call_plugin(&store, true) ? fopen(project, "wb") : NULL;
    if (!file) {
        return false;
    }
    fwrite(host->controls, control_bytes(host), 1, file);
    for (const CarlaKey *key = host->carla_keys; key; key = key->next) {
        fwrite(&key->head, sizeof key->head, 1, file);
        fwrite(key->value, key->head.size, 1, file);
    }
    return fclose(file) == 0;
}

bool carla_open(Host *host, const char *project)
{
    FILE *file = fopen(project, "rb");
    if (!file) {
        return false;
    }
    bool whole = fread(host->controls, control_bytes(host), 1, file) == 1;
    for (CarlaKeyHead head; whole && fread(&head, sizeof head, 1, file) == 1;) {
        void *value = must_calloc(1, head.size);
        whole = fread(value, head.size, 1, file) == 1;
        set_key(host, &head, value);
        free(value);
    }
    fclose(file);
    Store store = open_store(host, project, path_folder_length(project) - 1, "Carla");
    return whole && call_plugin(&store, false);
}

static void copy_link(const Store *from, const Store *to, const char *name)
{
    char *old = in_store(from, name);
    char *new = in_store(to, name);
    char target[PATH_MAX] = "";
    unlink(new);
    if (readlink(old, target, sizeof target - 1) > 0) {
        (void)!symlink(target, new);
    }
    free(old);
    free(new);
}

/* The clone gets the links as they were before the original is saved for it. */
bool carla_clone(Host *from, Host *to, const char *folder)
{
    Store saved = open_store(from, folder, INT_MAX, "Carla");
    Store temporary = open_store(to, folder, INT_MAX, "Carla.tmp");
    DIR *links = opendir(saved.folder);
    for (const struct dirent *entry; links && (entry = readdir(links));) {
        copy_link(&saved, &temporary, entry->d_name);
    }
    if (!links || closedir(links) != 0 || !call_plugin(&saved, true)) {
        return false;
    }
    memcpy(to->controls, from->controls, control_bytes(from));
    for (const CarlaKey *key = from->carla_keys; key; key = key->next) {
        set_key(to, &key->head, key->value);
    }
    return call_plugin(&temporary, false);
}

bool carla_apply_file_preset(Host *host, const char *path, const char *folder)
{
    Store store = open_store(host, folder, INT_MAX, "Carla.tmp");
    LV2_State_Map_Path paths = {&store, abstract_path, absolute_path};
    return host_restore_mapped_file(host, path, &paths);
}

void carla_keys_free(CarlaKey *keys)
{
    while (keys) {
        CarlaKey *next = keys->next;
        free(keys->value);
        free(keys);
        keys = next;
    }
}
