#include "filters/formats/eq/layout.h"

#include <string.h>

#include "filters/speakers.h"

/* Its bit, or 0. */
static uint32_t speaker_named(const char *name)
{
    static const struct {
        const char *name;
        uint32_t speaker;
    } speakers[] = {{"L", SPEAKER_L},     {"R", SPEAKER_R},     {"C", SPEAKER_C},
                    {"LFE", SPEAKER_LFE}, {"SUB", SPEAKER_LFE}, {"RL", SPEAKER_RL},
                    {"RR", SPEAKER_RR},   {"RC", SPEAKER_RC},   {"SL", SPEAKER_SL},
                    {"SR", SPEAKER_SR}};
    for (size_t index = 0; index < sizeof speakers / sizeof *speakers; index++) {
        if (text_equal(name, speakers[index].name)) {
            return speakers[index].speaker;
        }
    }
    return 0;
}

int layout_find(const char *name, uint32_t channels, uint32_t speakers)
{
    double number = 0;
    if (!name[strspn(name, "0123456789")] && text_number(name, false, &number) && number > 0) {
        return number <= channels ? (int)number - 1 : LAYOUT_ABSENT;
    }
    const uint32_t speaker = speaker_named(name);
    return speaker ? speakers_place(speakers ? speakers : speakers_usual(channels), speaker)
                   : LAYOUT_UNKNOWN;
}

/* Whether each channel that is named has a place, and each loudspeaker one of its own. */
static bool fits(const Script *script, uint32_t channels)
{
    uint32_t speakers_at[SPEAKERS_MOST_USUAL] = {0};
    for (size_t i = 0; i < 2 * script->count; i++) {
        const Command *command = &script->commands[i / 2];
        const char *name = i % 2 ? command->source : command->channel;
        const int place = layout_find(name, channels, 0);
        const uint32_t speaker = speaker_named(name);
        if (place == LAYOUT_ABSENT) {
            return false;
        }
        if (speaker) {
            if (speakers_at[place] & ~speaker) {
                return false;
            }
            speakers_at[place] = speaker;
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
    return SPEAKERS_MOST_USUAL;
}
