#include "filters/formats/convolver/convolver.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const LoadOptions options = {.map_include = fuzz_include};
    Reader reader = read_begin(&options, fuzz_report());
    Text text;
    if (text_decode(&text, "fuzz.cfg", bytes, size, reader.report)) {
        const bool is_list = !convolver_recognise(&text) && convolver_list_recognise(&text);
        fuzz_judge((is_list ? convolver_list_read : convolver_read)(&reader, &text), reader.report);
    }
    text_free(&text);
    file_list_clear(&reader.files);
    return 0;
}
