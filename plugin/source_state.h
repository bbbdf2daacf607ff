/* A convolver's file in saved state. state.c lists the keys. */
#ifndef FIRTREE_PLUGIN_SOURCE_STATE_H
#define FIRTREE_PLUGIN_SOURCE_STATE_H

#include "plugin/builder.h"
#include "plugin/session.h"

void source_save(Session *session, FileSlot slot, const Source *source, LV2_Log_Logger *logger);

/* The caller clears the source and frees the copy. */
void source_restore(Session *session, FileSlot slot, int32_t version, SavedFile *saved);

#endif
