/* The plugins and their ports. The DSP, the window and the Turtle all follow from these tables.
 *
 * Each plugin has the common ports, then its family's controls, then audio inputs and outputs.
 * Symbols are public and never change. */
#ifndef FIRTREE_PLUGIN_PORTS_H
#define FIRTREE_PLUGIN_PORTS_H

#include <stdbool.h>
#include <stdint.h>

enum {
    PORT_CONTROL, /* atom input */
    PORT_NOTIFY,  /* atom output */
    PORT_LATENCY, /* control output, in frames */
    PORT_FREEWHEEL,
    PORT_ENABLED,
    PORT_COMMON_END
};

enum {
    CONVOLVER_WET = PORT_COMMON_END,
    CONVOLVER_DRY,
    CONVOLVER_MAX_DELAY,
    CONVOLVER_NORMALISE,
    CONVOLVER_TRIM,
    CONVOLVER_LENGTH,
    CONVOLVER_PRE_DELAY,
    CONVOLVER_REVERSE,
    CONVOLVER_MINIMUM_PHASE,
    CONVOLVER_PEAK_LATENCY,
    CONVOLVER_END
};

enum { EQUALISER_BANDS = 8 };

/* A band's ports, in order. */
enum { FIELD_TYPE, FIELD_FREQ, FIELD_GAIN, FIELD_Q, FIELD_COUNT };

enum {
    EQUALISER_GAIN = PORT_COMMON_END,
    EQUALISER_PHASE,
    EQUALISER_LENGTH,
    EQUALISER_FIRST_BAND,
    EQUALISER_END = EQUALISER_FIRST_BAND + EQUALISER_BANDS * FIELD_COUNT
};

/* Bands count from 0 here, and from 1 in their symbols. */
#define BAND_PORT(band, field) (EQUALISER_FIRST_BAND + (band)*FIELD_COUNT + (field))

enum { MAX_CONTROLS = EQUALISER_END, MAX_AUDIO = 2 };

/* A level at or under this is silence. */
#define LEVEL_OFF_DB (-90.0F)

typedef enum { UNIT_NONE, UNIT_DB, UNIT_MS, UNIT_HZ } Unit;

enum {
    CONTROL_TOGGLE = 1,
    CONTROL_CHOICE = 2,
    CONTROL_LOGARITHMIC = 4,
    CONTROL_REBUILDS = 8 /* a change makes a new filter, off the audio thread */
};

typedef struct {
    const char *symbol;
    const char *name;
    const char *group; /* a heading, or NULL */
    float least;
    float usual; /* the default */
    float most;
    Unit unit;
    unsigned flags;
    /* NULL, or names for least, least + 1 and so on, ending in NULL. */
    const char *const *labels;
    const char *description;
} Control;

typedef enum { FAMILY_CONVOLVER, FAMILY_EQUALISER } Family;

typedef struct {
    const char *uri;
    const char *name;
    Family family;
    uint32_t inputs;
    uint32_t outputs;
    uint32_t first_audio; /* the control inputs run from PORT_FREEWHEEL up to here */
} Variant;

enum { VARIANT_COUNT = 5 };
extern const Variant variants[VARIANT_COUNT];

/* NULL for a URI that is not ours. */
const Variant *variant_find(const char *uri);

/* NULL where the port is no control input. */
const Control *variant_control(const Variant *variant, uint32_t port);

/* The nearest value that the control can take. NaN gives the default. */
float control_limit(const Control *control, float value);

#endif
