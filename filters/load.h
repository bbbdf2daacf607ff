/* From a filter file, or a preset's name, to taps. Not for the audio thread.
 *
 *     filter_load = filter_read, taps_route, taps_shape_start, taps_resample, taps_shape
 *
 * To reshape without reading again, keep what filter_read() gave and call filter_derive() on it.
 * Reports must start zeroed. Any number of threads may load at once. */
#ifndef FIRTREE_FILTERS_LOAD_H
#define FIRTREE_FILTERS_LOAD_H

#include <stdatomic.h>

#include "filters/taps.h"

enum { LOAD_DEFAULT_RATE = 48000, LOAD_MAX_DEPTH = 16, FORMAT_MAX_CHANNELS = 1024 };

typedef enum { PHASE_MINIMUM, PHASE_LINEAR } Phase;

/* What the shelves LS and HS mean by Fc. Unstated, it is the corner, with a warning. */
typedef enum { SHELVES_UNSTATED, SHELVES_CORNER, SHELVES_CENTRE } Shelves;

typedef enum {
    NORMALISE_OFF,
    NORMALISE_PEAK,    /* the highest gain at any frequency becomes 0 dB */
    NORMALISE_LOUDNESS /* pink noise keeps its level */
} Normalise;

/* A time: the sum of both, with frames at the running rate. */
typedef struct {
    double seconds;
    uint32_t frames;
} Span;

/* Applied in this order, to all paths alike. All zero changes nothing. */
typedef struct {
    bool minimum_phase;
    bool trim;   /* drops what comes before the first tap within 60 dB of the peak */
    Span length; /* cuts a longer filter, with a fade-out */
    Span fade;   /* of that fade-out; zero is a tenth of the length */
    bool reverse;
    bool peak_latency; /* the peak's position counts as latency */
    Span pre_delay;    /* never counts as latency */
    Normalise normalise;
    const atomic_bool
        *abandoned; /* if not NULL, another thread may set it to make a long step fail */
} Shaping;

/* Gives the path at which to open an included file, or NULL to look in the usual place. `name` is
 * that of a FileEntry from an earlier load. The answer is copied at once. */
typedef const char *IncludeMap(void *context, const char *name);

/* All zero stands for the defaults. */
typedef struct {
    uint32_t rate;        /* to run at; 0 is the file's own, or else LOAD_DEFAULT_RATE */
    uint32_t filter_rate; /* of a file that states none; 0 is the running rate */
    const char *format;   /* see filter_format_known(); NULL goes by content and extension */
    Phase phase;          /* of an EQ description */
    Shelves shelves;

    /* Chooses among Equalizer APO's Device sections. It is part of one of their names, or NULL; no
     * match, or several, is an error. With `device_is_output` it is the whole name of a real
     * output: each section whose words are in it applies, and none need. */
    const char *device;
    bool device_is_output;
    /* If not NULL, gets the names in those sections, a line each, as far as they fit. */
    char *devices_found;
    size_t devices_found_size;

    const char *const *more_files; /* their channels follow those of the first file */
    size_t more_file_count;
    const uint32_t *picks; /* the channels to use, in order, from 1; 0 is a silent one */
    size_t pick_count;

    uint32_t inputs; /* wanted; 0 leaves it to the filter. See taps_route(). */
    uint32_t outputs;
    bool keep_channels;  /* with no outputs wanted, 14 channels are not taken as HeSuVi's */
    uint32_t speakers;   /* of the inputs, as in speakers.h; 0 is what is usual for so many */
    uint32_t upsampling; /* by zeros before the filter, which is due that much gain; 0 is 1 */
    Shaping shaping;
    bool more_shaping_follows; /* so it is too soon to warn of a loud filter */

    const Cures *cures; /* added to the messages that have a need; may be NULL */

    IncludeMap *map_include;
    void *map_context;
    /* If not NULL, is given every file that was opened or missed, on failure too, so that they can
     * be watched. The caller clears it. */
    FileList *files_tried;
} LoadOptions;

/* Routed, at the running rate, and shaped. NULL on failure. A file wins over a preset. */
Taps *filter_load(const char *path, const LoadOptions *options, Report *report);

/* Only reads and picks: a file of taps keeps its own rate, and its channels are not routed. An EQ
 * description is designed for the options' rate, phase and channels. */
Taps *filter_read(const char *path, const LoadOptions *options, Report *report);

/* The other three steps, on a copy. Taps whose rate was assumed are taken at the new rate. */
Taps *filter_derive(const Taps *read, const LoadOptions *options, Report *report);

/* Whether LoadOptions.format may be this, in any letter case: one of the names below, or a raw
 * format as BruteFIR or CamillaDSP spell it. */
bool filter_format_known(const char *format);

/* "auto" and the others, without the raw formats. NULL past the last. */
const char *filter_format_name(size_t index);

/* Whether a file's extension is one that filters have, for stepping through a folder. */
bool filter_extension_known(const char *path);

/* ---- The steps. They work in place; after a failure the taps are only fit to be freed. ---- */

/* A matrix of one path, such as an EQ that names no channel, becomes one channel. Any other is
 * refused. `path` is for messages. */
bool taps_as_channels(Taps *taps, const char *path, Report *report);

/* Appends the channels of `more`, which it may change too. They end with one rate and one latency.
 */
bool taps_join(Taps *taps, Taps *more, const char *path, Report *report);

/* Makes a matrix of `inputs` by `outputs`, either of which may be 0 for whatever suits.
 *   - One channel serves every output.
 *   - As many channels as outputs serve one each, from the same input or from the only one.
 *   - Inputs times outputs channels go input by input: four are LL LR RL RR.
 *   - A mono input feeds both sides of a true stereo filter.
 *   - With a warning, one output takes the left of a stereo filter, and two inputs take one each
 *     of the paths of a 1 by 2 matrix.
 * Anything else is refused. */
bool taps_route(Taps *taps, uint32_t inputs, uint32_t outputs, Report *report);

/* Minimum phase and trimming, which would take a resampler's ringing for a part of the filter. The
 * taps must be routed. */
bool taps_shape_start(Taps *taps, const Shaping *shaping, Report *report);

/* Keeps the gain and the phase. A filter that starts at once may get a few frames more latency. */
bool taps_resample(Taps *taps, uint32_t rate, Report *report);

/* The rest of the shaping. */
bool taps_shape(Taps *taps, const Shaping *shaping, Report *report);

/* The first frame at which some tap reaches this share of the largest. */
size_t taps_onset(const Taps *taps, float share);

/* Puts zeros in front of the taps, which count as latency. */
bool taps_add_latency(Taps *taps, size_t frames, Report *report);

/* Butterworth cuts of 12 dB an octave, at these frequencies in Hz. 0 is none, and so is a high cut
 * that the rate cannot reach. The impulses grow by as much as the cuts ring. */
bool taps_limit_band(Taps *taps, double low, double high, Report *report);

#endif
