/* Compiled once for each level, with that level's instructions allowed. */
#include "engine/kernels/additions.h"
#include "engine/kernels/narrow.h"
#include "engine/kernels/samples.h"
#include "engine/kernels/spectral.h"
#include "engine/kernels/subfilters.h"

const Kernels KERNELS = {
    .name = LEVEL_NAME,
    .lanes = LANES,
    .span = SPAN,
    .group = GROUP,
    .pass_levels = GROUP_LEVELS,
    .costs = {LEVEL_COSTS},
    .clean = clean,
    .sum = sum,
    .fade = fade,
    .direct = direct,
    .additions = additions,
#ifdef PICKS_FROM_TWO
    .narrow_before = narrow_before,
    .narrow_after = narrow_after,
#endif
    .leaves = leaves,
    .forward_pass = forward_pass,
    .forward_groups = forward_groups,
    .inverse_groups = inverse_groups,
    .inverse_pass = inverse_pass,
};
