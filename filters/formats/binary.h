/* Telling audio files from raw samples. */
#ifndef FIRTREE_FILTERS_FORMATS_BINARY_H
#define FIRTREE_FILTERS_FORMATS_BINARY_H

#include "filters/formats/input.h"
#include "filters/formats/reader.h"

/* By the first bytes of the common containers. */
bool binary_is_marked_audio(const Input *input);
Taps *binary_read_audio(Reader *reader, const Input *input);

/* A few raw samples can pass for text in some encoding. This tells those, under a name that raw
 * files have, by their lack of any number. */
bool binary_is_hardly_text(const Input *input);

/* By an extension that implies a raw format, unless the content is plainly text. */
bool binary_is_named_raw(const Input *input);
Taps *binary_read_raw(Reader *reader, const Input *input);

#endif
