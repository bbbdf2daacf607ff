/* The readers of files of taps. Each returns NULL on failure. Where a file states no rate, they
 * leave it 0. */
#ifndef FIRTREE_FILTERS_FORMATS_FORMATS_H
#define FIRTREE_FILTERS_FORMATS_FORMATS_H

#include "filters/formats/input.h"
#include "filters/formats/raw.h"
#include "filters/formats/reader.h"
#include "filters/text/rows.h"

/* ---- These give channels ---- */

/* If the file is of no type that libsndfile knows, `*unknown` is set and nothing is reported. */
Taps *audio_read(const Input *input, bool *unknown, Report *report);

Taps *raw_read(const Input *input, const RawFormat *format, Report *report);

Taps *columns_read(Reader *reader, const Text *text);

bool minidsp_recognise(const Text *text);
Taps *minidsp_read(Reader *reader, const Text *text);

/* ---- This gives a matrix ---- */

bool jconvolver_recognise(const Text *text);
Taps *jconvolver_read(Reader *reader, const Text *text);

/* ---- For the readers ---- */

/* Zeroed channels of one length, unless that would pass a limit. */
Taps *channels_new(const char *path, size_t count, uint64_t length, const char *format,
                   Report *report);

void channels_drop_first(Taps *taps, size_t count);

/* Far above any real tap, as integer text reaches 2^31; and low enough that sums stay finite. */
static inline bool tap_is_sane(double tap)
{
    return tap > -1e12 && tap < 1e12;
}

#endif
