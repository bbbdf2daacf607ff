/* What PipeWire has: its outputs, their volumes and the user's default. It keeps up to date. */
#ifndef FIRTREE_CLI_LIVE_PIPEWIRE_GRAPH_H
#define FIRTREE_CLI_LIVE_PIPEWIRE_GRAPH_H

#include "cli/live/pipewire/connection.h"
#include "cli/live/pipewire/volume.h"

enum { NODE_TEXT = 256, CARD_MAX_PORTS = 32 };

/* The property by which firtree's sinks know each other. It holds the name of the output that one
 * filters, or FILTERS_DEFAULT. */
#define KEY_FILTERS "firtree.filters"
#define FILTERS_DEFAULT "@default"

/* The session manager's keys for a Graph's `chosen` and `current`. */
#define KEY_CHOSEN "default.configured.audio.sink"
#define KEY_CURRENT "default.audio.sink"

/* Where a card sends an output: "Speakers" or "Headphones". PipeWire calls it a route. */
typedef struct {
    int32_t index;
    int32_t device; /* the output's number within its card */
    bool unplugged;
    char description[NODE_TEXT];
    Volume volume;
} CardPort;

typedef struct Graph Graph;

/* An object of the server that is being listened to. */
typedef struct {
    struct spa_list link;
    Graph *graph;
    uint32_t id;
    struct pw_proxy *proxy;
    struct spa_hook listener;
} Bound;

typedef struct {
    Bound bound;
    CardPort ports[CARD_MAX_PORTS]; /* the one in use, for each of its outputs */
    size_t port_count;
} Card;

typedef struct {
    Bound bound;
    char name[NODE_TEXT]; /* "" until the server has told the rest */
    char description[NODE_TEXT];
    char filters[NODE_TEXT]; /* KEY_FILTERS; "" unless it is a firtree */
    char group[NODE_TEXT];   /* shared by the two ends of a filter */
    uint64_t serial;         /* unlike an id, never used again */
    int32_t priority;
    uint32_t card_id;
    int32_t card_device;
    Volume volume;
} Output;

struct Graph {
    struct pw_registry *registry;
    struct spa_hook listener;
    struct spa_list outputs; /* the newest last */
    struct spa_list cards;
    Bound defaults; /* metadata; without a session manager its proxy is NULL */
    Bound settings;
    struct pw_loop *loop;
    struct spa_source *reread_timer;
    bool reread_is_due;

    unsigned chosen_count;   /* how often the server has told `chosen` */
    char chosen[NODE_TEXT];  /* the default output that was last asked for, or "" */
    char current[NODE_TEXT]; /* the one that the session manager has settled on */
    uint32_t rate, forced_rate;
    uint32_t quantum, forced_quantum;

    void (*changed)(void *user); /* either may be NULL */
    void (*linked)(void *user, uint32_t from_node);
    void *user;
};

#define graph_for_each_output(output, graph)                                                       \
    spa_list_for_each (output, &(graph)->outputs, bound.link)

/* `graph` starts as zero. Returns once all that is there is known. Close it after a failure too. */
bool graph_open(Graph *graph, Connection *connection, Report *report);
void graph_close(Graph *graph);

/* By name, and the oldest firtree by its KEY_FILTERS. NULL where there is none. */
const Output *graph_find(const Graph *graph, const char *name);
const Output *graph_find_filter(const Graph *graph, const char *filters);

/* Asks for a default output, as the desktop's settings do. "" leaves it to the session manager. */
void graph_choose(Graph *graph, const char *name);

#endif
