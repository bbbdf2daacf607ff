/* The filter, loaded once for each kind of input that comes. Any thread may ask for it. */
#ifndef FIRTREE_CLI_RENDER_FILTER_CACHE_H
#define FIRTREE_CLI_RENDER_FILTER_CACHE_H

#include <pthread.h>

#include "cli/filter_options.h"
#include "cli/ratio_options.h"
#include "cli/render/progress.h"
#include "filters/named_files.h"

typedef struct {
    uint32_t rate;
    uint32_t channels;
    uint32_t speakers;
} InputKind;

typedef struct CachedFilter {
    InputKind kind;
    Taps *taps;              /* NULL where it did not load, */
    char error[REPORT_TEXT]; /* and why */
    struct CachedFilter *next;
} CachedFilter;

typedef struct {
    const FilterSettings *settings;
    Ratio ratio;
    const char *path;
    pthread_mutex_t lock;
    CachedFilter *first;
} FilterCache;

#define FILTER_CACHE_OF(settings, ratio, path)                                                     \
    ((FilterCache){(settings), (ratio), (path), .lock = PTHREAD_MUTEX_INITIALIZER})

/* Prints the warnings of a new load. NULL where there is no memory. */
const CachedFilter *filter_cache_take(FilterCache *cache, InputKind kind, Progress *progress);

/* What `output` is to the filter, as loaded so far. */
FileRelation filter_cache_relation(FilterCache *cache, const char *output);

void filter_cache_clear(FilterCache *cache);

#endif
