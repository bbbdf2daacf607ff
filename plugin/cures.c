#include "plugin/cures.h"

const Cures window_cures = {{
    [NEED_RAW_FORMAT] = "a WAV file of the taps would leave no doubt",
    [NEED_COMMA_MEANING] = "write decimal points, or part the columns by semicolons",
    [NEED_FILTER_RATE] = "a line such as \"Sample rate: 48000\" above the taps gives the right one",
    [NEED_LESS_GAIN] = CURE_FOR_LOUDNESS,
    [NEED_DEVICE] = "load a copy of the file that has only the filters of one device",
    [NEED_SHELF_MEANING] = "if so, change LS to LSC and HS to HSC in the file",
}};
