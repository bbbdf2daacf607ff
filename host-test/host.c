#include "host-test/host_private.h"

#include "plugin/names.h"
#include "tests/support/process.h"
#include "tests/support/reference.h"

#include <lv2/atom/util.h>
#include <lv2/patch/patch.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const LilvPlugin *find_plugin(LilvWorld *world, const char *uri, bool is_ours)
{
    if (is_ours) {
        LilvNode *bundle = lilv_new_file_uri(world, NULL, FIRTREE_BUNDLE "/");
        lilv_world_load_bundle(world, bundle);
        lilv_node_free(bundle);
    } else {
        lilv_world_load_all(world);
    }
    LilvNode *node = lilv_new_uri(world, uri);
    const LilvPlugin *plugin = lilv_plugins_get_by_uri(lilv_world_get_all_plugins(world), node);
    lilv_node_free(node);
    return plugin;
}

bool host_port_is(Host *host, uint32_t index, const char *type)
{
    LilvNode *node = lilv_new_uri(host->world, type);
    const bool is =
        lilv_port_is_a(host->plugin, lilv_plugin_get_port_by_index(host->plugin, index), node);
    lilv_node_free(node);
    return is;
}

static void empty_control(Host *host)
{
    host->control->atom = (LV2_Atom){sizeof(LV2_Atom_Sequence_Body), host->forge.Sequence};
}

static void connect_ports(Host *host)
{
    const uint32_t count = lilv_plugin_get_num_ports(host->plugin);
    host->controls = must_calloc(count, sizeof(float));
    host->control = must_calloc(1, host->options.atom_bytes);
    host->notify = must_calloc(1, host->options.atom_bytes);
    explicit_bzero(host->notify, host->options.atom_bytes);
    empty_control(host);
    lilv_plugin_get_port_ranges_float(host->plugin, NULL, NULL, host->controls);
    for (uint32_t port = 0; port < count; port++) {
        const bool input = host_port_is(host, port, LV2_CORE__InputPort);
        void *buffer = NULL;
        host->controls[port] = isnan(host->controls[port]) ? 0 : host->controls[port];
        if (host_port_is(host, port, LV2_CORE__AudioPort)) {
            AudioPorts *audio = input ? &host->inputs : &host->outputs;
            if (audio->count < HOST_CHANNELS) {
                audio->ports[audio->count++] = port;
            }
        } else if (host_port_is(host, port, LV2_CORE__ControlPort)) {
            buffer = &host->controls[port];
        } else if (host_port_is(host, port, LV2_ATOM__AtomPort) && !host->options.bare) {
            buffer = input ? host->control : host->notify;
        }
        lilv_instance_connect_port(host->instance, port, buffer);
    }
}

static HostOptions with_defaults(HostOptions options)
{
    options.rate = options.rate > 0 ? options.rate : 48000;
    options.period = options.period ? options.period : 64;
    options.max_block = options.max_block ? options.max_block : options.period;
    options.file_property = options.file_property ? options.file_property : URI_FILE;
    options.atom_bytes = options.atom_bytes ? options.atom_bytes : 1 << 20;
    return options;
}

Host *host_open(const HostOptions *options)
{
    Host *host = must_calloc(1, sizeof *host);
    host->options = with_defaults(*options);
    host->is_ours = strncmp(options->uri, URI_PREFIX, strlen(URI_PREFIX)) == 0;
    worker_init(&host->worker, options->worker);
    host_features_init(host);
    host->world = lilv_world_new();
    host->plugin = host->world ? find_plugin(host->world, options->uri, host->is_ours) : NULL;
    if (host->plugin) {
        host->instance =
            lilv_plugin_instantiate(host->plugin, host->options.rate, host->feature_list);
    }
    if (!host->instance || !worker_start(&host->worker, host->instance)) {
        host_close(host);
        return NULL;
    }
    connect_ports(host);
    return host;
}

void host_close(Host *host)
{
    if (!host) {
        return;
    }
    if (!host->is_ours) {
        worker_stop(&host->worker);
    }
    host_deactivate(host);
    lilv_instance_free(host->instance);
    if (host->is_ours) {
        worker_stop(&host->worker);
    }
    carla_keys_free(host->carla_keys);
    lilv_world_free(host->world);
    host_features_free(host);
    free(host->controls);
    free(host->control);
    free(host->notify);
    free(host);
}

static float *find_control(Host *host, const char *symbol)
{
    for (uint32_t i = 0; i < lilv_plugin_get_num_ports(host->plugin); i++) {
        const LilvPort *port = lilv_plugin_get_port_by_index(host->plugin, i);
        if (strcmp(lilv_node_as_string(lilv_port_get_symbol(host->plugin, port)), symbol) == 0) {
            return &host->controls[i];
        }
    }
    return NULL;
}

float *host_control(Host *host, const char *symbol)
{
    float *value = find_control(host, symbol);
    if (!value) {
        fprintf(stderr, "%s has no port called %s\n", host->options.uri, symbol);
        abort();
    }
    return value;
}

void host_activate(Host *host)
{
    if (!host->active) {
        lilv_instance_activate(host->instance);
    }
    host->active = true;
}

void host_deactivate(Host *host)
{
    if (host->instance && host->active) {
        lilv_instance_deactivate(host->instance);
    }
    host->active = false;
}

