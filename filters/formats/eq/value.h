/* The values of Equalizer APO's expressions, and the variables that hold them. */
#ifndef FIRTREE_FILTERS_FORMATS_EQ_VALUE_H
#define FIRTREE_FILTERS_FORMATS_EQ_VALUE_H

#include "filters/formats/eq/script.h"

enum { VALUE_MAX_TEXT = 4096, VALUE_MAX_ITEMS = 128, VALUE_NAME = 64, VALUE_DIGITS = 40 };

typedef enum { VALUE_NUMBER, VALUE_TRUTH, VALUE_TEXT, VALUE_LIST } ValueKind;

/* Never changed once made. Texts and items last as long as their scope. */
typedef struct Value {
    ValueKind kind;
    unsigned count; /* of items */
    union {
        double number; /* 0 or 1 for a truth */
        const char *text;
        const struct Value *items;
    };
} Value;

typedef struct {
    char name[VALUE_NAME];
    Value value;
} Variable;

/* One serves a file and all that it includes. Start from {0}. */
typedef struct Scope {
    Variable *variables;
    size_t count;
    char *store; /* of texts and items */
    size_t stored;
} Scope;

static inline Value value_number(double number)
{
    return (Value){VALUE_NUMBER, .number = number};
}

static inline Value value_truth(bool truth)
{
    return (Value){VALUE_TRUTH, .number = truth};
}

static inline Value value_text(const char *text)
{
    return (Value){VALUE_TEXT, .text = text};
}

static inline bool value_is_numeric(Value value)
{
    return value.kind == VALUE_NUMBER || value.kind == VALUE_TRUTH;
}

/* As If takes it. */
bool value_is_true(Value value);

/* With a decimal point in any locale. NULL, and an error, for a list. */
const char *value_as_text(const Place *place, Value value, char digits[VALUE_DIGITS]);

/* Zeroed room in the place's scope, for a text of `length` bytes or for `count` items. */
char *scope_new_text(const Place *place, size_t length);
Value *scope_new_items(const Place *place, size_t count);

/* NULL where there is no such variable. Letter case counts. */
const Value *scope_find(const Scope *scope, const char *name);
bool scope_set(const Place *place, const char name[VALUE_NAME], Value value);

void scope_free(Scope *scope);

#endif
