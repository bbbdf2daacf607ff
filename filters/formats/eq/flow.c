#include "filters/formats/eq/flow.h"

#include <string.h>

#include "filters/formats/eq/layout.h"
#include "filters/memory.h"
#include "filters/speakers.h"

enum { MAX_STEPS = 1 << 18 };

/* In the order named, by which they take the channels of a convolution. */
typedef struct {
    uint8_t channels[FLOW_CHANNELS];
    size_t count;
} Selection;

typedef struct {
    Flow *flow;
    Report *report;
    uint32_t outputs;
    uint32_t speakers;                /* channels with a place in the layout */
    uint32_t mask;                    /* of those, or 0 for the usual one */
    size_t count;                     /* with those that Copy made */
    const char *names[FLOW_CHANNELS]; /* of the latter */
    Selection selections[LOAD_MAX_DEPTH + 2];
    size_t depth;
    Sum copies[FLOW_CHANNELS]; /* what the Copy under way will assign */
    bool copied[FLOW_CHANNELS];
} Desk;

#define COMMAND_ERROR(desk, command, ...)                                                          \
    report_error((desk)->report, (command)->path, (command)->line, __VA_ARGS__)

static bool add_term(const Desk *desk, const Command *command, Sum *sum, Term term)
{
    for (size_t i = 0; i < sum->count; i++) {
        Term *like = &sum->terms[i];
        if (like->input == term.input && like->delay == term.delay && like->chain == term.chain) {
            like->gain += term.gain;
            return true;
        }
    }
    if (sum->count == FLOW_TERMS) {
        return COMMAND_ERROR(desk, command, "a channel may mix at most %d signals", FLOW_TERMS);
    }
    Term *terms = memory_grow(sum->terms, sum->count, sizeof(Term), desk->report);
    if (terms) {
        terms[sum->count] = term;
        *sum = (Sum){terms, sum->count + 1};
    }
    return terms;
}

/* Stages from `first_new` on are this command's, and are shared by terms with the same past. */
static bool extend_chain(const Desk *desk, Step step, size_t first_new, Term *term)
{
    Flow *flow = desk->flow;
    for (size_t i = first_new; i < flow->step_count; i++) {
        if (flow->steps[i].before == step.before && flow->steps[i].impulse == step.impulse) {
            term->chain = i + 1;
            return true;
        }
    }
    if (flow->step_count == MAX_STEPS) {
        return COMMAND_ERROR(desk, step.command,
                             "all channels together may have at most %d filters", MAX_STEPS);
    }
    Step *steps = memory_grow(flow->steps, flow->step_count, sizeof(Step), desk->report);
    if (steps) {
        flow->steps = steps;
        steps[flow->step_count++] = step;
        term->chain = flow->step_count;
    }
    return steps;
}

static bool apply(const Desk *desk, const Command *command)
{
    const Selection *selection = &desk->selections[desk->depth];
    const Taps *taps = command->taps;
    const size_t first_new = desk->flow->step_count;
    if (taps && selection->count && taps->impulse_count > selection->count) {
        report_warning(desk->report, command->path, command->line,
                       "only the first %zu of %zu channels are used, one for each selected channel",
                       selection->count, taps->impulse_count);
    }
    for (size_t i = 0; i < selection->count; i++) {
        const Sum *sum = &desk->flow->channels[selection->channels[i]];
        const Impulse *impulse = taps ? &taps->impulses[i % taps->impulse_count] : NULL;
        for (size_t t = 0; t < sum->count; t++) {
            Term *term = &sum->terms[t];
            if (command->kind == COMMAND_GAIN) {
                term->gain *= command->gain;
            } else if (command->kind == COMMAND_DELAY) {
                term->delay += command->delay;
            } else if (!extend_chain(desk, (Step){command, impulse, term->chain}, first_new,
                                     term)) {
                return false;
            }
            term->lead += taps ? taps->latency : 0;
        }
    }
    return true;
}

static int find_channel(const Desk *desk, const char *name)
{
    for (size_t channel = desk->speakers; channel < desk->count; channel++) {
        if (text_equal(name, desk->names[channel])) {
            return (int)channel;
        }
    }
    return layout_find(name, desk->speakers, desk->mask);
}

/* One file often serves stereo and surround, so a missing loudspeaker is only worth a warning. */
static bool tell_missing(const Desk *desk, const Command *command, const char *name, int channel)
{
    if (channel == LAYOUT_UNKNOWN) {
        return COMMAND_ERROR(desk, command, "there is no channel \"%s\", and no Copy has made one",
                             name);
    }
    if (!speakers_are_usual(desk->mask, desk->speakers)) {
        char names[128];
        speakers_name(desk->mask, names, sizeof names);
        report_warning(desk->report, command->path, command->line,
                       "channel %s is left out, as the channels are %s", name, names);
        return true;
    }
    report_warning(desk->report, command->path, command->line,
                   "channel %s is left out, as there %s only %u", name,
                   desk->outputs == 1 ? "is" : "are", desk->outputs);
    return true;
}

