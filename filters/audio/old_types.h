/* What libsndfile overlooks in VOC, NIST, MAT and other types that are seldom met. */
#ifndef FIRTREE_FILTERS_AUDIO_OLD_TYPES_H
#define FIRTREE_FILTERS_AUDIO_OLD_TYPES_H

#include "filters/audio/view.h"

typedef struct {
    const char *fault; /* why it would be decoded wrongly, or NULL */
    uint64_t frames;   /* that its header promises, or 0 */
    bool cut_off;
} OldType;

/* Of a view that has just been opened. All zero for any other container. */
OldType old_type_check(const View *view, int container);

#endif
