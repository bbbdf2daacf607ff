#ifndef FIRTREE_CLI_RENDER_LOOP_H
#define FIRTREE_CLI_RENDER_LOOP_H

#include "cli/render/job.h"

/* Takes the input as one turn of an endless loop, and writes one turn of the output. The whole
 * input is held in memory. The job's tree, if it has one, gives the sections. */
bool render_loop(RenderJob *job);

#endif
