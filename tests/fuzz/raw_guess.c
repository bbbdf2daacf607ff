/* Raw samples with no format named, under each kind of extension. */
#include "filters/formats/raw_guess.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const char *const paths[] = {"a.raw", "a.pcm", "a.dbl"};
    Input input;
    fuzz_input(&input, bytes, size);
    for (size_t index = 0; index < sizeof paths / sizeof *paths; index++) {
        RawFormat format;
        Report *report = fuzz_report();
        const bool implied = raw_format_of_path(paths[index], &format);
        fuzz_judge(raw_read_guessing(&input, implied ? &format : NULL, report), report);
    }
    input_close(&input);
    return 0;
}
