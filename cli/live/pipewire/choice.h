/* Which output is filtered, and the holding of the desktop's default in its place.
 *
 * The sink must be the default itself, or each new sound would start on the bare output. A very
 * high priority would keep it so, but WirePlumber would then record from it too, and not from the
 * microphone. So it asks for the default back whenever the user has chosen an output. */
#ifndef FIRTREE_CLI_LIVE_PIPEWIRE_CHOICE_H
#define FIRTREE_CLI_LIVE_PIPEWIRE_CHOICE_H

#include "cli/live/pipewire/history.h"
#include "cli/live/pipewire/output.h"

typedef struct {
    const char *wish; /* part of an output's name, or NULL to follow the default */
    const char *own;  /* the sink's name. All else starts as zero. */

    History history;
    unsigned seen;           /* the graph's `chosen_count`, when it was last looked at */
    char restore[NODE_TEXT]; /* what the default goes back to */
    uint64_t serial;         /* of the output that was picked last */
    bool claimed;            /* the sink has asked, and nobody has since */
} Choice;

/* Starts from the default as it is. Fails if the wish fits several outputs. */
bool choice_begin(Choice *choice, const Graph *graph, Report *report);

/* After any change in the graph: the output to filter, or NULL while there is none. */
const Output *choice_update(Choice *choice, const Graph *graph);

/* Whether the user's sound would pass the sink by, on its way to that output. */
bool choice_is_bypassed(const Choice *choice, const Graph *graph, const Output *output);

/* Asks for the default, unless that is under way. */
void choice_claim(Choice *choice, Graph *graph);

/* Gives the default back, if the sink has it. */
void choice_release(const Choice *choice, Graph *graph);

#endif
