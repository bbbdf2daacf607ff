#include "filters/formats/eq/value.h"

#include <stdio.h>
#include <string.h>

#include "filters/memory.h"

enum { MAX_VARIABLES = 1024, STORE_BYTES = 1 << 20 };

bool value_is_true(Value value)
{
    if (value.kind == VALUE_TEXT) {
        return *value.text && strcmp(value.text, "false") != 0 && strcmp(value.text, "0") != 0;
    }
    return value.kind == VALUE_LIST ? value.count > 0 : value.number != 0;
}

const char *value_as_text(const Place *place, Value value, char digits[VALUE_DIGITS])
{
    if (value.kind == VALUE_LIST) {
        (void)PLACE_ERROR(place, "a whole list cannot stand here; take one item, as in a[0]");
        return NULL;
    }
    if (value.kind != VALUE_NUMBER) {
        return value.kind == VALUE_TEXT ? value.text : value.number != 0 ? "true" : "false";
    }
    snprintf(digits, VALUE_DIGITS, "%.15g", value.number + 0.0);
    char *mark = digits + strspn(digits, "-0123456789");
    if (*mark && *mark != 'e') {
        const char *fraction = mark + strcspn(mark, "0123456789");
        *mark = '.';
        memmove(mark + 1, fraction, strlen(fraction) + 1);
    }
    return digits;
}

static void *take_room(const Place *place, size_t size)
{
    Scope *scope = place->scope;
    size += -size % _Alignof(Value);
    if (size > STORE_BYTES - scope->stored) {
        (void)PLACE_ERROR(place, "the texts and lists of expressions pass the limit of %d MiB",
                          STORE_BYTES >> 20);
        return NULL;
    }
    if (!scope->store) {
        scope->store = memory_take(STORE_BYTES, 1, place->script->report);
    }
    if (!scope->store) {
        return NULL;
    }
    scope->stored += size;
    return scope->store + scope->stored - size;
}

char *scope_new_text(const Place *place, size_t length)
{
    if (length > VALUE_MAX_TEXT) {
        (void)PLACE_ERROR(place, "a text may have at most %d bytes", VALUE_MAX_TEXT);
        return NULL;
    }
    return take_room(place, length + 1);
}

Value *scope_new_items(const Place *place, size_t count)
{
    return take_room(place, count * sizeof(Value));
}

static size_t index_of(const Scope *scope, const char *name)
{
    size_t index = 0;
    while (index < scope->count && strcmp(scope->variables[index].name, name) != 0) {
        index++;
    }
    return index;
}

const Value *scope_find(const Scope *scope, const char *name)
{
    const size_t index = index_of(scope, name);
    return index < scope->count ? &scope->variables[index].value : NULL;
}

bool scope_set(const Place *place, const char name[VALUE_NAME], Value value)
{
    Scope *scope = place->scope;
    const size_t index = index_of(scope, name);
    if (index == MAX_VARIABLES) {
        return PLACE_ERROR(place, "there may be at most %d variables", MAX_VARIABLES);
    }
    if (index == scope->count) {
        Variable *grown =
            memory_grow(scope->variables, scope->count, sizeof *grown, place->script->report);
        if (!grown) {
            return false;
        }
        scope->variables = grown;
        memcpy(grown[scope->count++].name, name, VALUE_NAME);
    }
    scope->variables[index].value = value;
    return true;
}

void scope_free(Scope *scope)
{
    free(scope->variables);
    free(scope->store);
}
