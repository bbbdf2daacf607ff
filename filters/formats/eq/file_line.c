/* "Convolution: room.wav", and the name of a file as Include has it too. */
#include "filters/formats/eq/lines.h"
#include "filters/text/words.h"

bool locate_named_file(const Place *place, const char *at, char path[PATH_MAX])
{
    at = text_skip_blanks(at);
    size_t length = strlen(at);
    if (length > 1 && at[0] == '"' && at[length - 1] == '"') {
        at++;
        length -= 2;
    }
    if (length == 0 || length >= PATH_MAX) {
        return PLACE_ERROR(place, "the name of the file is %s", length ? "too long" : "missing");
    }
    char name[PATH_MAX];
    memcpy(name, at, length);
    name[length] = 0;
    return reader_locate(place->script->reader, place->text, place->line, name, path);
}

bool read_convolution(Place *place, const char *at)
{
    char path[PATH_MAX];
    if (!locate_named_file(place, at, path)) {
        return false;
    }
    Taps *taps = reader_channels(place->script->reader, path);
    place->script->part_assumed |= taps && taps->rate_origin == RATE_ASSUMED;
    return script_add_taps(place, taps);
}
