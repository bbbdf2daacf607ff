#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const LoadOptions options = {0};
    Text text;
    Report *report = fuzz_report();
    Reader reader = read_begin(&options, report);
    if (text_decode(&text, "fuzz", bytes, size, report) && minidsp_recognise(&text)) {
        fuzz_judge(minidsp_read(&reader, &text), report);
    }
    text_free(&text);
    return 0;
}
