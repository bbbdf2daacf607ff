/* Steps through a line. A take_ function passes blanks and then its thing, or moves nothing. */
#ifndef FIRTREE_FILTERS_TEXT_WORDS_H
#define FIRTREE_FILTERS_TEXT_WORDS_H

#include <string.h>

#include "filters/text/text.h"

static inline bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static inline bool take_rest(const char **at, const char *rest)
{
    *at = rest ? rest : *at;
    return rest;
}

/* In any letter case, and not as the start of a longer word. */
static inline bool take_word(const char **at, const char *word)
{
    const char *rest = text_after(text_skip_blanks(*at), word);
    return take_rest(at, rest && !is_letter(*rest) ? rest : NULL);
}

static inline bool take_mark(const char **at, char mark)
{
    const char *next = text_skip_blanks(*at);
    return take_rest(at, *next == mark ? next + 1 : NULL);
}

/* With a point or a comma as its decimal mark. */
static inline bool take_number(const char **at, double *number)
{
    return take_rest(at, text_number(text_skip_blanks(*at), true, number));
}

/* Whether only a comment is left, if anything. */
static inline bool at_end(const char *at)
{
    at = text_skip_blanks(at);
    return !*at || *at == '#';
}

/* Whether `word` stands anywhere in the text, in any letter case. */
static inline bool has_word(const char *text, const char *word)
{
    for (const char *at = text; *at; at++) {
        const char *rest = at == text || !is_letter(at[-1]) ? text_after(at, word) : NULL;
        if (rest && !is_letter(*rest)) {
            return true;
        }
    }
    return false;
}

/* For "%.*s": the next few characters, never cut inside one. */
static inline int excerpt_length(const char *at)
{
    size_t length = strnlen(at, 24);
    while (length && (at[length] & 0xC0) == 0x80) {
        length--;
    }
    return (int)length;
}
#define EXCERPT(at) excerpt_length(text_skip_blanks(at)), text_skip_blanks(at)

#endif
