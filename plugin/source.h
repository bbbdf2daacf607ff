/* Where a convolver's filter comes from: all that a session needs to get it back. */
#ifndef FIRTREE_PLUGIN_SOURCE_H
#define FIRTREE_PLUGIN_SOURCE_H

#include "filters/taps.h"
#include "plugin/names.h"
#include "plugin/ports.h"

enum { EMBEDDED_MEGABYTES = 4 };

typedef struct {
    char path[PATH_BYTES]; /* "" for none. It stays when the file is missing. */
    FileList includes;
    bool gathered; /* by a host into one folder, so that only `includes` says which file is which */
    Taps *taps;    /* as read, before routing and shaping; NULL for none */
} Source;

/* Reads `path`, and brings `includes` up to date. Where the files are gathered, or an included one
 * has gone from its usual place, it looks where `includes` says. A failure leaves the source as it
 * was. */
bool source_read(Source *source, const Variant *variant, uint32_t rate, Report *report);

/* Whether the taps are few enough to go into a session. */
bool source_fits_in_state(const Source *source);

void source_clear(Source *source);

#endif
