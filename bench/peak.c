#include "bench/peak.h"

#include "bench/measure.h"

#include <math.h>
#include <string.h>

#if defined(__x86_64__)

enum { CHAINS = 12, LOOPS = 100000, ROUNDS = 50 };

#define ONE(kind, n) "vfmadd231ps %%" kind "14, %%" kind "15, %%" kind #n "\n"
#define FOUR(kind, a, b, c, d) ONE(kind, a) ONE(kind, b) ONE(kind, c) ONE(kind, d)
#define SPIN(kind)                                                                                 \
    __asm__ volatile("vzeroall\n1:\n" FOUR(kind, 0, 1, 2, 3) FOUR(kind, 4, 5, 6, 7)                \
                         FOUR(kind, 8, 9, 10, 11) "dec %0\njnz 1b\nvzeroupper"                     \
                     : "+r"(loops)                                                                 \
                     :                                                                             \
                     : "cc", "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7",       \
                       "xmm8", "xmm9", "xmm10", "xmm11", "xmm12", "xmm13", "xmm14", "xmm15")

static void spin_16_lanes(long loops)
{
    SPIN("zmm");
}

static void spin_8_lanes(long loops)
{
    SPIN("ymm");
}

double measure_peak(const char *level)
{
    const bool wide = strcmp(level, "avx512") == 0;
    if (!wide && strcmp(level, "avx2") != 0) {
        return 0;
    }
    double shortest = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        const double start = nanoseconds();
        (wide ? spin_16_lanes : spin_8_lanes)(LOOPS);
        shortest = fmin(shortest, nanoseconds() - start);
    }
    return (wide ? 16.0 : 8.0) * CHAINS * LOOPS / shortest;
}

#else

double measure_peak(const char *level)
{
    (void)level;
    return 0;
}

#endif
