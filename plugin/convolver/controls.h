/* The convolvers' controls. A new one goes last. */
#ifndef FIRTREE_PLUGIN_CONVOLVER_CONTROLS_H
#define FIRTREE_PLUGIN_CONVOLVER_CONTROLS_H

#include "plugin/control.h"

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
    CONVOLVER_BLEND,
    CONVOLVER_ALIGN,
    CONVOLVER_LOW_CUT,
    CONVOLVER_HIGH_CUT,
    CONVOLVER_FILE_RATE,
    CONVOLVER_FILE_FORMAT,
    CONVOLVER_DEVICE,
    CONVOLVER_SHELVES,
    CONVOLVER_END
};

enum { CONVOLVER_FIRST_AUDIO = CONVOLVER_PEAK_LATENCY + 1 };

extern const Control convolver_controls[CONVOLVER_END];

/* `low_cut` or `high_cut` in Hz, or 0 while it is off. `values` are by control. */
static inline double convolver_cut(const float *values, uint32_t number)
{
    return values[number] == convolver_controls[number].usual ? 0 : values[number];
}

/* What the choices of `file_rate` and `file_format` are to the loader. The first are 0 and NULL. */
extern const uint32_t file_rates[];
extern const char *const file_formats[];

enum { DEVICE_BYTES = 256, DEVICE_LIST_BYTES = 2048 };

/* What a file leaves open. Each question is a bit, named for the control that answers it. */
typedef struct {
    uint32_t open;
    uint32_t heeded; /* those, and any that might matter to a file that it includes */
    char devices[DEVICE_LIST_BYTES]; /* that it has sections for, a line each */
    char device[DEVICE_BYTES];       /* the chosen one, by name, as an edit may change the order */
} Questions;

static inline uint32_t question_of(uint32_t control)
{
    return 1U << (control - CONVOLVER_FILE_RATE);
}

/* Devices count from 1. False, and "", where there is no such one. */
bool questions_name_device(const Questions *questions, int number, char name[DEVICE_BYTES]);

#endif
