/* A jconvolver file while it is read: jconvolver.c has its frame, and jconvolver_impulse.c the
 * commands that make taps. */
#ifndef FIRTREE_FILTERS_JCONVOLVER_H
#define FIRTREE_FILTERS_JCONVOLVER_H

#include "filters/formats/formats.h"
#include "filters/formats/words.h"

typedef struct {
    Reader *reader;
    const Text *text;
    Words words; /* of the current line */
    Taps *taps;  /* NULL until /convolver/new. The first audio file sets the rate. */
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
    report_error((config)->words.report, (config)->words.path, (config)->words.line, __VA_ARGS__)

#define CONFIG_WARNING(config, ...)                                                                \
    report_warning((config)->words.report, (config)->words.path, (config)->words.line, __VA_ARGS__)

#endif
