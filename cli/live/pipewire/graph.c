#include "cli/live/pipewire/graph.h"

#include <pipewire/extensions/metadata.h>
#include <spa/pod/parser.h>
#include <spa/utils/json.h>
#include <stdio.h>
#include <stdlib.h>

#include "filters/status.h"

enum { REREAD_NANOSECONDS = 100 * 1000 * 1000 };

static void change_tell(const Graph *graph)
{
    if (graph->changed) {
        graph->changed(graph->user);
    }
}

static void text_keep(char kept[NODE_TEXT], const char *text)
{
    snprintf(kept, NODE_TEXT, "%s", text ? text : "");
}

static long long number_of(const char *text, long long otherwise)
{
    return text ? strtoll(text, NULL, 10) : otherwise;
}

static void on_output_info(void *user, const struct pw_node_info *info)
{
    Output *output = user;
    const struct spa_dict *props = info->props;
    if (!(info->change_mask & PW_NODE_CHANGE_MASK_PROPS) || !props) {
        return;
    }
    const char *description = spa_dict_lookup(props, PW_KEY_NODE_DESCRIPTION);
    text_keep(output->name, spa_dict_lookup(props, PW_KEY_NODE_NAME));
    text_keep(output->description, description ? description : output->name);
    text_keep(output->filters, spa_dict_lookup(props, KEY_FILTERS));
    text_keep(output->group, spa_dict_lookup(props, PW_KEY_NODE_LINK_GROUP));
    output->priority = (int32_t)number_of(spa_dict_lookup(props, PW_KEY_PRIORITY_SESSION), 0);
    output->card_id = (uint32_t)number_of(spa_dict_lookup(props, PW_KEY_DEVICE_ID), PW_ID_ANY);
    output->card_device = (int32_t)number_of(spa_dict_lookup(props, "card.profile.device"), -1);
    change_tell(output->bound.graph);
}

static void on_output_param(void *user, int number, uint32_t id, uint32_t index, uint32_t next,
                            const struct spa_pod *param)
{
    (void)number, (void)index, (void)next;
    Output *output = user;
    if (id == SPA_PARAM_Props && volume_read(&output->volume, param)) {
        change_tell(output->bound.graph);
    }
}

/* A subscription would miss the changes of a card that lives in the session manager, as all do. */
static void on_card_info(void *user, const struct pw_device_info *info)
{
    const Card *card = user;
    if (info->change_mask & PW_DEVICE_CHANGE_MASK_PARAMS) {
        pw_device_enum_params((struct pw_device *)card->bound.proxy, 0, SPA_PARAM_Route, 0,
                              UINT32_MAX, NULL);
    }
}

static void on_card_param(void *user, int number, uint32_t id, uint32_t index, uint32_t next,
                          const struct spa_pod *param)
{
    (void)number, (void)index, (void)next;
    Card *card = user;
    CardPort port = {0};
    uint32_t direction = 0;
    uint32_t available = SPA_PARAM_AVAILABILITY_unknown;
    const char *description = NULL;
    const struct spa_pod *props = NULL;
    if (id != SPA_PARAM_Route || !param ||
        spa_pod_parse_object(
            param, SPA_TYPE_OBJECT_ParamRoute, NULL, SPA_PARAM_ROUTE_index,
            SPA_POD_Int(&port.index), SPA_PARAM_ROUTE_direction, SPA_POD_Id(&direction),
            SPA_PARAM_ROUTE_device, SPA_POD_Int(&port.device), SPA_PARAM_ROUTE_description,
            SPA_POD_OPT_String(&description), SPA_PARAM_ROUTE_available, SPA_POD_OPT_Id(&available),
            SPA_PARAM_ROUTE_props, SPA_POD_OPT_Pod(&props)) < 0 ||
        direction != SPA_DIRECTION_OUTPUT) {
        return;
    }
    port.unplugged = available == SPA_PARAM_AVAILABILITY_no;
    text_keep(port.description, description);
    volume_read(&port.volume, props);
    size_t place = 0;
    while (place < card->port_count && card->ports[place].device != port.device) {
        place++;
    }
    if (place < CARD_MAX_PORTS) {
        card->ports[place] = port;
        card->port_count += place == card->port_count;
        change_tell(card->bound.graph);
    }
}

/* From { "name": "..." }, or NULL. */
static void name_read(char name[NODE_TEXT], const char *json)
{
    struct spa_json outer;
    struct spa_json object;
    char key[NODE_TEXT];
    const char *value = NULL;
    name[0] = '\0';
    spa_json_init(&outer, json ? json : "", json ? strlen(json) : 0);
    if (spa_json_enter_object(&outer, &object) <= 0) {
        return;
    }
    while (spa_json_get_string(&object, key, sizeof key) > 0) {
        if ((spa_streq(key, "name") ? spa_json_get_string(&object, name, NODE_TEXT)
                                    : spa_json_next(&object, &value)) <= 0) {
            return;
        }
    }
}

