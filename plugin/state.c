/* Saved state. Its keys, after URI_PREFIX, are public for ever:
 *
 *     version         Int
 *     file            Path
 *     file-origin     Chunk, the absolute path that the file had
 *     include:N       Path of a file that the filter includes, with N from 1
 *     include-name:N  String, the loader's name for that file
 *     filter          Chunk, the taps as they were read
 *     setting:SYMBOL  Float
 *
 * The settings repeat control ports, which restore() cannot read. With them the filter is right
 * from the first frame. */
#include "plugin/instance.h"
#include "plugin/paths.h"

#include <lv2/core/lv2_util.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { STATE_VERSION = 1 };

typedef struct {
    const Instance *self;
    const LV2_State_Map_Path *map_path; /* either may be NULL */
    const LV2_State_Free_Path *free_path;
    LV2_State_Handle handle;
    LV2_State_Store_Function store;
    LV2_State_Retrieve_Function retrieve;
    LV2_State_Status status; /* the first failure */
} Session;

static Session open_session(const Instance *self, LV2_State_Handle handle,
                            const LV2_Feature *const *features)
{
    return (Session){.self = self,
                     .map_path = lv2_features_data(features, LV2_STATE__mapPath),
                     .free_path = lv2_features_data(features, LV2_STATE__freePath),
                     .handle = handle};
}

__attribute__((format(printf, 2, 3))) static LV2_URID key(const Session *session,
                                                          const char *format, ...)
{
    char uri[64] = URI_PREFIX;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(uri + strlen(URI_PREFIX), sizeof uri - strlen(URI_PREFIX), format, arguments);
    va_end(arguments);
    return session->self->map->map(session->self->map->handle, uri);
}

static void free_path(const Session *session, char *path)
{
    if (path && session->free_path) {
        session->free_path->free_path(session->free_path->handle, path);
    } else {
        free(path);
    }
}

static void note_status(Session *session, LV2_State_Status status)
{
    session->status = session->status ? session->status : status;
}

static void put(Session *session, LV2_URID name, LV2_URID type, const void *value, size_t size)
{
    note_status(session, session->store(session->handle, name, value, size, type,
                                        LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE));
}

static void put_path(Session *session, LV2_URID name, const char *path)
{
    const LV2_State_Map_Path *map = session->map_path;
    char *mapped = map ? map->abstract_path(map->handle, path) : NULL;
    const char *saved = mapped && mapped[0] ? mapped : path;
    put(session, name, session->self->uris.atom_path, saved, strlen(saved) + 1);
    free_path(session, mapped);
}

/* The state is good without the copy, so the host is not told to give the whole of it up. */
static void put_copy(Session *session, const Source *source, LV2_Log_Logger *logger)
{
    const size_t size = taps_blob_size(source->taps);
    void *blob = malloc(size);
    Session trial = *session;
    if (blob) {
        taps_to_blob(source->taps, blob);
        put(&trial, key(session, "filter"), session->self->uris.atom_chunk, blob, size);
    }
    if (!blob || trial.status != session->status) {
        lv2_log_warning(logger, "firtree: %s: the session could not take a copy of the filter\n",
                        source->path);
    }
    free(blob);
}

static void put_source(Session *session, const Source *source, LV2_Log_Logger *logger)
{
    const Uris *uris = &session->self->uris;
    put_path(session, uris->file, source->path);
    put(session, key(session, "file-origin"), uris->atom_chunk, source->path, strlen(source->path));
    for (size_t i = 0; i < source->includes.count; i++) {
        const FileEntry *entry = &source->includes.entries[i];
        put_path(session, key(session, "include:%zu", i + 1), entry->path);
        put(session, key(session, "include-name:%zu", i + 1), uris->atom_string, entry->name,
            strlen(entry->name) + 1);
    }
    if (source->taps && source_fits_in_state(source)) {
        put_copy(session, source, logger);
    }
}

static LV2_State_Status save(LV2_Handle instance, LV2_State_Store_Function store,
                             LV2_State_Handle handle, uint32_t flags,
                             const LV2_Feature *const *features)
{
    (void)flags;
    Instance *self = instance;
    if (!self->map) {
        return LV2_STATE_ERR_NO_FEATURE;
    }
    Session session = open_session(self, handle, features);
    session.store = store;
    Builder *builder = &self->builder;
    builder_hold(builder);
    const int32_t version = STATE_VERSION;
    put(&session, key(&session, "version"), self->uris.atom_int, &version, sizeof version);
    for (uint32_t number = PORT_COMMON_END; number < self->variant->control_end; number++) {
        const Control *control = variant_control(self->variant, number);
        if (control->flags & CONTROL_REBUILDS) {
            put(&session, key(&session, "setting:%s", control->symbol), self->uris.atom_float,
                &builder->served.settings.values[number], sizeof(float));
        }
    }
    if (builder->source.path[0]) {
        put_source(&session, &builder->source, &builder->logger);
    }
    builder_let_go(builder);
    return session.status;
}

