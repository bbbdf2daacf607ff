/* Tells UTF-8 from other bytes, as a file's name may hold either. */
#ifndef FIRTREE_FILTERS_TEXT_UTF8_H
#define FIRTREE_FILTERS_TEXT_UTF8_H

#include <stddef.h>
#include <stdint.h>

/* The bytes of the well-formed sequence that starts here, or 0. It reads nothing past a 0 byte. */
static inline size_t utf8_decode(const char *text, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    *code = bytes[0];
    if (bytes[0] < 0x80) {
        return 1;
    }
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8) {
        return 0;
    }
    const size_t length = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    *code &= 0x7FU >> length;
    for (size_t index = 1; index < length; index++) {
        if ((bytes[index] & 0xC0) != 0x80) {
            return 0;
        }
        *code = *code << 6 | (bytes[index] & 0x3FU);
    }
    const int surrogate = *code >= 0xD800 && *code <= 0xDFFF;
    return *code >= least[length] && *code <= 0x10FFFF && !surrogate ? length : 0;
}

#endif
