#include "cli/live/pipewire/backend.h"

#include <ctype.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli/clock.h"
#include "cli/live/pipewire/choice.h"
#include "cli/live/pipewire/listing.h"
#include "cli/live/pipewire/sink.h"
#include "cli/live/wake.h"
#include "filters/status.h"

enum { USUAL_QUANTUM = 1024, LONGEST_NAME = 128, START_MILLISECONDS = 2000, WAIT_MILLISECONDS = 5 };

enum { FAILURES_TO_WARN = 3 };

static const double RETRY_SECONDS = 0.5;

/* Where the sound is to go. All zero for nowhere. */
typedef struct {
    uint64_t serial;      /* of the output */
    uint64_t link_serial; /* the same, or that of another firtree in front of it */
    StreamOutput names;
} Target;

/* A new output is played to only once the main thread has the filter for it, so a target is first
 * wanted, then offered in the stream's `output`, and then accepted. */
typedef struct {
    Stream stream;
    Connection connection;
    Graph graph;
    Choice choice;
    Sink sink;
    const char *label; /* for people */
    char name[NODE_TEXT];
    Target wanted;
    Target offered;
    bool accepted;
    bool started;
    bool displaced; /* another firtree was there first */
    Volume heard;   /* the output's, when it was last shown */
    double retry_time;
    unsigned failures; /* to link to the wanted output */
} PipeWireStream;

static bool target_equal(const Target *one, const Target *other)
{
    return one->serial == other->serial && one->link_serial == other->link_serial &&
           spa_streq(one->names.full_name, other->names.full_name);
}

static Target target_make(const PipeWireStream *self, const Output *output)
{
    Target target = {0};
    if (output) {
        const Output *front =
            self->choice.wish ? NULL : graph_find_filter(&self->graph, output->name);
        target.serial = output->serial;
        target.link_serial = front ? front->serial : output->serial;
        output_title(output, target.names.title);
        output_full_name(output, target.names.full_name);
    }
    return target;
}

static const char *filters_text(const PipeWireStream *self, const Output *output)
{
    return !self->choice.wish ? FILTERS_DEFAULT : output ? output->name : NULL;
}

static bool is_displaced(const PipeWireStream *self, const Output *output)
{
    const char *filters = filters_text(self, output);
    const Output *first = filters ? graph_find_filter(&self->graph, filters) : NULL;
    return first && !spa_streq(first->group, self->sink.group);
}

static bool displacement_tell(const PipeWireStream *self, Report *report)
{
    return report_error(report, NULL, 0,
                        "another firtree already filters %s; end it first, or give it the new "
                        "filter with its load command",
                        self->choice.wish ? self->wanted.names.title : "the default output");
}

static void sink_present(PipeWireStream *self, const Output *output)
{
    char description[OUTPUT_TEXT + NODE_TEXT];
    snprintf(description, sizeof description, "%s (%s)",
             output ? self->wanted.names.title : "No output", self->label);
    if (self->sink.input.stream) {
        sink_describe(&self->sink, description);
    } else if (filters_text(self, output)) {
        /* Where the session manager would pick a named output by itself, it picks this. */
        const int32_t priority = self->choice.wish && output ? output->priority + 1 : 0;
        sink_open(&self->sink, filters_text(self, output), description, priority);
    }
}

/* Only a change is shown, or the old volume would undo a key that is still on its way. */
static void volume_follow(PipeWireStream *self, const Output *output)
{
    const Volume *volume = output ? output_volume(output) : NULL;
    if (volume && volume->channels &&
        (!volume_equal(volume, &self->heard) || !self->sink.shown.channels)) {
        self->heard = *volume;
        sink_show_volume(&self->sink, volume);
    }
}

static void on_volume_asked(void *user, const Volume *asked)
{
    PipeWireStream *self = user;
    const Output *output = choice_update(&self->choice, &self->graph);
    if (output && output_volume(output)->channels) {
        const Volume fitted = volume_fit(asked, output_volume(output));
        output_set_volume(output, &fitted);
    }
}

static void on_graph_changed(void *user)
{
    PipeWireStream *self = user;
    const Output *output = choice_update(&self->choice, &self->graph);
    if (!self->started || self->displaced) {
        return;
    }
    const Target target = target_make(self, output);
    const bool moved = !target_equal(&target, &self->wanted);
    if (moved) {
        const bool other_output = target.serial != self->wanted.serial;
        (self->choice.wish && other_output ? sink_close : sink_disconnect)(&self->sink);
        self->wanted = target;
        self->accepted = false;
        self->failures = 0;
        self->heard = (Volume){0};
        wake_up();
    }
    self->displaced = is_displaced(self, output);
    if (self->displaced) {
        wake_up();
        return;
    }
    if (moved || !self->sink.input.stream) {
        sink_present(self, output);
    }
    volume_follow(self, output);
    /* An output that is a filter itself plays to the default, unless that would close a loop. So
     * our half of the loop must be there first. */
    const bool too_soon = output && output->group[0] && !self->sink.output.linked;
    if (!too_soon && choice_is_bypassed(&self->choice, &self->graph, output)) {
        choice_claim(&self->choice, &self->graph);
    }
}

