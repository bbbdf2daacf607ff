#include "cli/live/pipewire/listing.h"

#include "cli/live/pipewire/output.h"
#include "cli/message.h"

static void output_print(const Graph *graph, const Output *output, Json *json)
{
    char title[OUTPUT_TEXT];
    output_title(output, title);
    const bool is_default = spa_streq(output->name, graph->current);
    if (json) {
        json_begin_object(json, NULL);
        json_string(json, "name", output->name);
        json_string(json, "description", title);
        json_bool(json, "plugged", output_is_usable(output));
        json_bool(json, "default", is_default);
        json_end_object(json);
        return;
    }
    char line[2 * OUTPUT_TEXT];
    snprintf(line, sizeof line, "  %s (%s)%s%s", title, output->name, is_default ? ", default" : "",
             output_is_usable(output) ? "" : ", unplugged");
    message_make_plain(line);
    puts(line);
}

static void outputs_print(const Graph *graph, Json *json)
{
    if (json) {
        json_begin_array(json, "sinks");
    } else {
        puts(spa_list_is_empty(&graph->outputs) ? "PipeWire has no output."
                                                : "PipeWire's outputs, for --sink:");
    }
    const Output *output = NULL;
    graph_for_each_output (output, graph) {
        if (output->name[0] && !output->filters[0]) {
            output_print(graph, output, json);
        }
    }
    if (json) {
        json_end_array(json);
    }
}

bool pipewire_list_outputs(Json *json, Report *report)
{
    Connection connection = {0};
    bool listed = connection_open(&connection, report);
    if (listed) {
        Graph graph = {0};
        connection_lock(&connection);
        listed = graph_open(&graph, &connection, report);
        if (listed) {
            outputs_print(&graph, json);
        }
        graph_close(&graph);
        connection_unlock(&connection);
    }
    connection_close(&connection);
    return listed;
}
