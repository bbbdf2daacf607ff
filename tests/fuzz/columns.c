#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Text text;
    const bool decoded = text_decode(&text, "fuzz", bytes, size, fuzz_report());
    for (Commas commas = COMMAS_UNKNOWN; decoded && commas <= COMMAS_DECIMAL; commas++) {
        Report *report = fuzz_report();
        fuzz_judge(columns_read(&text, commas, report), report);
    }
    text_free(&text);
    return 0;
}
