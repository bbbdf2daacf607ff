/* Fails a chosen allocation, and counts blocks. Link with `failing_alloc_dep`.
 *
 * The linker reroutes the calls, so this works under the sanitizers. It sees the code that is
 * linked statically, and not what shared libraries or libc allocate for themselves. */
#ifndef FIRTREE_TESTS_FAILING_ALLOC_H
#define FIRTREE_TESTS_FAILING_ALLOC_H

#include <stdbool.h>
#include <stddef.h>

/* Lets `successes` allocations through, and fails the one after them. */
void failing_alloc_arm(size_t successes);

/* Returns whether an allocation was failed. False ends a loop over `successes`. */
bool failing_alloc_disarm(void);

/* Blocks taken and not yet freed. Compare it before and after. */
long failing_alloc_live(void);

#endif
