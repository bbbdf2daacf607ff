/* The builder's work on files. The caller holds the turn. A failure goes into the builder's report,
 * and the old filter plays on. */
#ifndef FIRTREE_PLUGIN_LOADING_H
#define FIRTREE_PLUGIN_LOADING_H

#include "plugin/builder_data.h"

/* These three return whether a new filter was handed over. */
bool loading_open(Builder *builder, FileSlot slot, const FileRequest *file);
bool loading_follow_save(Builder *builder, FileSlot slot);

/* `changed` has a bit for each question whose control has moved. */
bool loading_follow_answers(Builder *builder, FileSlot slot, unsigned changed);

/* Reads again what depends on the rate, and plays nothing. */
void loading_follow_rate(Builder *builder, FileSlot slot);

typedef struct {
    Source source; /* with no taps yet */
    void *copy;    /* of the taps, as a blob, or NULL */
    size_t copy_size;
    const char *doubt; /* a warning for when the file plays, or NULL */
} SavedFile;

/* Replaces both files. One that cannot be played keeps its path, for the next save. */
void loading_restore(Builder *builder, SavedFile saved[FILE_COUNT]);

#endif
