/* The spectra of the sound before and after the plugin, from its feeds. */
#ifndef FIRTREE_PLUGIN_UI_ANALYSER_H
#define FIRTREE_PLUGIN_UI_ANALYSER_H

#include "plugin/feed.h"

enum { ANALYSER_POINTS = 240, ANALYSER_FLOOR_DB = -110 };

typedef struct Analyser Analyser;

/* NULL where there is no memory. */
Analyser *analyser_new(uint32_t channels);

/* NULL is allowed. */
void analyser_free(Analyser *analyser);

void analyser_take(Analyser *analyser, const Feed *feed);

/* Looks at what it has taken since last time. True if the spectra have moved. */
bool analyser_update(Analyser *analyser, double rate);

/* Lets silence go by. True if the spectra have moved. */
bool analyser_fade(Analyser *analyser, double seconds);

/* The mean power of the channels in a sixth of an octave about each point, against that of a sine
 * at full scale. The points lie evenly along response_axis(). */
const float *analyser_spectrum_db(const Analyser *analyser, Side side);

#endif
