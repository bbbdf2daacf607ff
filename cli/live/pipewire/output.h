/* An output as people know it, which takes in the port of its card: its names and its volume. */
#ifndef FIRTREE_CLI_LIVE_PIPEWIRE_OUTPUT_H
#define FIRTREE_CLI_LIVE_PIPEWIRE_OUTPUT_H

#include "cli/live/pipewire/graph.h"
#include "cli/live/stream.h"

enum { OUTPUT_TEXT = STREAM_OUTPUT_TEXT };

/* Whether it can be heard, and is no firtree. */
bool output_is_usable(const Output *output);

/* For people: "Headphones, Built-in Audio". */
void output_title(const Output *output, char text[OUTPUT_TEXT]);

/* All that it is known by: the title, and then the name. */
void output_full_name(const Output *output, char text[OUTPUT_TEXT]);

const Volume *output_volume(const Output *output);
void output_set_volume(const Output *output, const Volume *volume);

#endif
