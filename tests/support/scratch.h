/* A temporary folder for a test program. Whatever goes wrong here aborts. */
#ifndef FIRTREE_TESTS_SCRATCH_H
#define FIRTREE_TESTS_SCRATCH_H

#include <stddef.h>

/* Made at the first use, and removed with all that it holds when the program exits. */
const char *scratch_folder(void);

/* A path in that folder. Folders on the way are made. The text lasts until the program exits. */
__attribute__((format(printf, 1, 2))) const char *scratch_path(const char *format, ...);

/* Both write a file in that folder, and return its path. */
const char *scratch_write(const char *name, const void *bytes, size_t size);
const char *scratch_text(const char *name, const char *text);

/* Any file's bytes with a 0 after them, or NULL if it cannot be opened. `size` may be NULL.
 * The caller frees them. */
char *file_read(const char *path, size_t *size);

#endif
