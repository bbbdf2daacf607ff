#include "plugin/equaliser/band.h"

#include <math.h>

_Static_assert((int)EQUALISER_BANDS == (int)BAND_COUNT, "each band has its ports");

Band band_of_ports(const float *values, size_t band)
{
    const float *fields = &values[BAND_PORT(band, 0)];
    return (Band){(BandType)fields[FIELD_TYPE], fields[FIELD_FREQ], fields[FIELD_GAIN],
                  fields[FIELD_Q], values[EQUALISER_FIRST_SLOPE + band]};
}

Channel band_channel(const float *values, size_t band)
{
    return (Channel)values[EQUALISER_FIRST_CHANNEL + band];
}

bool band_is_on(const float *values, size_t band)
{
    return values[EQUALISER_FIRST_ON + band] > 0 && band_of_ports(values, band).type != BAND_OFF;
}

bool bands_tell_apart(const float *values, Channel one, Channel other)
{
    bool apart = false;
    for (size_t i = 0; i < BAND_COUNT; i++) {
        const Band band = band_of_ports(values, i);
        const Channel channel = band_channel(values, i);
        apart |=
            band_is_on(values, i) && !band_is_flat(&band) && (channel == one || channel == other);
    }
    return apart;
}

size_t bands_latency(const float *values, double rate)
{
    return values[EQUALISER_PHASE] > 0 ? (size_t)lround(values[EQUALISER_LENGTH] / 2000.0 * rate)
                                       : 0;
}

/* The engine's mix applies the output gain. */
Impulse bands_design(const float *values, Channel side, Channel part, double rate)
{
    Bands bands = {.analogue = values[EQUALISER_CURVE] > 0};
    for (size_t i = 0; i < BAND_COUNT; i++) {
        const Channel channel = band_channel(values, i);
        if (band_is_on(values, i) &&
            (channel == CHANNEL_BOTH || channel == side || channel == part)) {
            bands.band[i] = band_of_ports(values, i);
        }
    }
    Impulse impulse = {NULL, 2 * bands_latency(values, rate) + 1};
    impulse.taps = values[EQUALISER_PHASE] > 0 ? bands_linear_phase(&bands, rate, impulse.length)
                                               : bands_minimum_phase(&bands, rate, &impulse.length);
    return impulse;
}
