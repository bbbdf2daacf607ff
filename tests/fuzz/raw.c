/* The input is a format's name, a space, and the samples. */
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    char name[64] = "";
    size_t used = 0;
    for (; used < size && used + 1 < sizeof name && bytes[used] != ' '; used++) {
        name[used] = (char)bytes[used];
    }
    RawFormat format;
    if (used < size && raw_format_named(name, &format)) {
        Input input;
        Report *report = fuzz_report();
        fuzz_input(&input, bytes + used + 1, size - used - 1);
        fuzz_judge(raw_read(&input, &format, report), report);
        input_close(&input);
    }
    return 0;
}
