/* Presets of other equalisers, which are known only so that they can be refused by name. */
#ifndef FIRTREE_FILTERS_FORMATS_FOREIGN_H
#define FIRTREE_FILTERS_FORMATS_FOREIGN_H

#include "filters/text/text.h"

bool foreign_is_peace(const Text *text);
bool foreign_is_easyeffects(const Text *text);
bool foreign_is_poweramp(const Text *text);
bool foreign_is_pipewire(const Text *text);
bool foreign_is_vdc(const Text *text);

#endif
