/* "SyntheticRoom: Decay 1.8 s Treble 0.9 s": two unlike tails of decaying noise, of unit energy.
 * They are made at one rate and resampled, so that they are the same room at every rate. */
#include <math.h>

#include "filters/design/cascade.h"
#include "filters/formats/eq/lines.h"
#include "filters/memory.h"
#include "filters/text/words.h"

enum {
    ROOM_RATE = 48000,
    ROOM_CHANNELS = 2,
    CROSSOVER_HZ = 3000,
    AIR_HZ = 9000,
    LONGEST_SECONDS = 20,
    MOST_ROOMS = 4
};

static const double SHORTEST_SECONDS = 0.05;

/* From 0 to 1. Saved sessions rely on this sequence staying as it is. */
static double next_random(uint64_t *state)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (double)(*state >> 11) / (double)(UINT64_C(1) << 53);
}

typedef struct {
    SectionShape shape;
    double decay; /* seconds to fall by 60 dB */
} RoomBand;

/* After a gap, echoes come ever closer, as the square of the time, until they are noise after
 * `mixing` seconds. While they are few they are stronger, which keeps the decay straight. */
static void make_band(RoomBand band, double mixing, uint64_t *state, double *samples, size_t length)
{
    for (size_t n = 0; n < length; n++) {
        const double time = (double)n / ROOM_RATE;
        const double density = fmin(1, 0.02 + (time / mixing) * (time / mixing));
        const double strength = (next_random(state) - 0.5) / sqrt(density);
        const bool echo = next_random(state) < density && time > mixing / 3;
        samples[n] = echo ? strength * pow(1e-3, time / band.decay) : 0;
    }
    const Section side =
        section_design(band.shape, 2 * M_PI * CROSSOVER_HZ / ROOM_RATE, 0, M_SQRT1_2);
    const Section air = section_design(SECTION_LOW_PASS, 2 * M_PI * AIR_HZ / ROOM_RATE, 0, 0.5);
    cascade_plain((Section[]){side, side, air}, 3, samples, length);
}

static void make_tail(const RoomBand bands[2], uint64_t seed, double *scratch, Impulse *tail)
{
    double energy = 0;
    for (size_t band = 0; band < 2; band++) {
        make_band(bands[band], 0.04 * sqrt(bands[0].decay), &seed, scratch, tail->length);
        energy = 0;
        for (size_t n = 0; n < tail->length; n++) {
            tail->taps[n] += (float)scratch[n];
            energy += (double)tail->taps[n] * tail->taps[n];
        }
    }
    for (size_t n = 0; n < tail->length; n++) {
        tail->taps[n] *= (float)(1 / sqrt(energy));
    }
}

static Taps *make_room(const RoomBand bands[2], Report *report)
{
    const double seconds = fmax(bands[0].decay, bands[1].decay) * 80 / 60;
    const size_t length = (size_t)(seconds * ROOM_RATE) / CASCADE_BLOCK * CASCADE_BLOCK;
    double *scratch = memory_take(length, sizeof(double), report);
    Taps *taps = scratch ? taps_new(0, 0, ROOM_RATE, "", report) : NULL;
    for (size_t channel = 0; taps && channel < ROOM_CHANNELS; channel++) {
        if (taps_add_impulse(taps, length, report)) {
            make_tail(bands, 2 * length + channel, scratch, &taps->impulses[channel]);
        } else {
            taps_free(taps);
            taps = NULL;
        }
    }
    free(scratch);
    return taps;
}

static bool take_time(const char **at, const char *name, double *seconds)
{
    return take_word(at, name) && take_number(at, seconds) && take_word(at, "s") &&
           *seconds >= SHORTEST_SECONDS && *seconds <= LONGEST_SECONDS;
}

bool read_room(Place *place, const char *at)
{
    RoomBand bands[2] = {{SECTION_LOW_PASS, 0}, {SECTION_HIGH_PASS, 0}};
    if (!take_time(&at, "Decay", &bands[0].decay) || !take_time(&at, "Treble", &bands[1].decay) ||
        !at_end(at)) {
        return PLACE_ERROR(place,
                           "SyntheticRoom takes two times from 0.05 to %d seconds, as in "
                           "\"Decay 1.8 s Treble 0.9 s\"",
                           LONGEST_SECONDS);
    }
    if (++place->script->rooms > MOST_ROOMS) {
        return PLACE_ERROR(place, "an EQ may have at most %d synthetic rooms", MOST_ROOMS);
    }
    return script_add_taps(place, make_room(bands, place->script->report));
}
