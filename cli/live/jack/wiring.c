#include "cli/live/jack/wiring.h"

#include <stdlib.h>
#include <string.h>

#include "filters/status.h"

enum { MAX_ARRIVALS = 512, PEER_NAME_SIZE = 384 };

/* With a count past the array's end, every port counts as new. */
typedef struct {
    jack_port_id_t ids[MAX_ARRIVALS];
    size_t count;
} Arrivals;

typedef struct {
    const JackSide *own;
    const TextList *patterns;
    unsigned long peer_flags;
    char peers[FIRTREE_MAX_CHANNELS][PEER_NAME_SIZE]; /* from the filter file, or "" */
} Side;

struct JackWiring {
    jack_client_t *client;
    Side inputs;
    Side outputs;
    bool inserted;
    atomic_bool connections_changed;
    pthread_mutex_t lock; /* of `arrivals`, which JACK's notification thread adds to */
    Arrivals arrivals;
};

static void on_port(jack_port_id_t id, int registered, void *user)
{
    JackWiring *wiring = user;
    pthread_mutex_lock(&wiring->lock);
    if (registered && wiring->arrivals.count++ < MAX_ARRIVALS) {
        wiring->arrivals.ids[wiring->arrivals.count - 1] = id;
    }
    pthread_mutex_unlock(&wiring->lock);
}

static void on_connection(jack_port_id_t one, jack_port_id_t other, int made, void *user)
{
    (void)one, (void)other, (void)made;
    ((JackWiring *)user)->connections_changed = true;
}

static void side_init(Side *side, const JackSide *own, const TextList *patterns,
                      const PortLabel *labels, unsigned long peer_flags)
{
    side->own = own;
    side->patterns = patterns;
    side->peer_flags = peer_flags;
    for (uint32_t index = 0; labels && index < own->count; index++) {
        if (labels[index].peer) {
            strncpy(side->peers[index], labels[index].peer, PEER_NAME_SIZE - 1);
        }
    }
}

JackWiring *jack_wiring_create(const JackPorts *ports, const StreamLayout *layout, Report *report)
{
    JackWiring *wiring = calloc(1, sizeof *wiring);
    if (!wiring) {
        report_status(report, NULL, FIRTREE_NO_MEMORY);
        return NULL;
    }
    const Patterns *patterns = layout->patterns;
    wiring->client = ports->client;
    wiring->inserted = patterns->inserts.count > 0;
    side_init(&wiring->inputs, &ports->inputs, &patterns->sources,
              wiring->inserted ? NULL : layout->input_labels, JackPortIsOutput);
    side_init(&wiring->outputs, &ports->outputs,
              wiring->inserted ? &patterns->inserts : &patterns->destinations,
              layout->output_labels, JackPortIsInput);
    pthread_mutex_init(&wiring->lock, NULL);
    jack_set_port_registration_callback(ports->client, on_port, wiring);
    jack_set_port_connect_callback(ports->client, on_connection, wiring);
    return wiring;
}

static void absence_warn(Report *report, const Side *side, const char *pattern)
{
    if (report) {
        report_warning(report, NULL, 0, "no %s port matches '%s' yet",
                       side->peer_flags & JackPortIsInput ? "input" : "output", pattern);
    }
}

/* The port that each of ours is meant for, or NULL. `report` may be NULL. */
static JackSide peers_find(jack_client_t *client, const Side *side, Report *report)
{
    JackSide found = {0};
    for (size_t index = 0; index < side->patterns->count; index++) {
        if (!jack_ports_find(client, side->patterns->items[index], side->peer_flags, &found)) {
            absence_warn(report, side, side->patterns->items[index]);
        }
    }
    for (uint32_t index = 0; side->patterns->count == 0 && index < side->own->count; index++) {
        const char *peer = side->peers[index];
        found.ports[index] = *peer ? jack_port_by_name(client, peer) : NULL;
        if (*peer && !found.ports[index]) {
            absence_warn(report, side, peer);
        }
    }
    return found;
}

static bool has_arrived(jack_client_t *client, const Arrivals *arrivals, const jack_port_t *port)
{
    bool found = arrivals->count > MAX_ARRIVALS;
    for (size_t index = 0; !found && index < arrivals->count; index++) {
        found = jack_port_by_id(client, arrivals->ids[index]) == port;
    }
    return found;
}

