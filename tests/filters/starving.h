/* Loads in which memory runs out. Link with `starving_dep`. */
#ifndef FIRTREE_TESTS_FILTERS_STARVING_H
#define FIRTREE_TESTS_FILTERS_STARVING_H

#include "tests/filters/loading.h"

/* Fails each allocation of a load in turn, which must be reported and leak nothing. */
void fail_each(const char *path, const LoadOptions *options);

#endif
