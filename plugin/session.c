#include "plugin/session.h"

#include "plugin/place.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

LV2_URID session_key(const Session *session, const char *format, ...)
{
    char uri[64] = URI_PREFIX;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(uri + strlen(URI_PREFIX), sizeof uri - strlen(URI_PREFIX), format, arguments);
    va_end(arguments);
    return session->map->map(session->map->handle, uri);
}

void session_fail(Session *session, LV2_State_Status status)
{
    session->status = session->status ? session->status : status;
}

static void free_path(const Session *session, char *path)
{
    if (path && session->free_path) {
        session->free_path->free_path(session->free_path->handle, path);
    } else {
        free(path);
    }
}

/* Carla maps a path that is absolute already by linking to it, which may fail and leave an old link
 * to another file. So such a path is mapped only as a last resort. */
static void make_absolute(const Session *session, char *path)
{
    const LV2_State_Map_Path *map = session->map_path;
    const bool absolute = path[0] == '/';
    if (!map || (absolute && access(path, F_OK) == 0)) {
        return;
    }
    char *mapped = map->absolute_path(map->handle, path);
    if (mapped && mapped[0] &&
        (!absolute || (access(mapped, F_OK) == 0 && !link_is_absolute(mapped)))) {
        snprintf(path, PATH_BYTES, "%s", mapped);
    }
    free_path(session, mapped);
}

void session_put(Session *session, LV2_URID key, LV2_URID type, const void *value, size_t size)
{
    session_fail(session, session->store(session->handle, key, value, size, type,
                                         LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE));
}

void session_put_int(Session *session, LV2_URID key, int32_t value)
{
    session_put(session, key, session->uris->atom_int, &value, sizeof value);
}

void session_put_path(Session *session, LV2_URID key, const char *path, char *link)
{
    const LV2_State_Map_Path *map = session->map_path;
    char *mapped = map ? map->abstract_path(map->handle, path) : NULL;
    snprintf(link, PATH_BYTES, "%s", mapped && mapped[0] ? mapped : path);
    free_path(session, mapped);
    session_put(session, key, session->uris->atom_path, link, strlen(link) + 1);
    make_absolute(session, link);
}

const void *session_get(const Session *session, LV2_URID key, LV2_URID type, size_t *size)
{
    uint32_t found_type = 0;
    uint32_t flags = 0;
    const void *bytes = session->retrieve(session->handle, key, size, &found_type, &flags);
    return found_type == type ? bytes : NULL;
}

bool session_get_number(const Session *session, LV2_URID key, LV2_URID type, void *number,
                        size_t size)
{
    size_t found_size = 0;
    const void *bytes = session_get(session, key, type, &found_size);
    const bool found = bytes && found_size == size;
    if (found) {
        memcpy(number, bytes, size);
    }
    return found;
}

int32_t session_get_int(const Session *session, LV2_URID key, int32_t otherwise)
{
    session_get_number(session, key, session->uris->atom_int, &otherwise, sizeof otherwise);
    return otherwise;
}

/* PipeWire gives its strings no type. */
bool session_get_text(Session *session, LV2_URID key, char *text)
{
    const Uris *uris = session->uris;
    size_t size = 0;
    uint32_t type = 0;
    uint32_t flags = 0;
    const char *bytes = session->retrieve(session->handle, key, &size, &type, &flags);
    text[0] = '\0';
    if (!bytes) {
        return false;
    }
    const size_t length = strnlen(bytes, size);
    if (length >= PATH_BYTES || (type != uris->atom_path && type != uris->atom_string &&
                                 type != uris->atom_chunk && type != 0)) {
        session_fail(session, LV2_STATE_ERR_BAD_TYPE);
        return false;
    }
    memcpy(text, bytes, length);
    text[length] = '\0';
    return length > 0;
}

bool session_get_path(Session *session, LV2_URID key, char *link)
{
    const bool found = session_get_text(session, key, link);
    if (found) {
        make_absolute(session, link);
    }
    return found;
}
