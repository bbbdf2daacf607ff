#include "tests/support/scratch.h"

#include <ftw.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/support/reference.h"

typedef struct KeptPath {
    struct KeptPath *next;
    char text[];
} KeptPath;

static char folder[PATH_MAX];
static pid_t folder_owner;
static KeptPath *kept_paths;

static void require(bool condition, const char *what)
{
    if (!condition) {
        perror(what);
        abort();
    }
}

static int entry_remove(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    remove(path);
    return 0;
}

static void scratch_remove(void)
{
    if (getpid() == folder_owner) {
        nftw(folder, entry_remove, 16, FTW_DEPTH | FTW_PHYS);
    }
    while (kept_paths) {
        KeptPath *next = kept_paths->next;
        free(kept_paths);
        kept_paths = next;
    }
}

const char *scratch_folder(void)
{
    if (!folder[0]) {
        const char *parent = getenv("TMPDIR");
        char pattern[PATH_MAX];
        snprintf(pattern, sizeof pattern, "%s/firtree-XXXXXX", parent && *parent ? parent : "/tmp");
        require(mkdtemp(pattern) && realpath(pattern, folder), pattern);
        folder_owner = getpid();
        atexit(scratch_remove);
    }
    return folder;
}

const char *scratch_path(const char *format, ...)
{
    char name[PATH_MAX];
    va_list values;
    va_start(values, format);
    vsnprintf(name, sizeof name, format, values);
    va_end(values);

    const size_t size = strlen(scratch_folder()) + strlen(name) + 2;
    KeptPath *path = must_calloc(1, sizeof *path + size);
    snprintf(path->text, size, "%s/%s", folder, name);
    path->next = kept_paths;
    kept_paths = path;
    for (char *slash = path->text + strlen(folder); (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path->text, 0777);
        *slash = '/';
    }
    return path->text;
}

const char *scratch_write(const char *name, const void *bytes, size_t size)
{
    const char *path = scratch_path("%s", name);
    FILE *file = fopen(path, "wb");
    require(file && (size == 0 || fwrite(bytes, size, 1, file) == 1) && fclose(file) == 0, path);
    return path;
}

const char *scratch_text(const char *name, const char *text)
{
    return scratch_write(name, text, strlen(text));
}

char *file_read(const char *path, size_t *size)
{
    FILE *file = fopen(path, "rb");
    if (!file) {
        return NULL;
    }
    /* Files in /proc state no size, so read until the end. */
    char *bytes = NULL;
    size_t used = 0;
    for (size_t room = 4096; !feof(file); room *= 2) {
        char *grown = realloc(bytes, room + 1);
        require(grown, path);
        bytes = grown;
        used += fread(bytes + used, 1, room - used, file);
        bytes[used] = '\0';
        require(!ferror(file), path);
    }
    fclose(file);
    if (size) {
        *size = used;
    }
    return bytes;
}
