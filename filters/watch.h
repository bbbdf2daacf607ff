/* Tells when any of a set of files has been saved, and its writer has finished. */
#ifndef FIRTREE_FILTERS_WATCH_H
#define FIRTREE_FILTERS_WATCH_H

#include "filters/taps.h"

typedef struct Watch Watch;

/* Returns NULL where there is no memory. */
Watch *watch_create(void);

/* A user has few inotify instances, so this shares the other's. Of all the watches that share one,
 * only one may be in use at a time. */
Watch *watch_create_beside(Watch *other);

/* NULL is allowed. */
void watch_destroy(Watch *watch);

/* To be called before files are read, so that watch_set() misses no save that comes meanwhile. */
void watch_note_reading(Watch *watch);

/* Replaces the set. The files need not exist. */
bool watch_set(Watch *watch, const FileList *files, Report *report);

/* To be called every few hundredths of a second. True once for each change that has settled. */
bool watch_poll(Watch *watch);

/* Polls may pause for seconds while no change is under way, if they resume once this descriptor can
 * be read. It may be -1. */
bool watch_is_at_rest(const Watch *watch);
int watch_descriptor(const Watch *watch);

/* Whether a file was written in place since the last poll, so that what was read meanwhile may be
 * torn. A poll will tell when that writer is done. */
bool watch_disturbed(Watch *watch);

#endif
