/* If, ElseIf, Else and EndIf. Each is given what follows its colon. */
#ifndef FIRTREE_FILTERS_FORMATS_EQ_CONDITION_H
#define FIRTREE_FILTERS_FORMATS_EQ_CONDITION_H

#include "filters/formats/eq/script.h"

/* Those that are open in one file. Start from {0}. */
typedef struct Conditions {
    size_t open;
    size_t holding; /* the outer ones, whose present branch is taken */
    bool seeking;   /* the next one has had no branch taken yet */
    long line;      /* of the outermost */
} Conditions;

bool read_if(Place *place, const char *at);
bool read_else_if(Place *place, const char *at);
bool read_else(Place *place, const char *at);
bool read_end_if(Place *place, const char *at);

static inline bool conditions_hold(const Conditions *conditions)
{
    return conditions->holding == conditions->open;
}

#endif
