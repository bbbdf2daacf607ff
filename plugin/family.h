/* All that sets a convolver apart from an equaliser. `values` are by control, within range. */
#ifndef FIRTREE_PLUGIN_FAMILY_H
#define FIRTREE_PLUGIN_FAMILY_H

#include "filters/taps.h"
#include "plugin/ports.h"

#include <stdatomic.h>

typedef struct {
    float wet;
    float dry;
} Levels;

typedef struct Parts Parts;

typedef struct {
    const Variant *variant;
    const float *values;
    const Parts *parts; /* a convolver's files */
    uint32_t rate;
    const atomic_bool *abandoned;
} Recipe;

typedef struct {
    /* Whether the taps come from a file. Without one, such a plugin passes its input through. */
    bool plays_file;

    /* [audio thread] */
    Levels (*levels)(const float *values);

    /* The frames of delay that the plan may add. [control thread] */
    uint32_t (*max_delay)(const float *values, uint32_t rate);

    /* NULL on failure. [control thread] */
    Taps *(*make_taps)(const Recipe *recipe, Report *report);
} FamilyTable;

extern const FamilyTable convolver_family;
extern const FamilyTable equaliser_family;

static inline const FamilyTable *family_of(const Variant *variant)
{
    static const FamilyTable *const tables[] = {
        [FAMILY_CONVOLVER] = &convolver_family, [FAMILY_EQUALISER] = &equaliser_family};
    return tables[variant->family];
}

#endif
