/* A structure's matrices, and any quantised subfilters, as C or as JSON. */
#ifndef FIRTREE_CLI_PLAN_EXPORT_H
#define FIRTREE_CLI_PLAN_EXPORT_H

#include "algorithms/counts.h"
#include "cli/plan/study.h"

/* Writes the words and the modules' matrices, for porting. */
bool study_export(const Study *study, const char *path, Report *report);

/* Writes the matrices of each level of a cyclic convolution. */
bool cyclic_export(const Counts *counts, const char *path, Report *report);

#endif
