#include "filters/formats/convolver/choice.h"

#include "filters/path.h"

typedef enum { FITS, CAN_BE_ROUTED, DOES_NOT_FIT } ChannelFit;

static uint32_t wanted_inputs(const Choice *choice)
{
    const uint32_t inputs = choice->reader->options->inputs;
    return inputs ? inputs : 2;
}

/* Channels count first, then the distance in rate; of two as near, the higher loses no treble. */
static void offer(Choice *choice, size_t key, ChannelFit fit, uint32_t rate)
{
    const uint64_t running = reader_running_rate(choice->reader);
    const uint64_t distance = rate < running ? 2 * (running - rate) + 1 : 2 * (rate - running);
    const uint64_t misfit = (uint64_t)fit << 32 | distance;
    if (!choice->made || misfit < choice->misfit) {
        *choice = (Choice){.reader = choice->reader, .made = true, .key = key, .misfit = misfit};
    } else if (misfit == choice->misfit) {
        choice->tied = true;
        choice->rival = key;
    }
}

void choice_offer_cfg(Choice *choice, size_t key, const CfgHeading *heading)
{
    const uint32_t inputs = wanted_inputs(choice);
    const uint32_t outputs = choice->reader->options->outputs;
    const bool fits = heading->inputs == inputs && (!outputs || heading->outputs == outputs);
    const bool is_small = heading->inputs <= 2 && heading->outputs <= 2;
    const bool routable = is_small && (inputs <= 2 || heading->outputs == 1);
    offer(choice, key, fits ? FITS : routable ? CAN_BE_ROUTED : DOES_NOT_FIT, heading->rate);
}

void choice_offer_sound(Choice *choice, size_t key, const Taps *sound)
{
    const size_t inputs = wanted_inputs(choice);
    const size_t channels = sound->impulse_count;
    const bool routable = channels == 1 || (inputs <= 2 && (channels == 2 || channels == 4));
    offer(choice, key,
          channels == inputs ? FITS
          : routable         ? CAN_BE_ROUTED
                             : DOES_NOT_FIT,
          sound->rate);
}

bool choice_is_sound(const char *name)
{
    static const char *const extensions[] = {"aif", "aiff", "caf", "flac", "irs", "w64", "wav"};
    for (size_t index = 0; index < sizeof extensions / sizeof *extensions; index++) {
        if (path_has_extension(name, extensions[index])) {
            return true;
        }
    }
    return false;
}
