/* A status of the engine's as an error in a report. */
#ifndef FIRTREE_FILTERS_STATUS_H
#define FIRTREE_FILTERS_STATUS_H

#include <firtree/firtree.h>

#include "filters/report.h"

/* True for FIRTREE_OK, which reports nothing. `file` may be NULL. */
static inline bool report_status(Report *report, const char *file, firtree_status status)
{
    if (status != FIRTREE_OK) {
        report_error(report, file, 0, "%s", firtree_strerror(status));
    }
    return status == FIRTREE_OK;
}

#endif
