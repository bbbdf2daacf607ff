/* The papers' modules, by name. */
#ifndef FIRTREE_MODULES_CATALOGUE_H
#define FIRTREE_MODULES_CATALOGUE_H

#include "modules/graph.h"

#include <stddef.h>

/* Fills `graph` from the first `length` bytes of `name`; false if there is no such module.
 * "2", "3" and "5" name the transposed F(2,2), F(3,3) and F(5,5). A "t" after a name that
 * ft_module_name() gives transposes that module. */
bool ft_module_find_graph(const char *name, size_t length, ModuleGraph *graph);

/* The modules' own names in turn, from 0; NULL after the last. */
const char *ft_module_name(size_t index);

#endif
