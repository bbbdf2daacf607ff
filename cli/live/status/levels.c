#include "cli/live/status/levels.h"

#include <math.h>

enum { FALL_DB_A_SECOND = 20 };

static void peaks_update(float *peaks, Meter *meters, uint32_t count, float fall)
{
    for (uint32_t index = 0; index < count; index++) {
        const float fallen = isfinite(peaks[index]) ? peaks[index] * fall : 0;
        peaks[index] = fmaxf(fallen, meter_take_peak(&meters[index]));
    }
}

void levels_update(Levels *levels, const Player *player, double seconds)
{
    Meters *meters = processor_meters(player->processor);
    const float fall = (float)pow(10, -FALL_DB_A_SECOND * seconds / 20);
    peaks_update(levels->inputs, meters->inputs, player->taps->inputs, fall);
    peaks_update(levels->outputs, meters->outputs, player->taps->outputs, fall);
    levels->clipped = 0;
    for (uint32_t index = 0; index < player->taps->outputs; index++) {
        levels->clipped += meters->outputs[index].clipped;
    }
}

double level_db(float peak)
{
    return 20 * log10((double)peak);
}
