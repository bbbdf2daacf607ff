/* Writes JSON, one top-level value a line. Start from `Json json = {.stream = stdout};`. */
#ifndef FIRTREE_CLI_JSON_H
#define FIRTREE_CLI_JSON_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct {
    FILE *stream;
    unsigned depth;
    bool needs_comma;
} Json;

/* `key` is NULL at the top and within an array. Closing the outermost ends and flushes the line. */
void json_begin_object(Json *json, const char *key);
void json_end_object(Json *json);
void json_begin_array(Json *json, const char *key);
void json_end_array(Json *json);

/* Bytes that are not UTF-8 become U+FFFD, and NULL becomes null. */
void json_string(Json *json, const char *key, const char *text);

/* Nine digits, which is all of a float. What is not finite becomes null. */
void json_number(Json *json, const char *key, double number);

void json_integer(Json *json, const char *key, int64_t number);
void json_bool(Json *json, const char *key, bool value);
void json_null(Json *json, const char *key);

#endif
