#include "plugin/cures.h"

const Cures window_cures = {{
    [NEED_RAW_FORMAT] = "if it holds raw samples, export them as a WAV file",
    [NEED_COMMA_MEANING] = "write decimal points, or part the columns by semicolons",
    [NEED_DEVICE] = "load a copy of the file that has only the filters of one device",
    [NEED_SHELF_MEANING] = "if so, change LS to LSC and HS to HSC in the file",
}};
