/* Tells builders of files that have been saved again. All the instances in a process share one
 * thread and one inotify instance, which exist only while some instance has a file. */
#ifndef FIRTREE_PLUGIN_LOOKOUT_H
#define FIRTREE_PLUGIN_LOOKOUT_H

#include "filters/watch.h"

#include <semaphore.h>
#include <stdatomic.h>

/* One filter's files. It starts as zeros, and one thread at a time may call for it. */
typedef struct Sentry {
    sem_t *wake;       /* is posted when `saved` is set */
    atomic_bool saved; /* the owner clears it */

    Watch *watch; /* NULL until its first reading, and where the system cannot spare one */
    bool reading;
    struct Sentry *next;
} Sentry;

/* These stand around each reading of files. `files` are the ones to watch from then on, or NULL for
 * the same as before. Both return whether a writer is at work, of whose end the sentry will tell.
 */
bool sentry_begin_reading(Sentry *sentry);
bool sentry_end_reading(Sentry *sentry, const FileList *files);

/* Ends the watch until the next reading. */
void sentry_dismiss(Sentry *sentry);

#endif
