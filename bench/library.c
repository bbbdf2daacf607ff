#include "bench/library.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

const Library built_in_library = {firtree_make_plan, firtree_prepare, firtree_discard,
                                  firtree_create,    firtree_swap,    firtree_process,
                                  firtree_destroy};

static void *found(void *result)
{
    if (!result) {
        fprintf(stderr, "bench: %s\n", dlerror());
        exit(EXIT_FAILURE);
    }
    return result;
}

Library library_open(const char *path)
{
    void *handle = found(dlopen(path, RTLD_NOW | RTLD_LOCAL));
    return (Library){
        found(dlsym(handle, "firtree_make_plan")), found(dlsym(handle, "firtree_prepare")),
        found(dlsym(handle, "firtree_discard")),   found(dlsym(handle, "firtree_create")),
        found(dlsym(handle, "firtree_swap")),      found(dlsym(handle, "firtree_process")),
        found(dlsym(handle, "firtree_destroy")),
    };
}
