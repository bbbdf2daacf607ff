/* Filters a steady signal, swaps the filter on the way, and prints the level as it changes.
 *
 *     cc swap.c $(pkg-config --cflags --libs firtree)
 *
 * It is C++ too. A real program calls firtree_process() from its audio callback, and everything
 * else from another thread. */
#include <stdio.h>

#include <firtree/firtree.h>

enum { RATE = 48000, PERIOD = 240 };

static firtree_status swap_in(firtree_engine *engine, const float *taps, size_t length)
{
    const firtree_path path = {0, 0, taps, length};
    firtree_filter filter = FIRTREE_FILTER_INIT;
    filter.paths = &path;
    filter.path_count = 1;

    firtree_options options = FIRTREE_OPTIONS_INIT;
    options.period = PERIOD;

    firtree_prepared *prepared = NULL;
    const firtree_status status = firtree_prepare(&filter, &options, &prepared);
    return status == FIRTREE_OK ? firtree_swap(engine, prepared) : status;
}

/* Plays ones until the newest filter plays alone. */
static void play(firtree_engine *engine)
{
    float samples[PERIOD];
    const float *inputs[] = {samples};
    float *outputs[] = {samples};
    do {
        for (int frame = 0; frame < PERIOD; frame++) {
            samples[frame] = 1;
        }
        firtree_process(engine, inputs, outputs, PERIOD);
        printf("%.3f\n", samples[PERIOD - 1]);
    } while (firtree_swapping(engine));
}

int main(void)
{
    const float smooth[] = {0.25F, 0.5F, 0.25F};
    const float quiet[] = {0.125F, 0.125F};

    firtree_engine *engine = NULL;
    firtree_status status = firtree_create(1, 1, RATE, &engine);
    if (status == FIRTREE_OK) {
        status = swap_in(engine, smooth, 3);
    }
    if (status == FIRTREE_OK) {
        play(engine);
        status = swap_in(engine, quiet, 2);
    }
    if (status == FIRTREE_OK) {
        play(engine);
    } else {
        fprintf(stderr, "%s\n", firtree_strerror(status));
    }
    firtree_destroy(engine);
    return status == FIRTREE_OK ? 0 : 1;
}
