#include "plugin/builder.h"

#include "plugin/handover.h"
#include "plugin/outcome.h"

#include <stdlib.h>
#include <string.h>

static bool has_filter(const Builder *builder, const Source *source)
{
    return source->taps || !builder->family->plays_file;
}

/* Makes `source` the builder's own if it plays, and leaves the old one in its place. */
static bool adopt(Builder *builder, Source *source)
{
    if (!has_filter(builder, source)) {
        handover_pass_through(builder);
    } else if (!handover_play(builder, source)) {
        return false;
    }
    if (source->taps && !source_fits_in_state(source)) {
        report_warning(&builder->report, source->path, 0,
                       "the filter is over %d MB, so a session holds no copy of it: keep the file",
                       EMBEDDED_MEGABYTES);
    }
    const Source old = builder->source;
    builder->source = *source;
    *source = old;
    builder->source_report = builder->report;
    builder->source_report.error[0] = '\0';
    return true;
}

static bool read_and_adopt(Builder *builder, Source *source)
{
    return (source->path[0] == '\0' ||
            source_read(source, builder->variant, builder->served.rate, &builder->report)) &&
           adopt(builder, source);
}

static void post_outcome(Builder *builder)
{
    BuilderLink *link = builder->link;
    builder->outcome.status.rate = (float)builder->served.rate;
    builder->outcome.status.period = builder->served.period;
    memcpy(builder->outcome.path, builder->source.path, PATH_BYTES);
    link->outcomes[link->outcome_box.writing] = builder->outcome;
    triple_buffer_post(&link->outcome_box);
    link_call(builder->link, CALL_OUTCOME);
}

static void begin_load(Builder *builder)
{
    memset(&builder->report, 0, sizeof builder->report);
    builder->outcome.status.state = STATUS_LOADING;
    post_outcome(builder);
    builder->outcome.loads++;
    builder->outcome.status.error[0] = '\0'; /* so that the same complaints are logged again */
    builder->outcome.status.warnings[0] = '\0';
}

static void end_step(Builder *builder)
{
    pthread_mutex_lock(&builder->log_lock);
    if (!builder->abandoned) {
        outcome_conclude(&builder->outcome, &builder->report, has_filter(builder, &builder->source),
                         &builder->logger);
    }
    pthread_mutex_unlock(&builder->log_lock);
    post_outcome(builder);
}

static bool load_file(Builder *builder, const FileRequest *file)
{
    begin_load(builder);
    Source source = {.taps = NULL};
    memcpy(source.path, file->path, PATH_BYTES);
    const bool loaded = file->cut_short ? report_error(&builder->report, file->path, 0,
                                                       "the path is over %d bytes", PATH_BYTES - 1)
                                        : read_and_adopt(builder, &source);
    source_clear(&source);
    builder->outcome.edits += loaded;
    end_step(builder);
    return loaded;
}

/* Brings the filter from the `old` request to the one being served, by the shortest way. */
static void follow(Builder *builder, const Request *old)
{
    const Request *now = &builder->served;
    const bool same_settings = settings_equal(&old->settings, &now->settings);
    const bool same_taps = old->rate == now->rate &&
                           settings_sound_alike(&old->settings, &now->settings, builder->variant);
    if (!has_filter(builder, &builder->source) ||
        (same_taps && (!builder->playing || (same_settings && old->period == now->period)))) {
        post_outcome(builder);
        return;
    }
    if (old->rate != now->rate && builder->source.taps &&
        (builder->source.taps->rate_origin == RATE_DESIGNED ||
         builder->source.taps->follows_rate)) {
        /* Designing anew is truer than resampling, which serves if the file has gone. */
        source_read(&builder->source, builder->variant, now->rate, &builder->report);
    }
    builder->report = builder->source_report;
    if (!same_taps) {
        handover_play(builder, &builder->source);
    } else if (same_settings) {
        handover_replan_with_same_latency(builder);
    } else {
        handover_replan(builder);
    }
    if (builder->report.error[0] || builder->outcome.status.state != STATUS_FAILED || !same_taps) {
        end_step(builder);
    } else {
        post_outcome(builder); /* a new plan does not answer an earlier error */
    }
}

