/* A tree's levels as signal-flow graphs. Each is a module or, in a cyclic convolution, may be one
 * of Winograd's short transforms. Both deal a signal out to `size` phases: sample n goes to phase
 * n mod size. A module puts it at place n / size there. A short transform puts it at n modulo the
 * phase's length, which is Agarwal and Cooley's map, and needs that length coprime to `size`. */
#ifndef FIRTREE_ALGORITHMS_LEVELS_H
#define FIRTREE_ALGORITHMS_LEVELS_H

#include "algorithms/winograd.h"

/* Each level at least halves the signal. */
enum { MAX_LEVELS = 27, MAX_LEVELS_BLOCK = 1 << MAX_LEVELS };

typedef struct {
    char text[96];
} Label;

typedef struct {
    Label name;
    bool coprime; /* a short transform */
    size_t size;
    size_t leaves;
    Flow pre;
    Flow post;
    double split[MODULE_MAX_LEAVES][WINOGRAD_MAX_SIZE]; /* by leaf, the weights of the phases */
} Level;

typedef struct {
    size_t depth;
    size_t block;
    uint64_t leaves;
    bool has_transform;
    Level at[MAX_LEVELS]; /* from the outside in */
} Levels;

/* From the first `length` bytes of `name`; false if there is no such module or transform. */
bool level_find(Level *level, const char *name, size_t length);

/* False for an unknown name or a tree past the limits: the engine's, unless it has a transform. */
bool levels_parse(Levels *levels, const char *tree);

/* Whether they can split a cyclic convolution of this length. If not, `why` says what is amiss. */
bool levels_fit(const Levels *levels, size_t points, Label *why);

/* The same for one level, of which only these two things matter. */
bool level_fits(size_t size, bool coprime, size_t points);

/* A subfilter in terms of the phases of the taps: "h0+h1", "(h0-h1)/2". */
Label level_formula(const Level *level, size_t leaf);

#endif
