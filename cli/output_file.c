#include "cli/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "filters/path.h"

enum { MAX_LINKS = 40, NAME_TRIES = 1000 };

static _Atomic(const char *) remove_on_signal;

static void signal_clean_up(int number)
{
    const char *path = remove_on_signal;
    if (path) {
        unlink(path);
    }
    signal(number, SIG_DFL);
    raise(number);
}

/* A signal that the command handles itself, or that `nohup` ignores, is left alone. */
static void signals_catch(void)
{
    static const int fatal[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGXCPU};
    for (size_t index = 0; index < sizeof fatal / sizeof *fatal; index++) {
        struct sigaction action;
        if (sigaction(fatal[index], NULL, &action) == 0 && action.sa_handler == SIG_DFL) {
            action.sa_handler = signal_clean_up;
            sigaction(fatal[index], &action, NULL);
        }
    }
    signal(SIGXFSZ, SIG_IGN); /* so that a limit on file size is an ordinary error */
}

/* Unlike realpath(), this also follows a link to a file that is not there yet. */
static bool target_find(const char *path, char target[PATH_MAX])
{
    size_t length = (size_t)snprintf(target, PATH_MAX, "%s", path);
    for (int depth = 0; depth < MAX_LINKS && length < PATH_MAX; depth++) {
        char link[PATH_MAX];
        const ssize_t size = readlink(target, link, sizeof link);
        if (size < 0) {
            return errno == EINVAL || errno == ENOENT;
        }
        const size_t kept = link[0] == '/' ? 0 : (size_t)path_folder_length(target);
        length = kept + (size_t)snprintf(target + kept, PATH_MAX - kept, "%.*s", (int)size, link);
    }
    errno = length < PATH_MAX ? ELOOP : ENAMETOOLONG;
    return false;
}

static int temporary_create(OutputFile *file, mode_t mode)
{
    signals_catch();
    int descriptor = -1;
    errno = EEXIST;
    for (int attempt = 0; attempt < NAME_TRIES && descriptor < 0 && errno == EEXIST; attempt++) {
        remove_on_signal = NULL;
        if (snprintf(file->temporary, PATH_MAX, "%.*s.firtree-%ld-%d",
                     path_folder_length(file->target), file->target, (long)getpid(),
                     attempt) >= PATH_MAX) {
            errno = ENAMETOOLONG;
            break;
        }
        remove_on_signal = file->temporary;
        descriptor = open(file->temporary, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    }
    if (descriptor < 0) {
        remove_on_signal = NULL;
        file->temporary[0] = '\0';
    }
    return descriptor;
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
    if (!target_find(file->path, file->target) || (exists && access(file->target, W_OK) != 0)) {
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
    if (closed != 0 || (file->temporary[0] && rename(file->temporary, file->target) != 0)) {
        return write_failed(file, report);
    }
    remove_on_signal = NULL;
    file->temporary[0] = '\0';
    return true;
}

void output_file_abandon(OutputFile *file)
{
    if (file->stream) {
        fclose(file->stream);
        file->stream = NULL;
    }
    if (file->temporary[0]) {
        unlink(file->temporary);
        remove_on_signal = NULL;
        file->temporary[0] = '\0';
    }
}
