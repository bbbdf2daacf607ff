/* An ordinary file that is open for reading. */
#ifndef FIRTREE_FILTERS_FORMATS_INPUT_H
#define FIRTREE_FILTERS_FORMATS_INPUT_H

#include <stdint.h>

#include "filters/text/text.h"

typedef struct {
    const char *path; /* not owned */
    int descriptor;
    uint64_t start; /* of the part that input_read() sees */
    uint64_t size;
    unsigned char head[4096]; /* its first bytes */
    size_t head_size;
} Input;

/* Refuses folders, pipes and devices, without waiting for them. */
bool input_open(Input *input, const char *path, Report *report);
void input_close(Input *input);

/* The same for a descriptor that is open, which it takes over, on failure too. */
bool input_adopt(Input *input, const char *path, int descriptor, Report *report);

bool input_starts_with(const Input *input, const char *mark);

/* All of these bytes, or an error. */
bool input_read(const Input *input, uint64_t offset, void *bytes, size_t size, Report *report);

bool input_text(const Input *input, Text *text, Report *report);

/* As text_adopt_whole() gives it. */
bool input_text_whole(const Input *input, Text *text, Report *report);

#endif
