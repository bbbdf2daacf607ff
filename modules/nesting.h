/* A tree's modules from the outside in, read from text such as "2x2x3". */
#ifndef FIRTREE_MODULES_NESTING_H
#define FIRTREE_MODULES_NESTING_H

#include "modules/module.h"

enum { MAX_DEPTH = 10, MAX_TREE_LEAVES = 65536 };

typedef struct {
    size_t depth; /* 0 is the direct form */
    size_t block;
    size_t leaves;
    size_t late_levels; /* those whose outputs need the block before */
    bool narrow;
    Module modules[MAX_DEPTH];
} Nesting;

/* False for an unknown module or a tree past the limits. "" and "1" are the direct form. */
bool ft_nesting_parse(Nesting *nesting, const char *text);

/* Whether the narrow kernel knows this tree. */
bool ft_nesting_is_narrow(const char *text);

#endif
