/* Whether writing to a path would destroy a part of a filter. */
#ifndef FIRTREE_FILTERS_NAMED_FILES_H
#define FIRTREE_FILTERS_NAMED_FILES_H

#include "filters/taps.h"

typedef enum { FILE_UNRELATED, FILE_IS_FILTER, FILE_OF_FILTER } FileRelation;

/* `files` are those that a load read. Any that they name for another device or rate, or in a step
 * that is bypassed, count too. A file is known under all its names, and "-" is standard output. */
FileRelation filter_file_relation(const FileList *files, const char *path);

/* Refuses any but an unrelated one as the place to write to. */
bool file_relation_admit(FileRelation relation, const char *path, Report *report);

#endif
