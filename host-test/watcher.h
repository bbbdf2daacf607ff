/* Listens to one of our plugins as its window would. */
#ifndef FIRTREE_HOST_TEST_WATCHER_H
#define FIRTREE_HOST_TEST_WATCHER_H

#include "host-test/host.h"
#include "plugin/atom_messages.h"

typedef struct {
    Uris uris;
    LV2_Atom_Forge forge;
    Status status;
    char file[PATH_BYTES];
    char second_file[PATH_BYTES];
    size_t response_bytes;
    size_t parts_bytes;
    int statuses; /* counts of messages */
    int files;
    int edits;
} Watcher;

/* The first answers come in the next cycle. */
void watcher_start(Watcher *watcher, Host *host);

/* Asks for feeds once, where a window would keep asking. */
void watcher_listen(const Watcher *watcher, Host *host, FeedWish wish);

#endif
