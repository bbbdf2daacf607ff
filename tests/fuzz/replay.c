/* Without libFuzzer, a target is a test: it runs each seed in a folder, and each start of one. */
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/fuzz/fuzz.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

enum { MOST_CUTS = 64 };

static void seeds_run_clean(void **state)
{
    glob_t seeds;
    assert_int_equal(glob(*state, 0, NULL, &seeds), 0);
    for (size_t index = 0; index < seeds.gl_pathc; index++) {
        size_t size = 0;
        char *bytes = file_read(seeds.gl_pathv[index], &size);
        assert_non_null(bytes);
        for (size_t cut = 0; cut < size; cut += 1 + size / MOST_CUTS) {
            char *start = malloc(size - cut); /* exact, so that a sanitizer sees an overrun */
            assert_non_null(start);
            LLVMFuzzerTestOneInput(memcpy(start, bytes, size - cut), size - cut);
            free(start);
        }
        free(bytes);
    }
    globfree(&seeds);
}

int main(int argc, char **argv)
{
    if (argc != 2 || chdir(argv[1]) != 0) {
        return EXIT_FAILURE;
    }
    const struct CMUnitTest tests[] = {cmocka_unit_test_prestate(seeds_run_clean, "*")};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
