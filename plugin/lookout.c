#include "plugin/lookout.h"

#include "plugin/scheduling.h"

#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

/* inotify tells nothing of a link, folder or mount that is swapped, so even a rest has an end. */
enum { POLL_MILLISECONDS = 25, REST_MILLISECONDS = 1000 };

static struct {
    pthread_mutex_t membership; /* held while the thread may start or end; taken before `lock` */
    pthread_t thread;
    int bell; /* ends the thread's rest */
    atomic_bool stopping;
    Watch *root; /* has no files, and keeps the inotify instance */

    pthread_mutex_t lock; /* guards the list and every watch */
    Sentry *first;
} lookout = {.membership = PTHREAD_MUTEX_INITIALIZER, .lock = PTHREAD_MUTEX_INITIALIZER};

/* Returns whether no change is under way. */
static bool make_round(void)
{
    bool at_rest = true;
    pthread_mutex_lock(&lookout.lock);
    watch_poll(lookout.root);
    for (Sentry *sentry = lookout.first; sentry; sentry = sentry->next) {
        if (!sentry->reading && watch_poll(sentry->watch)) {
            atomic_store(&sentry->saved, true);
            sem_post(sentry->wake);
        }
    }
    /* Each poll reads the news for all of them. */
    for (const Sentry *sentry = lookout.first; sentry; sentry = sentry->next) {
        at_rest &= sentry->reading || watch_is_at_rest(sentry->watch);
    }
    pthread_mutex_unlock(&lookout.lock);
    return at_rest;
}

/* The pause in every round keeps a recording into a watched folder from setting the pace. */
static void *keep_watch(void *unused)
{
    pthread_setname_np(pthread_self(), "firtree-lookout");
    struct pollfd news[] = {{lookout.bell, POLLIN, 0}, {watch_descriptor(lookout.root), POLLIN, 0}};
    while (!lookout.stopping) {
        const bool at_rest = make_round();
        poll(news, 1, POLL_MILLISECONDS);
        poll(news, 2, at_rest ? REST_MILLISECONDS : 0);
        eventfd_t rings = 0;
        eventfd_read(lookout.bell, &rings);
    }
    return unused;
}

static void close_down(void)
{
    watch_destroy(lookout.root);
    lookout.root = NULL;
    if (lookout.bell >= 0) {
        close(lookout.bell);
    }
}

static bool start(void)
{
    lookout.stopping = false;
    lookout.root = watch_create();
    lookout.bell = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    if (!lookout.root || lookout.bell < 0 ||
        !thread_start_in_background(&lookout.thread, keep_watch, NULL)) {
        close_down();
    }
    return lookout.root;
}

static void stop_if_unwanted(void)
{
    if (!lookout.first) {
        lookout.stopping = true;
        eventfd_write(lookout.bell, 1);
        pthread_join(lookout.thread, NULL);
        close_down();
    }
}

static void enlist(Sentry *sentry)
{
    pthread_mutex_lock(&lookout.membership);
    if (lookout.root || start()) {
        pthread_mutex_lock(&lookout.lock);
        sentry->watch = watch_create_beside(lookout.root);
        if (sentry->watch) {
            sentry->next = lookout.first;
            lookout.first = sentry;
        }
        pthread_mutex_unlock(&lookout.lock);
        stop_if_unwanted();
    }
    pthread_mutex_unlock(&lookout.membership);
}

void sentry_dismiss(Sentry *sentry)
{
    if (!sentry->watch) {
        return;
    }
    pthread_mutex_lock(&lookout.membership);
    pthread_mutex_lock(&lookout.lock);
    Sentry **link = &lookout.first;
    while (*link != sentry) {
        link = &(*link)->next;
    }
    *link = sentry->next;
    watch_destroy(sentry->watch);
    sentry->watch = NULL;
    atomic_store(&sentry->saved, false);
    pthread_mutex_unlock(&lookout.lock);
    stop_if_unwanted();
    pthread_mutex_unlock(&lookout.membership);
}

bool sentry_begin_reading(Sentry *sentry)
{
    if (!sentry->watch) {
        enlist(sentry);
    }
    if (!sentry->watch) {
        return false;
    }
    pthread_mutex_lock(&lookout.lock);
    sentry->reading = true;
    watch_note_reading(sentry->watch);
    const bool unsettled = !watch_is_at_rest(sentry->watch);
    pthread_mutex_unlock(&lookout.lock);
    return unsettled;
}

bool sentry_end_reading(Sentry *sentry, const FileList *files)
{
    if (!sentry->watch) {
        return false;
    }
    Report unheard = {.warning_count = 0}; /* without memory, the old files stay watched */
    pthread_mutex_lock(&lookout.lock);
    if (files) {
        watch_set(sentry->watch, files, &unheard);
    }
    const bool disturbed = watch_disturbed(sentry->watch);
    sentry->reading = false;
    pthread_mutex_unlock(&lookout.lock);
    eventfd_write(lookout.bell, 1);
    return disturbed;
}
