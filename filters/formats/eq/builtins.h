/* The constants, functions and operators of Equalizer APO's expressions. */
#ifndef FIRTREE_FILTERS_FORMATS_EQ_BUILTINS_H
#define FIRTREE_FILTERS_FORMATS_EQ_BUILTINS_H

#include "filters/formats/eq/value.h"

/* Each refuses a name that it does not know, and values of the wrong kind. */
bool builtin_constant(const Place *place, const char *name, Value *result);
bool builtin_function(const Place *place, const char *name, const Value *arguments, size_t count,
                      Value *result);

typedef enum {
    OPERATOR_OR,
    OPERATOR_AND,
    OPERATOR_XOR,
    OPERATOR_EQUAL,
    OPERATOR_UNEQUAL,
    OPERATOR_AT_MOST,
    OPERATOR_AT_LEAST,
    OPERATOR_LESS,
    OPERATOR_GREATER,
    OPERATOR_ADD,
    OPERATOR_SUBTRACT,
    OPERATOR_MULTIPLY,
    OPERATOR_DIVIDE,
    OPERATOR_POWER,
    OPERATOR_BIT_OR,
    OPERATOR_BIT_AND,
    OPERATOR_SHIFT_LEFT,
    OPERATOR_SHIFT_RIGHT
} Operator;

bool builtin_operator(const Place *place, Operator which, Value left, Value right, Value *result);

#endif
