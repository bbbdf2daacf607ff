/* Loudspeakers around a head, as paths to its two ears. */
#ifndef FIRTREE_FILTERS_SHAPE_BINAURAL_H
#define FIRTREE_FILTERS_SHAPE_BINAURAL_H

#include "filters/load.h"

enum { EARS = 2, BINAURAL_MOST_INPUTS = 8 };

/* Where a loudspeaker stands. The LFE channel plays from the centre. */
typedef enum {
    STAND_LEFT,
    STAND_RIGHT,
    STAND_CENTRE,
    STAND_BACK_LEFT,
    STAND_BACK_RIGHT,
    STAND_SIDE_LEFT,
    STAND_SIDE_RIGHT,
    STANDS
} Stand;

typedef struct {
    uint32_t inputs;
    Stand stands[BINAURAL_MOST_INPUTS];
    bool two_pairs_behind;
} Surround;

/* Places the inputs that the options ask for, or else those of 7.1. False where one of them is no
 * loudspeaker of 7.1. */
bool surround_of(const LoadOptions *options, Surround *surround);

/* Routes 14 channels as HeSuVi's, unless the options make them a plain matrix. Other taps stay as
 * they are. */
bool hesuvi_route(Taps *taps, const LoadOptions *options, Report *report);

#endif
