/* A laptop's sound card as PipeWire sees it, without the sound: one output, whose port is Speaker
 * or Earphones. SIGUSR1 plugs the jack in or out. It prints its id, and each volume that is set. */
#include <pipewire/pipewire.h>
#include <signal.h>
#include <spa/monitor/device.h>
#include <spa/monitor/utils.h>
#include <spa/param/props.h>
#include <spa/pod/builder.h>
#include <spa/pod/iter.h>
#include <spa/pod/parser.h>
#include <stdio.h>

enum { OUTPUT = 3, PORTS = 2 };

static const char *const descriptions[PORTS] = {"Speaker", "Earphones"};

static const struct spa_dict_item items[] = {{PW_KEY_MEDIA_CLASS, "Audio/Device"},
                                             {PW_KEY_DEVICE_NAME, "card"}};
static const struct spa_dict properties = {.n_items = SPA_N_ELEMENTS(items), .items = items};

static struct spa_hook_list listeners;
static struct spa_param_info route_info = {.id = SPA_PARAM_Route,
                                           .flags = SPA_PARAM_INFO_READWRITE};
static int port;
static float gains[PORTS][2] = {{0.125F, 0.125F}, {0.027F, 0.027F}};

static void change_announce(void)
{
    route_info.flags ^= SPA_PARAM_INFO_SERIAL;
    const struct spa_device_info info = {
        .change_mask = SPA_DEVICE_CHANGE_MASK_PROPS | SPA_DEVICE_CHANGE_MASK_PARAMS,
        .props = &properties,
        .params = &route_info,
        .n_params = 1,
    };
    spa_device_emit_info(&listeners, &info);
}

static int on_listener(void *user, struct spa_hook *hook, const struct spa_device_events *events,
                       void *data)
{
    (void)user;
    spa_hook_list_append(&listeners, hook, events, data);
    change_announce();
    return 0;
}

static int on_sync(void *user, int number)
{
    (void)user;
    spa_device_emit_result(&listeners, number, 0, 0, NULL);
    return 0;
}

static int on_get(void *user, int number, uint32_t id, uint32_t start, uint32_t most,
                  const struct spa_pod *filter)
{
    (void)user, (void)most, (void)filter;
    if (id != SPA_PARAM_Route || start > 0) {
        return 0;
    }
    uint8_t bytes[1024];
    struct spa_pod_builder builder = SPA_POD_BUILDER_INIT(bytes, sizeof bytes);
    const struct spa_pod *props = spa_pod_builder_add_object(
        &builder, SPA_TYPE_OBJECT_Props, id, SPA_PROP_mute, SPA_POD_Bool(false),
        SPA_PROP_channelVolumes, SPA_POD_Array(sizeof(float), SPA_TYPE_Float, 2, gains[port]));
    struct spa_result_device_params result = {.id = id, .next = 1};
    result.param = spa_pod_builder_add_object(
        &builder, SPA_TYPE_OBJECT_ParamRoute, id, SPA_PARAM_ROUTE_index, SPA_POD_Int(port),
        SPA_PARAM_ROUTE_direction, SPA_POD_Id(SPA_DIRECTION_OUTPUT), SPA_PARAM_ROUTE_name,
        SPA_POD_String(descriptions[port]), SPA_PARAM_ROUTE_description,
        SPA_POD_String(descriptions[port]), SPA_PARAM_ROUTE_device, SPA_POD_Int(OUTPUT),
        SPA_PARAM_ROUTE_props, SPA_POD_Pod(props));
    spa_device_emit_result(&listeners, number, 0, SPA_RESULT_TYPE_DEVICE_PARAMS, &result);
    return 0;
}

static int on_set(void *user, uint32_t id, uint32_t flags, const struct spa_pod *param)
{
    (void)user, (void)flags;
    int index = 0;
    int device = 0;
    bool save = false;
    const struct spa_pod *props = NULL;
    if (id != SPA_PARAM_Route ||
        spa_pod_parse_object(param, SPA_TYPE_OBJECT_ParamRoute, NULL, SPA_PARAM_ROUTE_index,
                             SPA_POD_Int(&index), SPA_PARAM_ROUTE_device, SPA_POD_Int(&device),
                             SPA_PARAM_ROUTE_props, SPA_POD_Pod(&props), SPA_PARAM_ROUTE_save,
                             SPA_POD_OPT_Bool(&save)) < 0 ||
        index != port || device != OUTPUT) {
        return -EINVAL;
    }
    const struct spa_pod_prop *volumes = spa_pod_find_prop(props, NULL, SPA_PROP_channelVolumes);
    if (volumes && spa_pod_copy_array(&volumes->value, SPA_TYPE_Float, gains[port], 2) == 2) {
        printf("%s %.3f%s\n", descriptions[port], gains[port][0], save ? " saved" : "");
        change_announce();
    }
    return 0;
}

static void on_jack(void *user, int number)
{
    (void)user, (void)number;
    port = !port;
    change_announce();
}

static void on_bound(void *user, uint32_t id)
{
    (void)user;
    printf("%u\n", id);
}

int main(void)
{
    static const struct spa_device_methods methods = {SPA_VERSION_DEVICE_METHODS, on_listener,
                                                      on_sync, on_get, on_set};
    static const struct pw_proxy_events events = {PW_VERSION_PROXY_EVENTS, .bound = on_bound};
    setvbuf(stdout, NULL, _IOLBF, 0);
    pw_init(NULL, NULL);
    spa_hook_list_init(&listeners);
    struct pw_main_loop *loop = pw_main_loop_new(NULL);
    pw_loop_add_signal(pw_main_loop_get_loop(loop), SIGUSR1, on_jack, NULL);
    struct pw_context *context = pw_context_new(pw_main_loop_get_loop(loop), NULL, 0);
    struct pw_core *core = pw_context_connect(context, NULL, 0);
    struct spa_device device = {
        SPA_INTERFACE_INIT(SPA_TYPE_INTERFACE_Device, SPA_VERSION_DEVICE, &methods, NULL)};
    struct pw_proxy *proxy =
        core ? pw_core_export(core, SPA_TYPE_INTERFACE_Device, &properties, &device, 0) : NULL;
    if (!proxy) {
        return 1;
    }
    struct spa_hook listener;
    pw_proxy_add_listener(proxy, &listener, &events, NULL);
    return pw_main_loop_run(loop);
}
