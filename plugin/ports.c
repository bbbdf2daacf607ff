#include "plugin/ports.h"

#include "plugin/names.h"

#include <stddef.h>
#include <string.h>

#define CONVOLVER(uri, name, inputs, outputs)                                                      \
    {                                                                                              \
        uri, "firtree Convolver " name, FAMILY_CONVOLVER, inputs, outputs, convolver_controls,     \
            CONVOLVER_FIRST_AUDIO, CONVOLVER_END                                                   \
    }

#define EQUALISER(uri, name, channels)                                                             \
    {                                                                                              \
        uri, "firtree Equaliser " name, FAMILY_EQUALISER, channels, channels, equaliser_controls,  \
            EQUALISER_FIRST_AUDIO, (channels) == 1 ? EQUALISER_MONO_END : EQUALISER_END            \
    }

const Variant variants[VARIANT_COUNT] = {
    CONVOLVER(URI_MONO, "Mono", 1, 1),     CONVOLVER(URI_MONO_TO_STEREO, "Mono to Stereo", 1, 2),
    CONVOLVER(URI_STEREO, "Stereo", 2, 2), CONVOLVER(URI_MATRIX_8, "Matrix 8", 8, 8),
    EQUALISER(URI_EQ_MONO, "Mono", 1),     EQUALISER(URI_EQ_STEREO, "Stereo", 2),
};

static const Control common[PORT_COMMON_END] = {
    [PORT_FREEWHEEL] = {"freewheel", "Freewheel", NULL, 0, 0, 1, UNIT_NONE, CONTROL_TOGGLE, NULL,
                        "Set by the host during an export, so that changes apply at once."},
    [PORT_ENABLED] = {"enabled", "Enabled", NULL, 0, 1, 1, UNIT_NONE, CONTROL_TOGGLE, NULL,
                      "When off, the input passes through, delayed by the reported latency."},
};

const Variant *variant_find(const char *uri)
{
    for (size_t i = 0; i < VARIANT_COUNT; i++) {
        if (strcmp(variants[i].uri, uri) == 0) {
            return &variants[i];
        }
    }
    return NULL;
}

const Control *variant_control(const Variant *variant, uint32_t number)
{
    if (number < PORT_FREEWHEEL || number >= variant->control_end) {
        return NULL;
    }
    return number < PORT_COMMON_END ? &common[number] : &variant->controls[number];
}

uint32_t variant_port_of(const Variant *variant, uint32_t number)
{
    return number < variant->first_audio ? number : number + variant->inputs + variant->outputs;
}

uint32_t variant_control_on(const Variant *variant, uint32_t port)
{
    const uint32_t audio = variant->inputs + variant->outputs;
    if (port >= variant->first_audio && port - variant->first_audio < audio) {
        return NO_CONTROL;
    }
    const uint32_t number = port < variant->first_audio ? port : port - audio;
    return variant_control(variant, number) ? number : NO_CONTROL;
}
