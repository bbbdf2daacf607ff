/* The engine that is built in, or another build of it, behind the same calls. */
#ifndef FIRTREE_BENCH_LIBRARY_H
#define FIRTREE_BENCH_LIBRARY_H

#include <firtree/firtree.h>

typedef struct {
    __typeof__(firtree_make_plan) *make_plan;
    __typeof__(firtree_prepare) *prepare;
    __typeof__(firtree_discard) *discard;
    __typeof__(firtree_create) *create;
    __typeof__(firtree_swap) *swap;
    __typeof__(firtree_process) *process;
    __typeof__(firtree_destroy) *destroy;
} Library;

extern const Library built_in_library;

/* Loads a libfirtree.so for good, or ends the program. */
Library library_open(const char *path);

#endif
