#include "plugin/atom_messages.h"

#include <lv2/atom/util.h>
#include <lv2/patch/patch.h>
#include <lv2/state/state.h>
#include <string.h>

void uris_map(Uris *uris, LV2_URID_Map *map)
{
    *uris = (Uris){
        .atom_chunk = map->map(map->handle, LV2_ATOM__Chunk),
        .atom_event_transfer = map->map(map->handle, LV2_ATOM__eventTransfer),
        .atom_float = map->map(map->handle, LV2_ATOM__Float),
        .atom_int = map->map(map->handle, LV2_ATOM__Int),
        .atom_long = map->map(map->handle, LV2_ATOM__Long),
        .atom_object = map->map(map->handle, LV2_ATOM__Object),
        .atom_path = map->map(map->handle, LV2_ATOM__Path),
        .atom_string = map->map(map->handle, LV2_ATOM__String),
        .atom_urid = map->map(map->handle, LV2_ATOM__URID),
        .patch_get = map->map(map->handle, LV2_PATCH__Get),
        .patch_set = map->map(map->handle, LV2_PATCH__Set),
        .patch_property = map->map(map->handle, LV2_PATCH__property),
        .patch_value = map->map(map->handle, LV2_PATCH__value),
        .state_changed = map->map(map->handle, LV2_STATE__StateChanged),
        .files = {map->map(map->handle, URI_FILE), map->map(map->handle, URI_FILE_B)},
        .watch = map->map(map->handle, URI_WATCH),
        .listen = map->map(map->handle, URI_PREFIX "Listen"),
        .feed = map->map(map->handle, URI_PREFIX "Feed"),
        .status = map->map(map->handle, URI_PREFIX "Status"),
        .response = map->map(map->handle, URI_PREFIX "Response"),
        .parts = map->map(map->handle, URI_PREFIX "Parts"),
        .data = map->map(map->handle, URI_PREFIX "data"),
    };
}

bool message_write_empty(LV2_Atom_Forge *forge, LV2_URID type)
{
    LV2_Atom_Forge_Frame frame;
    const bool written = lv2_atom_forge_object(forge, &frame, 0, type);
    lv2_atom_forge_pop(forge, &frame);
    return written;
}

bool message_write_file(LV2_Atom_Forge *forge, const Uris *uris, FileSlot slot, const char *path)
{
    LV2_Atom_Forge_Frame frame;
    const bool written = lv2_atom_forge_object(forge, &frame, 0, uris->patch_set) &&
                         lv2_atom_forge_key(forge, uris->patch_property) &&
                         lv2_atom_forge_urid(forge, uris->files[slot]) &&
                         lv2_atom_forge_key(forge, uris->patch_value) &&
                         lv2_atom_forge_path(forge, path, (uint32_t)strlen(path));
    lv2_atom_forge_pop(forge, &frame);
    return written;
}

bool message_write_data(LV2_Atom_Forge *forge, const Uris *uris, LV2_URID type, const void *bytes,
                        size_t size)
{
    LV2_Atom_Forge_Frame frame;
    const bool written = lv2_atom_forge_object(forge, &frame, 0, type) &&
                         lv2_atom_forge_key(forge, uris->data) &&
                         lv2_atom_forge_atom(forge, (uint32_t)size, uris->atom_chunk) &&
                         (size == 0 || lv2_atom_forge_write(forge, bytes, (uint32_t)size));
    lv2_atom_forge_pop(forge, &frame);
    return written;
}

LV2_URID message_type(const Uris *uris, const LV2_Atom *atom)
{
    if (atom->type != uris->atom_object || atom->size < sizeof(LV2_Atom_Object_Body)) {
        return 0;
    }
    return ((const LV2_Atom_Object *)atom)->body.otype;
}

/* Unlike lv2_atom_object_get(), it never looks past the end of the object. */
static const LV2_Atom *find_value(const LV2_Atom *object, LV2_URID key)
{
    const uint8_t *body = LV2_ATOM_BODY_CONST(object);
    size_t at = sizeof(LV2_Atom_Object_Body);
    while (at + sizeof(LV2_Atom_Property_Body) <= object->size) {
        const LV2_Atom_Property_Body *property = (const LV2_Atom_Property_Body *)(body + at);
        at += sizeof *property;
        if (property->value.size > object->size - at) {
            return NULL;
        }
        if (property->key == key) {
            return &property->value;
        }
        at += lv2_atom_pad_size(property->value.size);
    }
    return NULL;
}

const char *message_read_file(const Uris *uris, const LV2_Atom *atom, FileSlot slot, size_t *length)
{
    if (message_type(uris, atom) != uris->patch_set) {
        return NULL;
    }
    const LV2_Atom *property = find_value(atom, uris->patch_property);
    const LV2_Atom *value = find_value(atom, uris->patch_value);
    if (!property || property->type != uris->atom_urid || property->size < sizeof(LV2_URID) ||
        ((const LV2_Atom_URID *)property)->body != uris->files[slot] || !value ||
        (value->type != uris->atom_path && value->type != uris->atom_string)) {
        return NULL;
    }
    const char *path = LV2_ATOM_BODY_CONST(value);
    *length = strnlen(path, value->size);
    return path;
}

const void *message_read_data(const Uris *uris, const LV2_Atom *atom, LV2_URID type, size_t *size)
{
    const LV2_Atom *chunk = message_type(uris, atom) == type ? find_value(atom, uris->data) : NULL;
    if (!chunk || chunk->type != uris->atom_chunk) {
        return NULL;
    }
    *size = chunk->size;
    return LV2_ATOM_BODY_CONST(chunk);
}

bool message_read_status(const Uris *uris, const LV2_Atom *atom, Status *status)
{
    size_t size = 0;
    const void *bytes = message_read_data(uris, atom, uris->status, &size);
    if (!bytes || size != sizeof *status) {
        return false;
    }
    memcpy(status, bytes, size);
    status->plan.cpu = NULL;
    status->plan.tree[sizeof status->plan.tree - 1] = '\0';
    status->cpu[sizeof status->cpu - 1] = '\0';
    status->format[sizeof status->format - 1] = '\0';
    status->error[sizeof status->error - 1] = '\0';
    status->warnings[sizeof status->warnings - 1] = '\0';
    status->questions.devices[DEVICE_LIST_BYTES - 1] = '\0';
    status->questions.device[DEVICE_BYTES - 1] = '\0';
    return status->plan.stage_count <= FIRTREE_MAX_STAGES;
}

bool message_read_feed(const Uris *uris, const LV2_Atom *atom, Feed *feed)
{
    size_t size = 0;
    const void *bytes = message_read_data(uris, atom, uris->feed, &size);
    if (!bytes || size < offsetof(Feed, frames) || size > sizeof *feed) {
        return false;
    }
    memcpy(feed, bytes, size);
    return feed->count <= FEED_FRAMES && size == feed_size(feed);
}
