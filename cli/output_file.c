#include "cli/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "filters/links.h"
#include "filters/path.h"

enum { NAME_TRIES = 1000 };

static const int fatal_signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGXCPU};
enum { FATAL_SIGNALS = sizeof fatal_signals / sizeof *fatal_signals };

/* A thread blocks signals while it holds the lock, so a handler waits only for another thread. */
static atomic_flag unfinished_lock = ATOMIC_FLAG_INIT;
static OutputFile *unfinished;

static sigset_t unfinished_take(void)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    while (atomic_flag_test_and_set(&unfinished_lock)) {
        poll(NULL, 0, 1);
    }
    return before;
}

static void unfinished_release(const sigset_t *before)
{
    atomic_flag_clear(&unfinished_lock);
    pthread_sigmask(SIG_SETMASK, before, NULL);
}

/* It keeps the lock, so that no thread starts another file. */
static void signal_clean_up(int number)
{
    unfinished_take();
    for (const OutputFile *file = unfinished; file; file = file->next) {
        unlink(file->temporary);
    }
    signal(number, SIG_DFL);
    raise(number);
    sigset_t raised;
    sigemptyset(&raised);
    sigaddset(&raised, number);
    pthread_sigmask(SIG_UNBLOCK, &raised, NULL);
}

/* A signal that the command handles itself, or that `nohup` ignores, is left alone. */
static void signals_catch(void)
{
    for (size_t index = 0; index < FATAL_SIGNALS; index++) {
        struct sigaction action;
        if (sigaction(fatal_signals[index], NULL, &action) == 0 && action.sa_handler == SIG_DFL) {
            action.sa_handler = signal_clean_up;
            sigaction(fatal_signals[index], &action, NULL);
        }
    }
    signal(SIGXFSZ, SIG_IGN); /* so that a limit on file size is an ordinary error */
}

static bool target_find(OutputFile *file)
{
    errno = ENAMETOOLONG;
    return snprintf(file->target, PATH_MAX, "%s", file->path) < PATH_MAX &&
           path_follow_links(file->target);
}

static int temporary_create(OutputFile *file, mode_t mode)
{
    const sigset_t blocked = unfinished_take();
    signals_catch();
    int descriptor = -1;
    errno = EEXIST;
    for (int attempt = 0; attempt < NAME_TRIES && descriptor < 0 && errno == EEXIST; attempt++) {
        if (snprintf(file->temporary, PATH_MAX, "%.*s.firtree-%ld-%d",
                     path_folder_length(file->target), file->target, (long)getpid(),
                     attempt) >= PATH_MAX) {
            errno = ENAMETOOLONG;
            break;
        }
        descriptor = open(file->temporary, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    }
    if (descriptor < 0) {
        file->temporary[0] = '\0';
    } else {
        file->next = unfinished;
        unfinished = file;
    }
    unfinished_release(&blocked);
    return descriptor;
}

/* Gives the temporary file its name, or removes it. Under the lock, as another thread's file may
 * take the temporary name at once. */
static bool temporary_end(OutputFile *file, bool kept)
{
    const sigset_t blocked = unfinished_take();
    const bool ended =
        (kept ? rename(file->temporary, file->target) : unlink(file->temporary)) == 0;
    if (ended || !kept) {
        OutputFile **link = &unfinished;
        while (*link != file) {
            link = &(*link)->next;
        }
        *link = file->next;
        file->temporary[0] = '\0';
    }
    unfinished_release(&blocked);
    return ended;
}

static int descriptor_open(OutputFile *file)
{
    if (strcmp(file->path, "-") == 0) {
        return fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    }
    struct stat old;
    const bool exists = stat(file->path, &old) == 0;
    if (!*file->path || (exists && !S_ISREG(old.st_mode))) {
        return open(file->path, O_WRONLY | O_CLOEXEC);
    }
    if (!target_find(file) || (exists && access(file->target, W_OK) != 0)) {
        return -1;
    }
    const int descriptor = temporary_create(file, exists ? 0600 : 0666);
    if (descriptor >= 0 && exists) {
        /* Only root may give a file away, but its group may still be one of ours. */
        const bool same_group = fchown(descriptor, old.st_uid, old.st_gid) == 0 ||
                                fchown(descriptor, (uid_t)-1, old.st_gid) == 0;
        fchmod(descriptor, old.st_mode & (same_group ? 0777 : 0707));
    }
    return descriptor;
}

static bool write_failed(OutputFile *file, Report *report)
{
    report_error(report, file->path, 0, "cannot write it: %s", strerror(errno));
    output_file_abandon(file);
    return false;
}

bool output_file_open(OutputFile *file, const char *path, Report *report)
{
    *file = (OutputFile){.path = path};
    const int descriptor = descriptor_open(file);
    file->stream = descriptor < 0 ? NULL : fdopen(descriptor, "wb");
    if (!file->stream) {
        write_failed(file, report);
        if (descriptor >= 0) {
            close(descriptor);
        }
    }
    return file->stream != NULL;
}

bool output_file_commit(OutputFile *file, Report *report)
{
    if (fflush(file->stream) != 0 || ferror(file->stream)) {
        return write_failed(file, report);
    }
    const int closed = fclose(file->stream);
    file->stream = NULL;
    if (closed != 0 || (file->temporary[0] && !temporary_end(file, true))) {
        return write_failed(file, report);
    }
    return true;
}

void output_file_abandon(OutputFile *file)
{
    if (file->stream) {
        fclose(file->stream);
        file->stream = NULL;
    }
    if (file->temporary[0]) {
        temporary_end(file, false);
    }
}
