/* The side of a plugin that may block: it turns files and settings into the engine's filter.
 *
 * Its own thread, save(), restore() and an offline run() may call at once. They take turns. */
#ifndef FIRTREE_PLUGIN_BUILDER_H
#define FIRTREE_PLUGIN_BUILDER_H

#include "plugin/builder_data.h"

/* The first four fields and the logger must be set, and the rest zero. */
void builder_init(Builder *builder, const Request *first);
void builder_destroy(Builder *builder);

/* Makes the work under way end early, and without a word to the host. It does not wait for it. */
void builder_abandon(Builder *builder);

/* Does all that the audio thread has asked for. */
void builder_serve(Builder *builder);

/* The same, but the caller keeps the turn, to read `source` and `served`, until it lets go. */
void builder_hold(Builder *builder);
void builder_let_go(Builder *builder);

typedef struct {
    Source source;    /* with no taps yet */
    const void *copy; /* of the taps, as a blob, or NULL */
    size_t copy_size;
    const char *doubt; /* a warning for when the file plays, or NULL */
    Settings settings;
    bool has_settings;
    bool from_newer_version;
} SavedState;

/* Returns with the state's filter handed to the engine. Takes over the source. */
void builder_restore(Builder *builder, SavedState *saved);

#endif
