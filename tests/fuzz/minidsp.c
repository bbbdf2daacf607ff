#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Text text;
    Report *report = fuzz_report();
    if (text_decode(&text, "fuzz", bytes, size, report) && minidsp_recognise(&text)) {
        fuzz_judge(minidsp_read(&text, report), report);
    }
    text_free(&text);
    return 0;
}
