#include "plugin/ui/model.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "plugin/cures.h"
#include "plugin/ui/folder.h"

enum { TICKS_PER_SECOND = 30, PATIENCE_TICKS = 15 };

typedef struct {
    LV2_Atom_Forge forge;
    union {
        LV2_Atom atom;
        uint64_t words[(PATH_BYTES + 128) / 8];
    };
} Letter;

static LV2_Atom_Forge *letter_begin(Letter *letter, Model *model)
{
    lv2_atom_forge_init(&letter->forge, model->host.map);
    lv2_atom_forge_set_buffer(&letter->forge, (uint8_t *)letter->words, sizeof letter->words);
    return &letter->forge;
}

static void letter_send(const Letter *letter, Model *model)
{
    model->host.write(model->host.controller, PORT_CONTROL, sizeof letter->atom + letter->atom.size,
                      model->uris.atom_event_transfer, letter->words);
}

void model_init(Model *model, const Variant *variant, HostLink host)
{
    model->variant = variant;
    model->host = host;
    model->host.bundle = NULL;
    snprintf(model->bundle, sizeof model->bundle, "%s", host.bundle);
    uris_map(&model->uris, host.map);
    for (uint32_t port = PORT_FREEWHEEL; port < variant->control_end; port++) {
        model->values[port] = variant_control(variant, port)->usual;
    }
    model_switch_analyser(model, variant->family == FAMILY_EQUALISER);
}

void model_switch_analyser(Model *model, bool on)
{
    analyser_free(model->analyser);
    model->analyser = on ? analyser_new(model->variant->inputs) : NULL;
}

void model_watch(Model *model)
{
    Letter letter;
    if (message_write_empty(letter_begin(&letter, model), model->uris.watch)) {
        letter_send(&letter, model);
    }
}

/* Each feed earns the next request, so few pile up where the host has stopped the plugin. */
void model_listen(Model *model)
{
    const FeedWish wish = model->analyser ? FEED_SAMPLES : FEED_PEAKS;
    Letter letter;
    if (model->ticks_unfed % PATIENCE_TICKS == 0 &&
        message_write_data(letter_begin(&letter, model), &model->uris, model->uris.listen, &wish,
                           sizeof wish)) {
        letter_send(&letter, model);
    }
    const bool stopped = model->ticks_unfed++ >= PATIENCE_TICKS;
    if (stopped) {
        model->moving |= levels_follow(&model->levels, NULL, 1.0 / TICKS_PER_SECOND);
    }
    if (model->analyser) {
        model->moving |= stopped ? analyser_fade(model->analyser, 1.0 / TICKS_PER_SECOND)
                                 : analyser_update(model->analyser, model_rate(model));
    }
}

double model_rate(const Model *model)
{
    const float rate = model->status.rate;
    return rate >= FIRTREE_MIN_RATE && rate <= FIRTREE_MAX_RATE ? rate : 48000;
}

static void feed_receive(Model *model)
{
    const Feed *const feed = &model->feed;
    model->ticks_unfed = 0;
    model->moving |= levels_follow(&model->levels, feed->peaks, feed->span / model_rate(model));
    if (model->analyser) {
        analyser_take(model->analyser, feed);
    }
}

static bool path_receive(Model *model, const LV2_Atom *atom, FileSlot slot)
{
    size_t length = 0;
    const char *const path = message_read_file(&model->uris, atom, slot, &length);
    char *const known = model->paths[slot];
    if (!path || length >= PATH_BYTES || (strncmp(known, path, length) == 0 && !known[length])) {
        return path;
    }
    memcpy(known, path, length);
    known[length] = '\0';
    model->notice[0] = '\0';
    if (length > 0 && strcmp(known, model->cursors[slot]) != 0) {
        /* A session holds only a link to its filter, whose neighbours are where the link leads. */
        char target[PATH_MAX];
        snprintf(model->cursors[slot], PATH_BYTES, "%s", realpath(known, target) ? target : known);
    }
    return true;
}

static bool response_receive(const Model *model, const LV2_Atom *atom, LV2_URID type,
                             Response *response)
{
    size_t size = 0;
    const void *const bytes = message_read_data(&model->uris, atom, type, &size);
    if (bytes) {
        response_unpack(response, bytes, size);
    }
    return bytes;
}

static void lines_drop(char *text, const char *part)
{
    for (char *found = strstr(text, part); found; found = strstr(text, part)) {
        char *const before = memrchr(text, '\n', (size_t)(found - text));
        const char *const after = found + strcspn(found, "\n");
        const char *const rest = !before && *after ? after + 1 : after;
        memmove(before ? before : text, rest, strlen(rest) + 1);
    }
}