typedef struct {
    const void *bytes; /* NULL where the state has no such key */
    size_t size;
    uint32_t type;
} Value;

static Value get(const Session *session, LV2_URID name)
{
    Value value = {NULL, 0, 0};
    uint32_t flags = 0;
    value.bytes = session->retrieve(session->handle, name, &value.size, &value.type, &flags);
    return value;
}

/* Into an int32_t or a float. */
static bool get_number(const Session *session, LV2_URID name, LV2_URID type, void *number)
{
    const Value value = get(session, name);
    const bool found = value.bytes && value.type == type && value.size == sizeof(float);
    if (found) {
        memcpy(number, value.bytes, value.size);
    }
    return found;
}

/* Into PATH_BYTES. PipeWire gives its strings no type. */
static bool get_text(Session *session, LV2_URID name, char *text)
{
    const Uris *uris = &session->self->uris;
    const Value value = get(session, name);
    if (!value.bytes) {
        return false;
    }
    const size_t length = strnlen(value.bytes, value.size);
    if (length >= PATH_BYTES ||
        (value.type != uris->atom_path && value.type != uris->atom_string && value.type != 0)) {
        note_status(session, LV2_STATE_ERR_BAD_TYPE);
        return false;
    }
    memcpy(text, value.bytes, length);
    text[length] = '\0';
    return length > 0;
}

static bool get_path(Session *session, LV2_URID name, char *path)
{
    if (!get_text(session, name, path)) {
        return false;
    }
    const LV2_State_Map_Path *map = session->map_path;
    char *mapped = map ? map->absolute_path(map->handle, path) : NULL;
    if (mapped && mapped[0]) {
        snprintf(path, PATH_BYTES, "%s", mapped);
    }
    free_path(session, mapped);
    path_follow_links(path);
    return true;
}

/* lilv's links are relative, so moving a session breaks those to files outside it. */
static bool get_file(Session *session, char *path)
{
    if (!get_path(session, session->self->uris.file, path)) {
        return false;
    }
    const Value origin = get(session, key(session, "file-origin"));
    if (access(path, F_OK) != 0 && origin.bytes && origin.type == session->self->uris.atom_chunk &&
        origin.size > 0 && origin.size < PATH_BYTES) {
        memcpy(path, origin.bytes, origin.size);
        path[origin.size] = '\0';
    }
    return true;
}

static void get_includes(Session *session, FileList *includes)
{
    char name[PATH_BYTES];
    char path[PATH_BYTES];
    Report *report = calloc(1, sizeof *report);
    for (size_t i = 1; get_text(session, key(session, "include-name:%zu", i), name) &&
                       get_path(session, key(session, "include:%zu", i), path);
         i++) {
        if (!report || !file_list_add(includes, name, path, report)) {
            note_status(session, LV2_STATE_ERR_NO_SPACE);
            break;
        }
    }
    free(report);
}

static void get_settings(const Session *session, SavedState *saved)
{
    const Instance *self = session->self;
    saved->settings = settings_default(self->variant);
    for (uint32_t number = PORT_COMMON_END; number < self->variant->control_end; number++) {
        const char *symbol = variant_control(self->variant, number)->symbol;
        float value = 0;
        if (get_number(session, key(session, "setting:%s", symbol), self->uris.atom_float,
                       &value)) {
            settings_set(&saved->settings, self->variant, number, value);
            saved->has_settings = true;
        }
    }
}

/* It loads here and now: Ardour gives a session's restore no worker, and runs beside a preset's. */
static LV2_State_Status restore(LV2_Handle instance, LV2_State_Retrieve_Function retrieve,
                                LV2_State_Handle handle, uint32_t flags,
                                const LV2_Feature *const *features)
{
    (void)flags;
    Instance *self = instance;
    if (!self->map) {
        return LV2_STATE_ERR_NO_FEATURE;
    }
    Session session = open_session(self, handle, features);
    session.retrieve = retrieve;
    SavedState saved = {.copy = NULL};
    int32_t version = STATE_VERSION;
    get_number(&session, key(&session, "version"), self->uris.atom_int, &version);
    saved.from_newer_version = version > STATE_VERSION;
    get_settings(&session, &saved);
    if (self->family->plays_file && get_file(&session, saved.source.path)) {
        get_includes(&session, &saved.source.includes);
        const Value copy = get(&session, key(&session, "filter"));
        saved.copy = copy.type == self->uris.atom_chunk ? copy.bytes : NULL;
        saved.copy_size = copy.size;
    }
    if (session.status != LV2_STATE_SUCCESS) {
        lv2_log_error(&self->builder.logger, "firtree: a path in the state cannot be read\n");
        source_clear(&saved.source);
        return session.status;
    }
    /* A missing file is no failure of the state: the host must keep it for the next save. */
    builder_restore(&self->builder, &saved);
    return LV2_STATE_SUCCESS;
}

const LV2_State_Interface state_interface = {save, restore};
