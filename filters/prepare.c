/* The one call into the engine, apart so that programs which only load need not link it. */
#include <stdlib.h>

#include "filters/status.h"
#include "filters/taps.h"

firtree_prepared *taps_prepare(const Taps *taps, const firtree_options *options, Report *report)
{
    firtree_filter *view = taps_view(taps, report);
    if (!view) {
        return NULL;
    }
    firtree_prepared *prepared = NULL;
    const firtree_status status = firtree_prepare(view, options, &prepared);
    free(view);
    report_status(report, taps_path(taps), status);
    return prepared;
}
