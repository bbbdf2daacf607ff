/* An equaliser's band, read alike by the plugin and its window. */
#ifndef FIRTREE_PLUGIN_EQUALISER_BAND_H
#define FIRTREE_PLUGIN_EQUALISER_BAND_H

#include "filters/design/bands.h"
#include "plugin/equaliser/controls.h"

_Static_assert((int)EQUALISER_BANDS == (int)BAND_COUNT, "each band has its ports");

/* `values` are by control. */
static inline Band band_of_ports(const float *values, size_t band)
{
    const float *fields = &values[BAND_PORT(band, 0)];
    return (Band){(BandType)fields[FIELD_TYPE], fields[FIELD_FREQ], fields[FIELD_GAIN],
                  fields[FIELD_Q]};
}

#endif
