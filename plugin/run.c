/* The audio thread. A usual call compares the controls, filters, and reports its latency. */
#include "plugin/instance.h"
#include "plugin/scheduling.h"

#include <string.h>

enum { ODD_RUNS_PER_SECOND = 8, ODD_CALLS = 8 };

static uint32_t bits_of(const float *value)
{
    uint32_t bits;
    memcpy(&bits, value, sizeof bits);
    return bits;
}

static bool row_moved(const Instance *self, uint32_t first, uint32_t end)
{
    return first < end && memcmp((const char *)self->controls[first], &self->seen[first],
                                 (end - first) * sizeof(float)) != 0;
}

static bool controls_moved(const Instance *self)
{
    if (self->controls_in_rows) {
        const uint32_t later = self->first_later;
        return row_moved(self, PORT_FREEWHEEL, later) || row_moved(self, later, self->control_end);
    }
    uint32_t moved = 0;
#pragma GCC unroll 4
    for (uint32_t number = PORT_FREEWHEEL; number < self->control_end; number++) {
        moved |= bits_of(self->controls[number]) ^ self->seen[number];
    }
    return moved;
}

/* Ports are read once, so a host that writes them from another thread cannot hide a change. */
static void note_controls(Instance *self)
{
    self->controls_in_rows = true;
    for (uint32_t number = PORT_FREEWHEEL; number < self->control_end; number++) {
        self->seen[number] = bits_of(self->controls[number]);
        self->controls_in_rows &= number == PORT_FREEWHEEL || number == self->first_later ||
                                  self->controls[number] == self->controls[number - 1] + 1;
    }
}

static float control(const Instance *self, uint32_t number)
{
    float value;
    memcpy(&value, &self->seen[number], sizeof value);
    return control_limit(variant_control(self->variant, number), value);
}

static void set_mix(Instance *self)
{
    float values[MAX_CONTROLS] = {0};
    for (uint32_t number = PORT_FREEWHEEL; number < self->control_end; number++) {
        values[number] = control(self, number);
    }
    const Levels levels = values[PORT_ENABLED] > 0 ? self->family->levels(values) : (Levels){0, 1};
    firtree_set_mix(self->engine, levels.wet, levels.dry);
}

/* An export or a bounce has no deadline, and must not outrun its settings. */
static bool offline(const Instance *self)
{
    return self->bouncing || control(self, PORT_FREEWHEEL) > 0;
}

static Request current_request(const Instance *self)
{
    Request request = {.rate = atomic_load(&self->rate),
                       .period = self->period,
                       .wants_response =
                           self->watched && self->family->plays_file && !offline(self),
                       .offline = offline(self)};
    for (uint32_t number = PORT_COMMON_END; number < self->control_end; number++) {
        settings_set(&request.settings, self->variant, number, control(self, number));
    }
    return request;
}

/* Returns whether the settings have changed. */
static bool post_changes(Instance *self, bool regardless)
{
    const Request request = current_request(self);
    const bool changed = !settings_equal(&request.settings, &self->posted.settings);
    if (regardless || changed || request.period != self->posted.period ||
        request.wants_response != self->posted.wants_response ||
        request.offline != self->posted.offline) {
        BuilderLink *link = &self->link;
        self->posted = request;
        link->requests[link->request_box.writing] = request;
        triple_buffer_post(&link->request_box);
        self->chores |= CHORE_WAKE;
    }
    return changed;
}

/* A host that has time to spare does the work within schedule_work(), and so needs no thread. */
static void wake_builder(Instance *self)
{
    if (atomic_exchange(&self->link.work_waiting, true)) {
        return;
    }
    if (self->schedule) {
        const WorkOffer offer = {pthread_self()};
        self->schedule->schedule_work(self->schedule->handle, sizeof offer, &offer);
    }
    if (atomic_load(&self->link.work_waiting)) {
        builder_thread_wake(&self->thread);
    }
}

static unsigned answer_calls(Instance *self)
{
    const unsigned calls = atomic_exchange(&self->link.calls, 0);
    if (calls & CALL_OUTCOME) {
        atom_ports_take_outcome(self);
    }
    if (calls & CALL_COLLECT) {
        if (firtree_swapping(self->engine)) {
            link_call(&self->link, CALL_COLLECT);
        } else {
            self->chores |= CHORE_WAKE;
        }
    }
    return calls;
}

