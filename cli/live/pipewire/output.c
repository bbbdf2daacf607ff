#include "cli/live/pipewire/output.h"

#include <stdio.h>

enum { POD_BYTES = 1024 };

/* NULL for an output that belongs to no card, or to one without ports. */
static const CardPort *port_of(const Output *output, const Card **owner)
{
    const Card *card = NULL;
    spa_list_for_each (card, &output->bound.graph->cards, bound.link) {
        for (size_t index = 0; card->bound.id == output->card_id && index < card->port_count;
             index++) {
            if (card->ports[index].device == output->card_device) {
                if (owner) {
                    *owner = card;
                }
                return &card->ports[index];
            }
        }
    }
    return NULL;
}

bool output_is_usable(const Output *output)
{
    const CardPort *port = port_of(output, NULL);
    return output->name[0] && !output->filters[0] && !(port && port->unplugged);
}

/* Many laptops call their output "... Speaker + Headphones", whichever of the two is in use. */
static void port_list_cut(char *description)
{
    char *list = strstr(description, " + ");
    while (list && list > description && list[-1] != ' ') {
        list--;
    }
    if (list) {
        list[list > description ? -1 : 0] = '\0';
    }
}

void output_title(const Output *output, char text[OUTPUT_TEXT])
{
    const CardPort *port = port_of(output, NULL);
    char rest[NODE_TEXT];
    snprintf(rest, sizeof rest, "%s", output->description);
    if (port && port->description[0] && strstr(rest, port->description)) {
        port_list_cut(rest);
    }
    const bool adds = port && !strstr(rest, port->description);
    snprintf(text, OUTPUT_TEXT, "%s%s%s", adds ? port->description : "", adds && *rest ? ", " : "",
             rest);
}

void output_full_name(const Output *output, char text[OUTPUT_TEXT])
{
    output_title(output, text);
    const size_t used = strlen(text);
    snprintf(text + used, OUTPUT_TEXT - used, " %s", output->name);
}

const Volume *output_volume(const Output *output)
{
    const CardPort *port = port_of(output, NULL);
    return port && port->volume.channels ? &port->volume : &output->volume;
}

/* A card's volume is set on its port, so that its hardware does the work and it is remembered. */
void output_set_volume(const Output *output, const Volume *volume)
{
    uint8_t bytes[POD_BYTES];
    struct spa_pod_builder builder = SPA_POD_BUILDER_INIT(bytes, sizeof bytes);
    const Card *card = NULL;
    const CardPort *port = port_of(output, &card);
    if (!port || !port->volume.channels) {
        pw_node_set_param((struct pw_node *)output->bound.proxy, SPA_PARAM_Props, 0,
                          volume_write(volume, SPA_PARAM_Props, &builder));
        return;
    }
    struct spa_pod_frame frame;
    spa_pod_builder_push_object(&builder, &frame, SPA_TYPE_OBJECT_ParamRoute, SPA_PARAM_Route);
    spa_pod_builder_add(&builder, SPA_PARAM_ROUTE_index, SPA_POD_Int(port->index),
                        SPA_PARAM_ROUTE_device, SPA_POD_Int(port->device), SPA_PARAM_ROUTE_save,
                        SPA_POD_Bool(true), 0);
    spa_pod_builder_prop(&builder, SPA_PARAM_ROUTE_props, 0);
    volume_write(volume, SPA_PARAM_Route, &builder);
    pw_device_set_param((struct pw_device *)card->bound.proxy, SPA_PARAM_Route, 0,
                        spa_pod_builder_pop(&builder, &frame));
}
