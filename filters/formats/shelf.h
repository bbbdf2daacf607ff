/* The files of taps that a description names, each read only once. */
#ifndef FIRTREE_FILTERS_FORMATS_SHELF_H
#define FIRTREE_FILTERS_FORMATS_SHELF_H

#include "filters/formats/reader.h"

/* Reads the file that `line` of `from` names, as channels. NULL on failure. */
typedef Taps *ShelfFetch(void *context, const Text *from, long line, const char *name);

typedef struct {
    char *name;
    Taps *sound;
} Shelved;

/* Start with only the reader set, and `fetch` for files that are not on disk. */
typedef struct {
    Reader *reader;
    ShelfFetch *fetch;
    void *context;
    Shelved *entries;
    size_t count;
    size_t stored_taps;
    bool missed; /* the last file was not found on disk */
} Shelf;

/* Gives the file, which has this channel, from 0. It lasts until the shelf is cleared. */
const Taps *shelf_sound(Shelf *shelf, const Text *from, long line, const char *name,
                        size_t channel);

void shelf_clear(Shelf *shelf);

#endif