/* A bounce keeps the plan of playback, and so gives the same samples. */
static void follow_period(Instance *self, uint32_t frames)
{
    const bool bouncing = bounce_follow(&self->bounce, frames, self->posted.rate);
    const uint32_t period = bouncing ? 0 : atomic_exchange(&self->new_period, 0);
    if (period || bouncing != self->bouncing) {
        self->chores |= CHORE_CONTROLS;
    }
    self->bouncing = bouncing;
    self->period = period ? period : self->period;
    self->chores &= ~(unsigned)CHORE_PERIOD;
    self->chores |= self->bounce.suspected ? CHORE_PERIOD : 0;
}

/* Tools set the controls once and run at full speed. They have no worker, as lv2apply, or they run
 * the plugin on the thread that made it, which no host with a deadline can afford. A file sent by
 * message is for the worker's time, and the controls then come with it. */
static bool host_is_tool(const Instance *self, bool file_waits)
{
    return !self->schedule || (!file_waits && self->maker == thread_identity());
}

__attribute__((noinline)) static void do_chores(Instance *self, uint32_t frames)
{
    const bool was_offline = offline(self);
    const bool file_waits = self->chores & CHORE_WAKE;
    const bool asked = answer_calls(self) & CALL_REQUEST;
    if (asked || (self->chores & CHORE_PERIOD)) {
        follow_period(self, frames);
    }
    if (self->chores & CHORE_CONTROLS) {
        note_controls(self);
        set_mix(self);
    }
    const bool changed = (asked || (self->chores & CHORE_CONTROLS)) && post_changes(self, asked);

    const bool tool_starts = changed && !self->has_run && host_is_tool(self, file_waits);
    const bool wanted = self->chores & CHORE_WAKE;
    if (tool_starts || (offline(self) && (wanted || !was_offline))) {
        builder_serve(&self->builder); /* which also waits for any work under way */
    } else if (wanted) {
        wake_builder(self);
    }
    self->chores &= ~(unsigned)(CHORE_CONTROLS | CHORE_WAKE);
    self->has_run = true;
}

/* jalv never tells of a new period, and PipeWire's nominal one is a fiction. So a size that keeps
 * coming is taken for the period. */
static void watch_call_size(Instance *self, uint32_t frames)
{
    if (frames == 0 || self->bouncing) {
        return;
    }
    self->odd_frames = frames + (frames == self->odd_size ? self->odd_frames : 0);
    self->odd_size = frames;
    if (self->odd_frames >= self->posted.rate / ODD_RUNS_PER_SECOND &&
        self->odd_frames >= (uint64_t)ODD_CALLS * frames) {
        self->period = frames < FIRTREE_OFFLINE_PERIOD ? frames : FIRTREE_OFFLINE_PERIOD;
        self->odd_frames = 0;
        self->chores |= CHORE_CONTROLS;
    }
}

__attribute__((noinline)) static void process_and_feed(Instance *self, uint32_t frames)
{
    if (!feeder_process(&self->feeder, self->variant, self->engine, self->inputs, self->outputs,
                        frames)) {
        self->chores &= ~(unsigned)CHORE_FEED;
    }
    if (feeder_is_due(&self->feeder)) {
        self->chores |= CHORE_TELL_FEED;
    }
}

void instance_run(LV2_Handle handle, uint32_t frames)
{
    Instance *self = handle;
    if (self->control && self->control->atom.size > sizeof(LV2_Atom_Sequence_Body)) {
        atom_ports_read(self);
    }
    if (frames == self->period) {
        self->odd_size = 0;
    } else {
        watch_call_size(self, frames);
    }
    if (controls_moved(self)) {
        self->chores |= CHORE_CONTROLS;
    }
    if (self->chores | atomic_load_explicit(&self->link.calls, memory_order_relaxed)) {
        do_chores(self, frames);
    }

    if (self->chores & CHORE_FEED) {
        process_and_feed(self, frames);
    } else {
        firtree_process(self->engine, self->inputs, self->outputs, frames);
    }
    if (self->latency) {
        *self->latency = (float)firtree_latency(self->engine);
    }

    if (self->chores & CHORES_TELL) {
        atom_ports_write(self);
    } else if (self->notify && self->notify->atom.size >= sizeof(LV2_Atom_Sequence_Body)) {
        *self->notify =
            (LV2_Atom_Sequence){{sizeof(LV2_Atom_Sequence_Body), self->sequence_type}, {0, 0}};
    }
}

/* Ardour calls this on its audio thread, and the ports need not be connected. */
void instance_activate(LV2_Handle handle)
{
    firtree_reset(((Instance *)handle)->engine);
}
