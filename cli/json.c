#include "cli/json.h"

#include <inttypes.h>
#include <math.h>

/* The bytes of the well-formed UTF-8 sequence that starts here, or 0. */
static size_t utf8_length(const unsigned char *text)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (text[0] < 0x80) {
        return 1;
    }
    if (text[0] < 0xC0 || text[0] >= 0xF8) {
        return 0;
    }
    const size_t length = 2U + (text[0] >= 0xE0) + (text[0] >= 0xF0);
    uint32_t code = text[0] & (0x7FU >> length);
    for (size_t index = 1; index < length; index++) {
        if ((text[index] & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (text[index] & 0x3FU);
    }
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code >= least[length] && code <= 0x10FFFF && !surrogate ? length : 0;
}

static void string_write(FILE *stream, const char *text)
{
    fputc('"', stream);
    for (const unsigned char *next = (const unsigned char *)text; *next;) {
        const size_t length = utf8_length(next);
        if (length == 0) {
            fputs("\\ufffd", stream);
        } else if (*next == '"' || *next == '\\') {
            fprintf(stream, "\\%c", *next);
        } else if (*next < ' ' || *next == 0x7F) {
            fprintf(stream, "\\u%04x", *next);
        } else {
            fwrite(next, 1, length, stream);
        }
        next += length ? length : 1;
    }
    fputc('"', stream);
}

static void value_begin(Json *json, const char *key)
{
    if (json->needs_comma) {
        fputc(',', json->stream);
    }
    if (key) {
        string_write(json->stream, key);
        fputc(':', json->stream);
    }
    json->needs_comma = true;
}

static void level_open(Json *json, const char *key, char bracket)
{
    value_begin(json, key);
    fputc(bracket, json->stream);
    json->depth++;
    json->needs_comma = false;
}

static void level_close(Json *json, char bracket)
{
    fputc(bracket, json->stream);
    json->needs_comma = --json->depth > 0;
    if (json->depth == 0) {
        fputc('\n', json->stream);
        fflush(json->stream);
    }
}

void json_begin_object(Json *json, const char *key)
{
    level_open(json, key, '{');
}

void json_end_object(Json *json)
{
    level_close(json, '}');
}

void json_begin_array(Json *json, const char *key)
{
    level_open(json, key, '[');
}

void json_end_array(Json *json)
{
    level_close(json, ']');
}

void json_null(Json *json, const char *key)
{
    value_begin(json, key);
    fputs("null", json->stream);
}

void json_string(Json *json, const char *key, const char *text)
{
    if (!text) {
        json_null(json, key);
        return;
    }
    value_begin(json, key);
    string_write(json->stream, text);
}

void json_number(Json *json, const char *key, double number)
{
    if (!isfinite(number)) {
        json_null(json, key);
        return;
    }
    value_begin(json, key);
    fprintf(json->stream, "%.9g", number);
}

void json_integer(Json *json, const char *key, int64_t number)
{
    value_begin(json, key);
    fprintf(json->stream, "%" PRId64, number);
}

void json_bool(Json *json, const char *key, bool value)
{
    value_begin(json, key);
    fputs(value ? "true" : "false", json->stream);
}
