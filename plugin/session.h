/* The host's store of keys and values, during one save() or restore(). Texts have PATH_BYTES. */
#ifndef FIRTREE_PLUGIN_SESSION_H
#define FIRTREE_PLUGIN_SESSION_H

#include "plugin/atom_messages.h"

#include <lv2/state/state.h>

typedef struct {
    LV2_URID_Map *map;
    const Uris *uris;
    const LV2_State_Map_Path *map_path; /* either may be NULL */
    const LV2_State_Free_Path *free_path;
    LV2_State_Handle handle;
    LV2_State_Store_Function store;
    LV2_State_Retrieve_Function retrieve;
    LV2_State_Status status; /* the first failure */
} Session;

/* URI_PREFIX, and then this. */
__attribute__((format(printf, 2, 3))) LV2_URID session_key(const Session *session,
                                                           const char *format, ...);

void session_fail(Session *session, LV2_State_Status status);

void session_put(Session *session, LV2_URID key, LV2_URID type, const void *value, size_t size);
void session_put_int(Session *session, LV2_URID key, int32_t value);

/* Makes `link` the path at which the host means to keep the file. */
void session_put_path(Session *session, LV2_URID key, const char *path, char *link);

/* NULL where the key is missing or of another type. In Carla the bytes last only until the next
 * key is asked for. */
const void *session_get(const Session *session, LV2_URID key, LV2_URID type, size_t *size);

/* Leaves `number` alone, and returns false, unless the key has this type and size. */
bool session_get_number(const Session *session, LV2_URID key, LV2_URID type, void *number,
                        size_t size);
int32_t session_get_int(const Session *session, LV2_URID key, int32_t otherwise);

/* Both are false for a missing key and for "", and fail the session for a value that is no text. */
bool session_get_text(Session *session, LV2_URID key, char *text);
bool session_get_path(Session *session, LV2_URID key, char *link);

#endif
