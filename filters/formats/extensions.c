/* Apart from the readers, so that the window need not link their libraries to list a folder. */
#include "filters/load.h"
#include "filters/path.h"

static const char *const lists[] = {
#define FORMAT(extensions, ...) (extensions),
#include "filters/formats/table.h"
#undef FORMAT
};

bool filter_extension_known(const char *path)
{
    const char *extension = path_extension(path);
    for (size_t row = 0; row < sizeof lists / sizeof *lists; row++) {
        for (const char *at = lists[row]; *at; at = text_skip_blanks(strchrnul(at, ' '))) {
            if (text_after(at, extension) == strchrnul(at, ' ')) {
                return true;
            }
        }
    }
    return false;
}
