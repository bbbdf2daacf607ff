/* Compiled once for each level, with that level's instructions allowed. */
#include "engine/kernels/additions.h"
#include "engine/kernels/narrow.h"
#include "engine/kernels/products.h"
#include "engine/kernels/samples.h"
#include "engine/kernels/strided.h"
#include "engine/kernels/subfilters.h"
#include "engine/kernels/tiles.h"

const Kernels KERNELS = {
    .name = LEVEL_NAME,
    .lanes = LANES,
    .span = SPAN,
    .group = GROUP,
    .least_block = LANES == 16 ? 128 : 32,
    .registers = REGISTERS,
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
    .differences = differences,
    .strided = strided,
    .forward_pass = forward_pass,
    .forward_tile = forward_tile,
    .multiply = multiply,
    .inverse_tile = inverse_tile,
    .inverse_pass = inverse_pass,
};
