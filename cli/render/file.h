/* Renders one file, from opening it to telling how it went. */
#ifndef FIRTREE_CLI_RENDER_FILE_H
#define FIRTREE_CLI_RENDER_FILE_H

#include "cli/render/filter_cache.h"
#include "cli/render/mode.h"

typedef struct {
    const char *folder;
    MixSettings mix;
    bool no_tail;
    bool keep_latency;
    RenderMode mode;
    Encoding encoding;
    uint32_t rate;
    bool json;
    FilterSettings filter;
    EngineSettings engine;
} RenderSettings;

/* What all the files share. */
typedef struct {
    const RenderSettings *settings;
    FilterCache cache;
    Progress progress;
    unsigned cores; /* that one file may use */
} Renderer;

/* Prints its warnings, and any error. `weight` is its share of the progress. Several threads may
 * each render one. */
bool render_file(Renderer *renderer, const char *input, const char *output, double weight);

#endif
