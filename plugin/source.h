/* Where a convolver's filter comes from: all that a session needs to get it back. */
#ifndef FIRTREE_PLUGIN_SOURCE_H
#define FIRTREE_PLUGIN_SOURCE_H

#include "filters/taps.h"
#include "plugin/builder_link.h"

enum { EMBEDDED_MEGABYTES = 4 };

typedef struct {
    char path[PATH_BYTES]; /* "" for none. It stays when the file is missing. */
    FileList includes;
    bool gathered; /* by a host into one folder, so that only `includes` says which file is which */
    Questions questions;
    Taps *taps; /* as read, before routing and shaping; NULL for none */
} Source;

/* Reads `path`, and brings `includes` up to date. Where the files are gathered, or an included one
 * has gone from its usual place, it looks where `includes` says. A failure changes only the
 * questions. The report starts afresh, and `tried` gets each file that was opened or missed. */
bool source_read(Source *source, const Variant *variant, const Request *request, FileList *tried,
                 Report *report);

/* Makes `copy`, which must be empty, the same but for the taps. */
bool source_copy_place(Source *copy, const Source *source, Report *report);

/* Whether the taps are few enough to go into a session. */
bool source_fits_in_state(const Source *source);

void source_drop_taps(Source *source);
void source_clear(Source *source);

#endif
