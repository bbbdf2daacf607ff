/* A jconvolver file while it is read: config.c has its frame, and impulse.c the
 * commands that make taps. */
#ifndef FIRTREE_FILTERS_FORMATS_JCONVOLVER_CONFIG_H
#define FIRTREE_FILTERS_FORMATS_JCONVOLVER_CONFIG_H

#include "filters/formats/formats.h"
#include "filters/formats/jconvolver/arguments.h"

typedef struct {
    Reader *reader;
    const Text *text;
    Arguments arguments; /* of the current line */
    Taps *taps;          /* NULL until /convolver/new. The first audio file sets the rate. */
    TapsPorts ports;
    uint32_t most_taps;
    uint64_t copies[FIRTREE_MAX_CHANNELS]; /* by input, a bit for each output whose path is one */
    char folder[PATH_MAX];                 /* from /cd */
    Taps *sound; /* the last audio file, which the next line often reads again */
    char sound_path[PATH_MAX];
} Config;

bool jconvolver_impulse_read(Config *config);
bool jconvolver_impulse_dirac(Config *config);
bool jconvolver_impulse_hilbert(Config *config);
bool jconvolver_impulse_copy(Config *config);

/* Reports an error on the current line, and gives false. */
#define CONFIG_ERROR(config, ...)                                                                  \
    report_error((config)->arguments.report, (config)->arguments.path, (config)->arguments.line,   \
                 __VA_ARGS__)

#define CONFIG_WARNING(config, ...)                                                                \
    report_warning((config)->arguments.report, (config)->arguments.path, (config)->arguments.line, \
                   __VA_ARGS__)

#endif
