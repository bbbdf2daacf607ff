#include "filters/formats/convolver/convolver.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const LoadOptions options = {.inputs = size % 3};
    Reader reader = read_begin(&options, fuzz_report());
    Input input;
    fuzz_input(&input, bytes, size);
    fuzz_judge(convolver_zip_read(&reader, &input), reader.report);
    fuzz_require(reader.files.count == 0, "nothing outside the zip is looked for");
    input_close(&input);
    return 0;
}
