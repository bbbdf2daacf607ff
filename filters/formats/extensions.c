/* Apart from the readers, so that the window need not link libsndfile and soxr to list a folder. */
#include "filters/formats/raw.h"
#include "filters/load.h"
#include "filters/path.h"

bool filter_extension_known(const char *path)
{
    static const char *const extensions[] = {"aif", "aifc", "aiff", "amb", "au",  "caf", "conf",
                                             "csv", "fcf",  "flac", "frd", "irs", "mp3", "oga",
                                             "ogg", "opus", "rf64", "tsv", "txt", "w64", "wav"};
    for (size_t index = 0; index < sizeof extensions / sizeof *extensions; index++) {
        if (path_has_extension(path, extensions[index])) {
            return true;
        }
    }
    RawFormat raw;
    return raw_format_of_path(path, &raw);
}
