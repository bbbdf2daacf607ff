/* The transform's constants. All filters read one table, so that in a mix it stays in a cache. */
#ifndef FIRTREE_TWIDDLES_H
#define FIRTREE_TWIDDLES_H

#include "engine/kernels.h"

/* Points a transform at its twiddles, and works out those that none has needed yet. It takes a
 * lock, so it is not for the audio thread. */
void ft_twiddles_attach(Transform *transform);

#endif
