#include "plugin/source_state.h"

#include "plugin/place.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Carla stumbles over a chunk of fewer bytes. */
enum { LEAST_BYTES = 4 };

/* File 0 is the filter file, and those that it includes count from 1. */
static LV2_URID file_key(const Session *session, int32_t number, const char *part)
{
    return number ? session_key(session, "include%s:%d", part, number)
                  : session_key(session, "file%s", part);
}

/* As bytes, which no host maps, trims or requires to be UTF-8. */
static void put_bytes_of(Session *session, LV2_URID key, const char *text)
{
    char bytes[PATH_BYTES] = "";
    const size_t length = strnlen(text, PATH_BYTES - 1);
    memcpy(bytes, text, length);
    session_put(session, key, session->uris->atom_chunk, bytes,
                length < LEAST_BYTES ? LEAST_BYTES : length);
}

static void put_file(Session *session, int32_t number, const char *path)
{
    char link[PATH_BYTES];
    Place place;
    session_put_path(session, file_key(session, number, ""), path, link);
    place_describe(&place, path, link);
    put_bytes_of(session, file_key(session, number, "-origin"), place.origin);
    put_bytes_of(session, file_key(session, number, "-route"), place.route);
    session_put(session, file_key(session, number, "-digest"), session->uris->atom_long,
                &place.digest, sizeof place.digest);
}

/* The state is good without the copy, so the host is not told to give the whole of it up. */
static bool put_copy(const Session *session, const Source *source, LV2_Log_Logger *logger)
{
    const size_t size = taps_blob_size(source->taps);
    void *blob = malloc(size);
    Session trial = *session;
    trial.status = blob ? LV2_STATE_SUCCESS : LV2_STATE_ERR_NO_SPACE;
    if (blob) {
        taps_to_blob(source->taps, blob);
        session_put(&trial, session_key(session, "filter"), session->uris->atom_chunk, blob, size);
    }
    free(blob);
    if (trial.status != LV2_STATE_SUCCESS) {
        lv2_log_warning(logger, "firtree: %s: the session could not take a copy of the filter\n",
                        source->path);
    }
    return trial.status == LV2_STATE_SUCCESS;
}

void source_save(Session *session, const Source *source, LV2_Log_Logger *logger)
{
    const int32_t files = source->path[0] ? 1 + (int32_t)source->includes.count : 0;
    session_put_int(session, session_key(session, "files"), files);
    if (files > 0) {
        put_file(session, 0, source->path);
        session_put_int(session, session_key(session, "gathered"), source->gathered);
    }
    for (int32_t number = 1; number < files; number++) {
        const FileEntry *entry = &source->includes.entries[number - 1];
        put_file(session, number, entry->path);
        session_put(session, file_key(session, number, "-name"), session->uris->atom_string,
                    entry->name, strlen(entry->name) + 1);
    }
    if (!source->taps || !source_fits_in_state(source) || !put_copy(session, source, logger)) {
        put_bytes_of(session, session_key(session, "filter"), "");
    }
}

static bool get_place(Session *session, int32_t version, int32_t number, Place *place, char *link)
{
    if (!session_get_path(session, file_key(session, number, ""), link)) {
        return false;
    }
    memset(place, 0, sizeof *place);
    if (version > 1 || number == 0) {
        session_get_text(session, file_key(session, number, "-origin"), place->origin);
    }
    if (version > 1) {
        session_get_text(session, file_key(session, number, "-route"), place->route);
        session_get_number(session, file_key(session, number, "-digest"), session->uris->atom_long,
                           &place->digest, sizeof place->digest);
    }
    return true;
}

static void get_includes(Session *session, int32_t version, int32_t files, FileList *includes)
{
    char name[PATH_BYTES];
    char link[PATH_BYTES];
    char path[PATH_BYTES];
    Place place;
    Report *report = calloc(1, sizeof *report);
    for (int32_t number = 1;
         number < files && session_get_text(session, file_key(session, number, "-name"), name) &&
         get_place(session, version, number, &place, link);
         number++) {
        if (!place.origin[0] && link_is_absolute(link)) {
            continue; /* it leads to the usual place, or else to the wrong file */
        }
        const bool is_guess = place_find(&place, link, path) == FOUND_CHANGED;
        if (!report || !file_list_add(includes, name, is_guess ? place.origin : path, report)) {
            session_fail(session, LV2_STATE_ERR_NO_SPACE);
            break;
        }
    }
    free(report);
}

void source_restore(Session *session, int32_t version, SavedState *saved)
{
    static const char *const doubts[] = {
        [FOUND_LEFT] = "this is the file that the session was saved with, so it plays, and not the "
                       "different one that now lies with the session",
        [FOUND_CHANGED] = "this seems to have moved with the session, so it plays, but it has "
                          "changed since the session was saved",
    };
    const int32_t files = version > 1
                              ? session_get_int(session, session_key(session, "files"), INT32_MAX)
                              : INT32_MAX;
    Source *source = &saved->source;
    char link[PATH_BYTES];
    Place place;
    if (files < 1 || !get_place(session, version, 0, &place, link)) {
        return;
    }
    const Finding finding = place_find(&place, link, source->path);
    saved->doubt = doubts[finding];
    source->gathered =
        finding == FOUND_GATHERED ||
        (version > 1 && session_get_int(session, session_key(session, "gathered"), 0));
    get_includes(session, version, files, &source->includes);
    const void *copy = session_get(session, session_key(session, "filter"),
                                   session->uris->atom_chunk, &saved->copy_size);
    saved->copy = saved->copy_size > LEAST_BYTES ? copy : NULL;
}
