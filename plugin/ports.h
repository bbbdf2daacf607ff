/* The plugins and their ports. The DSP, the window and the Turtle all follow from these tables.
 *
 * Each plugin has the common ports, its family's first controls, audio inputs, audio outputs, and
 * then any later controls. Symbols and indices are public and never change.
 *
 * The code knows a control by its number, which is the same in all of a family's plugins. Before
 * the audio ports that is also its port's index. */
#ifndef FIRTREE_PLUGIN_PORTS_H
#define FIRTREE_PLUGIN_PORTS_H

#include "plugin/convolver/controls.h"
#include "plugin/equaliser/controls.h"

enum {
    MAX_CONTROLS = (int)EQUALISER_END > (int)CONVOLVER_END ? EQUALISER_END : CONVOLVER_END,
    NO_CONTROL = MAX_CONTROLS,
    MAX_AUDIO = 8 /* inputs, and outputs */
};

typedef enum { FAMILY_CONVOLVER, FAMILY_EQUALISER } Family;

typedef struct {
    const char *uri;
    const char *name;
    Family family;
    uint32_t inputs;
    uint32_t outputs;
    const Control *controls; /* by number, from PORT_COMMON_END on */
    uint32_t first_audio;    /* a port's index */
    uint32_t control_end;    /* the controls' numbers run from PORT_FREEWHEEL up to here */
} Variant;

enum { VARIANT_COUNT = 6 };
extern const Variant variants[VARIANT_COUNT];

/* Whether a filter keeps its own size and takes the first ports, where others are fitted to them.
 */
static inline bool variant_is_matrix(const Variant *variant)
{
    return variant->outputs > 2;
}

/* NULL for a URI that is not ours. */
const Variant *variant_find(const char *uri);

/* NULL where the plugin has no control of that number. */
const Control *variant_control(const Variant *variant, uint32_t number);

uint32_t variant_port_of(const Variant *variant, uint32_t number);

/* The number of the control on a port, or NO_CONTROL. */
uint32_t variant_control_on(const Variant *variant, uint32_t port);

#endif
