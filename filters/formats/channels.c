#include <stdlib.h>
#include <string.h>

#include "filters/formats/formats.h"

Taps *channels_new(const char *path, size_t count, uint64_t length, const char *format,
                   Report *report)
{
    if (length == 0) {
        report_error(report, path, 0, "the file holds no taps");
        return NULL;
    }
    if (count > FORMAT_MAX_CHANNELS) {
        report_error(report, path, 0, "%zu channels is past the limit of %d in a file", count,
                     FORMAT_MAX_CHANNELS);
        return NULL;
    }
    if (!taps_within_limits(length, length * count, path, 0, report)) {
        return NULL;
    }
    Taps *taps = taps_new(0, 0, 0, format, report);
    bool made = taps;
    while (made && taps->impulse_count < count) {
        made = taps_add_impulse(taps, (size_t)length, report);
    }
    return taps_kept_if(made, taps);
}

void channels_drop_first(Taps *taps, size_t count)
{
    for (size_t index = 0; index < count; index++) {
        free(taps->impulses[index].taps);
    }
    taps->impulse_count -= count;
    if (count) {
        memmove(taps->impulses, taps->impulses + count, taps->impulse_count * sizeof(Impulse));
    }
}
