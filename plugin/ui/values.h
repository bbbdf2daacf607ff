/* A control's value as a position, and as text. */
#ifndef FIRTREE_PLUGIN_UI_VALUES_H
#define FIRTREE_PLUGIN_UI_VALUES_H

#include "draw/units.h"
#include "plugin/ports.h"

/* From 0 to 1 along its travel. */
double value_share(const Control *control, double value);

/* The way back, to the digits that are shown. */
double value_at(const Control *control, double share);

double value_round(const Control *control, double value);

/* After turning a wheel. It always moves, short of the ends. */
double value_nudge(const Control *control, double value, double notches);

Figure value_figure(const Control *control, double value);

/* Reads "-3,5", "1.2k" or "2 s". */
bool value_read(const Control *control, const char *text, double *value);

#endif
