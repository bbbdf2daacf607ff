#include "plugin/builder.h"

#include "plugin/handover.h"
#include "plugin/outcome.h"

#include <stdlib.h>
#include <string.h>

static void post_outcome(Builder *builder)
{
    BuilderLink *link = builder->link;
    builder->outcome.status.rate = (float)builder->served.rate;
    builder->outcome.status.period = builder->served.period;
    for (FileSlot slot = FILE_A; slot < FILE_COUNT; slot++) {
        memcpy(builder->outcome.paths[slot], builder->slots[slot].source.path, PATH_BYTES);
    }
    link->outcomes[link->outcome_box.writing] = builder->outcome;
    triple_buffer_post(&link->outcome_box);
    link_call(builder->link, CALL_OUTCOME);
}

static void begin_load(Builder *builder)
{
    builder->outcome.status.state = STATUS_LOADING;
    post_outcome(builder);
    builder->outcome.status.error[0] = '\0'; /* so that the same complaints are logged again */
    builder->outcome.status.warnings[0] = '\0';
}

static void end_step(Builder *builder)
{
    const Slot *slots = builder->slots;
    const Report *const reports[] = {&builder->report, &slots[FILE_A].report, &slots[FILE_B].report,
                                     &builder->parts_report, NULL};
    const Questions *const questions[] = {
        &slots[FILE_A].refused.questions, &slots[FILE_B].refused.questions,
        &slots[FILE_A].source.questions, &slots[FILE_B].source.questions, NULL};
    outcome_ask(&builder->outcome, questions);
    pthread_mutex_lock(&builder->log_lock);
    if (!builder->abandoned) {
        outcome_conclude(&builder->outcome, reports, builder_has_filter(builder), &builder->logger);
    }
    pthread_mutex_unlock(&builder->log_lock);
    post_outcome(builder);
}

static Change change_since(const Builder *builder, const Request *old)
{
    const Request *now = &builder->served;
    const bool pair = builder->slots[FILE_A].source.taps && builder->slots[FILE_B].source.taps;
    return old->rate != now->rate
               ? CHANGE_SHAPE
               : settings_change(&old->settings, &now->settings, builder->variant,
                                 CONTROL_REREADS | (pair ? 0 : CONTROL_NEEDS_PAIR));
}

/* Brings the filter from the `old` request to the one being served, by the shortest way.
 * Returns whether that took new taps. */
static bool follow(Builder *builder, const Request *old)
{
    const Change change = change_since(builder, old);
    if (builder_has_filter(builder) && change >= CHANGE_FINISH) {
        builder->parts_are_stale |= change == CHANGE_SHAPE;
        handover_play(builder, &builder->report);
        return true;
    }
    if (builder->playing && change == CHANGE_PLAN) {
        handover_replan(builder);
    } else if (builder->playing && old->period != builder->served.period) {
        handover_replan_with_same_latency(builder);
    }
    return false;
}

