/* stat() says whether a file has changed, whatever links, folders or mounts were swapped on the way
 * to it. inotify adds what stat() cannot know: whether a writer still has the file open. */
#include "filters/watch.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "filters/status.h"

enum { STATS_A_POLL = 64, SETTLING_POLLS = 4 };

/* All zero for a file that is missing. */
typedef struct {
    int64_t device, inode, size, seconds, nanoseconds;
} Stamp;

typedef struct {
    char *path;
    char name[NAME_MAX + 1]; /* with links followed, within `folder` */
    int folder;              /* its inotify watch, or -1 */
    Stamp stamp;
    bool writing;
} Watched;

struct Watch {
    int notifier;   /* -1 where the system has none left */
    Watch *partner; /* the next in the ring of those that share it */
    Watched *files;
    size_t count;
    size_t next; /* to be looked at */
    struct timespec reading_began;
    bool changed;
    bool disturbed;
    int polls_to_settle; /* for a change whose end nothing has announced */
};

static Stamp stamp_take(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0) {
        return (Stamp){0};
    }
    return (Stamp){(int64_t)status.st_dev, (int64_t)status.st_ino, status.st_size,
                   status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
}

static void folder_follow(const Watch *watch, Watched *file)
{
    char path[PATH_MAX];
    if (!realpath(file->path, path)) {
        snprintf(path, sizeof path, "%s", file->path);
    }
    char *slash = strrchr(path, '/');
    snprintf(file->name, sizeof file->name, "%.*s", NAME_MAX, slash ? slash + 1 : path);
    if (slash) {
        slash[1] = '\0';
    }
    const uint32_t events = IN_MODIFY | IN_CLOSE_WRITE | IN_MOVED_TO | IN_MOVED_FROM | IN_DELETE;
    const int folder = inotify_add_watch(watch->notifier, slash ? path : ".", events);
    file->writing &= folder == file->folder;
    file->folder = folder;
}

static void event_apply(Watch *watch, const struct inotify_event *event)
{
    for (Watched *file = watch->files; file < watch->files + watch->count; file++) {
        if (event->mask & IN_Q_OVERFLOW) {
            file->writing = false;
        }
        if (event->len == 0 || event->wd != file->folder || strcmp(event->name, file->name) != 0) {
            continue;
        }
        file->writing = event->mask & IN_MODIFY;
        file->stamp = stamp_take(file->path);
        watch->changed = true;
        watch->disturbed |= file->writing;
        /* Some editors take the file away just before they write it anew. */
        watch->polls_to_settle = file->stamp.size == 0 ? SETTLING_POLLS : 0;
    }
}

static void events_read(Watch *watch)
{
    _Alignas(struct inotify_event) char buffer[4096];
    ssize_t size = 0;
    while ((size = read(watch->notifier, buffer, sizeof buffer)) > 0) {
        for (const char *next = buffer; next < buffer + size;) {
            const struct inotify_event *event = (const void *)next;
            Watch *each = watch;
            do {
                event_apply(each, event);
                each = each->partner;
            } while (each != watch);
            next += sizeof *event + event->len;
        }
    }
}

static void stamps_compare(Watch *watch)
{
    for (size_t done = 0; done < watch->count && done < STATS_A_POLL; done++) {
        Watched *file = &watch->files[watch->next++ % watch->count];
        const Stamp stamp = stamp_take(file->path);
        if (memcmp(&stamp, &file->stamp, sizeof stamp) != 0) {
            file->stamp = stamp;
            folder_follow(watch, file);
            watch->changed = true;
            watch->polls_to_settle = SETTLING_POLLS;
        }
    }
}

bool watch_poll(Watch *watch)
{
    watch->polls_to_settle -= watch->polls_to_settle > 0;
    events_read(watch);
    stamps_compare(watch);
    watch->disturbed = false;
    bool ready = watch->changed && watch->polls_to_settle == 0;
    for (size_t index = 0; ready && index < watch->count; index++) {
        ready = !watch->files[index].writing;
    }
    watch->changed &= !ready;
    return ready;
}

bool watch_is_at_rest(const Watch *watch)
{
    return !watch->changed;
}

int watch_descriptor(const Watch *watch)
{
    return watch->notifier;
}

bool watch_disturbed(Watch *watch)
{
    events_read(watch);
    return watch->disturbed;
}

static void files_free(Watched *files, size_t count)
{
    for (size_t index = 0; index < count; index++) {
        free(files[index].path);
    }
    free(files);
}

void watch_note_reading(Watch *watch)
{
    clock_gettime(CLOCK_REALTIME, &watch->reading_began);
}

static bool is_newer(Stamp stamp, struct timespec time)
{
    return stamp.seconds > time.tv_sec ||
           (stamp.seconds == time.tv_sec && stamp.nanoseconds > time.tv_nsec);
}

/* A file that was watched before keeps its state, so that no change slips through meanwhile. */
static Watched file_adopt(Watch *watch, char *path)
{
    for (size_t index = 0; index < watch->count; index++) {
        if (strcmp(watch->files[index].path, path) == 0) {
            Watched file = watch->files[index];
            file.path = path;
            return file;
        }
    }
    Watched file = {.path = path, .folder = -1, .stamp = stamp_take(path)};
    folder_follow(watch, &file);
    watch->changed |= is_newer(file.stamp, watch->reading_began);
    return file;
}

static bool any_lies_in(const Watched *files, size_t count, int folder)
{
    for (size_t index = 0; index < count; index++) {
        if (files[index].folder == folder) {
            return true;
        }
    }
    return false;
}

static void folders_release(const Watch *watch, const Watched *kept, size_t count)
{
    for (size_t old = 0; old < watch->count; old++) {
        const int folder = watch->files[old].folder;
        bool needed = any_lies_in(kept, count, folder);
        for (const Watch *other = watch->partner; other != watch; other = other->partner) {
            needed = needed || any_lies_in(other->files, other->count, folder);
        }
        if (!needed) {
            inotify_rm_watch(watch->notifier, folder);
        }
    }
}

bool watch_set(Watch *watch, const FileList *files, Report *report)
{
    events_read(watch); /* what is queued is no news of files that have just been read */
    Watched *adopted = calloc(files->count + 1, sizeof *adopted);
    size_t count = 0;
    for (; adopted && count < files->count; count++) {
        char *path = strdup(files->entries[count].path);
        if (!path) {
            break;
        }
        adopted[count] = file_adopt(watch, path);
    }
    if (!adopted || count < files->count) {
        files_free(adopted, count);
        return report_status(report, NULL, FIRTREE_NO_MEMORY);
    }
    folders_release(watch, adopted, count);
    files_free(watch->files, watch->count);
    watch->files = adopted;
    watch->count = count;
    return true;
}

Watch *watch_create(void)
{
    Watch *watch = calloc(1, sizeof *watch);
    if (watch) {
        watch->notifier = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
        watch->partner = watch;
    }
    return watch;
}

Watch *watch_create_beside(Watch *other)
{
    Watch *watch = calloc(1, sizeof *watch);
    if (watch) {
        watch->notifier = other->notifier;
        watch->partner = other->partner;
        other->partner = watch;
    }
    return watch;
}

void watch_destroy(Watch *watch)
{
    if (!watch) {
        return;
    }
    folders_release(watch, NULL, 0);
    Watch *before = watch;
    while (before->partner != watch) {
        before = before->partner;
    }
    before->partner = watch->partner;
    if (before == watch && watch->notifier >= 0) {
        close(watch->notifier);
    }
    files_free(watch->files, watch->count);
    free(watch);
}
