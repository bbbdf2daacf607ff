/* Decoding gives UTF-8, and numbers agree with strtod(). */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "filters/text/utf8.h"
#include "tests/fuzz/fuzz.h"

static void check_number(const char *at)
{
    double number = 0;
    const char *end = text_number(at, false, &number);
    char *alone = end ? strndup(at, (size_t)(end - at)) : NULL;
    if (alone) {
        char *rest = NULL;
        const double right = strtod(alone, &rest);
        fuzz_require(!*rest && fabs(number - right) <= 1e-15 * fabs(right) + 1e-320, alone);
    }
    free(alone);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Text text;
    text_decode(&text, "fuzz", bytes, size, fuzz_report());
    for (Line line = {0}; text_next_line(&text, &line);) {
        check_number(line.text);
        for (const char *at = line.text; *at;) {
            uint32_t code = 0;
            const size_t length = utf8_decode(at, &code);
            fuzz_require(length && code != '\r' && code != '\n', "lines are UTF-8");
            at += length;
        }
    }
    text_free(&text);
    return 0;
}
