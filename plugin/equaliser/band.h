/* An equaliser's bands, read alike by the plugin and its window. `values` are by control, and 0 for
 * those that a plugin lacks. */
#ifndef FIRTREE_PLUGIN_EQUALISER_BAND_H
#define FIRTREE_PLUGIN_EQUALISER_BAND_H

#include "filters/design/bands.h"
#include "filters/taps.h"
#include "plugin/equaliser/controls.h"

/* As it is set, whether or not it is switched on. */
Band band_of_ports(const float *values, size_t band);

Channel band_channel(const float *values, size_t band);

/* It is switched on, and has a type. */
bool band_is_on(const float *values, size_t band);

/* Whether a band that is not flat acts on one of these two alone. */
bool bands_tell_apart(const float *values, Channel one, Channel other);

/* The taps of the bands that are on, and act on both channels or on one of these two. The caller
 * frees them. They are NULL where there is no memory. */
Impulse bands_design(const float *values, Channel side, Channel part, double rate);

/* In frames. */
size_t bands_latency(const float *values, double rate);

#endif
