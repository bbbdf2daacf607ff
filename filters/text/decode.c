/* From a file's bytes to trimmed lines of UTF-8. */
#include <stdint.h>
#include <string.h>

#include "filters/memory.h"
#include "filters/text/text.h"
#include "filters/text/utf8.h"

enum { SAMPLE_BYTES = 4096, REPLACEMENT = 0xFFFD, BYTE_ORDER_MARK = 0xFEFF, DOS_END = 0x1A };

typedef struct {
    size_t width; /* bytes a unit */
    bool big_endian;
} Units;

static uint32_t unit_at(const uint8_t *bytes, Units units)
{
    uint32_t unit = 0;
    for (size_t byte = 0; byte < units.width; byte++) {
        unit = unit << 8 | bytes[units.big_endian ? byte : units.width - 1 - byte];
    }
    return unit;
}

static bool is_control(uint32_t code)
{
    return code < ' ' && (code < '\t' || code > '\r') && code != DOS_END;
}

/* Every format that we read is mostly ASCII, which tells the units where no mark does. */
static bool units_fit(const uint8_t *bytes, size_t size, Units units)
{
    const size_t count = (size < SAMPLE_BYTES ? size : SAMPLE_BYTES) / units.width;
    size_t ascii = 0;
    for (size_t index = 0; index < count; index++) {
        const uint32_t unit = unit_at(bytes + index * units.width, units);
        if (is_control(unit) || unit > 0x10FFFF) {
            return false;
        }
        ascii += unit < 0x80;
    }
    const bool marked = count && unit_at(bytes, units) == BYTE_ORDER_MARK;
    return units.width == 1 || marked || 2 * ascii > count;
}

/* The width is 0 for what is not text. */
static Units find_units(const uint8_t *bytes, size_t size)
{
    static const Units kinds[] = {{4, false}, {4, true}, {2, false}, {2, true}, {1, false}};
    for (size_t kind = 0; kind < sizeof kinds / sizeof *kinds; kind++) {
        if (units_fit(bytes, size, kinds[kind])) {
            return kinds[kind];
        }
    }
    return (Units){0, false};
}

bool text_is_plausible(const void *bytes, size_t size)
{
    return find_units(bytes, size).width;
}

/* Returns the bytes taken. What is not UTF-8 is Windows-1252, character by character, so that a
 * file which two editors have touched reads well too. */
static size_t take_code(const uint8_t *at, size_t left, Units units, uint32_t *code)
{
    static const uint16_t windows[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    if (units.width == 1) {
        const size_t length = utf8_decode((const char *)at, code);
        if (!length) {
            *code = *at >= 0x80 && *at < 0xA0 ? windows[*at - 0x80] : *at;
        }
        return length ? length : 1;
    }
    *code = unit_at(at, units);
    if (units.width == 2 && *code >> 10 == 0x36 && left >= 4 &&
        unit_at(at + 2, units) >> 10 == 0x37) {
        *code = 0x10000 + ((*code & 0x3FF) << 10) + (unit_at(at + 2, units) & 0x3FF);
        return 4;
    }
    if (*code >> 11 == 0x1B || *code > 0x10FFFF) {
        *code = REPLACEMENT;
    }
    return units.width;
}

static uint32_t plain_form(uint32_t code)
{
    if (code == 0xA0 || (code >= 0x2002 && code <= 0x200A) || code == 0x202F) {
        return ' ';
    }
    return code == 0x2212 ? '-' : code;
}

/* Writes UTF-8 to `out`, unless that is NULL, and returns its size. */
static size_t transcode(const uint8_t *bytes, size_t size, Units units, char *out)
{
    static const uint8_t leads[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t used = 0;
    for (size_t at = 0; at + units.width <= size;) {
        uint32_t code = 0;
        at += take_code(bytes + at, size - at, units, &code);
        if (code == BYTE_ORDER_MARK || code == 0x200B) {
            continue;
        }
        code = plain_form(code);
        const size_t length = 1U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
        for (size_t byte = length; out && byte-- > 0; code >>= 6) {
            out[used + byte] = (char)(byte ? 0x80 | (code & 0x3F) : leads[length] | code);
        }
        used += length;
    }
    return used;
}

static bool is_ascii(const char *bytes, size_t size)
{
    uint64_t seen = 0;
    size_t at = 0;
    for (; at + sizeof seen <= size; at += sizeof seen) {
        uint64_t word = 0;
        memcpy(&word, bytes + at, sizeof word);
        seen |= word;
    }
    for (; at < size; at++) {
        seen |= (uint8_t)bytes[at];
    }
    return !(seen & 0x8080808080808080U);
}

static bool is_blank(char letter)
{
    return letter == ' ' || letter == '\t' || letter == '\f' || letter == '\v' || letter == DOS_END;
}

static bool split_lines(Text *text, Report *report)
{
    const char *end = text->data + text->size;
    char *out = text->data;
    long number = 1;
    for (const char *at = text->data; at < end; number++) {
        while (is_blank(*at)) {
            at++;
        }
        size_t length = strcspn(at, "\r\n");
        const char *stop = at + length;
        if (!*stop && stop < end) {
            return report_error(report, text->path, number,
                                "there is a zero byte here: the file is damaged, or is not text");
        }
        while (length && is_blank(at[length - 1])) {
            length--;
        }
        const char *next = stop + 1 + (stop[0] == '\r' && stop[1] == '\n');
        memmove(out, at, length);
        out[length] = '\0';
        out += length + 1;
        at = next;
    }
    text->size = (size_t)(out - text->data);
    return true;
}

static bool decode(Text *text, Report *report)
{
    const Units units = find_units((const uint8_t *)text->data, text->size);
    if (!units.width) {
        return report_error(report, text->path, 0, "this is not text");
    }
    if (text->size % units.width) {
        return report_error(report, text->path, 0, "the file is cut off within a character");
    }
    text->data[text->size] = '\0';
    if (units.width > 1 || !is_ascii(text->data, text->size)) {
        const uint8_t *bytes = (const uint8_t *)text->data;
        char *decoded = memory_take(transcode(bytes, text->size, units, NULL) + 1, 1, report);
        if (!decoded) {
            return false;
        }
        text->size = transcode(bytes, text->size, units, decoded);
        free(text->data);
        text->data = decoded;
    }
    return true;
}

bool text_adopt_whole(Text *text, const char *path, char *bytes, size_t size, Report *report)
{
    *text = (Text){path, bytes, size};
    const bool decoded = decode(text, report);
    if (!decoded) {
        text_free(text);
    }
    return decoded;
}

bool text_adopt(Text *text, const char *path, char *bytes, size_t size, Report *report)
{
    const bool split =
        text_adopt_whole(text, path, bytes, size, report) && split_lines(text, report);
    if (!split) {
        text_free(text);
    }
    return split;
}

bool text_decode(Text *text, const char *path, const void *bytes, size_t size, Report *report)
{
    *text = (Text){path, NULL, 0};
    char *copy = memory_take(size + 1, 1, report);
    return copy && text_adopt(text, path, memcpy(copy, bytes, size), size, report);
}

void text_free(Text *text)
{
    free(text->data);
    text->data = NULL;
    text->size = 0;
}
