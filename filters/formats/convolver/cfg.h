/* What a .cfg says:
 *
 *     48000 2 2 0     rate, inputs, outputs, speaker mask
 *     0 0             a delay in ms for each input
 *     0 0             and for each output
 *     left.wav        then four lines for each path: a file,
 *     0               its channel,
 *     0.0 1.5         inputs, each as channel.weight,
 *     0.0             and outputs
 */
#ifndef FIRTREE_FILTERS_FORMATS_CONVOLVER_CFG_H
#define FIRTREE_FILTERS_FORMATS_CONVOLVER_CFG_H

#include "filters/formats/shelf.h"

enum { CFG_MAX_BYTES = 1 << 20 };

typedef struct {
    uint32_t rate;
    uint32_t inputs;
    uint32_t outputs;
} CfgHeading;

typedef struct {
    Impulse impulse; /* on the shelf */
    double input_weights[FIRTREE_MAX_CHANNELS];
    double output_weights[FIRTREE_MAX_CHANNELS];
} CfgPath;

typedef struct {
    CfgHeading heading;
    double input_delays[FIRTREE_MAX_CHANNELS]; /* ms */
    double output_delays[FIRTREE_MAX_CHANNELS];
    CfgPath *paths;
    size_t path_count;
} Cfg;

/* From the first line. Its numbers are not yet held to any limit. */
bool cfg_heading(const Text *text, CfgHeading *heading);

/* Says that there is none. Returns false, for `return`. */
bool cfg_report_heading(const Text *text, Report *report);

/* Steps to the next line that is no comment. */
bool cfg_next_line(const Text *text, Line *line);

/* A line that names a file, without the quotes that Windows puts around a copied path. */
void cfg_file_name(const char *line, char name[PATH_MAX]);

/* Takes its files from the shelf. The caller frees the paths, on failure too. */
bool cfg_parse(const Text *text, Shelf *shelf, Cfg *cfg);

#endif
