/* EQ text all the way to taps. eq_text.c leaves the design out, and so gets deeper into the text.
 */
#include "filters/formats/eq/eq.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const LoadOptions options = {.rate = FIRTREE_MIN_RATE,
                                 .phase = size % 2 ? PHASE_LINEAR : PHASE_MINIMUM,
                                 .inputs = size / 2 % 3,
                                 .outputs = size / 6 % 3,
                                 .map_include = fuzz_include};
    Reader reader = read_begin(&options, fuzz_report());
    Text text;
    if (text_decode(&text, "fuzz", bytes, size, reader.report) && eq_recognise(&text)) {
        fuzz_judge(eq_read(&reader, &text), reader.report);
    }
    text_free(&text);
    file_list_clear(&reader.files);
    return 0;
}
