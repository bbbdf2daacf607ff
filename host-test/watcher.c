#include "host-test/watcher.h"

#include <stdio.h>

static void hear(void *context, const LV2_Atom *atom)
{
    Watcher *watcher = context;
    const Uris *uris = &watcher->uris;
    size_t length = 0;
    const char *file = message_read_file(uris, atom, FILE_A, &length);
    if (file) {
        snprintf(watcher->file, sizeof watcher->file, "%.*s", (int)length, file);
        watcher->files++;
    }
    file = message_read_file(uris, atom, FILE_B, &length);
    if (file) {
        snprintf(watcher->second_file, sizeof watcher->second_file, "%.*s", (int)length, file);
    }
    watcher->statuses += message_read_status(uris, atom, &watcher->status);
    watcher->edits += message_type(uris, atom) == uris->state_changed;
    message_read_data(uris, atom, uris->response, &watcher->response_bytes);
    message_read_data(uris, atom, uris->parts, &watcher->parts_bytes);
}

void watcher_start(Watcher *watcher, Host *host)
{
    *watcher = (Watcher){.files = 0};
    uris_map(&watcher->uris, host_map(host));
    lv2_atom_forge_init(&watcher->forge, host_map(host));
    host_listen(host, hear, watcher);
    host_send_empty(host, URI_WATCH);
}

void watcher_listen(const Watcher *watcher, Host *host, FeedWish wish)
{
    uint64_t room[16];
    LV2_Atom_Forge forge = watcher->forge;
    lv2_atom_forge_set_buffer(&forge, (uint8_t *)room, sizeof room);
    message_write_data(&forge, &watcher->uris, watcher->uris.listen, &wish, sizeof wish);
    host_send_atom(host, (const LV2_Atom *)forge.buf);
}
