/* The life of an instance, and the interfaces that hosts call off the audio thread.
 * Every feature is optional. */
#include "plugin/instance.h"
#include "plugin/scheduling.h"

#include <lv2/buf-size/buf-size.h>
#include <lv2/core/lv2_util.h>
#include <lv2/options/options.h>
#include <lv2/parameters/parameters.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { GUESSED_PERIOD = 256 };
static const double fade_seconds = 0.02;

/* NaN where the option is another, or no number. */
static double option_value(const Instance *self, const LV2_Options_Option *option, const char *uri)
{
    if (!option->value || option->size != 4 ||
        option->key != self->map->map(self->map->handle, uri)) {
        return NAN;
    }
    if (option->type == self->uris.atom_int) {
        return *(const int32_t *)option->value;
    }
    return option->type == self->uris.atom_float ? *(const float *)option->value : NAN;
}

static double find_option(const Instance *self, const LV2_Options_Option *options, const char *uri)
{
    for (; self->map && options && options->key; options++) {
        const double value = option_value(self, options, uri);
        if (!isnan(value)) {
            return value;
        }
    }
    return NAN;
}

/* 0 where the host gives none. */
static uint32_t find_period(const Instance *self, const LV2_Options_Option *options,
                            const char *uri)
{
    const double frames = find_option(self, options, uri);
    return frames >= 1 ? (uint32_t)fmin(frames, FIRTREE_OFFLINE_PERIOD) : 0;
}

static uint32_t first_period(const Instance *self, const LV2_Options_Option *options)
{
    const uint32_t nominal = find_period(self, options, LV2_BUF_SIZE__nominalBlockLength);
    const uint32_t most = find_period(self, options, LV2_BUF_SIZE__maxBlockLength);
    if (nominal) {
        return nominal;
    }
    /* Too short a guess costs little until run() has seen the truth. Too long a one costs much. */
    const bool fixed = most == find_period(self, options, LV2_BUF_SIZE__minBlockLength);
    return most > 0 && (fixed || most < GUESSED_PERIOD) ? most : GUESSED_PERIOD;
}

static uint32_t get_options(LV2_Handle handle, LV2_Options_Option *options)
{
    (void)handle;
    (void)options;
    return LV2_OPTIONS_ERR_BAD_KEY;
}

/* A new maximum needs nothing, since calls may be of any size. */
static uint32_t set_options(LV2_Handle handle, const LV2_Options_Option *options)
{
    Instance *self = handle;
    const uint32_t period = find_period(self, options, LV2_BUF_SIZE__nominalBlockLength);
    const double rate = find_option(self, options, LV2_PARAMETERS__sampleRate);
    if (rate < FIRTREE_MIN_RATE || rate > FIRTREE_MAX_RATE) {
        lv2_log_error(&self->builder.logger, "firtree: %s\n", firtree_strerror(FIRTREE_BAD_RATE));
        return LV2_OPTIONS_ERR_BAD_VALUE;
    }
    if (!isnan(rate)) {
        atomic_store(&self->rate, (unsigned)lround(rate));
        firtree_set_fade(self->engine, fade_seconds * rate / self->engine_rate);
    }
    if (period > 0) {
        bounce_note_period(&self->bounce, period);
        atomic_store(&self->new_period, period);
    }
    link_call(&self->link, CALL_REQUEST);
    return LV2_OPTIONS_SUCCESS;
}

/* On any thread but the one that ran the plugin, the instance may have been freed by now. */
static LV2_Worker_Status work(LV2_Handle handle, LV2_Worker_Respond_Function respond,
                              LV2_Worker_Respond_Handle respond_handle, uint32_t size,
                              const void *data)
{
    (void)respond;
    (void)respond_handle;
    WorkOffer offer;
    if (size != sizeof offer) {
        return LV2_WORKER_ERR_UNKNOWN;
    }
    memcpy(&offer, data, sizeof offer);
    if (pthread_equal(offer.sender, pthread_self())) {
        builder_serve(&((Instance *)handle)->builder);
    }
    return LV2_WORKER_SUCCESS;
}

static LV2_Worker_Status work_response(LV2_Handle handle, uint32_t size, const void *body)
{
    (void)handle;
    (void)size;
    (void)body;
    return LV2_WORKER_SUCCESS;
}

static void connect_control(Instance *self, uint32_t number, const float *value)
{
    if (self->controls[number] != value) {
        self->controls[number] = value;
        self->controls_in_rows = false;
    }
}

static void connect_port(LV2_Handle handle, uint32_t port, void *buffer)
{
    Instance *self = handle;
    const Variant *variant = self->variant;
    const uint32_t input = port - variant->first_audio;
    const uint32_t output = input - variant->inputs;
    if (input < variant->inputs) {
        self->inputs[input] = buffer;
    } else if (output < variant->outputs) {
        self->outputs[output] = buffer;
    } else if (port >= PORT_FREEWHEEL) {
        const uint32_t number = variant_control_on(variant, port);
        if (number != NO_CONTROL) {
            connect_control(self, number, buffer ? buffer : &self->defaults[number]);
        }
    } else if (port == PORT_LATENCY) {
        self->latency = buffer;
    } else if (port == PORT_NOTIFY) {
        self->notify = self->map ? buffer : NULL;
    } else {
        self->control = self->map ? buffer : NULL;
    }
}