/* A NULL key clears them all. */
static int on_default(void *user, uint32_t subject, const char *key, const char *type,
                      const char *value)
{
    (void)type;
    Graph *graph = user;
    if (subject != PW_ID_CORE) {
        return 0;
    }
    if (!key || spa_streq(key, KEY_CHOSEN)) {
        name_read(graph->chosen, value);
        graph->chosen_count++;
    }
    if (!key || spa_streq(key, KEY_CURRENT)) {
        name_read(graph->current, value);
    }
    change_tell(graph);
    return 0;
}

static int on_setting(void *user, uint32_t subject, const char *key, const char *type,
                      const char *value)
{
    (void)subject, (void)type;
    Graph *graph = user;
    uint32_t *setting = spa_streq(key, "clock.rate")            ? &graph->rate
                        : spa_streq(key, "clock.force-rate")    ? &graph->forced_rate
                        : spa_streq(key, "clock.quantum")       ? &graph->quantum
                        : spa_streq(key, "clock.force-quantum") ? &graph->forced_quantum
                                                                : NULL;
    if (setting) {
        *setting = (uint32_t)number_of(value, 0);
    }
    return 0;
}

/* The object lives in its proxy's memory, and starts as zero. NULL where there is no memory. */
static void *object_bind(Graph *graph, struct spa_list *list, uint32_t id, const char *type,
                         uint32_t version, size_t size, const void *events)
{
    struct pw_proxy *proxy = pw_registry_bind(graph->registry, id, type, version, size);
    if (!proxy) {
        return NULL;
    }
    Bound *bound = memset(pw_proxy_get_user_data(proxy), 0, size);
    *bound = (Bound){.graph = graph, .id = id, .proxy = proxy};
    spa_list_append(list, &bound->link);
    pw_proxy_add_object_listener(proxy, &bound->listener, events, bound);
    return bound;
}

static void output_bind(Graph *graph, uint32_t id, const struct spa_dict *props)
{
    static const struct pw_node_events events = {PW_VERSION_NODE_EVENTS, .info = on_output_info,
                                                 .param = on_output_param};
    Output *output = object_bind(graph, &graph->outputs, id, PW_TYPE_INTERFACE_Node,
                                 PW_VERSION_NODE, sizeof *output, &events);
    if (output) {
        uint32_t wanted = SPA_PARAM_Props;
        output->serial = (uint64_t)number_of(spa_dict_lookup(props, PW_KEY_OBJECT_SERIAL), id);
        pw_node_subscribe_params((struct pw_node *)output->bound.proxy, &wanted, 1);
    }
}

static void card_bind(Graph *graph, uint32_t id)
{
    static const struct pw_device_events events = {PW_VERSION_DEVICE_EVENTS, .info = on_card_info,
                                                   .param = on_card_param};
    object_bind(graph, &graph->cards, id, PW_TYPE_INTERFACE_Device, PW_VERSION_DEVICE, sizeof(Card),
                &events);
}

static void metadata_bind(Graph *graph, uint32_t id, const char *name)
{
    static const struct pw_metadata_events defaults = {PW_VERSION_METADATA_EVENTS, on_default};
    static const struct pw_metadata_events settings = {PW_VERSION_METADATA_EVENTS, on_setting};
    Bound *bound = spa_streq(name, "default")    ? &graph->defaults
                   : spa_streq(name, "settings") ? &graph->settings
                                                 : NULL;
    if (!bound || bound->proxy) {
        return;
    }
    *bound = (Bound){.graph = graph, .id = id};
    spa_list_init(&bound->link);
    bound->proxy =
        pw_registry_bind(graph->registry, id, PW_TYPE_INTERFACE_Metadata, PW_VERSION_METADATA, 0);
    if (bound->proxy) {
        pw_proxy_add_object_listener(bound->proxy, &bound->listener,
                                     bound == &graph->defaults ? &defaults : &settings, graph);
    }
}

/* While one client binds the defaults, as most do when they start, the server tells their changes
 * to no other. So they are read again after a new client, after a new link, which is what a
 * missed choice leads to, and after anything has left, as a command does once it has chosen. */
static void reread_soon(Graph *graph)
{
    if (!graph->reread_is_due) {
        graph->reread_is_due = true;
        struct timespec wait = {.tv_nsec = REREAD_NANOSECONDS};
        pw_loop_update_timer(graph->loop, graph->reread_timer, &wait, NULL, false);
    }
}

