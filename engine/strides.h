/* Derives a strided tree's tables from its modules. */
#ifndef FIRTREE_STRIDES_H
#define FIRTREE_STRIDES_H

#include "engine/kernels.h"
#include "modules/module.h"

/* Fills in all but `plane`. False for a tree that is too large, or for a module that delays its
 * outputs or whose input additions span more than three samples. No modules are the direct form. */
bool ft_strides_derive(Strides *strides, const Module *const *modules, size_t depth, size_t lanes);

#endif