static bool message_receive(Model *model, const LV2_Atom *atom)
{
    if (message_read_feed(&model->uris, atom, &model->feed)) {
        feed_receive(model);
        return false;
    }
    if (path_receive(model, atom, FILE_A) || path_receive(model, atom, FILE_B) ||
        response_receive(model, atom, model->uris.response, &model->response)) {
        return true;
    }
    if (response_receive(model, atom, model->uris.parts, &model->parts)) {
        model->parts.trace_count = model->parts.trace_count == FILE_COUNT ? FILE_COUNT : 0;
        return true;
    }
    Status status;
    if (!message_read_status(&model->uris, atom, &status)) {
        return false;
    }
    lines_drop(status.warnings, CURE_FOR_LOUDNESS);
    model->status = status;
    model->heard = true;
    return true;
}

bool model_receive(Model *model, uint32_t port, uint32_t size, uint32_t format, const void *buffer)
{
    const uint32_t number = variant_control_on(model->variant, port);
    if (number != NO_CONTROL && format == 0 && size == sizeof(float)) {
        const float before = model->values[number];
        model->values[number] =
            control_limit(variant_control(model->variant, number), *(const float *)buffer);
        return model->values[number] != before;
    }
    const LV2_Atom *const atom = buffer;
    return port == PORT_NOTIFY && format == model->uris.atom_event_transfer &&
           size >= sizeof *atom && atom->size <= size - sizeof *atom &&
           message_receive(model, atom);
}

const Control *model_control(const Model *model, int port)
{
    return variant_control(model->variant, (uint32_t)port);
}

bool model_name_choice(const Model *model, int port, int index, char name[DEVICE_BYTES])
{
    if (model->variant->family == FAMILY_CONVOLVER && port == CONVOLVER_DEVICE && index > 0) {
        return questions_name_device(&model->status.questions, index, name);
    }
    const char *const label = model_control(model, port)->labels[index];
    snprintf(name, DEVICE_BYTES, "%s", label ? label : "");
    return label;
}

void model_touch(Model *model, int port, bool held)
{
    const LV2UI_Touch *const touch = model->host.touch;
    if (touch && touch->touch) {
        touch->touch(touch->handle, variant_port_of(model->variant, (uint32_t)port), held);
    }
}

void model_move(Model *model, int port, double value)
{
    const float limited = control_limit(model_control(model, port), (float)value);
    if (limited != model->values[port]) {
        model->values[port] = limited;
        model->host.write(model->host.controller, variant_port_of(model->variant, (uint32_t)port),
                          sizeof limited, 0, &limited);
    }
}

void model_set(Model *model, int port, double value)
{
    model_touch(model, port, true);
    model_move(model, port, value);
    model_touch(model, port, false);
}

void model_load(Model *model, FileSlot slot, const char *path)
{
    Letter letter;
    model->notice[0] = '\0';
    if (message_write_file(letter_begin(&letter, model), &model->uris, slot, path)) {
        if (*path) {
            snprintf(model->cursors[slot], PATH_BYTES, "%s", path);
        }
        letter_send(&letter, model);
    }
}

void model_apply_preset(Model *model, const MenuPreset *preset)
{
    for (int port = PORT_COMMON_END; model_control(model, port); port++) {
        if (!isnan(preset->values[port]) && preset->values[port] != model->values[port]) {
            model_set(model, port, preset->values[port]);
        }
    }
    const size_t length = strlen(model->bundle);
    const char *const slash = length > 0 && model->bundle[length - 1] == '/' ? "" : "/";
    char path[PATH_BYTES];
    if (preset->file &&
        snprintf(path, sizeof path, "%s%s%s", model->bundle, slash, preset->file) < PATH_BYTES) {
        model_load(model, FILE_A, path);
    }
    if (model->paths[FILE_B][0]) {
        model_load(model, FILE_B, "");
    }
}

const char *model_cursor(const Model *model, FileSlot slot)
{
    return model->cursors[model->cursors[slot][0] ? slot : FILE_A];
}

void model_step(Model *model, FileSlot slot, int direction)
{
    char path[PATH_BYTES];
    if (folder_neighbour(model_cursor(model, slot), direction, path)) {
        model_load(model, slot, path);
    } else {
        snprintf(model->notice, sizeof model->notice, "%s: %s", path,
                 errno ? strerror(errno) : "the folder holds no filters");
    }
}

bool model_request_file(Model *model, FileSlot slot)
{
    const LV2UI_Request_Value *const request = model->host.request;
    if (!request || !request->request) {
        return false;
    }
    const LV2UI_Request_Value_Status status =
        request->request(request->handle, model->uris.files[slot], model->uris.atom_path, NULL);
    return status == LV2UI_REQUEST_VALUE_SUCCESS || status == LV2UI_REQUEST_VALUE_BUSY;
}
