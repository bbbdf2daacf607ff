#include "plugin/source_state.h"

#include "plugin/place.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Carla stumbles over a chunk of fewer bytes. */
enum { LEAST_BYTES = 4 };

static const char *const suffixes[FILE_COUNT] = {"", "-b"};

static LV2_URID slot_key(const Session *session, FileSlot slot, const char *word)
{
    return session_key(session, "%s%s", word, suffixes[slot]);
}

/* File 0 is the filter file, and those that it includes count from 1. */
static LV2_URID file_key(const Session *session, FileSlot slot, int32_t number, const char *part)
{
    return number ? session_key(session, "include%s%s:%d", suffixes[slot], part, number)
                  : session_key(session, "file%s%s", suffixes[slot], part);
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

static void put_file(Session *session, FileSlot slot, int32_t number, const char *path)
{
    char link[PATH_BYTES];
    Place place;
    session_put_path(session, file_key(session, slot, number, ""), path, link);
    place_describe(&place, path, link);
    put_bytes_of(session, file_key(session, slot, number, "-origin"), place.origin);
    put_bytes_of(session, file_key(session, slot, number, "-route"), place.route);
    session_put(session, file_key(session, slot, number, "-digest"), session->uris->atom_long,
                &place.digest, sizeof place.digest);
}

/* The state is good without the copy, so the host is not told to give the whole of it up. */
static bool put_copy(const Session *session, FileSlot slot, const Source *source,
                     LV2_Log_Logger *logger)
{
    const size_t size = taps_blob_size(source->taps);
    void *blob = malloc(size);
    Session trial = *session;
    trial.status = blob ? LV2_STATE_SUCCESS : LV2_STATE_ERR_NO_SPACE;
    if (blob) {
        taps_to_blob(source->taps, blob);
        session_put(&trial, slot_key(session, slot, "filter"), session->uris->atom_chunk, blob,
                    size);
    }
    free(blob);
    if (trial.status != LV2_STATE_SUCCESS) {
        lv2_log_warning(logger, "firtree: %s: the session could not take a copy of the filter\n",
                        source->path);
    }
    return trial.status == LV2_STATE_SUCCESS;
}

void source_save(Session *session, FileSlot slot, const Source *source, LV2_Log_Logger *logger)
{
    const int32_t files = source->path[0] ? 1 + (int32_t)source->includes.count : 0;
    session_put_int(session, slot_key(session, slot, "files"), files);
    if (files > 0) {
        put_file(session, slot, 0, source->path);
        session_put_int(session, slot_key(session, slot, "gathered"), source->gathered);
        put_bytes_of(session, file_key(session, slot, 0, "-device"), source->questions.device);
    }
    for (int32_t number = 1; number < files; number++) {
        const FileEntry *entry = &source->includes.entries[number - 1];
        put_file(session, slot, number, entry->path);
        session_put(session, file_key(session, slot, number, "-name"), session->uris->atom_string,
                    entry->name, strlen(entry->name) + 1);
    }
    if (!source->taps || !source_fits_in_state(source) ||
        !put_copy(session, slot, source, logger)) {
        put_bytes_of(session, slot_key(session, slot, "filter"), "");
    }
}

static bool get_place(Session *session, FileSlot slot, int32_t version, int32_t number,
                      Place *place, char *link)
{
    if (!session_get_path(session, file_key(session, slot, number, ""), link)) {
        return false;
    }
    memset(place, 0, sizeof *place);
    if (version > 1 || number == 0) {
        session_get_text(session, file_key(session, slot, number, "-origin"), place->origin);
    }
    if (version > 1) {
        session_get_text(session, file_key(session, slot, number, "-route"), place->route);
        session_get_number(session, file_key(session, slot, number, "-digest"),
                           session->uris->atom_long, &place->digest, sizeof place->digest);
    }
    return true;
}

static void get_includes(Session *session, FileSlot slot, int32_t version, int32_t files,
                         FileList *includes)
{
    char name[PATH_BYTES];
    char link[PATH_BYTES];
    char path[PATH_BYTES];
    Place place;
    Report *report = calloc(1, sizeof *report);
    for (int32_t number = 1;
         number < files &&
         session_get_text(session, file_key(session, slot, number, "-name"), name) &&
         get_place(session, slot, version, number, &place, link);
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

/* Carla's bytes would not last until the second file's keys have been read. */
static void get_copy(const Session *session, FileSlot slot, SavedFile *saved)
{
    const void *bytes = session_get(session, slot_key(session, slot, "filter"),
                                    session->uris->atom_chunk, &saved->copy_size);
    saved->copy = bytes && saved->copy_size > LEAST_BYTES ? malloc(saved->copy_size) : NULL;
    if (saved->copy) {
        memcpy(saved->copy, bytes, saved->copy_size);
    }
}

void source_restore(Session *session, FileSlot slot, int32_t version, SavedFile *saved)
{
    static const char *const doubts[] = {
        [FOUND_LEFT] = "this is the file that the session was saved with, so it plays, and not the "
                       "different one that now lies with the session",
        [FOUND_CHANGED] = "this seems to have moved with the session, so it plays, but it has "
                          "changed since the session was saved",
    };
    const int32_t files =
        version > 1 ? session_get_int(session, slot_key(session, slot, "files"), INT32_MAX)
                    : INT32_MAX;
    Source *source = &saved->source;
    char link[PATH_BYTES];
    Place place;
    if (files < 1 || !get_place(session, slot, version, 0, &place, link)) {
        return;
    }
    const Finding finding = place_find(&place, link, source->path);
    saved->doubt = doubts[finding];
    source->gathered =
        finding == FOUND_GATHERED ||
        (version > 1 && session_get_int(session, slot_key(session, slot, "gathered"), 0));
    get_includes(session, slot, version, files, &source->includes);
    char device[PATH_BYTES];
    if (version > 1 && session_get_text(session, file_key(session, slot, 0, "-device"), device)) {
        snprintf(source->questions.device, DEVICE_BYTES, "%.*s", DEVICE_BYTES - 1, device);
    }
    get_copy(session, slot, saved);
}
