/* Names for the parts of a tree. */
#ifndef FIRTREE_ALGORITHMS_NAMES_H
#define FIRTREE_ALGORITHMS_NAMES_H

#include "modules/catalogue.h"
#include "modules/module.h"

typedef struct {
    char text[48];
} Label;

/* The name and the graph of the module at one level of a valid tree, from 0 at the outside. */
Label tree_level(const char *tree, size_t level, ModuleGraph *graph);

/* A subfilter in terms of the phases of the taps: "h0+h1", "(h0-h1)/2". */
Label subfilter_formula(const Module *module, int leaf);

#endif
