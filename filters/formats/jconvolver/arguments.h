/* The words of a line in a jconvolver file. */
#ifndef FIRTREE_FILTERS_FORMATS_JCONVOLVER_ARGUMENTS_H
#define FIRTREE_FILTERS_FORMATS_JCONVOLVER_ARGUMENTS_H

#include <stdint.h>

#include "filters/text/text.h"

/* Each function takes the next word, which `what` names in an error. After the first error they
 * take nothing and give 0, so `failed` needs one look, at the end. */
typedef struct {
    const char *at;
    const char *path;
    long line;
    Report *report;
    bool failed;
} Arguments;

uint32_t arguments_count(Arguments *arguments, const char *what, uint32_t least, uint32_t most);
double arguments_gain(Arguments *arguments);

/* In single or double quotes, or with backslashes, where it has spaces. */
void arguments_name(Arguments *arguments, const char *what, char *name, size_t size);

/* Whether only a comment is left, at most. */
bool arguments_ended(const Arguments *arguments);

#endif
