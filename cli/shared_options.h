/* Options that mean the same in every command that has them. */
#ifndef FIRTREE_CLI_SHARED_OPTIONS_H
#define FIRTREE_CLI_SHARED_OPTIONS_H

#include <math.h>

#include <firtree/firtree.h>

#include "cli/arguments.h"

enum { DEFAULT_RATE = 48000 };

/* All zero stands for the defaults. */
typedef struct {
    Duration max_delay;
    uint32_t period;
    firtree_method method;
    const char *tree;
} EngineSettings;

typedef struct {
    double wet_db;
    double dry_db;
} MixSettings;

#define MIX_DEFAULT ((MixSettings){0, -INFINITY})

extern const Option wet_dry_options[]; /* MixSettings: --wet --dry */
extern const Option engine_options[];  /* EngineSettings: --max-delay --period --method --tree */
extern const Option rate_options[];    /* uint32_t, left alone unless given: --rate */
extern const Option json_options[];    /* bool: --json */

/* `usual_period` serves where --period was not given. */
firtree_options engine_settings_resolve(const EngineSettings *settings, double rate,
                                        uint32_t usual_period);

/* The usage error for a cyclic convolution's tree, which may hold more than the engine's. */
#define BAD_CYCLIC_TREE                                                                            \
    "--tree: give modules (such as 2, 3, 5 or a1 to a9) and short transforms (c2, c3, c4, c5, "    \
    "c7, c8 or c9) joined by x, as in a1xc4xc3. The limit is a block of 2^27, or 10 levels and "   \
    "65536 leaves for modules alone"

/* Prints why planning or preparing failed, and returns the exit status: a bad --tree is usage. */
int engine_error(const Command *command, firtree_status status);

#endif