/* NULL `arrivals` connects every port. */
static void side_connect(jack_client_t *client, const Side *side, const Arrivals *arrivals,
                         Report *report)
{
    const JackSide peers = peers_find(client, side, report);
    for (uint32_t index = 0; index < side->own->count; index++) {
        const jack_port_t *own = side->own->ports[index];
        const jack_port_t *peer = peers.ports[index];
        const bool due = peer && (!arrivals || has_arrived(client, arrivals, peer));
        if (due && !jack_ports_join(client, own, peer) && report) {
            report_warning(report, NULL, 0, "cannot connect %s and %s", jack_port_name(own),
                           jack_port_name(peer));
        }
    }
}

static bool same_client(const char *port, const char *other)
{
    return strncmp(port, other, strcspn(port, ":") + 1) == 0;
}

/* Whether a source is ours or belongs to a client that we feed: to take it in would be feedback. */
static bool is_downstream(const jack_port_t *output, const jack_port_t *port)
{
    if (jack_port_flags(port) & (JackPortIsPhysical | JackPortIsTerminal)) {
        return false;
    }
    const char *source = jack_port_name(port);
    bool found = same_client(source, jack_port_name(output));
    const char **fed = jack_port_get_connections(output);
    for (const char **name = fed; name && *name && !found; name++) {
        found = same_client(source, *name);
    }
    jack_free((void *)fed);
    return found;
}

/* Moves the sources of one input port to another, but for those downstream of `output`. */
static void sources_move(jack_client_t *client, const jack_port_t *from, const jack_port_t *to,
                         const jack_port_t *output)
{
    const char **sources = jack_port_get_all_connections(client, from);
    for (const char **name = sources; name && *name; name++) {
        const jack_port_t *source = jack_port_by_name(client, *name);
        /* The old way is cut first: a moment's silence is kinder than twice the level. */
        if (source && !(output && is_downstream(output, source)) &&
            jack_disconnect(client, *name, jack_port_name(from)) == 0 &&
            !jack_ports_join(client, source, to)) {
            jack_ports_join(client, source, from);
        }
    }
    jack_free((void *)sources);
}

static void insert_set(const JackWiring *wiring, bool inside)
{
    const JackSide *inputs = wiring->inputs.own;
    const JackSide *outputs = wiring->outputs.own;
    const JackSide peers = peers_find(wiring->client, &wiring->outputs, NULL);
    for (uint32_t index = 0; index < inputs->count && index < outputs->count; index++) {
        const jack_port_t *peer = peers.ports[index];
        if (peer && inside && jack_port_connected(outputs->ports[index]) > 0) {
            sources_move(wiring->client, peer, inputs->ports[index], outputs->ports[index]);
        } else if (peer && !inside) {
            sources_move(wiring->client, inputs->ports[index], peer, NULL);
        }
    }
}

void jack_wiring_begin(JackWiring *wiring, Report *report)
{
    side_connect(wiring->client, &wiring->inputs, NULL, report);
    side_connect(wiring->client, &wiring->outputs, NULL, report);
    if (wiring->inserted) {
        insert_set(wiring, true);
    }
}

void jack_wiring_tend(JackWiring *wiring)
{
    pthread_mutex_lock(&wiring->lock);
    const Arrivals arrivals = wiring->arrivals;
    wiring->arrivals.count = 0;
    pthread_mutex_unlock(&wiring->lock);
    if (arrivals.count > 0) {
        side_connect(wiring->client, &wiring->inputs, &arrivals, NULL);
        side_connect(wiring->client, &wiring->outputs, &arrivals, NULL);
    }
    if (wiring->inserted && atomic_exchange(&wiring->connections_changed, false)) {
        insert_set(wiring, true);
    }
}

void jack_wiring_end(JackWiring *wiring)
{
    if (wiring->inserted) {
        insert_set(wiring, false);
    }
}

void jack_wiring_free(JackWiring *wiring)
{
    if (wiring) {
        pthread_mutex_destroy(&wiring->lock);
        free(wiring);
    }
}
