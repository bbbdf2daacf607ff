/* The search for the files that a filter's text names, which guards the outputs. */
#include "filters/named_files.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/reference.h"
#include "tests/support/scratch.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const char *output;
    if (!output) {
        output = scratch_text("room-48000-2.txt", "Include: filter.txt\n1\n");
    }
    /* With no folders in its names, the search stays in the scratch folder. */
    uint8_t *text = must_calloc(size + 1, 1);
    for (size_t index = 0; index < size; index++) {
        text[index] = bytes[index] == '/' || bytes[index] == '\\' ? '_' : bytes[index];
    }
    const char *path = scratch_write("filter.txt", text, size);
    free(text);
    FileList files = {0};
    fuzz_require(file_list_add(&files, path, path, fuzz_report()), "the filter is listed");
    fuzz_require(filter_file_relation(&files, output) != FILE_IS_FILTER, "another file is not it");
    fuzz_require(filter_file_relation(&files, files.entries[0].path) == FILE_IS_FILTER,
                 "the filter is itself");
    file_list_clear(&files);
    return 0;
}
