#include "plugin/cures.h"

const Cures window_cures = {{
    [NEED_RAW_FORMAT] = "for raw samples, say which they are with File format",
    [NEED_COMMA_MEANING] = "say what the commas are with File format",
    [NEED_FILTER_RATE] = "File rate gives the right one",
    [NEED_LESS_GAIN] = CURE_FOR_LOUDNESS,
    [NEED_DEVICE] = "choose one with Device, which counts them from 1",
    [NEED_SHELF_MEANING] = "say which with Shelves",
}};