/* Comes after the swap, so that drawing never delays the sound. */
static void post_response(Builder *builder)
{
    if (!builder->response_is_stale || !builder->served.wants_response || builder->abandoned) {
        return;
    }
    BuilderLink *link = builder->link;
    Response *response = &link->responses[link->response_box.writing];
    firtree_filter *filter =
        builder->playing ? taps_view(builder->playing, &builder->report) : NULL;
    if (!filter || !response_measure(filter, builder->playing->rate, response)) {
        response->trace_count = 0;
    }
    free(filter);
    builder->response_is_stale = false;
    triple_buffer_post(&link->response_box);
    link_call(builder->link, CALL_OUTCOME);
}

static bool take_request(Builder *builder)
{
    BuilderLink *link = builder->link;
    const bool fresh = triple_buffer_take(&link->request_box);
    if (fresh) {
        builder->served = link->requests[link->request_box.reading];
    }
    return fresh;
}

void builder_hold(Builder *builder)
{
    BuilderLink *link = builder->link;
    pthread_mutex_lock(&builder->turn);
    atomic_store(&link->work_waiting, false);
    const Request old = builder->served;
    const bool fresh = take_request(builder);
    const bool loaded = triple_buffer_take(&link->file_box) &&
                        load_file(builder, &link->files[link->file_box.reading]);
    if (fresh && !loaded) {
        follow(builder, &old);
    }
    post_response(builder);
    firtree_collect(builder->engine);
}

void builder_let_go(Builder *builder)
{
    pthread_mutex_unlock(&builder->turn);
}

void builder_serve(Builder *builder)
{
    builder_hold(builder);
    builder_let_go(builder);
}

/* The report holds why the file would not do. It stays an error unless the copy plays. */
static bool adopt_copy(Builder *builder, SavedState *saved)
{
    Report *report = &builder->report;
    char cause[REPORT_TEXT];
    memcpy(cause, report->error, sizeof cause);
    memset(report, 0, sizeof *report);
    report_warning(report, NULL, 0, "%s; playing the copy in the session", cause);
    saved->source.taps = taps_from_blob(saved->copy, saved->copy_size, report);
    if (saved->source.taps && adopt(builder, &saved->source)) {
        return true;
    }
    char copy_cause[REPORT_TEXT];
    memcpy(copy_cause, report->error, sizeof copy_cause);
    memset(report, 0, sizeof *report);
    return report_error(report, NULL, 0, "%s; the copy in the session is of no use: %s", cause,
                        copy_cause);
}

static void drop_taps(Source *source)
{
    taps_free(source->taps);
    source->taps = NULL;
}

void builder_restore(Builder *builder, SavedState *saved)
{
    pthread_mutex_lock(&builder->turn);
    take_request(builder);
    triple_buffer_take(&builder->link->file_box); /* the state overrules a file that still waits */
    if (saved->has_settings) {
        builder->served.settings = saved->settings;
    }
    begin_load(builder);
    if (!read_and_adopt(builder, &saved->source)) {
        drop_taps(&saved->source);
        if (!saved->copy || !adopt_copy(builder, saved)) {
            drop_taps(&saved->source);
            adopt(builder, &saved->source);
        }
    } else if (saved->doubt) {
        report_warning(&builder->report, builder->source.path, 0, "%s", saved->doubt);
    }
    if (saved->from_newer_version) {
        report_warning(&builder->report, NULL, 0,
                       "the state is from a newer firtree, and parts of it may be left out");
    }
    source_clear(&saved->source);
    end_step(builder);
    post_response(builder);
    link_call(builder->link, CALL_REQUEST); /* the ports have the last word */
    pthread_mutex_unlock(&builder->turn);
}

void builder_init(Builder *builder, const Request *first)
{
    pthread_mutex_init(&builder->turn, NULL);
    pthread_mutex_init(&builder->log_lock, NULL);
    builder->served = *first;
    end_step(builder);
}

void builder_abandon(Builder *builder)
{
    pthread_mutex_lock(&builder->log_lock);
    builder->abandoned = true;
    pthread_mutex_unlock(&builder->log_lock);
}

void builder_destroy(Builder *builder)
{
    source_clear(&builder->source);
    taps_free(builder->playing);
    pthread_mutex_destroy(&builder->turn);
    pthread_mutex_destroy(&builder->log_lock);
}