static void on_global(void *user, uint32_t id, uint32_t permissions, const char *type,
                      uint32_t version, const struct spa_dict *props)
{
    (void)permissions, (void)version;
    if (!props) {
        return;
    }
    Graph *graph = user;
    const char *class = spa_dict_lookup(props, PW_KEY_MEDIA_CLASS);
    if (spa_streq(type, PW_TYPE_INTERFACE_Node) &&
        (spa_streq(class, "Audio/Sink") || spa_streq(class, "Audio/Duplex"))) {
        output_bind(user, id, props);
    } else if (spa_streq(type, PW_TYPE_INTERFACE_Device) && spa_streq(class, "Audio/Device")) {
        card_bind(user, id);
    } else if (spa_streq(type, PW_TYPE_INTERFACE_Metadata)) {
        metadata_bind(user, id, spa_dict_lookup(props, PW_KEY_METADATA_NAME));
    } else if (spa_streq(type, PW_TYPE_INTERFACE_Client) && graph->changed) {
        reread_soon(graph);
    } else if (spa_streq(type, PW_TYPE_INTERFACE_Link) && graph->linked) {
        reread_soon(graph);
        graph->linked(graph->user,
                      (uint32_t)number_of(spa_dict_lookup(props, PW_KEY_LINK_OUTPUT_NODE), 0));
    }
}

static bool bound_release_if(Bound *bound, uint32_t id)
{
    struct pw_proxy *proxy = bound->proxy;
    if (!proxy || (id != bound->id && id != PW_ID_ANY)) {
        return false;
    }
    spa_list_remove(&bound->link);
    spa_hook_remove(&bound->listener);
    bound->proxy = NULL;
    pw_proxy_destroy(proxy);
    return true;
}

/* PW_ID_ANY releases them all. */
static bool objects_release(Graph *graph, uint32_t id)
{
    bool any = bound_release_if(&graph->defaults, id);
    any |= bound_release_if(&graph->settings, id);
    struct spa_list *lists[] = {&graph->outputs, &graph->cards};
    for (size_t index = 0; index < SPA_N_ELEMENTS(lists); index++) {
        Bound *bound = NULL;
        Bound *next = NULL;
        spa_list_for_each_safe (bound, next, lists[index], link) {
            any |= bound_release_if(bound, id);
        }
    }
    return any;
}

static void on_global_remove(void *user, uint32_t id)
{
    Graph *graph = user;
    if (objects_release(graph, id)) {
        change_tell(graph);
    }
    if (graph->changed) {
        reread_soon(graph);
    }
}

static void on_reread(void *user, uint64_t expirations)
{
    (void)expirations;
    Graph *graph = user;
    graph->reread_is_due = false;
    if (bound_release_if(&graph->defaults, PW_ID_ANY)) {
        metadata_bind(graph, graph->defaults.id, "default");
    }
}

bool graph_open(Graph *graph, Connection *connection, Report *report)
{
    static const struct pw_registry_events events = {PW_VERSION_REGISTRY_EVENTS, on_global,
                                                     on_global_remove};
    spa_list_init(&graph->outputs);
    spa_list_init(&graph->cards);
    graph->loop = pw_thread_loop_get_loop(connection->loop);
    graph->reread_timer = pw_loop_add_timer(graph->loop, on_reread, graph);
    if (graph->reread_timer) {
        graph->registry = pw_core_get_registry(connection->core, PW_VERSION_REGISTRY, 0);
    }
    if (!graph->registry) {
        return report_status(report, NULL, FIRTREE_NO_MEMORY);
    }
    pw_registry_add_listener(graph->registry, &graph->listener, &events, graph);
    /* Round trips bring the objects, then what they hold, and then the cards' ports. */
    bool known = true;
    for (int trip = 0; known && trip < 3; trip++) {
        known = connection_sync(connection, report);
    }
    return known;
}

void graph_close(Graph *graph)
{
    if (graph->reread_timer) {
        pw_loop_destroy_source(graph->loop, graph->reread_timer);
    }
    if (graph->registry) {
        objects_release(graph, PW_ID_ANY);
        spa_hook_remove(&graph->listener);
        pw_proxy_destroy((struct pw_proxy *)graph->registry);
    }
}

const Output *graph_find(const Graph *graph, const char *name)
{
    const Output *output = NULL;
    graph_for_each_output (output, graph) {
        if (*name && spa_streq(output->name, name)) {
            return output;
        }
    }
    return NULL;
}

const Output *graph_find_filter(const Graph *graph, const char *filters)
{
    const Output *oldest = NULL;
    const Output *output = NULL;
    graph_for_each_output (output, graph) {
        if (spa_streq(output->filters, filters) && (!oldest || output->serial < oldest->serial)) {
            oldest = output;
        }
    }
    return oldest;
}

void graph_choose(Graph *graph, const char *name)
{
    char quoted[6 * NODE_TEXT + 3];
    char json[sizeof quoted + 16];
    spa_json_encode_string(quoted, sizeof quoted, name);
    snprintf(json, sizeof json, "{ \"name\": %s }", quoted);
    if (graph->defaults.proxy) {
        pw_metadata_set_property((struct pw_metadata *)graph->defaults.proxy, PW_ID_CORE,
                                 KEY_CHOSEN, *name ? "Spa:String:JSON" : NULL, *name ? json : NULL);
    }
}