/* What the forge writes next is the event's body. */
static LV2_Atom_Forge *begin_event(Host *host)
{
    const uint32_t used = lv2_atom_total_size(&host->control->atom);
    lv2_atom_forge_set_buffer(&host->forge, (uint8_t *)host->control + used,
                              host->options.atom_bytes - used);
    lv2_atom_forge_frame_time(&host->forge, 0);
    return &host->forge;
}

void host_send_atom(Host *host, const LV2_Atom *atom)
{
    lv2_atom_forge_write(begin_event(host), atom, lv2_atom_total_size(atom));
    host->control->atom.size += host->forge.offset;
}

static void send_object(Host *host, const char *type, const char *property, const char *path)
{
    LV2_Atom_Forge *forge = begin_event(host);
    LV2_Atom_Forge_Frame frame;
    lv2_atom_forge_object(forge, &frame, 0, host_urid(host, type));
    if (path) {
        lv2_atom_forge_key(forge, host_urid(host, LV2_PATCH__property));
        lv2_atom_forge_urid(forge, host_urid(host, property));
        lv2_atom_forge_key(forge, host_urid(host, LV2_PATCH__value));
        lv2_atom_forge_path(forge, path, (uint32_t)strlen(path));
    }
    lv2_atom_forge_pop(forge, &frame);
    host->control->atom.size += forge->offset;
}

void host_send_file(Host *host, const char *path)
{
    send_object(host, LV2_PATCH__Set, host->options.file_property, path);
}

void host_send_path(Host *host, const char *property, const char *path)
{
    send_object(host, LV2_PATCH__Set, property, path);
}

void host_send_empty(Host *host, const char *type_uri)
{
    send_object(host, type_uri, NULL, NULL);
}

static void connect_audio(Host *host, AudioPorts *audio, const float *const *buffers)
{
    for (uint32_t i = 0; i < audio->count; i++) {
        if (audio->connected[i] != buffers[i]) {
            audio->connected[i] = buffers[i];
            lilv_instance_connect_port(host->instance, audio->ports[i], (void *)buffers[i]);
        }
    }
}

void host_run(Host *host, const float *const *inputs, float *const *outputs, uint32_t frames)
{
    connect_audio(host, &host->inputs, inputs);
    connect_audio(host, &host->outputs, (const float *const *)outputs);
    host->notify->atom = (LV2_Atom){host->options.atom_bytes - sizeof(LV2_Atom), host->forge.Chunk};
    lilv_instance_run(host->instance, frames);
    worker_end_cycle(&host->worker);
    empty_control(host);
    if (host->listener && host->notify->atom.type == host->forge.Sequence) {
        LV2_ATOM_SEQUENCE_FOREACH(host->notify, event)
        {
            host->listener(host->listener_context, &event->body);
        }
    }
}

void host_stream(Host *host, const float *const *inputs, float *const *outputs, size_t frames,
                 uint32_t period, uint64_t *seed)
{
    for (size_t at = 0; at < frames;) {
        const size_t wanted = seed ? random_between(seed, 1, period) : period;
        const size_t count = wanted < frames - at ? wanted : frames - at;
        const float *from[HOST_CHANNELS] = {NULL};
        float *to[HOST_CHANNELS] = {NULL};
        for (uint32_t i = 0; i < host->inputs.count; i++) {
            from[i] = inputs[i] ? inputs[i] + at : NULL;
        }
        for (uint32_t i = 0; i < host->outputs.count; i++) {
            to[i] = outputs[i] ? outputs[i] + at : NULL;
        }
        host_run(host, from, to, (uint32_t)count);
        at += count;
    }
}

void host_work(Host *host)
{
    worker_drain(&host->worker);
}

void host_settle(Host *host, double seconds)
{
    const uint32_t period = host->options.period;
    float *buffers = must_calloc((size_t)period * (1 + HOST_CHANNELS), sizeof(float));
    const float *inputs[HOST_CHANNELS];
    float *outputs[HOST_CHANNELS];
    for (size_t i = 0; i < HOST_CHANNELS; i++) {
        inputs[i] = buffers;
        outputs[i] = buffers + (i + 1) * period;
    }
    const double end = clock_seconds() + seconds;
    for (bool quiet = false; !quiet || clock_seconds() < end;) {
        const bool was_idle = worker_idle(&host->worker);
        const unsigned requests = host->worker.requests.head;
        if (host->is_ours && host->worker.threaded) {
            host_await_builder(host);
        }
        host_run(host, inputs, outputs, period);
        quiet = was_idle && requests == host->worker.requests.head && worker_idle(&host->worker);
        if (host->worker.mode == WORKER_BY_HAND) {
            host_work(host);
        }
        if (host->worker.threaded || seconds > 0) {
            sleep_seconds(period / host->options.rate);
        }
    }
    free(buffers);
}

void host_listen(Host *host, void (*listener)(void *context, const LV2_Atom *atom), void *context)
{
    host->listener = listener;
    host->listener_context = context;
}

uint32_t host_inputs(const Host *host)
{
    return host->inputs.count;
}

uint32_t host_outputs(const Host *host)
{
    return host->outputs.count;
}

LilvWorld *host_world(Host *host)
{
    return host->world;
}

const LilvPlugin *host_plugin(const Host *host)
{
    return host->plugin;
}

LilvInstance *host_instance(Host *host)
{
    return host->instance;
}
