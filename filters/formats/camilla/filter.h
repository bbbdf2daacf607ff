/* CamillaDSP's filters, as commands on the selected channels. */
#ifndef FIRTREE_FILTERS_FORMATS_CAMILLA_FILTER_H
#define FIRTREE_FILTERS_FORMATS_CAMILLA_FILTER_H

#include "filters/formats/camilla/fields.h"

/* `definition` is what "filters" holds under `name`. */
bool camilla_add_filter(Pipeline *pipeline, const char *name, Node *definition);

#endif
