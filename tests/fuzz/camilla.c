#include "filters/formats/camilla/camilla.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    /* A low rate keeps what rings for long quick. */
    const LoadOptions options = {.rate = 8000, .inputs = size % 3, .map_include = fuzz_include};
    Reader reader = read_begin(&options, fuzz_report());
    Input input;
    fuzz_input(&input, bytes, size);
    fuzz_judge(camilla_read(&reader, &input), reader.report);
    input_close(&input);
    file_list_clear(&reader.files);
    return 0;
}
