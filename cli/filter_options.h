/* The options for loading and shaping a filter, the same in every command that takes one. */
#ifndef FIRTREE_CLI_FILTER_OPTIONS_H
#define FIRTREE_CLI_FILTER_OPTIONS_H

#include "cli/options.h"
#include "filters/load.h"

typedef struct {
    uint32_t channels[FIRTREE_MAX_CHANNELS];
    size_t count;
} Picks;

typedef struct {
    uint32_t inputs;
    uint32_t outputs;
} MatrixSize;

/* All zero stands for the defaults. */
typedef struct {
    uint32_t filter_rate;
    const char *format;
    Phase phase;
    Shelves shelves;
    const char *device;
    TextList more_files;
    Picks picks;
    MatrixSize matrix;
    bool keep_channels;
    Shaping shaping;
} FilterSettings;

/* FilterSettings: --filter-rate --format --phase --shelves --for-device --add-file --pick --matrix
 */
extern const Option filter_options[];

/* FilterSettings too: --minimum-phase --trim --length --fade-out --reverse --peak-latency
 * --pre-delay --normalise */
extern const Option shaping_options[];

/* Both, among a command's groups: FILTER_OPTION_GROUPS(offsetof(Settings, filter)), */
/* clang-format off */
#define FILTER_OPTION_GROUPS(offset) \
    {"Loading the filter", filter_options, (offset)}, \
    {"Shaping the filter", shaping_options, (offset)}
/* clang-format on */

/* The options for filter_load(), which point into `settings`. `rate` and `inputs` may be 0, to
 * leave them to the filter. --matrix wins over `inputs`, so check what was loaded. */
LoadOptions filter_settings_resolve(const FilterSettings *settings, uint32_t rate, uint32_t inputs);

/* Loads with those options, and prints warnings and any error. NULL on failure. */
Taps *filter_settings_load(const FilterSettings *settings, const char *path, uint32_t rate,
                           uint32_t inputs);

#endif
