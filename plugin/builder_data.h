/* What the builder keeps between its steps. */
#ifndef FIRTREE_PLUGIN_BUILDER_DATA_H
#define FIRTREE_PLUGIN_BUILDER_DATA_H

#include "plugin/builder_link.h"
#include "plugin/convolver/parts.h"
#include "plugin/lookout.h"
#include "plugin/source.h"

#include <lv2/log/logger.h>
#include <pthread.h>

/* One of a convolver's files. */
typedef struct {
    Source source;
    Report report;  /* the warnings that came with it, or why it is only a path */
    Source refused; /* the last file that was chosen in vain, which an answer may yet open */
    Sentry sentry;
} Slot;

typedef struct {
    const Variant *variant;
    const FamilyTable *family;
    firtree_engine *engine;
    BuilderLink *link;

    pthread_mutex_t log_lock;
    LV2_Log_Logger logger;
    atomic_bool abandoned; /* the host, and so its log, may be gone */

    pthread_mutex_t turn; /* guards all below, and the builder's ends of the link */
    Request served;
    Slot slots[FILE_COUNT];
    Parts parts;
    bool parts_are_stale;
    Report parts_report; /* the warnings that came with them */
    Report report;       /* of the step under way */
    Taps *playing;       /* or NULL */
    bool response_is_stale;
    Outcome outcome;
} Builder;

static inline bool builder_has_filter(const Builder *builder)
{
    return builder->slots[FILE_A].source.taps || builder->slots[FILE_B].source.taps ||
           !builder->family->plays_file;
}

#endif
