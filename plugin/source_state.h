/* A convolver's file in saved state. state.c lists the keys. */
#ifndef FIRTREE_PLUGIN_SOURCE_STATE_H
#define FIRTREE_PLUGIN_SOURCE_STATE_H

#include "plugin/builder.h"
#include "plugin/session.h"

void source_save(Session *session, const Source *source, LV2_Log_Logger *logger);

/* Fills in the source and the copy. No key may be asked for while the copy is in use. */
void source_restore(Session *session, int32_t version, SavedState *saved);

#endif
