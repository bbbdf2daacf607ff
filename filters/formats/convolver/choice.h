/* Of the filters in a zip or a list, the one for the running channels and rate. */
#ifndef FIRTREE_FILTERS_FORMATS_CONVOLVER_CHOICE_H
#define FIRTREE_FILTERS_FORMATS_CONVOLVER_CHOICE_H

#include "filters/formats/convolver/cfg.h"

/* Start with only the reader set. A key is whatever tells the caller's filters apart. */
typedef struct {
    const Reader *reader;
    bool made;
    size_t key; /* of the first that suits best */
    bool tied;
    size_t rival; /* which suits as well */
    uint64_t misfit;
} Choice;

void choice_offer_cfg(Choice *choice, size_t key, const CfgHeading *heading);
void choice_offer_sound(Choice *choice, size_t key, const Taps *sound);

/* By its extension. */
bool choice_is_sound(const char *name);

#endif
