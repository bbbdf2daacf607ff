/* --up and --down, for the commands that run or plan a multirate filter. */
#ifndef FIRTREE_CLI_RATIO_OPTIONS_H
#define FIRTREE_CLI_RATIO_OPTIONS_H

#include "algorithms/polyphase.h"
#include "cli/options.h"
#include "filters/load.h"

#define RATIO_DEFAULT ((Ratio){1, 1})

extern const Option ratio_options[]; /* Ratio: --up --down */

static inline bool ratio_given(Ratio ratio)
{
    return ratio.up > 1 || ratio.down > 1;
}

/* The rate that comes of an input's, or 0 where that is refused. `input` may be NULL. */
uint32_t ratio_apply(Ratio ratio, uint32_t rate, const char *input, Report *report);

/* filter_load() for an input at the options' rate, so at `up` times that. */
Taps *ratio_filter_load(Ratio ratio, const char *path, LoadOptions options, Report *report);

/* Whether the ratio makes few enough subfilters of so many paths. */
bool ratio_fits(Ratio ratio, size_t paths, Report *report);

#endif
