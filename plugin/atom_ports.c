/* The audio thread's end of the messages in atom_messages.h. It only copies. */
#include "plugin/instance.h"

#include <lv2/atom/util.h>
#include <string.h>

static void post_file(Instance *self, const LV2_Atom *message, FileSlot slot)
{
    size_t length = 0;
    const char *path = message_read_file(&self->uris, message, slot, &length);
    if (!path) {
        return;
    }
    FileBox *box = &self->link.file_boxes[slot];
    FileRequest *file = &box->files[box->buffer.writing];
    file->cut_short = length >= PATH_BYTES;
    length = file->cut_short ? PATH_BYTES - 1 : length;
    memcpy(file->path, path, length);
    file->path[length] = '\0';
    triple_buffer_post(&box->buffer);
    self->chores |= CHORE_WAKE;
}

static void start_feeding(Instance *self, const LV2_Atom *request)
{
    size_t size = 0;
    const void *bytes = message_read_data(&self->uris, request, self->uris.listen, &size);
    FeedWish wish = FEED_PEAKS;
    if (bytes && size == sizeof wish) {
        memcpy(&wish, bytes, size);
    }
    feeder_ask(&self->feeder, wish, self->posted.rate);
    self->chores |= CHORE_FEED;
}

void atom_ports_read(Instance *self)
{
    const Uris *uris = &self->uris;
    const unsigned tell_file = self->family->plays_file ? CHORES_TELL_FILES : 0;
    LV2_ATOM_SEQUENCE_FOREACH(self->control, event)
    {
        const LV2_URID type = message_type(uris, &event->body);
        if (type == uris->patch_set && tell_file) {
            post_file(self, &event->body, FILE_A);
            post_file(self, &event->body, FILE_B);
        } else if (type == uris->patch_get) {
            self->chores |= tell_file;
        } else if (type == uris->listen) {
            start_feeding(self, &event->body);
        } else if (type == uris->watch) {
            self->watched = true;
            self->chores |= CHORE_CONTROLS | tell_file | CHORE_TELL_STATUS | CHORES_TELL_DRAWING;
        }
    }
}

static const Outcome *latest_outcome(const Instance *self)
{
    return &self->link.outcomes[self->link.outcome_box.reading];
}

void atom_ports_take_outcome(Instance *self)
{
    if (triple_buffer_take(&self->link.outcome_box) && self->watched) {
        self->chores |= CHORE_TELL_STATUS;
    }
    if (triple_buffer_take(&self->link.drawing_box)) {
        self->chores |= CHORES_TELL_DRAWING;
    }
    const Outcome *outcome = latest_outcome(self);
    if (outcome->loads != self->loads_told && self->family->plays_file) {
        self->chores |= CHORES_TELL_FILES;
    }
    if (outcome->edits != self->edits_told) {
        self->chores |= CHORE_TELL_EDIT;
    }
    self->loads_told = outcome->loads;
    self->edits_told = outcome->edits;
}

static bool write_feed(Instance *self)
{
    const Feed *feed = &self->feeder.feed;
    const bool written =
        message_write_data(&self->forge, &self->uris, self->uris.feed, feed, feed_size(feed));
    if (written) {
        feeder_restart(&self->feeder);
    }
    return written;
}

static bool write_response(Instance *self, LV2_URID type, const Response *response)
{
    return message_write_data(&self->forge, &self->uris, type, response,
                              response->trace_count > 0 ? response_size(response) : 0);
}

static bool write_message(Instance *self, unsigned chore)
{
    LV2_Atom_Forge *forge = &self->forge;
    const Uris *uris = &self->uris;
    const Outcome *outcome = latest_outcome(self);
    const Drawing *drawing = &self->link.drawings[self->link.drawing_box.reading];
    if (!lv2_atom_forge_frame_time(forge, 0)) {
        return false;
    }
    switch (chore) {
    case CHORE_TELL_FILE:
        return message_write_file(forge, uris, FILE_A, outcome->paths[FILE_A]);
    case CHORE_TELL_FILE_B:
        return message_write_file(forge, uris, FILE_B, outcome->paths[FILE_B]);
    case CHORE_TELL_EDIT:
        return message_write_empty(forge, uris->state_changed);
    case CHORE_TELL_STATUS:
        return message_write_data(forge, uris, uris->status, &outcome->status,
                                  sizeof outcome->status);
    case CHORE_TELL_FEED:
        return write_feed(self);
    case CHORE_TELL_PARTS:
        return write_response(self, uris->parts, &drawing->parts);
    default:
        return write_response(self, uris->response, &drawing->whole);
    }
}

/* A message that does not fit waits for the next call, unless it would not fit there either. */
void atom_ports_write(Instance *self)
{
    LV2_Atom_Sequence *notify = self->notify;
    if (!notify || notify->atom.size < sizeof(LV2_Atom_Sequence_Body)) {
        self->chores &= ~(unsigned)CHORES_TELL;
        return;
    }
    /* Hosts differ on whether the size counts the header. It is safe to say that it does. */
    const uint32_t room =
        notify->atom.size > sizeof *notify ? notify->atom.size - sizeof *notify : 0;
    uint8_t *events = (uint8_t *)(notify + 1);
    uint32_t used = 0;
    for (unsigned chore = CHORE_TELL_FILE; chore <= CHORE_TELL_FEED; chore <<= 1) {
        if (!(self->chores & chore)) {
            continue;
        }
        lv2_atom_forge_set_buffer(&self->forge, events + used, (room - used) & ~7U);
        if (write_message(self, chore)) {
            used += self->forge.offset;
        } else if (used > 0) {
            break;
        }
        self->chores &= ~chore;
    }
    *notify =
        (LV2_Atom_Sequence){{sizeof(LV2_Atom_Sequence_Body) + used, self->sequence_type}, {0, 0}};
}
