/* EQ text: Equalizer APO's commands, which AutoEq and REW write too, and tables of
 * gains or of filters. */
#ifndef FIRTREE_FILTERS_FORMATS_EQ_EQ_H
#define FIRTREE_FILTERS_FORMATS_EQ_EQ_H

#include "filters/formats/reader.h"

/* Whether the text is one of those, and not plainly taps. Says nothing about faults in it. */
bool eq_recognise(const Text *text);

/* Designs taps for the reader's rate and phase. A description that treats all channels alike gives
 * a 1 by 1 matrix; any other gives one for the reader's inputs and outputs.
 * NULL on failure. */
Taps *eq_read(Reader *reader, const Text *text);

#endif
