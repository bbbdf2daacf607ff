/* Finding the files that a filter file names. */
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "filters/formats/reader.h"
#include "filters/path.h"

/* Twice a full matrix. It also ends files that include each other many times over. */
enum { MOST_INCLUDES = 2 * TAPS_MAX_PATHS };

/* `name`, as seen from the folder of `file`. */
static bool beside(const char *file, const char *name, char path[PATH_MAX])
{
    const int folder = *name == '/' ? 0 : path_folder_length(file);
    return snprintf(path, PATH_MAX, "%.*s%s", folder, file, name) < PATH_MAX;
}

/* Corrects the letter case of `part`, the last part of `path`. */
static void match_case(char *path, char *part)
{
    const char first = *part;
    *part = '\0';
    DIR *folder = opendir(part == path ? "." : path);
    *part = first;
    if (!folder) {
        return;
    }
    char match[NAME_MAX + 1] = "";
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        if (text_equal(entry->d_name, part) && strcmp(match, part) != 0) {
            snprintf(match, sizeof match, "%s", entry->d_name);
        }
    }
    closedir(folder);
    memcpy(part, match, strlen(match));
}

/* Where there is no such name, letter case is ignored, as on Windows. */
static bool find_beside(const char *file, const char *name, char found[PATH_MAX])
{
    char path[PATH_MAX];
    if (!beside(file, name, path)) {
        return false;
    }
    if (realpath(path, found)) {
        return true;
    }
    for (char *part = path + strlen(path) - strlen(name); *part;) {
        char *end = strchrnul(part, '/');
        const char after = *end;
        *end = '\0';
        match_case(path, part);
        *end = after;
        part = end + (after != '\0');
    }
    return realpath(path, found);
}

/* Hosts save a link to the user's file, so its real folder comes first. */
static bool find_from(const char *file, const char *name, char found[PATH_MAX])
{
    char real[PATH_MAX];
    return (realpath(file, real) && find_beside(real, name, found)) ||
           find_beside(file, name, found);
}

static const char *key_of(const FileList *files, const char *path)
{
    for (size_t index = files->count; index-- > 0;) {
        if (strcmp(files->entries[index].path, path) == 0) {
            return files->entries[index].name;
        }
    }
    return "";
}

static bool find(Reader *reader, const Text *from, long line, const char *name, const char *key,
                 char path[PATH_MAX])
{
    const LoadOptions *options = reader->options;
    const char *mapped =
        options->map_include ? options->map_include(options->map_context, key) : NULL;
    if ((mapped && realpath(mapped, path)) || find_from(from->path, name, path)) {
        return true;
    }
    /* Files that come from elsewhere name the folders of their author. */
    const bool absolute = name[0] == '/' || (name[1] == ':' && name[2] == '/');
    if (absolute && *path_name(name) && find_from(from->path, path_name(name), path)) {
        report_warning(reader->report, from->path, line,
                       "there is no \"%.300s\", so the file of that name in this folder is used",
                       name);
        return true;
    }
    return false;
}

bool reader_locate(Reader *reader, const Text *from, long line, const char *name,
                   char path[PATH_MAX])
{
    Report *report = reader->report;
    if (++reader->includes > MOST_INCLUDES) {
        return report_error(report, from->path, line, "more files are named than the limit of %d",
                            MOST_INCLUDES);
    }
    char plain[PATH_MAX] = "";
    char key[PATH_MAX];
    const bool fits = snprintf(plain, sizeof plain, "%s", name) < PATH_MAX;
    for (char *slash = strchr(plain, '\\'); slash; slash = strchr(slash, '\\')) {
        *slash = '/';
    }
    if (!*name || !fits || !beside(key_of(&reader->files, from->path), plain, key)) {
        return report_error(report, from->path, line, "the file's name is missing or too long");
    }
    if (find(reader, from, line, plain, key, path)) {
        return file_list_add(&reader->files, key, path, report);
    }
    report_error(report, from->path, line, "cannot find \"%.300s\"", name);
    if (beside(from->path, plain, path)) {
        file_list_add(&reader->files, key, path, report); /* so that its arrival can be seen */
    }
    return false;
}