static void on_graph_linked(void *user, uint32_t from_node)
{
    SinkEnd *end = &((PipeWireStream *)user)->sink.output;
    if (end->stream && from_node == pw_stream_get_node_id(end->stream)) {
        end->linked = true;
        on_graph_changed(user);
    }
}

static void target_offer(PipeWireStream *self)
{
    self->offered = self->wanted;
    self->stream.output = self->wanted.names;
}

static void stream_accept_output(Stream *stream)
{
    PipeWireStream *self = (PipeWireStream *)stream;
    connection_lock(&self->connection);
    stream->output_is_new = false;
    self->accepted = target_equal(&self->offered, &self->wanted);
    if (self->accepted && self->wanted.serial && !self->sink.output.stream) {
        sink_connect(&self->sink, self->wanted.link_serial, 0);
    }
    connection_unlock(&self->connection);
}

/* The session manager ends a stream that it could not link. And the sink keeps its rate when it
 * moves to a card with another, so that the stream must be told to resample too. A new
 * stream also cures one that is stuck. */
static void connection_mend(PipeWireStream *self, Report *report)
{
    Sink *sink = &self->sink;
    const bool mismatched = sink_rates_differ(sink);
    if (!sink->output.failed && !mismatched && !sink_is_stuck(sink)) {
        return;
    }
    wake_up();
    if (seconds_now() >= self->retry_time) {
        self->retry_time = seconds_now() + RETRY_SECONDS;
        if (sink->output.failed && ++self->failures == FAILURES_TO_WARN) {
            report_warning(report, NULL, 0,
                           "PipeWire will not play to %s, which another program may have to "
                           "itself; firtree keeps trying",
                           self->wanted.names.title);
        }
        sink_disconnect(sink);
        sink_connect(sink, self->wanted.link_serial, mismatched ? sink->input.rate : 0);
    }
}

/* A server that is ending removes the sink before it hangs up, so the server is asked first. */
static bool failure_tell(PipeWireStream *self, Report *report)
{
    return connection_sync(&self->connection, report) &&
           report_error(report, NULL, 0, "PipeWire has refused or removed the sink '%s'",
                        self->name);
}

static bool health_check(PipeWireStream *self, Report *report)
{
    return connection_check(&self->connection, report) &&
           (!self->displaced || displacement_tell(self, report)) &&
           (!self->sink.input.failed || failure_tell(self, report));
}

static bool stream_tend(Stream *stream, Report *report)
{
    PipeWireStream *self = (PipeWireStream *)stream;
    connection_lock(&self->connection);
    const bool alive = health_check(self, report);
    if (alive && self->accepted) {
        connection_mend(self, report);
    } else if (alive) {
        target_offer(self);
        stream->output_is_new = true;
    }
    connection_unlock(&self->connection);
    return alive;
}

static bool stream_configure(Stream *stream, const StreamLayout *layout, Report *report)
{
    PipeWireStream *self = (PipeWireStream *)stream;
    return relay_init(&self->sink.relay, stream, layout->inputs, layout->outputs, report);
}

/* Whether a sound that starts now will be filtered, as far as that is up to the sink. */
static bool is_in_place(const PipeWireStream *self)
{
    const Graph *graph = &self->graph;
    const bool chosen = self->choice.claimed || spa_streq(graph->chosen, self->name);
    return !self->sink.input.stream || !graph->defaults.proxy ||
           (graph_find(graph, self->name) && (!chosen || spa_streq(graph->current, self->name)));
}

static bool stream_start(Stream *stream, Report *report)
{
    PipeWireStream *self = (PipeWireStream *)stream;
    connection_lock(&self->connection);
    self->started = true;
    on_graph_changed(self);
    connection_unlock(&self->connection);
    stream_accept_output(stream);

    bool alive = true;
    bool ready = false;
    for (int waited = 0; alive && !ready && waited < START_MILLISECONDS;
         waited += WAIT_MILLISECONDS) {
        poll(NULL, 0, WAIT_MILLISECONDS);
        connection_lock(&self->connection);
        alive = health_check(self, report);
        ready = is_in_place(self);
        connection_unlock(&self->connection);
    }
    return alive;
}

static void stream_set_delay(Stream *stream, uint32_t frames)
{
    PipeWireStream *self = (PipeWireStream *)stream;
    connection_lock(&self->connection);
    sink_set_delay(&self->sink, frames);
    connection_unlock(&self->connection);
}

static double stream_load(Stream *stream)
{
    return stream->idle ? 0 : ((PipeWireStream *)stream)->sink.relay.load;
}

