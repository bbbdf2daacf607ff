/* Text as people save it, as lines of UTF-8, and its numbers in any locale. */
#ifndef FIRTREE_FILTERS_TEXT_TEXT_H
#define FIRTREE_FILTERS_TEXT_TEXT_H

#include <stddef.h>

#include "filters/report.h"

enum { TEXT_MAX_BYTES = 1 << 29 };

typedef struct {
    const char *path; /* for messages; not owned */
    char *data;       /* lines, each trimmed of blanks and ended by a 0 */
    size_t size;
} Text;

/* Start from {0}. */
typedef struct {
    const char *text; /* never empty */
    long number;      /* from 1 */
    size_t next;
} Line;

/* Whether the first bytes of a file could be text in one of the encodings below. */
bool text_is_plausible(const void *bytes, size_t size);

/* Takes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else Windows-1252 (and so
 * Latin-1), with LF, CRLF or CR. No-break and thin spaces become spaces, and the minus sign '-'. */
bool text_decode(Text *text, const char *path, const void *bytes, size_t size, Report *report);

/* The same, but takes over `bytes`, which are from malloc() and have room for one more. */
bool text_adopt(Text *text, const char *path, char *bytes, size_t size, Report *report);

/* Only decodes: `data` is one string, with its line ends and its indentation. */
bool text_adopt_whole(Text *text, const char *path, char *bytes, size_t size, Report *report);

void text_free(Text *text);

/* Steps to the next line that is not blank: for (Line line = {0}; text_next_line(text, &line);) */
bool text_next_line(const Text *text, Line *line);

static inline bool text_is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

/* Passes spaces and tabs. */
const char *text_skip_blanks(const char *at);

/* What follows `prefix`, in any ASCII letter case, or NULL if the text does not start with it. */
const char *text_after(const char *at, const char *prefix);

/* What follows the first `word` anywhere in the text, in the same way, or NULL. */
const char *text_find(const char *at, const char *word);

/* Whether they are equal but for ASCII letter case. strcasecmp() depends on the locale. */
bool text_equal(const char *one, const char *other);

/* Reads a finite decimal number that starts right at `at`, and returns what follows it, or NULL.
 * A point is always a decimal mark; with `decimal_comma`, so is a comma before a digit. */
const char *text_number(const char *at, bool decimal_comma, double *number);

#endif
