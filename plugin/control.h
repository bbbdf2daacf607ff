/* A control, and the ports that every plugin starts with. */
#ifndef FIRTREE_PLUGIN_CONTROL_H
#define FIRTREE_PLUGIN_CONTROL_H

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

/* A level at or under this is silence. */
#define LEVEL_OFF_DB (-90.0F)

typedef enum { UNIT_NONE, UNIT_DB, UNIT_MS, UNIT_HZ, UNIT_PERCENT } Unit;

enum {
    CONTROL_TOGGLE = 1,
    CONTROL_CHOICE = 2,
    CONTROL_LOGARITHMIC = 4,
    CONTROL_REBUILDS = 8,    /* a change makes a new filter, off the audio thread */
    CONTROL_KEEPS_TAPS = 16, /* but only its plan is new */
    CONTROL_FINISHES = 32,   /* but from files that have been shaped already */
    CONTROL_REREADS = 64,    /* but only where a file leaves this open, and then it is read again */
    CONTROL_NEEDS_PAIR = 128, /* but only while two files are loaded */
    CONTROL_OFF_AT_MOST = 256,
    CONTROL_INTEGER = 512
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
    /* NULL, or names for least, least + control_step() and so on, ending in NULL. */
    const char *const *labels;
    const char *description;
} Control;

/* From one named value to the next. A choice's names span its range. */
float control_step(const Control *control);

/* The nearest value that the control can take. NaN gives the default. */
float control_limit(const Control *control, float value);

/* The gain of a level in dB. [any thread] */
float control_gain(float db);

#endif
