/* The choice between the usual rendering, --loop and --exact. */
#ifndef FIRTREE_CLI_RENDER_MODE_H
#define FIRTREE_CLI_RENDER_MODE_H

#include "cli/ratio_options.h"
#include "cli/render/job.h"
#include "cli/shared_options.h"

typedef struct {
    bool loop;
    bool exact;
    int overlap;
    Ratio ratio;
} RenderMode;

enum { OVERLAP_NOT_GIVEN = -1 };

extern const Option mode_options[]; /* RenderMode: --loop --exact --overlap */

/* Says why the options do not go together, or gives NULL. Warns of those that have no effect. */
const char *mode_check(const RenderMode *mode, const MixSettings *mix,
                       const EngineSettings *engine);

bool mode_render(const RenderMode *mode, RenderJob *job, Encoding encoding);

#endif
