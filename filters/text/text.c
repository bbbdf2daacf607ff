/* Reading decoded text: lines, words and numbers. */
#include "filters/text/text.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool text_next_line(const Text *text, Line *line)
{
    while (line->next < text->size) {
        const char *start = text->data + line->next;
        line->number++;
        line->next += *start ? strlen(start) + 1 : 1;
        if (*start) {
            line->text = start;
            return true;
        }
    }
    return false;
}

const char *text_skip_blanks(const char *at)
{
    while (*at == ' ' || *at == '\t') {
        at++;
    }
    return at;
}

static int lower(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

const char *text_after(const char *at, const char *prefix)
{
    for (; *prefix; at++, prefix++) {
        if (lower(*at) != lower(*prefix)) {
            return NULL;
        }
    }
    return at;
}

const char *text_find(const char *at, const char *word)
{
    const char *rest = NULL;
    while (!rest && *at) {
        rest = text_after(at++, word);
    }
    return rest;
}

bool text_equal(const char *one, const char *other)
{
    const char *rest = text_after(one, other);
    return rest && !*rest;
}

enum { KEPT_DIGITS = 40, EXACT_DIGITS = 15, EXACT_POWER = 22, HUGE_EXPONENT = 1000000000 };

/* digits * 10^exponent */
typedef struct {
    char digits[KEPT_DIGITS + 24];
    int count;
    int64_t exponent;
} Decimal;

static const char *read_digits(const char *at, bool fraction, Decimal *decimal)
{
    for (; text_is_digit(*at); at++) {
        if (decimal->count == KEPT_DIGITS) {
            decimal->exponent += !fraction;
            continue;
        }
        if (decimal->count || *at != '0') {
            decimal->digits[decimal->count++] = *at;
        }
        decimal->exponent -= fraction;
    }
    return at;
}

static const char *read_exponent(const char *at, Decimal *decimal)
{
    if (lower(*at) != 'e') {
        return at;
    }
    const char *digit = at + 1 + (at[1] == '-' || at[1] == '+');
    if (!text_is_digit(*digit)) {
        return at;
    }
    int64_t exponent = 0;
    for (; text_is_digit(*digit); digit++) {
        exponent = exponent < HUGE_EXPONENT ? 10 * exponent + (*digit - '0') : exponent;
    }
    decimal->exponent += at[1] == '-' ? -exponent : exponent;
    return digit;
}

static double decimal_value(Decimal *decimal)
{
    static const double powers[EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                   1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                   1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (decimal->count <= EXACT_DIGITS && llabs(decimal->exponent) <= EXACT_POWER) {
        /* Both are exact as doubles, so there is one rounding, as in strtod(). */
        int64_t whole = 0;
        for (int index = 0; index < decimal->count; index++) {
            whole = 10 * whole + (decimal->digits[index] - '0');
        }
        return decimal->exponent < 0 ? (double)whole / powers[-decimal->exponent]
                                     : (double)whole * powers[decimal->exponent];
    }
    /* Without a decimal mark, the locale has no say. With no digits, this gives 0. */
    snprintf(decimal->digits + decimal->count, sizeof decimal->digits - (size_t)decimal->count,
             "e%lld", (long long)decimal->exponent);
    return strtod(decimal->digits, NULL);
}

const char *text_number(const char *at, bool decimal_comma, double *number)
{
    const bool negative = *at == '-';
    at += negative || *at == '+';
    Decimal decimal;
    decimal.count = 0;
    decimal.exponent = 0;
    const char *end = read_digits(at, false, &decimal);
    const bool has_whole = end > at;
    const bool marked = *end == '.' || (decimal_comma && *end == ',');
    if (marked && text_is_digit(end[1])) {
        end = read_digits(end + 1, true, &decimal);
    } else if (!has_whole) {
        return NULL;
    } else if (*end == '.') {
        end++;
    }
    end = read_exponent(end, &decimal);
    const double size = decimal_value(&decimal);
    *number = negative ? -size : size;
    return isfinite(size) ? end : NULL;
}
