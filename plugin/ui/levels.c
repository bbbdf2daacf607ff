#include "plugin/ui/levels.h"

#include <math.h>

enum { FALL_DB_PER_SECOND = 24 };

/* A converter that clips gives a step less than 1. */
static const float full_scale = 0.999F;
static const float loudest = 1e6F;

bool levels_follow(PeakLevels *levels, const float (*peaks)[MAX_AUDIO], double seconds)
{
    const float fall = (float)pow(10, -FALL_DB_PER_SECOND * seconds / 20);
    const float least = powf(10, METER_FLOOR_DB / 20.0F);
    bool moved = false;
    for (Side side = 0; side < SIDE_COUNT; side++) {
        for (size_t channel = 0; channel < MAX_AUDIO; channel++) {
            float *const now = &levels->now[side][channel];
            const float peak = peaks && peaks[side][channel] > 0 ? peaks[side][channel] : 0;
            const float level = fminf(fmaxf(*now * fall, peak), powf(10, METER_TOP_DB / 20.0F));
            const float shown = level > least ? level : 0;
            const float highest = fminf(fmaxf(levels->highest[side], peak), loudest);
            moved |= shown != *now || highest != levels->highest[side];
            *now = shown;
            levels->highest[side] = highest;
        }
    }
    return moved;
}

bool levels_clipped(const PeakLevels *levels, Side side)
{
    return levels->highest[side] >= full_scale;
}
