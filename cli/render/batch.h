#ifndef FIRTREE_CLI_RENDER_BATCH_H
#define FIRTREE_CLI_RENDER_BATCH_H

#include "cli/render/file.h"

/* Renders the inputs into the settings' folder, which it makes, sharing them among the renderer's
 * cores. It goes on after a bad one. Returns whether all were rendered. */
bool render_batch(Renderer *renderer, const char *const *inputs, size_t count);

#endif
