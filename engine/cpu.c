#include "engine/kernels.h"

#include <stdlib.h>
#include <strings.h>

const Kernels *ft_kernels_choose(void)
{
    const Kernels *levels[4] = {&ft_kernels_c};
    size_t count = 1;
#if defined(__x86_64__)
    levels[count++] = &ft_kernels_sse2;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        levels[count++] = &ft_kernels_avx2;
        if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) {
            levels[count++] = &ft_kernels_avx512;
        }
    }
#elif defined(__aarch64__)
    levels[count++] = &ft_kernels_neon;
#endif

    /* A name that this CPU does not reach caps nothing. */
    const char *cap = getenv("FIRTREE_CPU");
    for (size_t i = 0; cap && i < count; i++) {
        if (strcasecmp(cap, levels[i]->name) == 0) {
            return levels[i];
        }
    }
    return levels[count - 1];
}
