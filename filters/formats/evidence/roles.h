/* What a column's name says that it holds. */
#ifndef FIRTREE_FILTERS_FORMATS_EVIDENCE_ROLES_H
#define FIRTREE_FILTERS_FORMATS_EVIDENCE_ROLES_H

#include "filters/text/cells.h"

typedef enum {
    ROLE_UNKNOWN,
    ROLE_FREQUENCY,
    ROLE_GAIN,
    ROLE_Q,
    ROLE_BANDWIDTH,
    ROLE_TYPE,
    ROLE_ENABLED,
    ROLE_BYPASSED,
    ROLE_CHANNEL,
    ROLE_TIME,
    ROLE_INDEX,
    ROLE_TAPS,
    ROLE_REMARK
} Role;

Role role_of(const char *name);

/* The first column that has it, or NO_COLUMN. */
int role_column(const ColumnNames *names, Role role);

/* In seconds, for a time's name such as "t (ms)". 0 where it gives none. */
double role_time_unit(const char *name);

#endif
