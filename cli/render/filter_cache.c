#include "cli/render/filter_cache.h"

#include <stdlib.h>
#include <string.h>

#include "cli/message.h"

static CachedFilter *cached_load(const FilterCache *cache, InputKind kind, Progress *progress)
{
    CachedFilter *cached = calloc(1, sizeof *cached);
    if (!cached) {
        return NULL;
    }
    LoadOptions options = filter_settings_resolve(cache->settings, kind.rate, kind.channels);
    options.speakers = options.inputs == kind.channels ? kind.speakers : 0;
    Report report = {0};
    cached->kind = kind;
    cached->taps = ratio_filter_load(cache->ratio, cache->path, options, &report);
    memcpy(cached->error, report.error, sizeof cached->error);
    report.error[0] = '\0';
    progress_pause(progress);
    message_report(&report);
    progress_resume(progress);
    return cached;
}

const CachedFilter *filter_cache_take(FilterCache *cache, InputKind kind, Progress *progress)
{
    if (kind.channels <= 2 && speakers_are_usual(kind.speakers, kind.channels)) {
        kind.speakers = 0;
    }
    pthread_mutex_lock(&cache->lock);
    CachedFilter **link = &cache->first;
    while (*link && memcmp(&(*link)->kind, &kind, sizeof kind) != 0) {
        link = &(*link)->next;
    }
    if (!*link) {
        *link = cached_load(cache, kind, progress);
    }
    const CachedFilter *cached = *link;
    pthread_mutex_unlock(&cache->lock);
    return cached;
}

FileRelation filter_cache_relation(FilterCache *cache, const char *output)
{
    FileRelation found = FILE_UNRELATED;
    pthread_mutex_lock(&cache->lock);
    for (const CachedFilter *cached = cache->first; cached && !found; cached = cached->next) {
        found = cached->taps ? filter_file_relation(&cached->taps->files, output) : found;
    }
    pthread_mutex_unlock(&cache->lock);
    return found;
}

void filter_cache_clear(FilterCache *cache)
{
    while (cache->first) {
        CachedFilter *cached = cache->first;
        cache->first = cached->next;
        taps_free(cached->taps);
        free(cached);
    }
}
