#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const LoadOptions options = {0};
    Text text;
    const bool decoded = text_decode(&text, "fuzz", bytes, size, fuzz_report());
    for (Commas commas = COMMAS_UNKNOWN; decoded && commas <= COMMAS_DECIMAL; commas++) {
        Reader reader = read_begin(&options, fuzz_report());
        reader.commas = commas;
        fuzz_judge(columns_read(&reader, &text), reader.report);
    }
    text_free(&text);
    return 0;
}
