#include "cli/json.h"

#include <inttypes.h>
#include <math.h>

#include "filters/text/utf8.h"

static void string_write(FILE *stream, const char *text)
{
    fputc('"', stream);
    for (const char *next = text; *next;) {
        uint32_t code = 0;
        const size_t length = utf8_decode(next, &code);
        if (length == 0) {
            fputs("\\ufffd", stream);
        } else if (*next == '"' || *next == '\\') {
            fprintf(stream, "\\%c", *next);
        } else if (code < ' ' || code == 0x7F) {
            fprintf(stream, "\\u%04x", code);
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
