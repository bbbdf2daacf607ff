#include "filters/formats/sofa.h"

#include <stdio.h>

#include "tests/fuzz/fuzz.h"

/* libmysofa 1.3 leaks a file's attributes when it gives up on it. */
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)
const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void)
{
    return "leak:libmysofa.so\n";
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const LoadOptions options = {0};
    Reader reader = read_begin(&options, fuzz_report());
    Input input;
    fuzz_input(&input, bytes, size);
    char path[PATH_MAX];
    snprintf(path, sizeof path, "/proc/self/fd/%d", input.descriptor);
    input.path = path; /* libmysofa opens it by name */
    fuzz_judge(sofa_read(&reader, &input), reader.report);
    input_close(&input);
    return 0;
}
