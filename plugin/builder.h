/* The side of a plugin that may block: it turns files and settings into the engine's filter.
 *
 * The worker, save() and restore() may call at once from different threads. They take turns. */
#ifndef FIRTREE_PLUGIN_BUILDER_H
#define FIRTREE_PLUGIN_BUILDER_H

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
    LV2_Log_Logger logger;

    pthread_mutex_t turn; /* guards all below, and the builder's ends of the link */
    Request served;
    Source source;
    Report source_report; /* the warnings that came with the source */
    Report report;        /* of the step under way */
    Taps *playing;        /* or NULL */
    bool response_is_stale;
    Outcome outcome;
} Builder;

/* The first five fields must be set, and the rest zero. */
void builder_init(Builder *builder, const Request *first);
void builder_destroy(Builder *builder);

/* Does all that the audio thread has asked for. */
void builder_serve(Builder *builder);

/* The same, but the caller keeps the turn, to read `source` and `served`, until it lets go. */
void builder_hold(Builder *builder);
void builder_let_go(Builder *builder);

typedef struct {
    Source source;    /* with no taps yet */
    const void *copy; /* of the taps, as a blob, or NULL */
    size_t copy_size;
    Settings settings;
    bool has_settings;
    bool from_newer_version;
} SavedState;

/* Returns with the state's filter handed to the engine. Takes over the source. */
void builder_restore(Builder *builder, SavedState *saved);

#endif