static void add_to_selection(Selection *selection, size_t channel)
{
    if (!memchr(selection->channels, (int)channel, selection->count)) {
        selection->channels[selection->count++] = (uint8_t)channel;
    }
}

static bool select_channel(Desk *desk, const Command *command)
{
    Selection *selection = &desk->selections[desk->depth];
    if (text_equal(command->channel, "all")) {
        for (size_t channel = 0; channel < desk->count; channel++) {
            add_to_selection(selection, channel);
        }
        return true;
    }
    const int channel = find_channel(desk, command->channel);
    if (channel >= 0) {
        add_to_selection(selection, channel);
    }
    const bool heard = channel >= 0 && (channel < (int)desk->outputs || desk->names[channel]);
    return heard || tell_missing(desk, command, command->channel, channel);
}

static bool copy_term(Desk *desk, const Command *command)
{
    int to = find_channel(desk, command->channel);
    if (to < 0) {
        if (desk->count == FLOW_CHANNELS) {
            return COMMAND_ERROR(desk, command, "there may be at most %d channels", FLOW_CHANNELS);
        }
        if (to == LAYOUT_ABSENT) {
            tell_missing(desk, command, command->channel, to);
        }
        to = (int)desk->count++;
        desk->names[to] = command->channel;
    }
    desk->copied[to] = true;
    const int from = find_channel(desk, command->source);
    if (from < 0) {
        return !command->source[0] || tell_missing(desk, command, command->source, from);
    }
    const Sum *source = &desk->flow->channels[from];
    for (size_t t = 0; t < source->count; t++) {
        Term term = source->terms[t];
        term.gain *= command->gain;
        if (!add_term(desk, command, &desk->copies[to], term)) {
            return false;
        }
    }
    return true;
}

static void finish_copy(Desk *desk)
{
    for (size_t channel = 0; channel < desk->count; channel++) {
        if (desk->copied[channel]) {
            free(desk->flow->channels[channel].terms);
            desk->flow->channels[channel] = desk->copies[channel];
            desk->copies[channel] = (Sum){0};
            desk->copied[channel] = false;
        }
    }
}

static bool obey(Desk *desk, const Command *command)
{
    switch (command->kind) {
    case COMMAND_SELECT_NONE:
        desk->selections[desk->depth].count = 0;
        return true;
    case COMMAND_SELECT:
        return select_channel(desk, command);
    case COMMAND_ENTER:
        desk->selections[desk->depth + 1] = desk->selections[desk->depth];
        desk->depth++;
        return true;
    case COMMAND_LEAVE:
        desk->depth--;
        return true;
    case COMMAND_COPY_TERM:
        return copy_term(desk, command);
    case COMMAND_COPY:
        finish_copy(desk);
        return true;
    default:
        return apply(desk, command);
    }
}

static void align_leads(Flow *flow, uint32_t outputs)
{
    for (const Sum *sum = flow->channels; sum < flow->channels + outputs; sum++) {
        for (size_t t = 0; t < sum->count; t++) {
            flow->lead = sum->terms[t].lead > flow->lead ? sum->terms[t].lead : flow->lead;
        }
    }
    for (const Sum *sum = flow->channels; sum < flow->channels + outputs; sum++) {
        for (size_t t = 0; t < sum->count; t++) {
            sum->terms[t].delay += flow->lead - sum->terms[t].lead;
        }
    }
}

bool flow_follow(Flow *flow, const Script *script, uint32_t inputs, uint32_t outputs)
{
    /* Mono is the left of a pair that is fed alike, so that a crossfeed still adds up. */
    const uint32_t widest = inputs > outputs ? inputs : outputs;
    Desk desk = {.flow = flow, .report = script->report, .outputs = outputs};
    desk.count = desk.speakers = widest > 2 ? widest : 2;
    desk.mask = desk.speakers == inputs ? script->reader->options->speakers : 0;
    bool going = true;
    for (uint32_t channel = 0; going && channel < desk.speakers; channel++) {
        const Term input = {.input = channel % inputs, .gain = 1};
        add_to_selection(&desk.selections[0], channel);
        going = add_term(&desk, script->commands, &flow->channels[channel], input);
    }
    for (size_t i = 0; going && i < script->count; i++) {
        going = obey(&desk, &script->commands[i]);
    }
    finish_copy(&desk);
    align_leads(flow, outputs);
    return going;
}

void flow_free(Flow *flow)
{
    for (size_t channel = 0; channel < FLOW_CHANNELS; channel++) {
        free(flow->channels[channel].terms);
    }
    free(flow->steps);
}
