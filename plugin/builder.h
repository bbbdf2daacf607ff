/* The side of a plugin that may block: it turns files and settings into the engine's filter.
 *
 * Its own thread, save(), restore() and an offline run() may call at once. They take turns. */
#ifndef FIRTREE_PLUGIN_BUILDER_H
#define FIRTREE_PLUGIN_BUILDER_H

#include "plugin/loading.h"

/* The first four fields and the logger must be set, and the rest zero. `wake` is posted when a file
 * has been saved, until builder_stop_watching(). */
void builder_init(Builder *builder, const Request *first, sem_t *wake);
void builder_stop_watching(Builder *builder);
void builder_destroy(Builder *builder);

/* Makes the work under way end early, and without a word to the host. It does not wait for it. */
void builder_abandon(Builder *builder);

/* Does all that the audio thread has asked for. */
void builder_serve(Builder *builder);

/* The same, but the caller keeps the turn, to read `slots` and `served`, until it lets go. */
void builder_hold(Builder *builder);
void builder_let_go(Builder *builder);

typedef struct {
    SavedFile files[FILE_COUNT];
    Settings settings;
    bool has_settings;
    bool from_newer_version;
} SavedState;

/* Returns with the state's filter handed to the engine. The caller clears what is left of the
 * files. */
void builder_restore(Builder *builder, SavedState *saved);

#endif
