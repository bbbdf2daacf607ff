/* Names the outputs of a batch, so that none takes the place of another or of an input. */
#ifndef FIRTREE_CLI_RENDER_NAMES_H
#define FIRTREE_CLI_RENDER_NAMES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *input;
    uint64_t bytes;  /* of the input; 0 where that is unknown */
    char *output;    /* the caller frees it, after a failure too */
    bool numbered;   /* as its own name was taken */
    bool hits_input; /* the output is one of the inputs, so it must not be written */
} BatchFile;

/* Fills in all but `input`. An output has its input's name, with .wav for a type that cannot be
 * written, and a number where that name is taken. False where there is no memory. */
bool batch_name(BatchFile *files, size_t count, const char *folder);

#endif
