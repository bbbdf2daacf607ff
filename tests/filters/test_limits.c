/* Input past a limit is refused by name, before its memory is taken. */
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#include "tests/filters/loading.h"

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SANITISED 1
#elif defined(__has_feature)
#define SANITISED (__has_feature(address_sanitizer) || __has_feature(thread_sanitizer))
#else
#define SANITISED 0
#endif

static void assert_past_limit(const char *path, const LoadOptions *options)
{
    const clock_t start = clock();
    assert_refused(path, options, 0, "limit");
    print_message("%.2f s: %s\n", (double)(clock() - start) / CLOCKS_PER_SEC, last_report.error);
    unlink(path);
}

/* The file grows by a hole, which takes no room. */
static const char *grown(const char *path, off_t size)
{
    assert_int_equal(truncate(path, size), 0);
    return path;
}

static const char *repeated(const char *name, const char *piece, size_t count)
{
    const size_t size = strlen(piece);
    char *bytes = must_calloc(count, size);
    for (size_t index = 0; index < count * size; index++) {
        bytes[index] = piece[index % size];
    }
    const char *path = scratch_write(name, bytes, count * size);
    free(bytes);
    return path;
}

/* An AU file with no length in its header, so that it is as long as the file. */
static const char *long_sound(unsigned char channels, size_t frames)
{
    const unsigned char header[24] = {'.', 's', 'n',  'd',  0, 0, 0, 24,
                                      255, 255, 255,  255,  0, 0, 0, 2,
                                      0,   0,   0x1F, 0x40, 0, 0, 0, channels};
    return grown(scratch_write("long.au", header, sizeof header),
                 (off_t)(sizeof header + channels * frames));
}

static void files_that_are_too_long(void **state)
{
    (void)state;
    assert_past_limit(long_sound(1, FIRTREE_MAX_TAPS + 1), NULL);
    assert_past_limit(long_sound(9, FIRTREE_MAX_TAPS), NULL);
    assert_past_limit(grown(scratch_text("a.pcm", ""), 4 * (FIRTREE_MAX_TAPS + 1)), NULL);
    assert_past_limit(grown(repeated("a.txt", "0.5\n", 4096), (off_t)1 << 33), NULL);
    assert_past_limit(repeated("column.txt", "1\n", FIRTREE_MAX_TAPS + 1), NULL);
    assert_past_limit(repeated("returns.txt", "1\r", FIRTREE_MAX_TAPS + 1), NULL);
    assert_past_limit(repeated("row.txt", "1 ", FIRTREE_MAX_TAPS + 1), NULL);
}

static void filters_that_would_grow_too_long(void **state)
{
    (void)state;
    assert_past_limit(long_sound(1, 200000), OPTIONS(.rate = 768000));
    assert_past_limit(long_sound(64, 1), OPTIONS(.shaping.pre_delay.frames = 1 << 22));
    char text[1024] = "/convolver/new 1 9 64 16777216\n";
    for (int output = 1; output <= 9; output++) {
        sprintf(text + strlen(text), "/impulse/dirac 1 %d 1 16777215\n", output);
    }
    assert_past_limit(scratch_text("wide.conf", text), NULL);
}

static void the_longest_filter_loads(void **state)
{
    (void)state;
    Taps *taps = must_load(long_sound(1, FIRTREE_MAX_TAPS), NULL);
    assert_int_equal(taps_length(taps), FIRTREE_MAX_TAPS);
    taps_free(taps);
}

int main(void)
{
    /* The sanitizers reserve terabytes of addresses. */
    if (!SANITISED && setrlimit(RLIMIT_AS, &(struct rlimit){1000000000, 1000000000}) != 0) {
        return EXIT_FAILURE;
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(files_that_are_too_long),
        cmocka_unit_test(filters_that_would_grow_too_long),
        cmocka_unit_test(the_longest_filter_loads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
