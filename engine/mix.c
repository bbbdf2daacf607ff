#include "engine/mix.h"

#include "engine/numbers.h"

#include <math.h>
#include <string.h>

enum { PIECE = 256 };

static const double GLIDE_SECONDS = 0.003;
static const float INAUDIBLE = 1e-6F;
static const float LOUDEST = 1e9F; /* so that no step overflows */

void ft_mix_init(Mix *mix, double rate)
{
    *mix = (Mix){.plain = true, .pole = (float)exp(-1 / (GLIDE_SECONDS * rate)), .wet.target = 1};
}

static bool aim(Glide *glide, float target)
{
    target = isfinite(target) ? fminf(fmaxf(target, -LOUDEST), LOUDEST) : 0;
    const float step = glide->target - target;
    *glide = (Glide){target, glide->first + step, glide->second + step};
    return step != 0;
}

void ft_mix_set(Mix *mix, float wet, float dry)
{
    const bool wet_moves = aim(&mix->wet, wet);
    if (aim(&mix->dry, dry) || wet_moves) {
        mix->gliding = true;
        mix->plain = false;
    }
}

void ft_mix_settle(Mix *mix)
{
    mix->wet.first = mix->wet.second = mix->dry.first = mix->dry.second = 0;
    mix->gliding = false;
    mix->plain = mix->wet.target == 1 && mix->dry.target == 0;
}

static inline float glide_on(Glide *glide, float pole)
{
    glide->first *= pole;
    glide->second = glide->second * pole + glide->first * (1 - pole);
    return glide->target + glide->second;
}

static bool still_moves(const Glide *glide)
{
    return fabsf(glide->first) + fabsf(glide->second) > INAUDIBLE;
}

static void mix_steadily(const Mix *mix, float *restrict out, const float *restrict x,
                         size_t frames)
{
    const float wet = mix->wet.target;
    const float dry = mix->dry.target;
    if (wet == 0 && dry == 1) {
        memcpy(out, x, frames * sizeof *out); /* a bypass changes no bit */
        return;
    }
    for (size_t i = 0; i < frames; i++) {
        out[i] = wet * out[i] + dry * x[i];
    }
}

static void mix_piece(Mix *mix, const History *history, int64_t time, float *const *outputs,
                      uint32_t output_count, size_t offset, size_t frames)
{
    float wet[PIECE];
    float dry[PIECE];
    float scratch[PIECE];
    const bool gliding = mix->gliding;
    Mix moved = *mix;
    for (size_t i = 0; gliding && i < frames; i++) {
        wet[i] = glide_on(&moved.wet, moved.pole);
        dry[i] = glide_on(&moved.dry, moved.pole);
    }
    for (uint32_t output = 0; output < output_count; output++) {
        if (!outputs[output]) {
            continue;
        }
        float *out = outputs[output] + offset;
        const float *x = history_view(history, output % history->inputs, time, frames, scratch);
        if (!gliding) {
            mix_steadily(mix, out, x, frames);
            continue;
        }
        for (size_t i = 0; i < frames; i++) {
            out[i] = wet[i] * out[i] + dry[i] * x[i];
        }
    }
    *mix = moved;
    if (!still_moves(&mix->wet) && !still_moves(&mix->dry)) {
        ft_mix_settle(mix);
    }
}

void ft_mix_apply(Mix *mix, const History *history, int64_t time, float *const *outputs,
                  uint32_t output_count, size_t offset, size_t frames)
{
    for (size_t done = 0; done < frames; done += PIECE) {
        mix_piece(mix, history, time + (int64_t)done, outputs, output_count, offset + done,
                  smaller(PIECE, frames - done));
    }
}