static void take_features(Instance *self, const LV2_Feature *const *features)
{
    self->map = lv2_features_data(features, LV2_URID__map);
    self->schedule = lv2_features_data(features, LV2_WORKER__schedule);
    lv2_log_logger_init(&self->builder.logger, self->map,
                        self->map ? lv2_features_data(features, LV2_LOG__log) : NULL);
    if (self->map) {
        uris_map(&self->uris, self->map);
        lv2_atom_forge_init(&self->forge, self->map);
        self->sequence_type = self->forge.Sequence;
    }
    self->period = first_period(self, lv2_features_data(features, LV2_OPTIONS__options));
}

static void set_up(Instance *self, double rate)
{
    self->control_end = self->variant->control_end;
    self->first_later = self->variant->first_audio;
    for (uint32_t number = PORT_FREEWHEEL; number < self->control_end; number++) {
        self->defaults[number] = variant_control(self->variant, number)->usual;
        self->controls[number] = &self->defaults[number];
    }
    self->chores = CHORE_CONTROLS;
    self->engine_rate = rate;
    self->maker = thread_is_real_time() ? 0 : thread_identity();
    self->posted = (Request){settings_default(self->variant), (uint32_t)lround(rate), self->period,
                             false, false};
    atomic_init(&self->rate, self->posted.rate);

    triple_buffer_init(&self->link.request_box);
    triple_buffer_init(&self->link.file_boxes[FILE_A].buffer);
    triple_buffer_init(&self->link.file_boxes[FILE_B].buffer);
    triple_buffer_init(&self->link.outcome_box);
    triple_buffer_init(&self->link.drawing_box);
    self->builder.variant = self->variant;
    self->builder.family = self->family;
    self->builder.engine = self->engine;
    self->builder.link = &self->link;
    builder_init(&self->builder, &self->posted, &self->thread.wake);
}

static void free_instance(void *instance)
{
    Instance *self = instance;
    builder_destroy(&self->builder);
    firtree_destroy(self->engine);
    free(self);
}

static LV2_Handle instantiate(const LV2_Descriptor *descriptor, double rate, const char *bundle,
                              const LV2_Feature *const *features)
{
    (void)bundle;
    Instance *self = malloc(sizeof *self);
    if (!self) {
        return NULL;
    }
    explicit_bzero(self, sizeof *self); /* calloc() would leave fresh pages to the audio thread */
    self->variant = variant_find(descriptor->URI);
    self->family = family_of(self->variant);
    take_features(self, features);
    const firtree_status status =
        firtree_create(self->variant->inputs, self->variant->outputs, rate, &self->engine);
    if (status != FIRTREE_OK) {
        lv2_log_error(&self->builder.logger, "firtree: %s\n", firtree_strerror(status));
        free(self);
        return NULL;
    }
    set_up(self, rate);
    self->thread.builder = &self->builder;
    self->thread.free_owner = free_instance;
    self->thread.owner = self;
    if (!builder_thread_start(&self->thread)) {
        lv2_log_error(&self->builder.logger, "firtree: cannot start a thread to load filters\n");
        free_instance(self);
        return NULL;
    }
    return self;
}

static void cleanup(LV2_Handle handle)
{
    builder_thread_end(&((Instance *)handle)->thread);
}

static const void *extension_data(const char *uri)
{
    /* There is no end_run(), to which PipeWire would pass the wrong handle. */
    static const LV2_Worker_Interface worker = {work, work_response, NULL};
    static const LV2_Options_Interface options = {get_options, set_options};
    if (strcmp(uri, LV2_WORKER__interface) == 0) {
        return &worker;
    }
    if (strcmp(uri, LV2_OPTIONS__interface) == 0) {
        return &options;
    }
    return strcmp(uri, LV2_STATE__interface) == 0 ? &state_interface : NULL;
}

#define DESCRIPTOR(uri)                                                                            \
    {                                                                                              \
        uri, instantiate, connect_port, instance_activate, instance_run, NULL, cleanup,            \
            extension_data                                                                         \
    }

LV2_SYMBOL_EXPORT const LV2_Descriptor *lv2_descriptor(uint32_t index)
{
    static const LV2_Descriptor descriptors[VARIANT_COUNT] = {
        DESCRIPTOR(URI_MONO),    DESCRIPTOR(URI_MONO_TO_STEREO), DESCRIPTOR(URI_STEREO),
        DESCRIPTOR(URI_EQ_MONO), DESCRIPTOR(URI_EQ_STEREO),      DESCRIPTOR(URI_MATRIX_8),
    };
    return index < VARIANT_COUNT ? &descriptors[index] : NULL;
}
