#ifndef FIRTREE_CLI_RENDER_EXACT_H
#define FIRTREE_CLI_RENDER_EXACT_H

#include "algorithms/exact.h"
#include "cli/render/job.h"

/* Convolves integer samples with integer taps, in constant memory, and rounds once, to the
 * output's `encoding`. Refuses where a sum could overflow or the output would clip. */
bool render_exact(RenderJob *job, Overlap overlap, Encoding encoding);

#endif
