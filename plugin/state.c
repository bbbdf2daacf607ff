/* Saved state. Its keys, after URI_PREFIX, are public for ever. Version 2 added those with a star.
 *
 *     version         Int
 *     setting:SYMBOL  Float
 *   * files           Int: 0 for no file, or else 1 and the number of included files
 *     file            Path
 *     file-origin     Chunk, the path that the file had
 *   * file-route      Chunk, the way to there from the folder of the host's link
 *   * file-digest     Long, of the file's bytes
 *   * gathered        Int, 1 where the included files are not in their usual places
 *     include:N       Path of a file that the filter includes, with N from 1
 *     include-name:N  String, the loader's name for that file
 *   * include-origin:N, include-route:N and include-digest:N, as for the file
 *     filter          Chunk, the taps as they were read, or four zeros for none
 *   * file-device     Chunk, the name of the chosen device, or four zeros for none
 *
 * The second file has the same keys from `files` on, with -b after their first word: files-b,
 * file-b, file-b-origin, include-b:N, filter-b and so on. Version 2 added them all.
 *
 * Carla never removes a key. So a key that a save leaves out must be one that `version` or `files`
 * tells restore() not to read.
 *
 * The settings repeat control ports, which restore() cannot read. With them the filter is right
 * from the first frame. */
#include "plugin/instance.h"
#include "plugin/source_state.h"

#include <lv2/core/lv2_util.h>
#include <stdlib.h>

enum { STATE_VERSION = 2 };

static Session open_session(const Instance *self, LV2_State_Handle handle,
                            const LV2_Feature *const *features)
{
    return (Session){.map = self->map,
                     .uris = &self->uris,
                     .map_path = lv2_features_data(features, LV2_STATE__mapPath),
                     .free_path = lv2_features_data(features, LV2_STATE__freePath),
                     .handle = handle};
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
    session_put_int(&session, session_key(&session, "version"), STATE_VERSION);
    for (uint32_t number = PORT_COMMON_END; number < self->variant->control_end; number++) {
        const Control *control = variant_control(self->variant, number);
        if (control->flags & CONTROL_REBUILDS) {
            session_put(&session, session_key(&session, "setting:%s", control->symbol),
                        self->uris.atom_float, &builder->served.settings.values[number],
                        sizeof(float));
        }
    }
    for (FileSlot slot = FILE_A; slot < FILE_COUNT && self->family->plays_file; slot++) {
        source_save(&session, slot, &builder->slots[slot].source, &builder->logger);
    }
    builder_let_go(builder);
    return session.status;
}

static void get_settings(const Instance *self, const Session *session, SavedState *saved)
{
    saved->settings = settings_default(self->variant);
    for (uint32_t number = PORT_COMMON_END; number < self->variant->control_end; number++) {
        const Control *control = variant_control(self->variant, number);
        float value = 0;
        if ((control->flags & CONTROL_REBUILDS) &&
            session_get_number(session, session_key(session, "setting:%s", control->symbol),
                               self->uris.atom_float, &value, sizeof value)) {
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
    SavedState saved = {.has_settings = false};
    const int32_t version = session_get_int(&session, session_key(&session, "version"), 0);
    saved.from_newer_version = version > STATE_VERSION;
    get_settings(self, &session, &saved);
    /* Version 1 knew no second file. A preset that someone wrote has no version, and may have one.
     */
    const FileSlot files = !self->family->plays_file ? 0 : version == 1 ? FILE_B : FILE_COUNT;
    for (FileSlot slot = FILE_A; slot < files; slot++) {
        source_restore(&session, slot, version, &saved.files[slot]);
    }
    if (session.status == LV2_STATE_SUCCESS) {
        /* A missing file is no failure of the state: the host must keep it for the next save. */
        builder_restore(&self->builder, &saved);
    } else {
        lv2_log_error(&self->builder.logger, "firtree: a path in the state cannot be read\n");
    }
    for (FileSlot slot = FILE_A; slot < files; slot++) {
        source_clear(&saved.files[slot].source);
        free(saved.files[slot].copy);
    }
    return session.status;
}

const LV2_State_Interface state_interface = {save, restore};
