#include "tests/support/failing_alloc.h"

#include <errno.h>
#include <stdatomic.h>
#include <string.h>

/* Each function gets the two names that the linker's --wrap looks for. */
#define WRAP(type, name, ...)                                                                      \
    type real_##name(__VA_ARGS__) __asm__("__real_" #name);                                        \
    type wrap_##name(__VA_ARGS__) __asm__("__wrap_" #name);                                        \
    type wrap_##name(__VA_ARGS__)

static atomic_bool armed;
static atomic_long successes_left;
static atomic_long live_blocks;

void failing_alloc_arm(size_t successes)
{
    successes_left = (long)successes;
    armed = true;
}

bool failing_alloc_disarm(void)
{
    return atomic_exchange(&armed, false) && successes_left < 0;
}

long failing_alloc_live(void)
{
    return live_blocks;
}

static bool must_fail(void)
{
    if (armed && successes_left-- == 0) {
        errno = ENOMEM;
        return true;
    }
    return false;
}

static void *counted(void *block)
{
    live_blocks += block != NULL;
    return block;
}

WRAP(void *, malloc, size_t size)
{
    return must_fail() ? NULL : counted(real_malloc(size));
}

WRAP(void *, calloc, size_t count, size_t size)
{
    return must_fail() ? NULL : counted(real_calloc(count, size));
}

WRAP(void *, aligned_alloc, size_t alignment, size_t size)
{
    return must_fail() ? NULL : counted(real_aligned_alloc(alignment, size));
}

WRAP(int, posix_memalign, void **block, size_t alignment, size_t size)
{
    const int error = must_fail() ? ENOMEM : real_posix_memalign(block, alignment, size);
    live_blocks += error == 0;
    return error;
}

WRAP(void *, realloc, void *block, size_t size)
{
    if (must_fail()) {
        return NULL;
    }
    return block ? real_realloc(block, size) : counted(real_realloc(NULL, size));
}

WRAP(char *, strdup, const char *text)
{
    return must_fail() ? NULL : counted(real_strdup(text));
}

WRAP(char *, strndup, const char *text, size_t most)
{
    return must_fail() ? NULL : counted(real_strndup(text, most));
}

WRAP(void, free, void *block)
{
    live_blocks -= block != NULL;
    real_free(block);
}