/* Comes after the swap, so that drawing never delays the sound. */
static void post_response(Builder *builder)
{
    if (!builder->response_is_stale || !builder->served.wants_response || builder->abandoned) {
        return;
    }
    BuilderLink *link = builder->link;
    Drawing *drawing = &link->drawings[link->drawing_box.writing];
    firtree_filter *filter =
        builder->playing ? taps_view(builder->playing, &builder->report) : NULL;
    if (!filter || !response_measure(filter, builder->playing->rate, &drawing->whole)) {
        drawing->whole.trace_count = 0;
    }
    free(filter);
    parts_measure(&builder->parts, &drawing->parts);
    builder->response_is_stale = false;
    triple_buffer_post(&link->drawing_box);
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

static unsigned changed_answers(const Builder *builder, const Request *old)
{
    unsigned changed = 0;
    for (uint32_t number = CONVOLVER_FILE_RATE; number < builder->variant->control_end; number++) {
        if ((variant_control(builder->variant, number)->flags & CONTROL_REREADS) &&
            old->settings.values[number] != builder->served.settings.values[number]) {
            changed |= question_of(number);
        }
    }
    return changed;
}

/* Returns whether a new filter was handed over, and sets `tried` if any file was to be read. A save
 * waits for the end of an export or a bounce. */
static bool serve_file(Builder *builder, FileSlot number, unsigned answers, bool *tried)
{
    Slot *slot = &builder->slots[number];
    FileBox *box = &builder->link->file_boxes[number];
    const bool chosen = triple_buffer_take(&box->buffer);
    const bool answered =
        answers & (slot->source.questions.heeded | slot->refused.questions.heeded);
    if (!chosen && !answered && (builder->served.offline || !slot->sentry.saved)) {
        return false;
    }
    begin_load(builder);
    *tried = true;
    if (chosen && loading_open(builder, number, &box->files[box->buffer.reading])) {
        return true;
    }
    if (answered && loading_follow_answers(builder, number, answers)) {
        return true;
    }
    return !builder->served.offline && atomic_exchange(&slot->sentry.saved, false) &&
           loading_follow_save(builder, number);
}

void builder_hold(Builder *builder)
{
    pthread_mutex_lock(&builder->turn);
    atomic_store(&builder->link->work_waiting, false);
    memset(&builder->report, 0, sizeof builder->report);
    const Request old = builder->served;
    const bool fresh = take_request(builder);
    const unsigned answers = changed_answers(builder, &old);
    for (FileSlot slot = FILE_A; slot < FILE_COUNT && old.rate != builder->served.rate; slot++) {
        loading_follow_rate(builder, slot);
    }
    bool tried = false;
    bool loaded = false;
    for (FileSlot slot = FILE_A; slot < FILE_COUNT; slot++) {
        loaded |= serve_file(builder, slot, answers, &tried);
    }
    builder->outcome.loads += tried;
    const bool rebuilt = fresh && !loaded && follow(builder, &old);
    if (tried || rebuilt || builder->report.error[0]) {
        end_step(builder);
    } else if (fresh) {
        post_outcome(builder); /* a new plan does not answer an earlier error */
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

void builder_restore(Builder *builder, SavedState *saved)
{
    pthread_mutex_lock(&builder->turn);
    memset(&builder->report, 0, sizeof builder->report);
    take_request(builder);
    for (FileSlot slot = FILE_A; slot < FILE_COUNT; slot++) {
        /* The state overrules a file that still waits. */
        triple_buffer_take(&builder->link->file_boxes[slot].buffer);
    }
    if (saved->has_settings) {
        builder->served.settings = saved->settings;
    }
    begin_load(builder);
    builder->outcome.loads++;
    if (builder->family->plays_file) {
        loading_restore(builder, saved->files);
    } else {
        handover_play(builder, &builder->report);
    }
    if (saved->from_newer_version) {
        report_warning(&builder->report, NULL, 0,
                       "the state is from a newer firtree, and parts of it may be left out");
    }
    end_step(builder);
    post_response(builder);
    link_call(builder->link, CALL_REQUEST); /* the ports have the last word */
    pthread_mutex_unlock(&builder->turn);
}

void builder_init(Builder *builder, const Request *first, sem_t *wake)
{
    pthread_mutex_init(&builder->turn, NULL);
    pthread_mutex_init(&builder->log_lock, NULL);
    builder->served = *first;
    for (FileSlot slot = FILE_A; slot < FILE_COUNT; slot++) {
        builder->slots[slot].sentry.wake = wake;
    }
    end_step(builder);
}

void builder_abandon(Builder *builder)
{
    pthread_mutex_lock(&builder->log_lock);
    builder->abandoned = true;
    pthread_mutex_unlock(&builder->log_lock);
}

void builder_stop_watching(Builder *builder)
{
    pthread_mutex_lock(&builder->turn);
    for (FileSlot slot = FILE_A; slot < FILE_COUNT; slot++) {
        sentry_dismiss(&builder->slots[slot].sentry);
    }
    pthread_mutex_unlock(&builder->turn);
}

void builder_destroy(Builder *builder)
{
    for (FileSlot slot = FILE_A; slot < FILE_COUNT; slot++) {
        source_clear(&builder->slots[slot].source);
    }
    parts_clear(&builder->parts);
    taps_free(builder->playing);
    pthread_mutex_destroy(&builder->turn);
    pthread_mutex_destroy(&builder->log_lock);
}
