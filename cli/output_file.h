/* An output file that appears whole or not at all. Until it is committed, what was at its path
 * stays as it was, so the path may name an input. */
#ifndef FIRTREE_CLI_OUTPUT_FILE_H
#define FIRTREE_CLI_OUTPUT_FILE_H

#include <limits.h>
#include <stdio.h>

#include "filters/report.h"

typedef struct OutputFile {
    FILE *stream;     /* write here, or to its descriptor; the commit checks for errors */
    const char *path; /* as the user gave it */
    char target[PATH_MAX];
    char temporary[PATH_MAX]; /* "" where nothing needs removing */
    struct OutputFile *next;  /* of those that have a temporary file */
} OutputFile;

/* "-" is standard output. That, a device and a pipe are written directly. A symbolic link is
 * followed, and a replaced file keeps its mode. Several threads may each have one open, which must
 * stay where it is. */
bool output_file_open(OutputFile *file, const char *path, Report *report);

/* Puts the file in place. It is closed afterwards, on failure too. */
bool output_file_commit(OutputFile *file, Report *report);

/* Closes and removes it. Harmless after a commit or a failed opening. */
void output_file_abandon(OutputFile *file);

#endif
