/* What the builder keeps between its steps. */
#ifndef FIRTREE_PLUGIN_BUILDER_DATA_H
#define FIRTREE_PLUGIN_BUILDER_DATA_H

#include "plugin/builder_link.h"
#include "plugin/family.h"
#include "plugin/source.h"

#include <lv2/log/logger.h>
#include <pthread.h>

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
    Source source;
    Report source_report; /* the warnings that came with the source */
    Report report;        /* of the step under way */
    Taps *playing;        /* or NULL */
    bool response_is_stale;
    Outcome outcome;
} Builder;

#endif
