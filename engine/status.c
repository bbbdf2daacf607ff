#include "firtree/firtree.h"

const char *firtree_strerror(firtree_status status)
{
    switch (status) {
    case FIRTREE_OK:
        return "no error";
    case FIRTREE_BAD_ARGUMENT:
        return "an argument is missing or out of range";
    case FIRTREE_NO_MEMORY:
        return "not enough memory";
    case FIRTREE_BAD_CHANNELS:
        return "the channels do not match, or pass the limit of 64 inputs by 64 outputs";
    case FIRTREE_BAD_RATE:
        return "the sample rate is outside the limits of 8 to 768 kHz";
    case FIRTREE_BAD_TAP:
        return "a tap is not a finite number";
    case FIRTREE_BAD_TREE:
        return "the tree is not modules (such as 2, 3, 5 or a1 to a9) joined by x, as in 2x2x3, "
               "within the limits of 10 levels and 65536 leaves";
    case FIRTREE_PATH_TOO_LONG:
        return "a path or its latency passes the limit of 16777216 (2^24) taps";
    case FIRTREE_TOO_MANY_TAPS:
        return "the filter passes the limit of 134217728 (2^27) taps in all";
    }
    return "unknown status";
}
