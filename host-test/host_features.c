/* The features that the host offers: URIDs, a log and options. */
#include "host-test/host_private.h"

#include <lv2/buf-size/buf-size.h>
#include <lv2/parameters/parameters.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static LV2_URID map_uri(LV2_URID_Map_Handle handle, const char *uri)
{
    Host *host = handle;
    pthread_mutex_lock(&host->lock);
    uint32_t index = 0;
    while (index < host->uri_count && strcmp(host->uris[index], uri) != 0) {
        index++;
    }
    if (index == host->uri_count) {
        if (index == HOST_URIS) {
            abort();
        }
        host->uris[host->uri_count++] = strdup(uri);
    }
    pthread_mutex_unlock(&host->lock);
    return index + 1;
}

static const char *unmap_uri(LV2_URID_Unmap_Handle handle, LV2_URID urid)
{
    Host *host = handle;
    pthread_mutex_lock(&host->lock);
    const char *uri = urid > 0 && urid <= host->uri_count ? host->uris[urid - 1] : NULL;
    pthread_mutex_unlock(&host->lock);
    return uri;
}

LV2_URID host_urid(Host *host, const char *uri)
{
    return map_uri(host, uri);
}

LV2_URID_Map *host_map(Host *host)
{
    return &host->map;
}

LV2_LOG_FUNC(3, 0)
static int log_list(LV2_Log_Handle handle, LV2_URID type, const char *format, va_list arguments)
{
    Host *host = handle;
    const char *level = type == host_urid(host, LV2_LOG__Error)     ? "error"
                        : type == host_urid(host, LV2_LOG__Warning) ? "warning"
                                                                    : "note";
    pthread_mutex_lock(&host->lock);
    size_t used = strlen(host->log);
    snprintf(host->log + used, sizeof host->log - used, "%s: ", level);
    used = strlen(host->log);
    const int length = vsnprintf(host->log + used, sizeof host->log - used, format, arguments);
    pthread_mutex_unlock(&host->lock);
    return length;
}

LV2_LOG_FUNC(3, 4)
static int log_text(LV2_Log_Handle handle, LV2_URID type, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = log_list(handle, type, format, arguments);
    va_end(arguments);
    return length;
}

const char *host_log(Host *host)
{
    pthread_mutex_lock(&host->lock);
    memcpy(host->log_copy, host->log, sizeof host->log);
    pthread_mutex_unlock(&host->lock);
    return host->log_copy;
}

static LV2_Options_Option make_option(Host *host, const char *uri, LV2_URID type, const void *value)
{
    return (LV2_Options_Option){LV2_OPTIONS_INSTANCE, 0, host_urid(host, uri), 4, type, value};
}

bool host_set_option(Host *host, const char *uri, double value)
{
    const float real = (float)value;
    const int32_t whole = (int32_t)value;
    const LV2_Options_Option options[2] = {strcmp(uri, LV2_PARAMETERS__sampleRate) == 0
                                               ? make_option(host, uri, host->forge.Float, &real)
                                               : make_option(host, uri, host->forge.Int, &whole)};
    const LV2_Options_Interface *interface =
        lilv_instance_get_extension_data(host->instance, LV2_OPTIONS__interface);
    return interface && interface->set(lilv_instance_get_handle(host->instance), options) == 0;
}

static void list_options(Host *host)
{
    static const char *const names[] = {LV2_BUF_SIZE__minBlockLength, LV2_BUF_SIZE__maxBlockLength,
                                        LV2_BUF_SIZE__nominalBlockLength};
    host->rate = (float)host->options.rate;
    host->block_lengths[0] = 1;
    host->block_lengths[1] = (int32_t)host->options.max_block;
    host->block_lengths[2] = (int32_t)host->options.period;
    host->option_list[0] =
        make_option(host, LV2_PARAMETERS__sampleRate, host->forge.Float, &host->rate);
    for (size_t i = 0; i < (host->options.no_nominal ? 2U : 3U); i++) {
        host->option_list[i + 1] =
            make_option(host, names[i], host->forge.Int, &host->block_lengths[i]);
    }
}

void host_features_init(Host *host)
{
    pthread_mutex_init(&host->lock, NULL);
    host->map = (LV2_URID_Map){host, map_uri};
    host->unmap = (LV2_URID_Unmap){host, unmap_uri};
    host->logger = (LV2_Log_Log){host, log_text, log_list};
    lv2_atom_forge_init(&host->forge, &host->map);
    list_options(host);

    const LV2_Feature features[] = {
        {LV2_URID__map, &host->map},
        {LV2_URID__unmap, &host->unmap},
        {LV2_LOG__log, &host->logger},
        {LV2_OPTIONS__options, host->option_list},
        {LV2_BUF_SIZE__boundedBlockLength, NULL},
        {LV2_WORKER__schedule, &host->worker.schedule},
    };
    const size_t count = sizeof features / sizeof *features - (host->options.worker == WORKER_NONE);
    for (size_t i = 0; i < count && !host->options.bare; i++) {
        host->features[i] = features[i];
        host->feature_list[i] = &host->features[i];
    }
}

void host_features_free(Host *host)
{
    for (uint32_t i = 0; i < host->uri_count; i++) {
        free(host->uris[i]);
    }
    pthread_mutex_destroy(&host->lock);
}
