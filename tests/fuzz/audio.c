#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Input input;
    Report *report = fuzz_report();
    bool unknown = false;
    fuzz_input(&input, bytes, size);
    Taps *taps = audio_read(&input, &unknown, report);
    if (!unknown) {
        fuzz_judge(taps, report);
    }
    input_close(&input);
    return 0;
}
