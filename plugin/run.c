/* The audio thread. A usual call compares the controls, filters, and reports its latency. */
#include "plugin/instance.h"

#include <string.h>

enum { PATIENCE_PER_SECOND = 2, ODD_RUNS_PER_SECOND = 8, ODD_CALLS = 8 };

static uint32_t bits_of(const float *value)
{
    uint32_t bits;
    memcpy(&bits, value, sizeof bits);
    return bits;
}

static bool controls_moved(const Instance *self)
{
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
    for (uint32_t number = PORT_FREEWHEEL; number < self->control_end; number++) {
        self->seen[number] = bits_of(self->controls[number]);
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

static bool freewheeling(const Instance *self)
{
    return control(self, PORT_FREEWHEEL) > 0;
}

static Request current_request(const Instance *self)
{
    Request request = {.rate = atomic_load(&self->rate),
                       .period = self->period,
                       .wants_response = self->watched && !freewheeling(self)};
    for (uint32_t number = PORT_COMMON_END; number < self->control_end; number++) {
        settings_set(&request.settings, self->variant, number, control(self, number));
    }
    return request;
}

static void post_request(Instance *self, const Request *request)
{
    BuilderLink *link = &self->link;
    self->posted = *request;
    link->requests[link->request_box.writing] = *request;
    triple_buffer_post(&link->request_box);
}

static void post_changes(Instance *self, bool regardless)
{
    const Request request = current_request(self);
    if (regardless || request.period != self->posted.period ||
        request.wants_response != self->posted.wants_response ||
        !settings_equal(&request.settings, &self->posted.settings)) {
        post_request(self, &request);
        self->chores |= CHORE_WAKE;
    }
}

/* False where the host's ring is full, and the next call must try again. */
static bool wake_builder(Instance *self)
{
    /* An export has no deadline, and must not outrun the settings whatever its worker does. */
    if (freewheeling(self)) {
        builder_serve(&self->builder);
        return true;
    }
    /* One call in the ring is enough, unless it seems lost. */
    const bool waiting = atomic_exchange(&self->link.work_waiting, true);
    if (!self->schedule ||
        (waiting && self->clock - self->woken_at < self->posted.rate / PATIENCE_PER_SECOND)) {
        return true;
    }
    const uint32_t nothing = 0;
    self->woken_at = self->clock;
    if (self->schedule->schedule_work(self->schedule->handle, sizeof nothing, &nothing) !=
        LV2_WORKER_SUCCESS) {
        atomic_store(&self->link.work_waiting, false);
        return false;
    }
    return true;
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
    if (calls & CALL_REQUEST) {
        const uint32_t period = atomic_exchange(&self->new_period, 0);
        self->period = period ? period : self->period;
    }
    return calls;
}

__attribute__((noinline)) static void do_chores(Instance *self)
{
    const unsigned calls = answer_calls(self);
    if (self->chores & CHORE_CONTROLS) {
        const bool was_freewheeling = freewheeling(self);
        note_controls(self);
        set_mix(self);
        if (freewheeling(self) && !was_freewheeling) {
            self->chores |= CHORE_WAKE; /* waits for any work under way */
        }
    }
    if ((self->chores & CHORE_CONTROLS) || (calls & CALL_REQUEST)) {
        post_changes(self, calls & CALL_REQUEST);
    }
    self->chores &= ~(unsigned)CHORE_CONTROLS;
    if ((self->chores & CHORE_WAKE) && wake_builder(self)) {
        self->chores &= ~(unsigned)CHORE_WAKE;
    }
}

/* jalv never tells of a new period, and PipeWire's nominal one is a fiction. So a size that keeps
 * coming is taken for the period. */
static void watch_call_size(Instance *self, uint32_t frames)
{
    if (frames == 0 || (frames == BOUNCE_PERIOD && self->told_nominal_period)) {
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
        do_chores(self);
    }

    firtree_process(self->engine, self->inputs, self->outputs, frames);
    self->clock += frames;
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

/* Hosts such as lv2apply set the controls, activate, and run at full speed with no worker. So the
 * first activation, which no host makes on its audio thread, takes the controls as a hint. Controls
 * that are all at their defaults may be yet to be set, and must not undo a restore. */
static void build_before_first_run(Instance *self)
{
    note_controls(self);
    const Request request = current_request(self);
    if (!settings_equal(&request.settings, &self->posted.settings) ||
        request.rate != self->posted.rate) {
        post_request(self, &request);
        builder_serve(&self->builder);
    }
}

void instance_activate(LV2_Handle handle)
{
    Instance *self = handle;
    firtree_reset(self->engine);
    if (!self->has_been_active) {
        self->has_been_active = true;
        build_before_first_run(self);
    }
}
