#include "cli/render/names.h"

#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>

#include "cli/audio_type.h"
#include "filters/links.h"
#include "filters/path.h"

typedef struct {
    dev_t device;
    ino_t inode;
} Identity;

typedef struct {
    unsigned long last_number; /* given to an input that wanted this name */
    char target[];
} Taken;

typedef struct {
    const char *folder;
    Identity *inputs; /* sorted */
    size_t input_count;
    void *taken; /* a tree of Taken */
} Namer;

static int identity_compare(const void *one, const void *other)
{
    const Identity *a = one;
    const Identity *b = other;
    return a->device != b->device ? (a->device > b->device) - (a->device < b->device)
                                  : (a->inode > b->inode) - (a->inode < b->inode);
}

/* In any letter case, as memory sticks and players take them. */
static int taken_compare(const void *one, const void *other)
{
    return strcasecmp(((const Taken *)one)->target, ((const Taken *)other)->target);
}

static bool is_an_input(const Namer *namer, const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 &&
           bsearch(&(Identity){status.st_dev, status.st_ino}, namer->inputs, namer->input_count,
                   sizeof(Identity), identity_compare);
}

/* `number` is 1 for the input's own name. */
static bool output_spell(const Namer *namer, BatchFile *file, unsigned long number)
{
    const char *name = path_name(file->input);
    const char *extension = path_extension(name);
    const int stem = (int)(*extension ? (size_t)(extension - 1 - name) : strlen(name));
    char suffix[24] = "";
    if (number > 1) {
        snprintf(suffix, sizeof suffix, "-%lu", number);
    }
    free(file->output);
    if (asprintf(&file->output, "%s%s%.*s%s.%s", namer->folder,
                 *path_name(namer->folder) ? "/" : "", stem, name, suffix,
                 audio_path_has_type(name) ? extension : "wav") < 0) {
        file->output = NULL;
    }
    return file->output;
}

/* Claims the file that an output leads to. Gives its entry, or NULL where there is no memory. */
static Taken *output_claim(Namer *namer, const char *output, bool *was_free)
{
    char target[PATH_MAX];
    char folder[PATH_MAX];
    snprintf(target, sizeof target, "%s", output);
    path_follow_links(target);
    snprintf(folder, sizeof folder, "%.*s", path_folder_length(target), target);
    struct stat status = {0};
    stat(folder, &status);
    const size_t size = strlen(target) + 2 * sizeof "18446744073709551615/";
    Taken *taken = calloc(1, sizeof *taken + size);
    if (!taken) {
        return NULL;
    }
    snprintf(taken->target, size, "%ju/%ju/%s", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino,
             path_name(target));
    Taken *const *node = tsearch(taken, &namer->taken, taken_compare);
    *was_free = node && *node == taken;
    if (!*was_free) {
        free(taken);
    }
    return node ? *node : NULL;
}

static bool output_number(Namer *namer, BatchFile *file)
{
    bool was_free = false;
    Taken *wanted = output_claim(namer, file->output, &was_free);
    while (wanted && (!was_free || is_an_input(namer, file->output))) {
        if (!output_spell(namer, file, 1 + ++wanted->last_number) ||
            !output_claim(namer, file->output, &was_free)) {
            return false;
        }
    }
    return wanted;
}

/* All take their own names first, so that no number takes one of those. */
static bool outputs_name(Namer *namer, BatchFile *files, size_t count)
{
    for (BatchFile *file = files; file < files + count; file++) {
        bool was_free = false;
        if (!output_spell(namer, file, 1) || !output_claim(namer, file->output, &was_free)) {
            return false;
        }
        file->hits_input = is_an_input(namer, file->output);
        file->numbered = !was_free && !file->hits_input;
    }
    for (BatchFile *file = files; file < files + count; file++) {
        if (file->numbered && !output_number(namer, file)) {
            return false;
        }
    }
    return true;
}

bool batch_name(BatchFile *files, size_t count, const char *folder)
{
    Namer namer = {.folder = folder, .inputs = calloc(count, sizeof(Identity))};
    if (!namer.inputs) {
        return false;
    }
    for (BatchFile *file = files; file < files + count; file++) {
        struct stat status;
        if (stat(file->input, &status) == 0) {
            namer.inputs[namer.input_count++] = (Identity){status.st_dev, status.st_ino};
            file->bytes = (uint64_t)status.st_size;
        }
    }
    qsort(namer.inputs, namer.input_count, sizeof(Identity), identity_compare);
    const bool named = outputs_name(&namer, files, count);
    tdestroy(namer.taken, free);
    free(namer.inputs);
    return named;
}
