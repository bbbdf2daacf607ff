/* The members of a zip, unpacked to memory through libzip. */
#ifndef FIRTREE_FILTERS_FORMATS_CONVOLVER_ARCHIVE_H
#define FIRTREE_FILTERS_FORMATS_CONVOLVER_ARCHIVE_H

#include <limits.h>

#include "filters/formats/input.h"

typedef struct {
    struct zip *zip;
    const char *path;
    Report *report;
    size_t count;
    uint64_t unpacked; /* bytes so far */
} Archive;

/* It reads as a file does, and must not move while it is open. */
typedef struct {
    Input input;
    char path[PATH_MAX]; /* "room.zip/left.wav", for messages */
} Member;

bool archive_open(Archive *archive, const Input *input, Report *report);
void archive_close(Archive *archive);

/* In UTF-8; "" for what macOS adds beside the real files. */
const char *archive_name(const Archive *archive, size_t index);
uint64_t archive_size(const Archive *archive, size_t index);

/* Finds what `line` of the member `from` names, in any letter case: from that member's folder, or
 * else by the name alone, as the folders may be those of the zip's author. */
bool archive_find(const Archive *archive, size_t from, const Text *text, long line,
                  const char *name, size_t *index);

/* To be closed with input_close(). */
bool archive_unpack(Archive *archive, size_t index, Member *member);

#endif
