#include "cli/live/pipewire/choice.h"

#include <stdio.h>
#include <strings.h>

static void name_keep(char kept[NODE_TEXT], const char *name)
{
    snprintf(kept, NODE_TEXT, "%s", name);
}

/* To choose another firtree's sink is to choose the output behind it. */
static void chosen_note(Choice *choice, const Graph *graph, const char *name)
{
    const Output *output = graph_find(graph, name);
    history_add(&choice->history, output && output->filters[0] ? output->filters : name);
}

/* As the session manager would: the latest choice that is there, or else the highest priority. */
static const Output *default_pick(const Choice *choice, const Graph *graph)
{
    const Output *output = NULL;
    for (size_t index = 0; index < HISTORY_LENGTH; index++) {
        output = graph_find(graph, choice->history.names[index]);
        if (output && output_is_usable(output)) {
            return output;
        }
    }
    const Output *best = NULL;
    graph_for_each_output (output, graph) {
        if (output_is_usable(output) && (!best || output->priority > best->priority)) {
            best = output;
        }
    }
    return best;
}

/* A whole name wins, and among the rest the output that is in use. */
static const Output *named_pick(const Choice *choice, const Graph *graph, unsigned *matches)
{
    const Output *found = NULL;
    const Output *output = NULL;
    *matches = 0;
    graph_for_each_output (output, graph) {
        char full_name[OUTPUT_TEXT];
        output_full_name(output, full_name);
        if (!output_is_usable(output) || !strcasestr(full_name, choice->wish)) {
            continue;
        }
        if (strcasecmp(output->name, choice->wish) == 0 ||
            strcasecmp(output->description, choice->wish) == 0) {
            *matches = 1;
            return output;
        }
        found = !found || output->serial == choice->serial ? output : found;
        ++*matches;
    }
    return found;
}

const Output *choice_update(Choice *choice, const Graph *graph)
{
    const bool ours = spa_streq(graph->chosen, choice->own);
    if (!ours && graph->chosen_count != choice->seen) {
        choice->claimed = false;
        name_keep(choice->restore, graph->chosen);
        if (graph->chosen[0]) {
            chosen_note(choice, graph, graph->chosen);
        } else {
            choice->history = (History){0};
        }
    }
    choice->seen = graph->chosen_count;
    choice->claimed &= graph->defaults.proxy != NULL; /* a new session manager is asked anew */

    unsigned matches = 0;
    const Output *output =
        choice->wish ? named_pick(choice, graph, &matches) : default_pick(choice, graph);
    choice->serial = output ? output->serial : 0;
    /* The user has picked the sink itself, or a run that was killed has left it so. */
    if (ours && !choice->claimed && output) {
        const char *last = choice->wish ? "" : choice->history.names[0];
        name_keep(choice->restore, *last ? last : output->name);
    }
    return output;
}

bool choice_begin(Choice *choice, const Graph *graph, Report *report)
{
    history_recall(&choice->history, choice->own);
    const Output *picked = choice_update(choice, graph);
    if (choice->wish) {
        unsigned matches = 0;
        named_pick(choice, graph, &matches);
        return matches < 2 ||
               report_error(report, NULL, 0,
                            "%u outputs have '%s' in their names; see --list-devices", matches,
                            choice->wish);
    }
    /* The session manager may not have saved its newest choices. They follow any that it tells.
     * But where the sink was the default, WirePlumber 0.5 falls back to the saved choice with the
     * highest priority, which need not be the newest. */
    const Output *current = graph_find(graph, graph->current);
    const bool fell_back =
        spa_streq(graph->chosen, choice->own) && history_has(&choice->history, graph->current);
    if (current && current != picked && !fell_back) {
        chosen_note(choice, graph, current->name);
        if (graph->chosen[0] && !spa_streq(graph->chosen, choice->own)) {
            chosen_note(choice, graph, graph->chosen);
        }
    }
    return true;
}

bool choice_is_bypassed(const Choice *choice, const Graph *graph, const Output *output)
{
    if (!graph->defaults.proxy || spa_streq(graph->chosen, choice->own)) {
        return false;
    }
    if (!choice->wish) {
        return true;
    }
    /* A firtree that follows the default plays through this one by itself. */
    if (!output || graph_find_filter(graph, FILTERS_DEFAULT)) {
        return false;
    }
    /* The session manager's pick counts only where it is not about to give way to a choice. */
    return spa_streq(graph_find(graph, graph->chosen) ? graph->chosen : graph->current,
                     output->name);
}

void choice_claim(Choice *choice, Graph *graph)
{
    if (!choice->claimed) {
        choice->claimed = true;
        graph_choose(graph, choice->own);
    }
}

void choice_release(const Choice *choice, Graph *graph)
{
    if (choice->claimed || spa_streq(graph->chosen, choice->own)) {
        graph_choose(graph, choice->restore);
    }
}
