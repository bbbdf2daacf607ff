/* Quantised subfilters and their modules' additions, as C or as JSON. */
#ifndef FIRTREE_CLI_PLAN_EXPORT_H
#define FIRTREE_CLI_PLAN_EXPORT_H

#include "cli/plan/study.h"

/* Writes the words and the modules' matrices, for porting. */
bool study_export(const Study *study, const char *path, Report *report);

#endif
