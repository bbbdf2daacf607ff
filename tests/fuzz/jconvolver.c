#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const LoadOptions options = {.map_include = fuzz_include};
    Reader reader = read_begin(&options, fuzz_report());
    Text text;
    if (text_decode(&text, "fuzz", bytes, size, reader.report) && jconvolver_recognise(&text)) {
        Taps *taps = jconvolver_read(&reader, &text);
        const bool routed = taps && taps_route(taps, size % 3, size / 3 % 3, reader.report);
        fuzz_judge(taps_kept_if(routed, taps), reader.report);
    }
    text_free(&text);
    file_list_clear(&reader.files);
    return 0;
}
