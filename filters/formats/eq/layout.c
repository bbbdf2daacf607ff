#include "filters/formats/eq/layout.h"

#include <string.h>

enum { L, R, C, LFE, RL, RR, RC, SL, SR, SPEAKERS, NAMED_CHANNELS = 8 };

static int speaker_named(const char *name)
{
    static const char *const names[SPEAKERS] = {"L", "R", "C", "LFE", "RL", "RR", "RC", "SL", "SR"};
    for (int speaker = 0; speaker < SPEAKERS; speaker++) {
        if (text_equal(name, names[speaker])) {
            return speaker;
        }
    }
    return text_equal(name, "SUB") ? LFE : LAYOUT_UNKNOWN;
}

/* With only one pair behind, "rear" and "side" both mean that pair. */
static int speaker_place(int speaker, uint32_t channels)
{
    static const int places[NAMED_CHANNELS + 1][SPEAKERS] = {
        [1] = {1},
        [2] = {1, 2},
        [3] = {1, 2, 3},
        [4] = {1, 2, 0, 0, 3, 4, 0, 3, 4},
        [5] = {1, 2, 3, 0, 4, 5, 0, 4, 5},
        [6] = {1, 2, 3, 4, 5, 6, 0, 5, 6},
        [7] = {1, 2, 3, 4, 6, 7, 5, 6, 7},
        [8] = {1, 2, 3, 4, 5, 6, 0, 7, 8},
    };
    return places[channels < NAMED_CHANNELS ? channels : NAMED_CHANNELS][speaker] - 1;
}

int layout_find(const char *name, uint32_t channels)
{
    double number = 0;
    if (!name[strspn(name, "0123456789")] && text_number(name, false, &number) && number > 0) {
        return number <= channels ? (int)number - 1 : LAYOUT_ABSENT;
    }
    const int speaker = speaker_named(name);
    return speaker == LAYOUT_UNKNOWN ? speaker : speaker_place(speaker, channels);
}

/* Whether each channel that is named has a place, and each loudspeaker one of its own. */
static bool fits(const Script *script, uint32_t channels)
{
    unsigned speakers_at[NAMED_CHANNELS] = {0};
    for (size_t i = 0; i < 2 * script->count; i++) {
        const Command *command = &script->commands[i / 2];
        const char *name = i % 2 ? command->source : command->channel;
        const int place = layout_find(name, channels);
        const int speaker = speaker_named(name);
        if (place == LAYOUT_ABSENT) {
            return false;
        }
        if (speaker != LAYOUT_UNKNOWN) {
            if (speakers_at[place] & ~(1U << speaker)) {
                return false;
            }
            speakers_at[place] = 1U << speaker;
        }
    }
    return true;
}

uint32_t layout_needed(const Script *script)
{
    bool named = false;
    uint32_t convolved = 1;
    for (size_t i = 0; i < script->count; i++) {
        const Command *command = &script->commands[i];
        named |= command->kind == COMMAND_COPY ||
                 (command->kind == COMMAND_SELECT && !text_equal(command->channel, "all"));
        if (command->taps && command->taps->impulse_count > convolved) {
            convolved = (uint32_t)command->taps->impulse_count;
        }
    }
    if (!named) {
        return convolved < FIRTREE_MAX_CHANNELS ? convolved : FIRTREE_MAX_CHANNELS;
    }
    for (uint32_t channels = 2; channels <= FIRTREE_MAX_CHANNELS; channels++) {
        if (fits(script, channels)) {
            return channels;
        }
    }
    return NAMED_CHANNELS;
}
