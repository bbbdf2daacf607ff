/* Prints how the CPU time of a load grows with the file. A benchmark, not a test. */
#include <time.h>

#include "tests/filters/loading.h"

enum { BASE_TAPS = 1 << 18, RUNS = 3 };

typedef enum { COLUMN, COMMAS, ROW, MINIDSP, JCONVOLVER, RAW, WAV, RESAMPLED, KINDS } Kind;

static const char *const names[KINDS] = {"column.txt", "commas.txt", "row.txt", "minidsp.txt",
                                         "dirac.conf", "raw.pcm",    "48k.wav", "44k.wav"};

static void write_text(Kind kind, const float *taps, size_t count, FILE *file)
{
    fputs(kind == JCONVOLVER ? "/convolver/new 1 1 64 16777216\n" : "", file);
    for (size_t tap = 0; tap < count; tap++) {
        char number[32];
        snprintf(number, sizeof number, "%.7e", taps[tap]);
        *strchr(number, '.') = kind == COMMAS ? ',' : '.';
        if (kind == MINIDSP) {
            fprintf(file, "b%zu = %s,\n", tap, number);
        } else if (kind == JCONVOLVER) {
            fprintf(file, "/impulse/dirac 1 1 %s %zu\n", number, tap);
        } else {
            fprintf(file, "%s%c", number, kind == ROW ? ' ' : '\n');
        }
    }
}

static double milliseconds(Kind kind, size_t count)
{
    float *taps = make_room(count, 1);
    const char *path = scratch_write(names[kind], taps, kind == RAW ? count * sizeof *taps : 0);
    if (kind >= WAV) {
        write_wav(names[kind], kind == WAV ? 48000 : 44100, 1, taps, count);
    } else if (kind != RAW) {
        FILE *file = fopen(path, "w");
        write_text(kind, taps, count, file);
        fclose(file);
    }
    free(taps);
    double best = INFINITY;
    for (int run = 0; run < RUNS; run++) {
        const clock_t start = clock();
        taps_free(must_load(path, OPTIONS(.rate = 48000)));
        best = fmin(best, 1e3 * (double)(clock() - start) / CLOCKS_PER_SEC);
    }
    return best;
}

int main(void)
{
    printf("%-12s %9d %9d taps\n", "", BASE_TAPS, 10 * BASE_TAPS);
    for (Kind kind = 0; kind < KINDS; kind++) {
        const double small = milliseconds(kind, BASE_TAPS);
        const double large = milliseconds(kind, 10 * BASE_TAPS);
        printf("%-12s %9.1f %9.1f ms, %4.1f times\n", names[kind], small, large, large / small);
    }
    return 0;
}
