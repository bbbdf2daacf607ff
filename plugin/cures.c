#include "plugin/cures.h"

const Cures window_cures = {{
    [NEED_RAW_FORMAT] = "if it holds raw samples, export them as a WAV file",
    [NEED_COMMA_MEANING] = "write decimal points, or part the columns by semicolons",
}};
