/* A load passes over the lines that do not apply, so this looks at the text itself. */
#include "filters/named_files.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "filters/formats/reader.h"
#include "filters/text/words.h"

enum { LARGEST_SEARCHED = 16 << 20, MOST_NUMBERS = 8 };

typedef struct {
    struct stat wanted;
    /* Those in its path, which a name may leave to the rate or the channels. */
    unsigned long numbers[MOST_NUMBERS];
    size_t number_count;
    Reader reader; /* its files are those still to be looked at, too */
} Search;

static void note_numbers(Search *search, const char *path)
{
    char real[PATH_MAX] = "";
    path = realpath(path, real) ? real : "";
    for (size_t index = strlen(path); index-- > 0;) {
        const char *at = path + index;
        const bool starts = text_is_digit(*at) && (!index || !text_is_digit(at[-1]));
        if (starts && search->number_count < MOST_NUMBERS) {
            search->numbers[search->number_count++] = strtoul(at, NULL, 10);
        }
    }
}

/* What follows Equalizer APO's "Include:" or "Convolution:", or CamillaDSP's "filename:". */
static bool take_name(const char **at, char name[PATH_MAX])
{
    const bool whole_line = take_word(at, "Include") || take_word(at, "Convolution");
    const char *key = whole_line ? NULL : strstr(*at, "filename");
    if (!whole_line && !take_rest(at, key ? key + strlen("filename") : NULL)) {
        return false;
    }
    *at += strspn(*at, "\"' \t");
    const char *start = take_mark(at, ':') ? text_skip_blanks(*at) : "";
    const bool quoted = *start == '"' || (*start == '\'' && !whole_line);
    size_t length = quoted ? (size_t)(strchrnul(start + 1, *start) - start - 1)
                           : strcspn(start, whole_line ? "" : ",}#");
    start += quoted;
    while (length && start[length - 1] == ' ') {
        length--;
    }
    snprintf(name, PATH_MAX, "%.*s", (int)length, start);
    return true;
}

static void fill_in(const char *name, unsigned long rate, unsigned long channels,
                    char filled[PATH_MAX])
{
    *filled = '\0';
    for (int used = 0; *name && used < PATH_MAX;) {
        const char *closing = strchr("$`", *name) ? strchr(name + 1, *name) : NULL;
        const size_t room = (size_t)(PATH_MAX - used);
        used += closing ? snprintf(filled + used, room, "%lu",
                                   text_after(name, "$channels$") ? channels : rate)
                        : snprintf(filled + used, room, "%c", *name);
        name = (closing ? closing : name) + 1;
    }
}

static void list_named(Search *search, const Text *text, const char *name)
{
    char path[PATH_MAX];
    reader_locate(&search->reader, text, 0, name, path);
    const size_t rates = strpbrk(name, "$`") ? search->number_count : 0;
    const size_t channels = strstr(name, "$channels$") ? search->number_count : 1;
    for (size_t pair = 0; pair < rates * channels; pair++) {
        char filled[PATH_MAX];
        fill_in(name, search->numbers[pair % rates], search->numbers[pair / rates], filled);
        reader_locate(&search->reader, text, 0, filled, path);
    }
}

static void search_text(Search *search, const char *path)
{
    Input input;
    if (!input_open(&input, path, search->reader.report)) {
        return;
    }
    Text text = {0};
    if (input.size <= LARGEST_SEARCHED && text_is_plausible(input.head, input.head_size) &&
        input_text(&input, &text, search->reader.report)) {
        for (Line line = {0}; text_next_line(&text, &line);) {
            char name[PATH_MAX];
            for (const char *at = line.text; *line.text != '#' && take_name(&at, name);) {
                list_named(search, &text, name);
            }
        }
    }
    text_free(&text);
    input_close(&input);
}

static bool came_before(const FileList *files, size_t index)
{
    for (size_t earlier = 0; earlier < index; earlier++) {
        if (strcmp(files->entries[earlier].path, files->entries[index].path) == 0) {
            return true;
        }
    }
    return false;
}

static FileRelation search_files(Search *search)
{
    const FileList *files = &search->reader.files;
    for (size_t index = 0; index < files->count; index++) {
        struct stat status;
        if (stat(files->entries[index].path, &status) != 0 || came_before(files, index)) {
            continue;
        }
        if (status.st_dev == search->wanted.st_dev && status.st_ino == search->wanted.st_ino) {
            return index ? FILE_OF_FILTER : FILE_IS_FILTER;
        }
        search_text(search, files->entries[index].path);
    }
    return FILE_UNRELATED;
}

FileRelation filter_file_relation(const FileList *files, const char *path)
{
    Report unshown = {0};
    Search search = {.reader = {.options = &(LoadOptions){0}, .report = &unshown}};
    struct stat *wanted = &search.wanted;
    if ((strcmp(path, "-") == 0 ? fstat(STDOUT_FILENO, wanted) : stat(path, wanted)) != 0 ||
        !S_ISREG(wanted->st_mode)) {
        return FILE_UNRELATED;
    }
    note_numbers(&search, path);
    const FileRelation relation = file_list_copy(&search.reader.files, files, &unshown)
                                      ? search_files(&search)
                                      : FILE_OF_FILTER; /* it cannot be ruled out */
    file_list_clear(&search.reader.files);
    return relation;
}

bool file_relation_admit(FileRelation relation, const char *path, Report *report)
{
    return relation == FILE_UNRELATED ||
           report_error(report, path, 0,
                        "this is %s, which would be lost; write the output elsewhere",
                        relation == FILE_IS_FILTER ? "the filter" : "a file that the filter uses");
}