static bool stream_promote(Stream *stream, pthread_t thread)
{
    return connection_promote(&((PipeWireStream *)stream)->connection, thread);
}

static void stream_free(Stream *stream)
{
    PipeWireStream *self = (PipeWireStream *)stream;
    if (self->graph.loop) {
        connection_lock(&self->connection);
        self->graph.changed = NULL;
        self->graph.linked = NULL;
        if (self->started && !self->displaced && !self->connection.gone) {
            Report unheard = {0};
            choice_release(&self->choice, &self->graph);
            connection_sync(&self->connection, &unheard);
        }
        sink_close(&self->sink);
        graph_close(&self->graph);
        connection_unlock(&self->connection);
    }
    connection_close(&self->connection);
    relay_clear(&self->sink.relay);
    free(self);
}

/* Sinks for different outputs need different names, since the default is kept by name. */
static bool name_make(PipeWireStream *self, const StreamSettings *settings, Report *report)
{
    const char *wish = settings->name ? NULL : self->choice.wish;
    if (strlen(self->label) > LONGEST_NAME || !self->label[0]) {
        return report_error(report, NULL, 0, "a sink's name has 1 to %d bytes", LONGEST_NAME);
    }
    snprintf(self->name, sizeof self->name, "%s%s%.100s", self->label, wish ? "." : "",
             wish ? wish : "");
    for (char *letter = self->name; *letter; letter++) {
        const unsigned char byte = (unsigned char)*letter;
        *letter = isalnum(byte) || byte > 127 || strchr(".-", byte) ? *letter : '_';
    }
    return true;
}

static bool graph_survey(PipeWireStream *self, Report *report)
{
    Graph *graph = &self->graph;
    if (!graph_open(graph, &self->connection, report) ||
        !choice_begin(&self->choice, graph, report)) {
        return false;
    }
    const Output *output = choice_update(&self->choice, graph);
    self->wanted = target_make(self, output);
    target_offer(self);
    if (is_displaced(self, output)) {
        return displacement_tell(self, report);
    }
    if (graph_find(graph, self->name)) {
        return report_error(report, NULL, 0, "PipeWire already has a sink named '%s'; use --name",
                            self->name);
    }
    if (!graph->defaults.proxy) {
        report_warning(report, NULL, 0,
                       "PipeWire has no session manager yet; nothing plays until WirePlumber runs");
    } else if (!output && self->choice.wish) {
        report_warning(report, NULL, 0, "no output matches '%s' yet; see --list-devices",
                       self->choice.wish);
    } else if (!output) {
        report_warning(report, NULL, 0,
                       "PipeWire has no output yet; if PulseAudio plays your sound, as 'pactl "
                       "info' tells, install pipewire-pulse in its place");
    }
    const uint32_t rate = graph->forced_rate ? graph->forced_rate : graph->rate;
    const uint32_t quantum = graph->forced_quantum ? graph->forced_quantum : graph->quantum;
    self->stream.rate = rate ? rate : DEFAULT_RATE;
    self->stream.period = quantum ? quantum : USUAL_QUANTUM;
    graph->changed = on_graph_changed;
    graph->linked = on_graph_linked;
    graph->user = self;
    return true;
}

static Stream *stream_create(const StreamSettings *settings, const char *usual_name, bool *absent,
                             Report *report)
{
    (void)absent;
    PipeWireStream *self = calloc(1, sizeof *self);
    if (!self) {
        report_status(report, NULL, FIRTREE_NO_MEMORY);
        return NULL;
    }
    self->stream.backend = &pipewire_backend;
    self->stream.name = self->sink.name = self->choice.own = self->name;
    self->stream.idle = true;
    self->label = settings->name ? settings->name : usual_name;
    self->choice.wish = spa_streq(settings->sink, "default") ? NULL : settings->sink;
    self->sink.connection = &self->connection;
    self->sink.volume_asked = on_volume_asked;
    self->sink.user = self;
    if (!name_make(self, settings, report)) {
        free(self);
        return NULL;
    }
    bool open = connection_open(&self->connection, report);
    if (open) {
        connection_lock(&self->connection);
        open = graph_survey(self, report);
        connection_unlock(&self->connection);
    }
    if (!open) {
        stream_free(&self->stream);
        return NULL;
    }
    return &self->stream;
}

const Backend pipewire_backend = {
    .kind = BACKEND_PIPEWIRE,
    .name = "pipewire",
    .title = "PipeWire",
    .noun = "sink",
    .has_server = true,
    .wakes = true,
    .open = stream_create,
    .list_devices = pipewire_list_outputs,
    .configure = stream_configure,
    .start = stream_start,
    .tend = stream_tend,
    .accept_output = stream_accept_output,
    .set_delay = stream_set_delay,
    .load = stream_load,
    .promote = stream_promote,
    .close = stream_free,
};
