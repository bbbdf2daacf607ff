/* The words of a line in a jconvolver file. */
#ifndef FIRTREE_FILTERS_WORDS_H
#define FIRTREE_FILTERS_WORDS_H

#include <stdint.h>

#include "filters/text.h"

/* Each function takes the next word, which `what` names in an error. After the first error they
 * take nothing and give 0, so `failed` needs one look, at the end. */
typedef struct {
    const char *at;
    const char *path;
    long line;
    Report *report;
    bool failed;
} Words;

uint32_t words_count(Words *words, const char *what, uint32_t least, uint32_t most);
double words_gain(Words *words);

/* In single or double quotes, or with backslashes, where it has spaces. */
void words_name(Words *words, const char *what, char *name, size_t size);

/* Whether only a comment is left, at most. */
bool words_ended(const Words *words);

#endif
